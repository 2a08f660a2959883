// The highest end of the rays along Z in each square tile of them. A tile is measured only when it is asked about.

import { greater } from './compare.ts';
import { countX, countY } from './lattice.ts';
import { lastDepth } from './ray-grid.ts';

/** A tile's side has 2 to this power rays. */
export let tileBits = 0;
let columns = 0;
let tops = changetype<StaticArray<f64>>(0);
/** 1 where a ray has been cut since the tile was measured. */
let isStale = changetype<StaticArray<u8>>(0);

export function useTiles(bits: i32, heights: StaticArray<f64>, staleness: StaticArray<u8>): void {
  tileBits = bits;
  columns = ((countX - 1) >> bits) + 1;
  tops = heights;
  isStale = staleness;
}

/** Takes the column and row of the ray. */
export function noteCut(column: i32, row: i32): void {
  const tile = (row >> tileBits) * columns + (column >> tileBits);
  // Threads that wrote to neighbouring tiles all the time would fight over a line of the cache.
  if (!isStale[tile]) isStale[tile] = 1;
}

/** Whether the tile in this column and row of tiles has material above a height. */
export function risesAbove(column: i32, row: i32, height: f64): bool {
  const tile = row * columns + column;
  if (tops[tile] > height && isStale[tile]) {
    tops[tile] = highestIn(column, row);
    isStale[tile] = 0;
  }
  return tops[tile] > height;
}

function highestIn(tileColumn: i32, tileRow: i32): f64 {
  const stopColumn = min((tileColumn + 1) << tileBits, countX);
  const stopRow = min((tileRow + 1) << tileBits, countY);
  let highest: f64 = -Infinity;
  for (let row = tileRow << tileBits; row < stopRow; row++) {
    for (let column = tileColumn << tileBits; column < stopColumn; column++) {
      highest = greater(lastDepth(row * countX + column), highest);
    }
  }
  return highest;
}
