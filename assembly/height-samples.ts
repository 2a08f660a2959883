// Takes the sweep through the points of src/stock/height-samples.ts, of which each cell of the lattice has one.

import { addChip } from './chips.ts';
import { greater, lesser } from './compare.ts';
import { flatRadius, radius } from './cutter.ts';
import { countX, countY, minX, minY, minZ, pitchX, pitchY } from './lattice.ts';
import { depth, endCount, first, LEAST_CUT } from './ray-grid.ts';
import * as sweep from './sweep.ts';
import { bottom, findBottom } from './underside.ts';
import * as bound from './underside-bound.ts';

let tops = changetype<StaticArray<f64>>(0);
/** mm from a cell's low corner: in X for each row, and in Y for each column. */
let offsetsX = changetype<StaticArray<f64>>(0);
let offsetsY = changetype<StaticArray<f64>>(0);
/** Whether the ray grid has the uncut blank's material under each point. If not, the blank fills its bounds. */
let hasSpans = false;

export function useSamples(
  heights: StaticArray<f64>,
  inX: StaticArray<f64>,
  inY: StaticArray<f64>,
  spans: bool,
): void {
  tops = heights;
  offsetsX = inX;
  offsetsY = inY;
  hasSpans = spans;
}

/** Takes away what a straight move covers, and adds it to the chips. Returns the sum of the heights that it takes. */
export function cutSamples(
  fromX: f64,
  fromY: f64,
  fromZ: f64,
  toX: f64,
  toY: f64,
  toZ: f64,
  goesOn: bool,
): f64 {
  sweep.place(fromX, fromY, fromZ, toX, toY, toZ);
  if (goesOn) sweep.leaveStartToPrevious();
  bound.follow();
  const stopRow = min(i32(ceil((sweep.maxY - minY) / pitchY)), countY);
  let height: f64 = 0;
  for (let row = max(i32(floor((sweep.minY - minY) / pitchY)), 0); row < stopRow; row++) {
    height += cutRow(row, goesOn);
  }
  return height;
}

function cutRow(row: i32, goesOn: bool): f64 {
  const near = minY + row * pitchY;
  const far = near + pitchY;
  // Rows near the ends of the sweep's bounds meet only a short chord of the cutter.
  const gap = greater(greater(sweep.minY + radius - far, near - (sweep.maxY - radius)), 0);
  const inset = radius - sqrt(greater(radius * radius - gap * gap, 0));
  const toStart = sweep.ownStart - ((sweep.headingY > 0 ? far : near) - sweep.fromY) * sweep.headingY;
  if (sweep.headingX === 0 && toStart > 0) return 0;
  const startX = sweep.fromX + toStart / sweep.headingX;
  const low = sweep.minX + inset;
  const high = sweep.maxX - inset;
  const start = columnFrom(row, sweep.headingX > 0 ? greater(low, startX) : low);
  const stop = columnFrom(row, sweep.headingX < 0 ? lesser(high, startX) : high);
  const furthest = greater(far - sweep.fromY, sweep.fromY - near);
  if (!goesOn || sweep.stepZ < 0 || furthest >= flatRadius) return cutPoints(row, start, stop);

  // Unless it sinks, the cutter has nothing more to take where its flat end has just been.
  const spent = sqrt(flatRadius * flatRadius - furthest * furthest);
  const before = cutPoints(row, start, min(columnFrom(row, sweep.fromX - spent), stop));
  return before + cutPoints(row, max(columnFrom(row, sweep.fromX + spent), start), stop);
}

/** The first whose point is at or beyond `x`. */
function columnFrom(row: i32, x: f64): i32 {
  return min(max(i32(ceil((x - minX - offsetsX[row]) / pitchX)), 0), countX);
}

function cutPoints(row: i32, start: i32, stop: i32): f64 {
  const rowX = minX + offsetsX[row];
  const rowY = minY + row * pitchY;
  const lowest = sweep.minZ + LEAST_CUT;
  let height: f64 = 0;
  for (let column = start; column < stop; column++) {
    const point = row * countX + column;
    const top = tops[point];
    if (top <= lowest) continue;
    const x = rowX + column * pitchX;
    const y = rowY + offsetsY[column];
    if (!bound.passesOver(x, y, top) && findBottom(x, y, top - LEAST_CUT)) height += lower(point, top);
  }
  return height;
}

/** To the underside that was found last. Returns the length of material that goes. */
function lower(point: i32, top: f64): f64 {
  const low = greater(bottom, hasSpans ? depth[first[point]] : minZ);
  addChip(low, top);
  if (!hasSpans) {
    tops[point] = low > minZ ? low : -Infinity;
    return top - low;
  }
  let length: f64 = 0;
  tops[point] = -Infinity;
  for (let entry = first[point]; entry < first[point] + endCount[point]; entry += 2) {
    length += greater(lesser(depth[entry + 1], top) - greater(depth[entry], low), 0);
    if (depth[entry] < low) tops[point] = lesser(depth[entry + 1], low);
  }
  return length;
}
