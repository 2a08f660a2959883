import type { Tool } from '../../../cutter/tool.ts';
import { medianOf } from '../../../geometry/averages.ts';
import { obstaclesOf } from '../../../inspection/collisions/obstacles.ts';
import { type CalibrationPlan, planCalibration } from '../../../inspection/probing/calibration.ts';
import type { CutBy } from '../../../inspection/probing/cut-faces.ts';
import { planStockSearch, type StockPlan } from '../../../inspection/probing/find-stock.ts';
import { type ProbePlan, planProbing } from '../../../inspection/probing/probe-plan.ts';
import { uncutStock } from '../../../inspection/work.ts';
import { placedGauge } from '../../../setup/correction-schema.ts';
import type { Stock } from '../../../stock/stock.ts';
import { type Loop, type LoopProgram, measures } from '../../loop/loop.ts';
import { ready } from '../../ready.ts';
import { knownWork, type LoopFiles, programOf } from './known-work.ts';

/** Of the depth that a pass cuts elsewhere. */
const FULL_CUT = 0.8;

/** Where a measuring program touches, and the model of the stock that it is compared with. */
export type Survey = { stock: Stock } & (
  | { kind: 'calibrate'; plan: CalibrationPlan }
  | { kind: 'find-stock'; plan: StockPlan }
  | { kind: 'measure'; plan: ProbePlan }
);

/** The last pass that was cut, as the model has it. */
export interface CutPass {
  stock: Stock;
  tool: Tool;
  cutBy: CutBy;
}

export function lastPass({ programs }: Loop): LoopProgram {
  return ready(programs.findLast((program) => !measures(program)));
}

/** A pass that repeats another cuts little or nothing, so the two count as one. */
function isOfLastPass(loop: Loop, program: LoopProgram | undefined): boolean {
  const { stage, kind } = lastPass(loop);
  return program?.stage === stage && program.kind === kind;
}

export function cutPassOf(files: LoopFiles, loop: Loop, resolution?: number): CutPass {
  const { tool } = lastPass(loop);
  const work = knownWork(files, loop, () => true);
  return {
    stock: uncutStock(work, resolution),
    tool: ready(work.setup.tools.find(({ number }) => number === tool)),
    cutBy: (order) => isOfLastPass(loop, programOf(loop, order)),
  };
}

/** The same loop always gives the same survey, so a job that goes on another day finds its own again. */
export function planSurvey(
  files: LoopFiles,
  loop: Loop,
  kind: Survey['kind'],
  probe: Tool,
  resolution?: number,
): Survey {
  const { work } = files;
  const { tolerance, correction } = work.setup;
  const obstacles = obstaclesOf(work);
  if (kind === 'measure') {
    const pass = cutPassOf(files, loop, resolution);
    const before = uncutStock(
      knownWork(files, loop, (program) => !isOfLastPass(loop, program)),
      resolution,
    );
    const job = {
      ...pass,
      before,
      probe,
      obstacles,
      design: work.design,
      tolerance,
      limit: correction?.maxError,
    };
    const plan = planProbing(job);
    const isTrial = lastPass(loop).kind === 'trial';
    const planned = isTrial ? withFullCuts(plan, ready(correction).maxError) : plan;
    return { kind: 'measure', stock: pass.stock, plan: planned };
  }
  const stock = uncutStock(work, resolution);
  if (kind === 'find-stock') return { kind, stock, plan: planStockSearch({ stock, probe, obstacles }) };
  return {
    kind,
    stock,
    plan: planCalibration(placedGauge(ready(correction?.gauge), work.modelShift), probe),
  };
}

/** Where a trial only grazes the stock, as near the blank's top, a tool that is a little short leaves no mark. */
function withFullCuts(plan: ProbePlan, maxError: number): ProbePlan {
  const usual = medianOf(plan.points.map(({ removed = Infinity }) => removed));
  const least = FULL_CUT * Math.min(usual, maxError);
  return { ...plan, points: plan.points.filter(({ removed = Infinity }) => removed >= least) };
}
