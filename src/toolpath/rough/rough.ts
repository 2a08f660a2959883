import { Region } from '../../geometry/region.ts';
import type { ClearingOperation } from '../../setup/operation.ts';
import type { OperationContext, Prepared } from '../operation-context.ts';
import { LevelBounds } from './level-bounds.ts';
import { flatLevels } from './levels.ts';
import { RingClearing } from './ring-clearing.ts';

/** Clears the stock level by level, leaving `leave` on the design's floors and walls. */
export function rough(operation: ClearingOperation, context: OperationContext): Prepared {
  const { tool, leave } = operation;
  const { work, design, clearance, ahead, progress } = context;
  const bounds = new LevelBounds(operation, context);
  const clearing = new RingClearing(operation, context, bounds);
  const levels = bounds.levelsTo(design.floor + leave, [...flatLevels(context, leave), clearance.floor]);
  // Only a later operation gives another thread time to get ahead.
  const isLater = work.setup.operations.indexOf(operation) > 0;
  const keepOuts = ahead.start('partKeepOuts', isLater ? [{ tool, leave, levels }] : []);
  return () => {
    const [known] = keepOuts;
    for (const [index, z] of levels.entries()) {
      clearing.clear(z, bounds.keepOutAt(z, known && Region.unpacked(known[index])));
      progress((index + 1) / levels.length);
    }
  };
}
