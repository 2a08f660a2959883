import { describe, expect, test } from 'vitest';
import { TableStock } from '../../simulators/mill/table-stock.ts';
import { boundsOf } from '../../src/geometry/box.ts';
import { dryRun } from '../../src/inspection/dry-run.ts';
import { loadWork } from '../../src/inspection/work.ts';
import { isClosed, meshVolume } from '../../src/mesh/measure.ts';
import { writeStl } from '../../src/mesh/stl.ts';
import { loadSetup } from '../../src/setup/load-setup.ts';
import { stockSurface } from '../../src/stock/surface.ts';
import { stockVolume } from '../../src/stock/volume.ts';
import { cuboid } from '../support/cuboid.ts';
import { scratchFile } from '../support/scratch-folder.ts';
import { setupFile } from '../support/setup-file.ts';
import { block, Manifold, meshOf } from '../support/solids.ts';
import { relief } from '../support/toolpaths.ts';
import { inputFor } from '../support/verify-text.ts';

function stlOf(mesh) {
  const file = scratchFile('blank.stl', '');
  writeStl(file, mesh);
  return file;
}

/** The plain setup's part is a block from [1, 2, 3] to [11, 22, 33]. */
const PART = { part: { file: 'part.stl' } };
const START = 'G21 G90 M3 S9000 F300';
const workOf = (keys, stated?) => loadWork(loadSetup(setupFile({ operations: [], ...keys })), stated);
const closeTo = (point) => point.map((value) => expect.closeTo(value, 4));

const BAR = Manifold.cylinder(20, 10, 10, 1024).translate(0, 0, -20);
const STEPPED = block([-10, -8, -12], [10, 8, -1]).add(block([-4, -8, -2], [10, 8, 0]));

// Each is given with a model of its own, about the middle of its top.
describe.each([
  ['an upright bar', () => ({ stock: { cylinder: { diameter: 20, length: 20, centre: [7, 8, 9] } } }), BAR],
  [
    'a tube along Y',
    () => ({ stock: { cylinder: { diameter: 20, bore: 17, length: 20, axis: 'Y' } } }),
    BAR.subtract(BAR.scale([0.85, 0.85, 1]))
      .rotate(90, 0, 0)
      .translate(0, -10, -10),
  ],
  [
    'a mesh that is placed',
    () => ({
      stock: {
        file: stlOf(meshOf(STEPPED.scale(0.1).rotate(0, 0, -90))),
        units: 'cm',
        rotate: [0, 0, 90],
        translate: [5, 5, 5],
      },
    }),
    STEPPED,
  ],
  ['a skin', () => ({ ...PART, stock: { skin: 1.5 } }), block([-6.5, -11.5, -33], [6.5, 11.5, 0])],
])('%s', (_, keys, blank) => {
  const cut = blank.subtract(block([-50, -3, -2], [50, 3, 1]));
  const slotting = () =>
    inputFor({ ...keys(), origin: 'top-centre', resolution: 0.25 }, [START, 'G0 X-30 Y0', 'Z-2', 'G1 X30']);

  test('has its origin, its volumes and its STL', () => {
    const input = slotting();
    const { min, max } = blank.boundingBox();
    expect(input.work.blank).toEqual({ min: closeTo(min), max: closeTo(max) });
    const playback = dryRun(input);
    const { stock, tools } = playback.report('warning');
    const removed = blank.volume() - cut.volume();
    expect(Math.abs(stock.volume / cut.volume() - 1)).toBeLessThan(0.001);
    expect(Math.abs(stock.removedVolume / removed - 1)).toBeLessThan(0.005);
    expect(Math.abs(tools[0].removedVolume / removed - 1)).toBeLessThan(0.01);
    const surface = stockSurface(playback.machining.stock);
    expect(isClosed(surface)).toBe(true);
    expect(Math.abs(meshVolume(surface) / cut.volume() - 1)).toBeLessThan(0.001);
  });

  test("lies on the simulator's table", () => {
    const { work } = slotting();
    const table = new TableStock({ ...work, tools: work.setup.tools });
    table.cut({ from: [-30, 0, -2], to: [30, 0, -2], tool: 1 });
    expect(Math.abs(stockVolume(table.stock) / cut.volume() - 1)).toBeLessThan(0.001);
  });
});

test("an earlier setup's result is the stock of the next, turned over", () => {
  const box = { min: [0, 0, -6], max: [20, 20, 0] };
  const first = dryRun(inputFor({ stock: { box } }, [START, 'G0 X10 Y10', 'G1 Z-4']));
  const stock = { file: stlOf(stockSurface(first.machining.stock)), rotate: [180, 0, 0] };
  const second = dryRun(inputFor({ stock, origin: 'top-centre' }, [START, 'G0 X0 Y0', 'G1 Z-3']));
  const { volume, removedVolume } = second.report('warning').stock;
  expect(removedVolume / (Math.PI * 9 * 2)).toBeCloseTo(1, 1);
  expect(volume / (2400 - Math.PI * 9 * 6)).toBeCloseTo(1, 3);
});

test('an open mesh is solid below, down to its lowest point', () => {
  const stock = { file: stlOf(relief(4, 4, 5, (x) => x / 4)) };
  const { volume } = dryRun(inputFor({ stock, resolution: 0.1 }, [START])).report('warning').stock;
  expect(volume / ((20 * 20 * 5) / 2)).toBeCloseTo(1, 2);
});

test('a rapid past the corner of its bounds misses a round bar', () => {
  const strikes = (place) => {
    const input = inputFor({ stock: { cylinder: { diameter: 40, length: 10 } } }, [
      START,
      `G0 ${place}`,
      'Z-5',
    ]);
    return dryRun(input)
      .report('warning')
      .findings.some(({ kind }) => kind === 'rapid-cut');
  };
  expect([strikes('X17 Y17'), strikes('X15 Y15')]).toEqual([false, true]);
});

test('a part whose corners stick out of a bar is told, with how far', () => {
  const shortOf = (diameter) => {
    const job = {
      stock: { cylinder: { diameter, length: 10 } },
      design: cuboid([-8, -8, -9], [8, 8, -1]),
      resolution: 0.2,
    };
    return dryRun(inputFor(job, [START]))
      .report('warning')
      .findings.filter(({ kind }) => kind === 'stock-too-small');
  };
  expect(shortOf(23)).toEqual([]);
  const [{ amount }] = shortOf(20);
  expect(Math.abs(amount - (8 * Math.SQRT2 - 10))).toBeLessThan(0.1);
});

test('a knife edge that the mesh of a machined stock has lost does not stick out of it', () => {
  const wedge = Manifold.hull([block([0, 0, 0], [8, 0.001, 5]), block([0, 12, 0], [8, 12.001, 0.001])]);
  const sides = block([-2, -2, 0], [10, 14, 5]).subtract(block([0.5, -3, -1], [7.5, 15, 6]));
  const blunt = (length) => wedge.intersect(block([-1, -1, -1], [9, length, 6])).add(sides);
  const shortOf = (length) => {
    const job = {
      stock: { file: stlOf(meshOf(blunt(length))) },
      design: meshOf(wedge.add(sides)),
      resolution: 0.2,
    };
    return dryRun(inputFor(job, [START]))
      .report('warning')
      .findings.filter(({ kind }) => kind === 'stock-too-small');
  };
  expect(shortOf(11.3)).toEqual([]);
  expect(shortOf(9)).toHaveLength(1);
});

test('a cylinder is centred on the part', () => {
  const { blank, design } = workOf({ stock: { cylinder: { diameter: 30, length: 32 } } });
  expect(blank).toEqual({ min: closeTo([-9, -3, 2]), max: closeTo([21, 27, 34]) });
  expect(boundsOf(design.mesh.vertices).min).toEqual([1, 2, 3]);
});

test("a program's stock serves where the setup has none", () => {
  const box = { min: [0, 0, 0], max: [20, 30, 40] };
  expect(workOf({ stock: undefined }, { box }).blank).toEqual(box);
  expect(workOf({}, { box }).blank.max).toEqual([50, 50, 50]);
  expect(() => workOf({ stock: undefined })).toThrow(/job\.yaml: stock is missing/);
});

test.each([
  [{ stock: undefined, operations: [{ type: 'rough', tool: 1 }] }, 'stock is missing'],
  [{ stock: undefined, origin: 'top-centre' }, 'origin names a point of the stock'],
  [{ stock: { skin: 1 }, part: undefined }, 'a skin needs a part'],
  [{ stock: { skin: 1, file: 'part.stl' } }, 'stock needs exactly one of'],
  [{ stock: { skin: 1, rotate: [0, 0, 90] } }, 'rotate goes only with a file'],
  [{ stock: { file: 'casting.stl' } }, 'there is no mesh file "casting.stl"'],
  [{ stock: { file: 'part.stl', scale: 0 } }, 'scale must not be 0'],
  [{ stock: { file: 'part.stl', scale: 1e-30 } }, 'scale must not be 0, or below a millionth'],
  [{ stock: { file: 'part.stl', translate: [99, 0, 0] } }, 'the part lies wholly outside its stock'],
  [{ stock: { cylinder: { diameter: 5, bore: 5, length: 9 } } }, 'bore must be less than the diameter'],
  [{ stock: { cylinder: { diameter: 5 } } }, 'length is missing'],
])('%j is refused, with its line', (keys, reason) => {
  expect(() => workOf(keys)).toThrow(new RegExp(`job\\.yaml:\\d+: ${reason}`));
});
