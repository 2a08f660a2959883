import { expect, test } from 'vitest';
import { Cutter } from '../../src/cutter/cutter.ts';
import { InputError } from '../../src/files/input-error.ts';
import { CutQueue } from '../../src/stock/cut-queue.ts';
import { newKernel } from '../../src/stock/kernel.ts';
import { grownTo, newKernelMemory } from '../../src/stock/kernel-memory.ts';
import { Stock } from '../../src/stock/stock.ts';
import { TOOLS } from '../support/tools.ts';
import { wanderingPath } from '../support/wandering-path.ts';

const PAGE = 2 ** 16;

test('a further kernel writes nothing into the memory that others are cutting in', () => {
  const memory = newKernelMemory(PAGE, PAGE);
  const bytes = new Uint8Array(memory.buffer).fill(0xa5);
  newKernel(memory, () => {});
  expect(new Set(bytes)).toEqual(new Set([0xa5]));
});

test('a memory grows up to its limit, and past that the resolution is blamed', () => {
  const memory = newKernelMemory(PAGE, 3 * PAGE);
  expect(grownTo(memory, 2 * PAGE + 1).byteLength).toBe(3 * PAGE);
  expect(() => grownTo(memory, 3 * PAGE + 1)).toThrow(InputError);
  expect(() => grownTo(memory, 3 * PAGE + 1)).toThrow(/coarser resolution/);
});

test('rays keep their ends, and who made them, while they grow to hundreds', () => {
  const slots = 300;
  const stock = new Stock({ min: [0, 0, -1], max: [slots, 1, 0] }, 0.25);
  const cuts = new CutQueue(stock);
  const cutter = Cutter.cylinder(0.25);
  for (let slot = 0; slot < slots; slot++) {
    cuts.add(cutter, { from: [slot + 0.5, -1, -2], to: [slot + 0.5, 2, -2] }, slot);
  }
  const { endCount, depth, maker } = cuts.settled().grids[0].savedEnds();
  const walls = Array.from({ length: 2 * slots }, (_, wall) => 0.25 + wall / 2);
  const ofEachRay = (values) => [...endCount].flatMap(() => values);
  expect([...depth].map((end) => Number(end.toFixed(9)))).toEqual(ofEachRay([0, ...walls, slots]));
  expect([...maker]).toEqual(ofEachRay([-1, ...walls.map(Math.floor), -1]));
});

test('a stock that is restored from saved ends cuts on as the saved one does', () => {
  const [original, copy] = [0, 1].map(() => new Stock({ min: [0, 0, -8], max: [20, 16, 0] }, 0.4));
  const cutter = Cutter.of(TOOLS.bull).shrunk(2).cutter;
  const strokes = wanderingPath('restored', 200);
  const endsOf = ({ grids }) => grids.map((grid) => grid.savedEnds());
  for (const [order, stroke] of strokes.entries()) {
    if (order === 100) copy.restore(endsOf(original));
    if (order >= 100) {
      expect(copy.obstacle(cutter, stroke)).toEqual(original.obstacle(cutter, stroke));
      copy.cut(cutter, stroke, order);
    }
    original.cut(cutter, stroke, order);
  }
  expect(endsOf(copy)).toEqual(endsOf(original));
});
