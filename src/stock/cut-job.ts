import type { Box } from '../geometry/box.ts';
import type { CutterProfile } from './chord-batch.ts';
import type { Band, GridKernel } from './grid-kernel.ts';
import type { KernelMemory } from './kernel-memory.ts';
import type { Lattice } from './lattice.ts';

/**
 * A batch that has been loaded into a stock's grids. It is cut in parts that have no ray in common: the grids along X
 * and Y, which are the largest, and then the bands of that along Z. Each ray meets the chords in the same order,
 * whichever thread takes its part, so the result never depends on the threads.
 */
export interface CutJob {
  stock: { box: Box; lattice: Lattice; memories: KernelMemory[] };
  cutter: CutterProfile;
  chords: number;
  bands: Band[];
}

export function partCount({ bands }: CutJob): number {
  return 2 + bands.length;
}

export function cutPart(
  kernels: readonly GridKernel[],
  { cutter, chords, bands }: CutJob,
  part: number,
): void {
  if (part < 2) kernels[part].cut(cutter, chords);
  else kernels[2].cut(cutter, chords, bands[part - 2]);
}
