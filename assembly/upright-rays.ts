// Takes the sweep through the rays along Z.

import { greater, lesser } from './compare.ts';
import { flatRadius, radius } from './cutter.ts';
import { countX, nodeFrom, originX, originY, pitchX, pitchY } from './lattice.ts';
import { depth, found, LEAST_CUT, lastDepth, normal, removeBeyond, spanWithin } from './ray-grid.ts';
import * as row from './row.ts';
import * as sweep from './sweep.ts';
import { noteCut, risesAbove, tileBits } from './tile-tops.ts';
import { bottom, bottomNormal, findBottom } from './underside.ts';
import * as bound from './underside-bound.ts';

/** mm. A ray this far inside a rim is inside, whatever the rounding. */
const INSIDE = 1e-6;

let bandAxis = 0;
let bandStart = 0;
let bandStop = 0;
/** mm along its axis, with a pitch to spare. */
let bandLow: f64 = 0;
let bandHigh: f64 = 0;

/** From now on it cuts only the rays from one node up to another, along X or Y. */
export function keepWithin(axis: i32, start: i32, stop: i32): void {
  bandAxis = axis;
  bandStart = start;
  bandStop = stop;
  bandLow = axis === 0 ? originX + (start - 1) * pitchX : originY + (start - 1) * pitchY;
  bandHigh = axis === 0 ? originX + stop * pitchX : originY + stop * pitchY;
}

/** For a chord of a `ChordBatch`. It is far quicker than placing the sweep, and most chords miss a band. */
export function missesBand(ends: StaticArray<f64>, chord: i32): bool {
  const from = ends[6 * (chord + 1) + bandAxis];
  const to = ends[6 * (chord + 1) + 3 + bandAxis];
  return greater(from, to) + radius < bandLow || lesser(from, to) - radius > bandHigh;
}

/** Takes away what the sweep's own strip covers, and says whether there was any. */
export function cutUprightRays(order: i32): bool {
  // A few long rows are quicker than many short ones.
  const liesAlongY = abs(sweep.headingX) > abs(sweep.headingY) && sweep.ownEnd - sweep.ownStart < radius;
  row.follow(liesAlongY ? 1 : 0);
  bound.follow();
  const isBandOfRows = bandAxis !== row.axis;
  const stop = isBandOfRows ? min(row.stopIndex, bandStop) : row.stopIndex;
  let struck = false;
  for (let index = isBandOfRows ? max(row.firstIndex, bandStart) : row.firstIndex; index < stop; index++) {
    row.moveTo(index);
    if (cutRow(index, order)) struck = true;
  }
  return struck;
}

/** A ray with material in the sweep, or -1. */
export function findUprightObstacle(): i32 {
  const leftTile = nodeFrom(0, sweep.minX) >> tileBits;
  const rightTile = (nodeFrom(0, sweep.maxX) - 1) >> tileBits;
  row.follow(0);
  for (let index = row.firstIndex; index < row.stopIndex; ) {
    const tileRow = index >> tileBits;
    const stopIndex = min((tileRow + 1) << tileBits, row.stopIndex);
    let tile = leftTile;
    while (tile <= rightTile && !risesAbove(tile, tileRow, sweep.minZ)) tile++;
    for (; tile <= rightTile && index < stopIndex; index++) {
      const ray = findObstacleInRow(index, tile << tileBits);
      if (ray >= 0) return ray;
    }
    index = stopIndex;
  }
  return -1;
}

function cutRow(index: i32, order: i32): bool {
  let start = nodeFrom(row.axis, row.low);
  let stop = nodeFrom(row.axis, row.high);
  if (bandAxis === row.axis) {
    start = max(start, bandStart);
    stop = min(stop, bandStop);
  }
  const endsLower = sweep.slope < 0;
  const aside = endsLower ? row.aside - row.stepAcross : row.aside;
  const flat = flatRadius - INSIDE;
  if (!sweep.isCrescent || abs(aside) >= flat) return cutRays(index, start, stop, order);
  const centre = endsLower ? row.fromAlong + row.stepAlong : row.fromAlong;
  const halfChord = sqrt(flat * flat - aside * aside);
  const struck = cutRays(index, start, min(nodeFrom(row.axis, centre - halfChord), stop), order);
  return cutRays(index, max(nodeFrom(row.axis, centre + halfChord), start), stop, order) || struck;
}

function cutRays(index: i32, start: i32, stop: i32, order: i32): bool {
  const isAlongX = row.axis === 0;
  const stride = isAlongX ? 1 : countX;
  let ray = (isAlongX ? index * countX : index) + start * stride;
  let struck = false;
  for (let node = start; node < stop; node++, ray += stride) {
    const top = lastDepth(ray);
    if (top === -Infinity) continue;
    const x = isAlongX ? originX + node * pitchX : row.coordinate;
    const y = isAlongX ? row.coordinate : originY + node * pitchY;
    if (bound.passesOver(x, y, top) || !findBottom(x, y, top - LEAST_CUT)) continue;
    const end = removeBeyond(ray, bottom, order);
    if (end >= 0) normal[end] = bottomNormal();
    noteCut(isAlongX ? node : index, isAlongX ? index : node);
    struck = true;
  }
  return struck;
}

function findObstacleInRow(index: i32, fromColumn: i32): i32 {
  row.moveTo(index);
  const lowest = row.lowest();
  const stop = nodeFrom(0, row.high);
  for (let column = max(nodeFrom(0, row.low), fromColumn); column < stop; ) {
    const tile = column >> tileBits;
    const stopColumn = min((tile + 1) << tileBits, stop);
    if (!risesAbove(tile, index >> tileBits, lowest)) column = stopColumn;
    for (; column < stopColumn; column++) {
      const ray = index * countX + column;
      const top = lastDepth(ray);
      if (top <= lowest || !findBottom(originX + column * pitchX, row.coordinate, top)) continue;
      const entry = spanWithin(ray, bottom, Infinity);
      if (entry >= 0) return found(ray, depth[entry + 1]);
    }
  }
  return -1;
}
