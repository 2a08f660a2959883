// The columns of material that the cutter took from the height samples over a short stretch, as it saw them.

import { greater, lesser } from './compare.ts';
import { grow } from './host.ts';
import { fromZ, minZ, stepZ } from './sweep.ts';
import { left } from './underside.ts';

/** mm. Thinner shavings come of a program's rounding, and are no contact. */
const RUBBING = 0.005;

/** For each that the cutter's side met: how far left of the path it stood, and its two ends above the tip. */
let sideChips = changetype<StaticArray<f64>>(0);
let capacity = 0;
let sideCount = 0;
let count = 0;
let tallest: f64 = 0;
let lowest: f64 = Infinity;
let highest: f64 = 0;
let innerLeft: f64 = 0;
let outerLeft: f64 = 0;
let innerRight: f64 = 0;
let outerRight: f64 = 0;

export function useChips(chips: StaticArray<f64>, room: i32): void {
  sideChips = chips;
  capacity = room;
}

export function clearChips(): void {
  sideCount = 0;
  count = 0;
  tallest = 0;
  lowest = Infinity;
  highest = 0;
}

/** Where the sweep's underside was found last. */
export function addChip(bottom: f64, top: f64): void {
  if (top - bottom < RUBBING) return;
  count++;
  tallest = greater(top - bottom, tallest);
  // On a ramp, what lies below the tip's starting height is the work of the cutter's end.
  if (top < fromZ + RUBBING && stepZ < 0) return;
  if (sideCount === capacity) grow(sideCount + 1);
  const at = 3 * sideCount++;
  sideChips[at] = left;
  sideChips[at + 1] = bottom - minZ;
  sideChips[at + 2] = top - minZ;
  lowest = lesser(bottom - minZ, lowest);
  highest = greater(top - minZ, highest);
}

/** Of those that were more than rubbed. */
export function chipCount(): i32 {
  return count;
}

export function tallestChip(): f64 {
  return tallest;
}

/** Above the tip, of those that the cutter's side met. */
export function lowestChip(): f64 {
  return lowest;
}

export function highestChip(): f64 {
  return highest;
}

/** Finds how near to the path and how far from it the chips stand, at a height above the tip. */
export function measureChips(level: f64): void {
  innerLeft = innerRight = Infinity;
  outerLeft = outerRight = 0;
  for (let at = 0; at < 3 * sideCount; at += 3) {
    if (sideChips[at + 1] > level || sideChips[at + 2] < level) continue;
    const aside = sideChips[at];
    if (aside < 0) {
      innerRight = lesser(-aside, innerRight);
      outerRight = greater(-aside, outerRight);
    } else {
      innerLeft = lesser(aside, innerLeft);
      outerLeft = greater(aside, outerLeft);
    }
  }
}

/** As measured last, on the right of the path, 0, or its left, 1. Infinity if there are none. */
export function innerChip(side: i32): f64 {
  return side === 0 ? innerRight : innerLeft;
}

export function outerChip(side: i32): f64 {
  return side === 0 ? outerRight : outerLeft;
}
