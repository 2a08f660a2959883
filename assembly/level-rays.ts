// Takes the sweep through the rays along X or Y.
//
// A cutter has no end upwards, so cutting never makes an overhang: where a ray is empty, so are those over it. Each
// row of rays is therefore climbed from the cutter's lowest point, and only as far as there is material.

import { greater, lesser } from './compare.ts';
import { radiusAt, shoulderHeight } from './cutter.ts';
import { countZ, levelFrom, originZ, pitchZ } from './lattice.ts';
import * as crossing from './level-crossing.ts';
import { depth, found, reaches, removeCrossing, spanWithin } from './ray-grid.ts';
import * as row from './row.ts';
import { maxZ } from './sweep.ts';

/** mm. A ray this far above the cutter's shoulder is clear of it, whatever the rounding. */
const ABOVE = 1e-9;

/** For each row, the highest level on which the blank itself overhangs; mostly 0. */
let overhangs = changetype<StaticArray<i32>>(0);

export function useOverhangs(levels: StaticArray<i32>): void {
  overhangs = levels;
}

/** Takes away at least what the sweep's own strip covers, and says whether there was any. */
export function cutLevelRays(axis: i32, order: i32): bool {
  return climbRows(axis, true, order) >= 0;
}

/** A ray with material in the sweep, or -1. */
export function findLevelObstacle(axis: i32): i32 {
  const ray = climbRows(axis, false, 0);
  if (ray < 0) return -1;
  const entry = spanWithin(ray, crossing.low, crossing.high);
  return found(ray, lesser(depth[entry + 1], crossing.high));
}

/** The last ray on which the sweep meets material, or -1. Unless it `cuts`, it stops at the first. */
function climbRows(axis: i32, cuts: bool, order: i32): i32 {
  let struck = -1;
  row.follow(axis);
  for (let index = row.firstIndex; index < row.stopIndex && (cuts || struck < 0); index++) {
    row.moveTo(index);
    const ray = row.low < row.high ? climb(index, cuts, order) : -1;
    if (ray >= 0) struck = ray;
  }
  return struck;
}

/** The same for the present row. */
function climb(index: i32, cuts: bool, order: i32): i32 {
  const shank = maxZ + shoulderHeight + ABOVE;
  let low = row.low;
  let high = row.high;
  let isOnShank = false;
  let struck = -1;
  for (let level = levelFrom(row.lowest()); level < countZ; level++) {
    const ray = index * countZ + level;
    const nearest = spanWithin(ray, low, high);
    if (nearest < 0) {
      if (level >= overhangs[index]) break;
      continue;
    }
    // From the shoulder up the volume has upright sides, and one crossing serves all rays.
    if (!isOnShank) {
      const z = originZ + level * pitchZ;
      const reach = row.reachOf(radiusAt(z - row.lowestTip));
      if (!reaches(ray, nearest, row.first - reach, lesser(row.last + reach, high))) continue;
      isOnShank = z >= shank;
      if (!crossing.solve(z)) {
        if (isOnShank) break;
        continue;
      }
      if (isOnShank) {
        low = crossing.low;
        high = crossing.high;
      }
    }
    const entry = spanWithin(ray, crossing.low, crossing.high);
    if (entry < 0) continue;
    struck = ray;
    if (!cuts) break;
    removeCrossing(ray, entry, order);
    // What is taken here must go from the rays above too, though it be another move's own.
    low = lesser(crossing.low, low);
    high = greater(crossing.high, high);
  }
  return struck;
}
