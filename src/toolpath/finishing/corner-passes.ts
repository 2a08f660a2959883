import type { RasterOperation, WaterlineOperation } from '../../setup/operation.ts';
import type { OperationContext } from '../operation-context.ts';
import { climbing, type RunCutter } from './run-cutter.ts';
import { startSeamSearch } from './seam-runs.ts';
import { trimmed } from './trim.ts';

/**
 * The last pass on a face may lie a whole step from an inside corner, and leave four times the cusp there. So an
 * operation that holds a cusp ends with a pass along the corners of its faces, unless a later one is there for them.
 * Returns what cuts that pass.
 */
export function cornerPasses(
  operation: RasterOperation | WaterlineOperation,
  context: OperationContext,
): (cutter: RunCutter) => void {
  const { tool, leave, spacing, slope } = operation;
  const { operations } = context.work.setup;
  const isLeftToAnother = operations
    .slice(operations.indexOf(operation) + 1)
    .filter((later) => !later.boundary && !later.heights && !later.features)
    .filter((later) => later.tool.number === tool.number && later.leave <= leave)
    .some(({ type }) => type === 'pencil' || type === 'rest');
  if (!('cusp' in spacing) || isLeftToAnother) return () => {};
  const corners = startSeamSearch({ tool, leave, beside: slope }, context);
  return (cutter) => {
    context.path.updateStock();
    cutter.cutLayers([trimmed(corners(), context)], climbing(tool));
  };
}
