import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Cutter } from '../../src/cutter/cutter.ts';
import { DropCutter } from '../../src/cutter/drop-cutter.ts';
import { sweepStrikes, sweptContact } from '../../src/cutter/swept-contact.ts';
import { ToolDrop } from '../../src/cutter/tool-drop.ts';
import { add, lerp } from '../../src/geometry/vector.ts';
import { surfaceDistance } from '../../src/mesh/surface-distance.ts';
import { buildTriangleTree } from '../../src/mesh/triangle-tree.ts';
import { cuboid } from '../support/cuboid.ts';
import { anyTool, between } from '../support/tools.ts';

const point = fc.tuple(between(-10, 10), between(-10, 10), between(-4, 4));

test('a move meets a mesh where a cutter that is dropped all along it says', () => {
  const corners = fc.array(point, { minLength: 18, maxLength: 18 });
  const property = fc.property(anyTool, corners, point, point, (tool, vertices, from, to) => {
    const triangles = Uint32Array.from(vertices.keys());
    const tree = buildTriangleTree({ vertices: Float64Array.from(vertices.flat()), triangles });
    const cutter = Cutter.of(tool);
    const drop = new DropCutter(tree, cutter);
    let deepest = -Infinity;
    for (let step = 0; step <= 2000; step++) {
      const [x, y, z] = lerp(from, to, step / 2000);
      deepest = Math.max(deepest, drop.drop(x, y) - z);
    }
    fc.pre(deepest > -Infinity);
    const raisedBy = (height, search = sweptContact) =>
      search(tree, cutter, add(from, [0, 0, height]), add(to, [0, 0, height]));
    expect(raisedBy(deepest + 0.02)).toBeUndefined();
    expect([raisedBy(deepest + 0.02, sweepStrikes), raisedBy(deepest - 1e-6, sweepStrikes)]).toEqual([
      false,
      true,
    ]);
    expect(surfaceDistance(tree, raisedBy(deepest - 1e-6), 1)).toBeLessThan(0.002);
  });
  fc.assert(property, { seed: 2, numRuns: 100 });
});

test('a shank that is wider than its cutter holds a dropped tool up', () => {
  const tree = buildTriangleTree(cuboid([0, 0, 0], [10, 10, 10]));
  const tool = { number: 1, type: 'flat', diameter: 2, fluteLength: 4, shankDiameter: 6 };
  expect(new ToolDrop(tree, tool, 0).lowestTip(-2, 5, 0)).toBe(6.5);
  expect(new ToolDrop(tree, { ...tool, shankDiameter: 2 }, 0).lowestTip(-1.01, 5, 0)).toBe(0);
});
