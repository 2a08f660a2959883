import { describe, expect, test } from 'vitest';
import { Cutter } from '../../src/cutter/cutter.ts';
import { HeightSamples, scatteredOffsets } from '../../src/stock/height-samples.ts';
import { latticeOver } from '../../src/stock/lattice.ts';
import { Sweep } from '../../src/stock/sweep.ts';
import { block, meshOf } from '../support/solids.ts';
import { TOOLS } from '../support/tools.ts';
import { wanderingPath } from '../support/wandering-path.ts';

const BOX = { min: [0, 0, -4], max: [20, 16, 0] };
const PITCH = 0.5;
const BLANKS = [
  ['block', undefined, [[-4, 0]]],
  [
    'blank of two layers',
    meshOf(block(BOX.min, BOX.max).subtract(block([-1, -1, -2.5], [21, 17, -1.5]))),
    [
      [-4, -2.5],
      [-1.5, 0],
    ],
  ],
];

function uncutPoints() {
  const lattice = latticeOver(BOX, PITCH);
  const [inX, inY] = [0, 1].map((axis) => [...scatteredOffsets(lattice, axis)]);
  return inX.flatMap((x, row) =>
    inY.map((y, column) => ({ x: column * PITCH + x, y: row * PITCH + y, top: 0 })),
  );
}

describe.each(BLANKS)('from a %s', (_, solid, layers) => {
  const materialBelow = (z) =>
    layers.reduce((sum, [low, high]) => sum + Math.max(Math.min(z, high) - low, 0), 0);

  test.each(Object.keys(TOOLS))(
    'each move of a %s tool takes what trying it on every point takes',
    (shape) => {
      const cutter = Cutter.of(TOOLS[shape]);
      const samples = new HeightSamples(BOX, PITCH, solid);
      const points = uncutPoints();
      let cutting = 0;
      for (const { from, to } of wanderingPath(shape, 150)) {
        const sweep = new Sweep(cutter, from, to);
        let height = 0;
        for (const point of points) {
          const top = Math.min(point.top, sweep.bottomAt(point.x, point.y));
          height += materialBelow(point.top) - materialBelow(top);
          point.top = top;
        }
        expect(samples.cut(cutter, from, to)).toBeCloseTo(height * PITCH ** 2, 6);
        if (height > 0) cutting++;
      }
      expect(cutting).toBeGreaterThan(20);
    },
  );
});

test('a stretch may have any number of chips', () => {
  const samples = new HeightSamples(BOX, 0.05);
  const cutter = Cutter.cylinder(5);
  samples.cut(cutter, [-6, 8, -2], [26, 8, -2]);
  expect(samples.chips.count).toBe(400 * 200);
  expect(samples.chips.engagement(cutter, 0.01)).toEqual({ angle: 180, width: 10, depth: 2 });
});
