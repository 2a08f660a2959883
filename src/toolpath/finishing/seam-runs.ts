import type { SlopeRange } from '../../setup/operation.ts';
import type { Terrain } from '../keep-out/terrain.ts';
import type { OperationContext } from '../operation-context.ts';
import { type PackedRuns, packed, unpacked } from './packed-runs.ts';
import type { Run } from './run.ts';
import { type Seam, seamsOf } from './seams.ts';
import { isWithin, slopeOf } from './slope.ts';
import { TipGrid } from './tip-grid.ts';
import type { TipNodes } from './tip-nodes.ts';
import { type Finisher, TipSurface } from './tip-surface.ts';

export interface SeamSearch extends Finisher {
  /** What must be beside a seam: the part, on both its sides or on either; or a face of some slopes. */
  beside: 'both' | 'either' | SlopeRange;
  /** By default, those over the whole part. */
  nodes?: TipNodes;
}

/** Begins a search, and returns what waits for its runs. */
export function startSeamSearch(search: SeamSearch, { ahead }: OperationContext): () => Run[] {
  const results = ahead.start('seamRuns', [search]);
  let runs: Run[] | undefined;
  return () => {
    runs ??= [...results].flatMap(unpacked);
    return runs;
  };
}

export function seamRuns(terrain: Terrain, search: SeamSearch): PackedRuns {
  const grid = new TipGrid(new TipSurface(search, terrain), search.nodes);
  return packed(seamsOf(grid, (seam) => liesBeside(seam, search.beside)));
}

function liesBeside({ low, high, isAtWall }: Seam, beside: SeamSearch['beside']): boolean {
  if (beside === 'both') return low.on === 'part' && high.on === 'part';
  if (beside === 'either') return low.on === 'part' || high.on === 'part';
  const sides = isAtWall ? [low] : [low, high];
  return sides.some(({ on, normal }) => on === 'part' && isWithin(slopeOf(normal), beside));
}
