import { Region } from '../../geometry/region.ts';
import type { ClearingOperation } from '../../setup/operation.ts';
import type { OperationContext, Prepared } from '../operation-context.ts';
import { LevelBounds } from './level-bounds.ts';
import { RingClearing } from './ring-clearing.ts';

/** Clears the stock level by level, leaving `leave` on the design's floors and walls. */
export function rough(operation: ClearingOperation, context: OperationContext): Prepared {
  const { tool, leave } = operation;
  const { design, clearance, ahead, progress } = context;
  const bounds = new LevelBounds(operation, context);
  const clearing = new RingClearing(operation, context, bounds);
  const levels = bounds.levelsTo(design.floor + leave, [...bounds.flatLevels(), clearance.floor]);
  const keepOuts = ahead.start('partKeepOuts', [{ tool, leave, levels }]);
  return () => {
    for (const [index, offPart] of [...keepOuts].flat().entries()) {
      clearing.clear(levels[index], bounds.keepOutAt(levels[index], Region.unpacked(offPart)));
      progress((index + 1) / levels.length);
    }
  };
}
