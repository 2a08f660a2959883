import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { Cutter } from '../../src/cutter/cutter.ts';
import { chordCount, pointAlong } from '../../src/gcode/arc.ts';
import { ARC_TOLERANCE } from '../../src/stock/chords.ts';
import { CutQueue } from '../../src/stock/cut-queue.ts';
import { Stock } from '../../src/stock/stock.ts';
import { Sweep } from '../../src/stock/sweep.ts';
import { block, meshOf } from '../support/solids.ts';
import { TOOLS } from '../support/tools.ts';
import { wanderingPath } from '../support/wandering-path.ts';
import { levelCrossing } from './level-crossing.ts';

const BOX = { min: [0, 0, -8], max: [20, 16, 0] };
const PITCH = 0.7;
const BLANKS = {
  block: undefined,
  'blank with a tunnel and a ledge': meshOf(
    block(BOX.min, BOX.max)
      .subtract(block([-1, 5, -6], [21, 9, -3]))
      .subtract(block([15, -1, -9], [21, 17, -2])),
  ),
};

function sweepsOf(cutter, stroke) {
  const chords = chordCount(stroke, ARC_TOLERANCE);
  const ends = Array.from({ length: chords + 1 }, (_, chord) => pointAlong(stroke, chord / chords));
  return ends.slice(1).map((to, chord) => new Sweep(cutter, ends[chord], to));
}

function crossingOf(sweep, axis, point) {
  if (axis === 2) return [sweep.bottomAt(point[0], point[1]), Infinity];
  return levelCrossing(sweep, axis, point);
}

function endsOf(grid, ray) {
  return [...grid.depth.subarray(grid.first[ray], grid.first[ray] + grid.endCount[ray])];
}

/** The plain way, without the kernel: every sweep is tried on every ray. */
function plainEnds(uncut, ray, sweeps) {
  const ends = endsOf(uncut, ray);
  let spans = ends.flatMap((low, index) => (index % 2 === 0 ? [[low, ends[index + 1]]] : []));
  for (const sweep of sweeps) {
    const cut = crossingOf(sweep, uncut.axis, uncut.pointOn(ray, 0));
    if (!cut) continue;
    spans = spans
      .flatMap(([low, high]) => [
        [low, Math.min(high, cut[0])],
        [Math.max(low, cut[1]), high],
      ])
      .filter(([low, high]) => high - low > 1e-7);
  }
  return spans.flat();
}

function wrongRays(stocks, sweeps) {
  return new Stock(BOX, PITCH, stocks[0].solid).grids.flatMap((uncut) => {
    const expected = Array.from({ length: uncut.rayCount }, (_, ray) => plainEnds(uncut, ray, sweeps));
    return stocks
      .flatMap(({ grids }) =>
        expected.map((ends, ray) => ({
          axis: uncut.axis,
          ray,
          ends,
          actual: endsOf(grids[uncut.axis], ray),
        })),
      )
      .filter(
        ({ actual, ends }) =>
          actual.length !== ends.length || actual.some((end, index) => Math.abs(end - ends[index]) > 1e-6),
      );
  });
}

const SEEDS = Number(process.env.MILLBRIDGE_CUT_SEEDS ?? 1);

describe.each(Object.entries(BLANKS))('in a %s', (_, solid) => {
  test.each(Object.keys(TOOLS))('a %s tool leaves what trying every move on every ray leaves', (shape) => {
    const cutter = Cutter.of(TOOLS[shape]);
    for (let seed = 0; seed < SEEDS; seed++) {
      const strokes = wanderingPath(`${shape} ${seed}`, 80);
      const queue = new CutQueue(new Stock(BOX, PITCH, solid));
      const oneByOne = new Stock(BOX, PITCH, solid);
      for (const [order, stroke] of strokes.entries()) {
        queue.add(cutter, stroke, order);
        if (order % 37 === 36) queue.settled();
        oneByOne.cut(cutter, stroke, order);
      }
      const sweeps = strokes.flatMap((stroke) => sweepsOf(cutter, stroke));
      expect(wrongRays([queue.settled(), oneByOne], sweeps)).toEqual([]);
    }
  });

  test('an obstacle is found exactly when cutting would take something', () => {
    const stock = new Stock(BOX, PITCH, solid);
    const cutter = Cutter.of(TOOLS.bull);
    const verdicts = wanderingPath(1, 400).map((stroke, order) => [
      stock.obstacle(cutter, stroke) !== undefined,
      stock.cut(cutter, stroke, order),
    ]);
    expect(new Set(verdicts.map(String))).toEqual(new Set(['true,true', 'false,false']));
  });
});

test('a move leaves nothing to the one before it if that had another cutter', () => {
  const [thin, thick] = [Cutter.cylinder(1), Cutter.cylinder(3)];
  const strokes = [
    { from: [5, 8, -2], to: [10, 8, -2] },
    { from: [10, 8, -2], to: [11, 8, -2] },
  ];
  const queue = new CutQueue(new Stock(BOX, PITCH));
  queue.add(thin, strokes[0], 0);
  queue.add(thick, strokes[1], 1);
  const sweeps = [...sweepsOf(thin, strokes[0]), ...sweepsOf(thick, strokes[1])];
  expect(wrongRays([queue.settled()], sweeps)).toEqual([]);
});

test('several threads leave the same ends, normals and makers as one', () => {
  const stocks = [1, 2, 3].map((threads) => new Stock(BOX, 0.1, undefined, threads));
  const queues = stocks.map((stock) => new CutQueue(stock));
  const cutter = Cutter.of({ ...TOOLS.ball, diameter: 3 });
  // The owner never waits for a helper to start, so it goes on until they have all had a share.
  for (let round = 0; round < 2000 && stocks.slice(1).some((stock) => stock.helpedParts < 12); round++) {
    const sunk = ([x, y, z]) => [x, y, z / 4 - 1 - 4 * (1 - 0.99 ** round)];
    for (const [index, { from, to }] of wanderingPath(round, 200).entries()) {
      for (const queue of queues) queue.add(cutter, { from: sunk(from), to: sunk(to) }, 200 * round + index);
    }
    for (const queue of queues.toReversed()) queue.settled();
  }
  const [alone, ...helped] = stocks.map(({ grids }) => grids.map(digestOf));
  expect(helped).toEqual([alone, alone]);
  expect(Math.min(stocks[1].helpedParts, stocks[2].helpedParts)).toBeGreaterThanOrEqual(12);
});

function digestOf({ first, endCount, depth, normal, maker }) {
  const ends = [...first].flatMap((start, ray) =>
    Array.from({ length: endCount[ray] }, (_, end) => start + end),
  );
  const columns = [depth, normal, maker].map((pool) => Float64Array.from(ends, (end) => pool[end]));
  return [endCount.slice(), ...columns].map((column) => createHash('sha256').update(column).digest('hex'));
}

test('a retract is not the maker of the floor that it leaves', () => {
  const stock = new Stock(BOX, PITCH);
  const cuts = new CutQueue(stock);
  const cutter = Cutter.cylinder(3);
  cuts.add(cutter, { from: [5, 8, -2], to: [12, 8, -2] }, 0);
  cuts.add(cutter, { from: [12, 8, -2], to: [12, 8, 5] }, 1);
  const { first, endCount, maker } = cuts.settled().grids[2];
  const topMakers = new Set([...first].map((start, ray) => maker[start + endCount[ray] - 1]));
  expect([...topMakers].sort()).toEqual([-1, 0]);
});
