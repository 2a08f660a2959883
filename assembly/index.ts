// The cutting kernel, in AssemblyScript. An instance serves one grid of rays on one thread, or one set of height
// samples; src/stock tells it where their arrays lie in its memory. Threads share that memory but not the modules'
// variables, so all working state is kept in those. Indices are not checked, and nothing here may allocate or have a
// constant array.

import { placeChord } from './chords.ts';
import * as lattice from './lattice.ts';
import { cutLevelRays, findLevelObstacle } from './level-rays.ts';
import * as sweep from './sweep.ts';
import { cutUprightRays, findUprightObstacle, missesBand } from './upright-rays.ts';

export {
  chipCount,
  clearChips,
  highestChip,
  innerChip,
  lowestChip,
  measureChips,
  outerChip,
  tallestChip,
  useChips,
} from './chips.ts';
export { useCutter } from './cutter.ts';
export { cutSamples, useSamples } from './height-samples.ts';
export { useAxis } from './lattice.ts';
export { useOverhangs } from './level-rays.ts';
export { fillBlock, foundDepth, usePools, useRooms, useSpans } from './ray-grid.ts';
export { useTiles } from './tile-tops.ts';
export { keepWithin } from './upright-rays.ts';

/** Cuts a `ChordBatch`, taking its chords as `sequence` lists them. Says whether there was any material. */
export function cut(
  axis: i32,
  ends: StaticArray<f64>,
  orders: StaticArray<i32>,
  sequence: StaticArray<i32>,
  count: i32,
): bool {
  let struck = false;
  for (let turn = 0; turn < count; turn++) {
    const chord = sequence[turn];
    if (axis === 2 && missesBand(ends, chord)) continue;
    if (!placeChord(ends, chord, count) || !isNearBlank()) continue;
    if (axis === 2 ? cutUprightRays(orders[chord]) : cutLevelRays(axis, orders[chord])) struck = true;
  }
  return struck;
}

/** A ray on which a chord meets material, at `foundDepth`; or -1. If it `goesOn`, the chord before it was clear. */
export function findObstacle(
  axis: i32,
  fromX: f64,
  fromY: f64,
  fromZ: f64,
  toX: f64,
  toY: f64,
  toZ: f64,
  goesOn: bool,
): i32 {
  sweep.place(fromX, fromY, fromZ, toX, toY, toZ);
  if (goesOn) sweep.leaveStartToPrevious();
  if (!isNearBlank()) return -1;
  return axis === 2 ? findUprightObstacle() : findLevelObstacle(axis);
}

function isNearBlank(): bool {
  const isBelow = sweep.minX < lattice.maxX && sweep.minY < lattice.maxY && sweep.minZ < lattice.maxZ;
  return isBelow && sweep.maxX > lattice.minX && sweep.maxY > lattice.minY;
}
