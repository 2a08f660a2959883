import { materialOf } from '../../setup/materials.ts';
import type { ContourOperation, RestOperation } from '../../setup/operation.ts';
import { usualStepdown } from '../../setup/operation-defaults.ts';
import { pathTolerance } from '../../setup/setup.ts';
import type { OperationContext } from '../operation-context.ts';
import { cuttingLevels } from '../rough/levels.ts';
import { Leads } from './leads.ts';
import { LevelCurves } from './level-curves.ts';
import { heightsToCut, levelPasses, type Touch } from './level-passes.ts';
import type { Run } from './run.ts';
import { RunCutter } from './run-cutter.ts';
import { type Seam, seamsOf } from './seams.ts';
import { UPRIGHT } from './slope.ts';
import { TipGrid } from './tip-grid.ts';
import { TipSurface } from './tip-surface.ts';
import { trimmed } from './trim.ts';

/** In cutter radii. A pass goes on over a shorter break in a wall. */
const BRIDGE = 2;

/** Finishes upright walls with the tool's side: in steps down, and then along their feet. */
export function contour(operation: ContourOperation, context: OperationContext): void {
  const { progress } = context;
  const surface = new TipSurface(operation, context.terrain);
  const grid = new TipGrid(surface);
  progress(0.2);
  const layers = [...wallPasses(grid, operation, UPRIGHT, context), seamsOf(grid, isWallFoot)];
  progress(0.5);
  const cutter = new RunCutter(operation, context, surface);
  const leads = new Leads(operation, context, surface, cutter);
  // An earlier tool may leave this much on a wall that it has finished.
  const finished = pathTolerance(context.work.setup);
  cutter.cutLayers(
    layers.map((runs) => trimmed(runs, context, finished)),
    {
      isTwoWay: false,
      stepsOver: false,
      deepest: slotDepth(operation, context),
      leadInto: (run) => leads.cut(run),
    },
    (done) => progress(0.6 + 0.4 * done),
  );
  cutter.report();
}

/** Level by level, the passes along faces of at least `slope` degrees. Those along their feet are left out. */
export function wallPasses(
  grid: TipGrid,
  { leave, stepdown }: ContourOperation | RestOperation,
  slope: number,
  context: OperationContext,
): Run[][] {
  const { surface } = grid;
  const { top, bottom } = heightsToCut(context, leave);
  const curves = new LevelCurves(grid, 1);
  const slack = { overlap: 0, bridge: BRIDGE * surface.cutter.radius };
  return cuttingLevels(top, bottom, [], stepdown).map((z, index, levels) => {
    // Where the foot is within one step of the level above, the pass along it does this level's work too.
    const reached = (levels[index - 1] ?? top) - stepdown - surface.tolerance;
    const isWanted = (touch: Touch): boolean => {
      const [x, y] = touch.inwards(-surface.tolerance);
      const lowest = touch.slope > UPRIGHT ? Math.max(reached, context.limits.low) : z;
      return touch.slope >= slope && surface.isFree(x, y, lowest);
    };
    curves.keepBelow(z);
    return levelPasses(curves.at(z), surface, isWanted, slack);
  });
}

/** `stepdown` may be meant for a narrow cut, yet a gap that was too tight for roughing is cut at full width. */
function slotDepth({ tool, stepdown }: ContourOperation, { work }: OperationContext): number {
  const usual = usualStepdown(tool, materialOf(work.setup), false);
  return Math.min(stepdown, Math.max(usual, tool.diameter / 4));
}

function isWallFoot({ high, isAtWall }: Seam): boolean {
  return isAtWall && high.on === 'part';
}
