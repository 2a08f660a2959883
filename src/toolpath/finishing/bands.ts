import type { OperationContext } from '../operation-context.ts';
import { type PackedRuns, unpacked } from './packed-runs.ts';
import type { Run } from './run.ts';
import { trimmed } from './trim.ts';

/** mm. A step that ends this near the edge of its band goes on to it. */
export const AT_EDGE = 1e-6;

/** From the least to the greatest, mm. Empty if `low` is above `high`. */
export interface Extent {
  low: number;
  high: number;
}

/**
 * Each step of a raster or a waterline follows from the pass before it. With a pass on the edge of every band, the
 * bands can be worked out side by side. They lie `width` mm apart from `start`, and the last takes what is left up to `end`.
 */
export function bandEdges(start: number, end: number, width: number): number[] {
  const count = Math.max(Math.round(Math.abs(end - start) / width), 1);
  return [...Array.from({ length: count }, (_, band) => start + Math.sign(end - start) * band * width), end];
}

/** What is worth cutting of each layer of so many bands. `progress` goes from 0 to 1. */
export function trimmedLayers(
  bands: Iterable<PackedRuns[]>,
  count: number,
  context: OperationContext,
  progress: (fraction: number) => void,
): Run[][] {
  const all: Run[][] = [];
  let done = 0;
  for (const layers of bands) {
    for (const [index, runs] of layers.entries()) {
      all.push(trimmed(unpacked(runs), context));
      progress((done + (index + 1) / layers.length) / count);
    }
    done++;
  }
  return all;
}
