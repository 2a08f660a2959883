import type { PencilOperation } from '../../setup/operation.ts';
import type { OperationContext, Prepared } from '../operation-context.ts';
import { climbing, RunCutter } from './run-cutter.ts';
import { startSeamSearch } from './seam-runs.ts';
import { TipSurface } from './tip-surface.ts';
import { trimmed } from './trim.ts';

/** Makes one pass along each inside corner, with the tool touching both its sides. */
export function pencil(operation: PencilOperation, context: OperationContext): Prepared {
  const { tool, leave } = operation;
  const { terrain, progress } = context;
  const corners = startSeamSearch({ tool, leave, beside: 'both' }, context);
  return () => {
    const runs = trimmed(corners(), context);
    progress(0.7);
    const cutter = new RunCutter(operation, context, new TipSurface(operation, terrain));
    cutter.cutLayers([runs], climbing(tool), (done) => progress(0.7 + 0.3 * done));
    cutter.report();
  };
}
