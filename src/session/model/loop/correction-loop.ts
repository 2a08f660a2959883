import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../files/input-error.ts';
import { writeOutput } from '../../../files/write-output.ts';
import { fileSource } from '../../../gcode/source.ts';
import type { Vec3 } from '../../../geometry/vector.ts';
import { dryRun } from '../../../inspection/dry-run.ts';
import type { Finding } from '../../../inspection/finding.ts';
import { assumedPlacement } from '../../../inspection/placement.ts';
import { Playback } from '../../../inspection/playback.ts';
import type { Reading } from '../../../inspection/probing/measurement-fit.ts';
import { planMeasurements } from '../../../inspection/probing/measurement-plan.ts';
import { blankSheet } from '../../../inspection/probing/measurement-sheet.ts';
import type { Touch } from '../../../inspection/probing/probe-line.ts';
import type { ProbePlan } from '../../../inspection/probing/probe-plan.ts';
import { compareSeatings, type Seatings } from '../../../inspection/probing/seatings.ts';
import { type Report, withFindings } from '../../../inspection/report.ts';
import type { LineRange } from '../../checkpoint.ts';
import {
  currentProgram,
  hasStopped,
  type Loop,
  type MeasuringKind,
  measuredIn,
  measures,
  sheetNameOf,
  stopped,
  type WantedSizes,
  withLoopFindings,
} from '../../loop/loop.ts';
import { ready } from '../../ready.ts';
import { type Judgement, judgeGauging, judgeProbing, withBearings } from './judge.ts';
import { knownWork } from './known-work.ts';
import { lengthDoubt, seatingsOf, wantsReseating, withChangeScatter } from './length-doubt.ts';
import { loopLoads } from './loop-loads.ts';
import { LoopPrograms, type LoopScene } from './loop-programs.ts';
import { afterMeasuring } from './rounds.ts';
import { guardedRest, restStagesOf, type Stage, stagesOf } from './stages.ts';
import { cutPassOf, lastPass } from './survey.ts';

/** What has come of the last program. */
export interface Outcome {
  skipped: LineRange[];
  /** Whether a tool that is taken out and put back has the same length. */
  lengthRepeats: boolean;
  /** Where the probe's tip was at each touch, as the control told it. */
  touches?: Vec3[];
  /** What the operator has measured by hand. */
  readings?: Reading[];
  wantsRest?: boolean;
}

/** With none of its options, the job is over. After a question, the same loop is to be advanced with the answer. */
export interface Advance {
  loop: Loop;
  /** The loop has a further program, at whose beginning the tool may stand here. */
  start?: Vec3;
  wantedSizes?: WantedSizes;
  restOffer?: Finding[];
}

/** Decides what a job with `correction:` does next. It keeps nothing that a loop's record does not give again. */
export class CorrectionLoop {
  readonly programs: LoopPrograms;
  private readonly scene: LoopScene;
  private readonly stages: Stage[];

  constructor(scene: LoopScene) {
    const { setup } = scene.work;
    this.scene = scene;
    this.programs = new LoopPrograms(scene);
    this.stages = [...stagesOf(scene.work), ...restStagesOf(setup)];
    if (this.programs.probe && !scene.controller.measuring) {
      const reason = `the post of ${setup.machine.name} writes no measuring programs: leave the probe out of correction`;
      throw new InputError(reason, { file: setup.file });
    }
  }

  /** Those that the job is sure to use; none if it cannot come to a tool change, not even for a rest pass. */
  changedTools(): number[] {
    const { probe } = this.programs;
    const tools = new Set(this.stages.flatMap(({ tool, isRest }) => (isRest ? [] : [tool.number])));
    if (probe) tools.add(probe.number);
    const mayChange = tools.size > 1 || this.stages.some(({ tool }) => !tools.has(tool.number));
    return mayChange ? [...tools] : [];
  }

  advance(earlier: Loop, outcome: Outcome): Advance {
    if (earlier.programs.length === 0) return this.takeBearings(earlier, outcome);
    const program = currentProgram(earlier);
    if (program.kind === 'reseat') return this.probePass(earlier, outcome);
    if (measures(program)) return this.afterProbing(earlier, outcome);
    const loop = {
      ...earlier,
      programs: earlier.programs.with(-1, { ...program, skipped: outcome.skipped }),
    };
    if (program.kind === 'cut') return this.beginStage(loop, program.stage + 1, outcome);
    return this.programs.probe ? this.probePass(loop, outcome) : this.gaugePass(loop, outcome);
  }

  /** The model's word on the part, as it has it from the measured tools, beside the measurements themselves. */
  inspect(loop: Loop): { playback: Playback; report: Report } {
    const cutting = loop.programs.filter((program) => !measures(program));
    const sources = cutting.map(({ name }) => fileSource(join(this.scene.folder, name)));
    const playback = this.modelled(loop);
    const { program } = dryRun({ ...playback.input, sources, work: undefined }).report('warning');
    // What a job that was stopped has not come to is no fault of its own.
    const simulated = playback.report(hasStopped(loop) ? 'warning' : 'error');
    const loads = loopLoads(this.scene, loop, ready(simulated.stock).resolution);
    const tools = loads.figures(0);
    const report = { ...simulated, program, tools, findings: loop.findings, ...measuredIn(loop) };
    return { playback, report: withFindings(report, [...simulated.findings, ...loads.findings()]) };
  }

  /** The stock as all the programs so far have left it. */
  private modelled(loop: Loop): Playback {
    const { work, dialect, resolution } = this.scene;
    const { machine } = work.setup;
    const placement = assumedPlacement(machine, work.blank, work.setup);
    const known = knownWork(this.scene, loop, () => true);
    return new Playback({ sources: [], dialect, machine, placement, work: known, resolution });
  }

  private posted(loop: Loop): Advance {
    return { loop, start: this.programs.start(loop) };
  }

  /** Before the first cut. */
  private takeBearings(loop: Loop, outcome: Outcome): Advance {
    const { gauge, findStock } = ready(this.scene.work.setup.correction);
    const wanted = [...(gauge ? ['calibrate' as const] : []), ...(findStock ? ['find-stock' as const] : [])];
    const kind = wanted.at(loop.programs.length);
    if (!kind) return this.beginStage(loop, 0, outcome);
    if (this.programs.survey(loop, kind).plan.points.length > 0)
      return this.posted(this.programs.postMeasuring(loop, 0, kind));
    return {
      loop: stopped(loop, `the probe has no room to touch the ${kind === 'calibrate' ? 'gauge' : 'stock'}`),
    };
  }

  private beginStage(loop: Loop, index: number, outcome: Outcome): Advance {
    const stage = this.stages.at(index);
    if (!stage || hasStopped(loop) || (stage.isRest && loop.wantsRest === false)) return { loop };
    if (stage.isRest && loop.wantsRest === undefined) return this.offerRest(loop, index, outcome);
    const trial =
      stage.allowance === undefined ? undefined : this.programs.postCut(loop, index, stage, 'trial');
    return trial ? this.posted(trial) : this.cutUnmeasured(loop, index, outcome);
  }

  private cutUnmeasured(loop: Loop, index: number, outcome: Outcome): Advance {
    const stage = guardedRest(this.stages[index], this.scene.work.setup, loop);
    const next = this.programs.postCut(loop, index, stage, 'cut');
    if (!next) return this.beginStage(loop, index + 1, outcome);
    const how = loop.errors[stage.tool.number]
      ? 'is corrected as far as its rounds have shown, but is not measured'
      : 'is neither measured nor corrected';
    const isMeant = ready(this.scene.work.setup.correction).maxRounds === 0;
    return this.posted(stage.finishes && !isMeant ? notMeasured(next, how) : next);
  }

  private offerRest(loop: Loop, index: number, outcome: Outcome): Advance {
    const { wantsRest } = outcome;
    if (wantsRest !== undefined) return this.beginStage({ ...loop, wantsRest }, index, outcome);
    const restOffer = this.modelled(loop)
      .report('error')
      .findings.filter(({ kind }) => kind === 'excess');
    return restOffer.length > 0 ? { loop, restOffer } : { loop };
  }

  private probePass(loop: Loop, outcome: Outcome): Advance {
    const { stage, kind, tool } = lastPass(loop);
    const survey = this.programs.survey(loop, 'measure');
    if (survey.plan.points.length > 0)
      return this.posted(this.programs.postMeasuring(loop, stage, 'measure'));
    const hasFaces = survey.kind === 'measure' && survey.plan.features.length > 0;
    if (kind === 'trial' && !hasFaces) return this.cutUnmeasured(loop, stage, outcome);
    return { loop: stopped(loop, `tool ${tool}: the probe has no room to touch any face that it has cut`) };
  }

  private gaugePass(loop: Loop, outcome: Outcome): Advance {
    const { work, folder, resolution } = this.scene;
    const { setup, design } = work;
    const { stage, kind, name } = lastPass(loop);
    const plan = planMeasurements({
      ...cutPassOf(this.scene, loop, resolution),
      design,
      tolerance: setup.tolerance,
    });
    if (plan.measurements.length === 0 || outcome.readings?.length === 0) {
      if (kind === 'trial') return this.cutUnmeasured(loop, stage, outcome);
      return this.beginStage(
        notMeasured(loop, 'is corrected, but was not measured again'),
        stage + 1,
        outcome,
      );
    }
    if (outcome.readings) {
      const depthOfCut = kind === 'trial' ? this.stages[stage].allowance : undefined;
      return this.afterJudging(loop, judgeGauging(setup, loop, plan, outcome.readings, depthOfCut), outcome);
    }
    const sheet = join(folder, sheetNameOf(name));
    // One that is there may have been filled in before the job broke off.
    if (!existsSync(sheet)) writeOutput(sheet, [blankSheet(plan, setup.units)]);
    return { loop, wantedSizes: { plan, sheet } };
  }

  private afterProbing(probed: Loop, outcome: Outcome): Advance {
    const { setup } = this.scene.work;
    const { earlierTouches, ...loop } = probed;
    const survey = this.programs.currentSurvey(loop);
    const touches = [...(earlierTouches ?? []), ...this.programs.touchesAt(loop, ready(outcome.touches))];
    if (survey.kind !== 'measure') {
      const next = withBearings(setup, loop, survey, touches);
      return hasStopped(next) ? { loop: next } : this.takeBearings(next, outcome);
    }
    return this.afterProbingPass(loop, survey.plan, touches, outcome);
  }

  /** `touches` are those of every run since the pass. */
  private afterProbingPass(probed: Loop, plan: ProbePlan, touches: Touch[], outcome: Outcome): Advance {
    const { setup } = this.scene.work;
    const { stage, kind } = lastPass(probed);
    const runs = touches.length / plan.points.length;
    const seatings: Seatings =
      seatingsOf(probed) > 1 ? compareSeatings(plan.points, touches, setup.correction?.noise) : { touches };
    const loop = withChangeScatter(probed, seatings.scatter);
    const judgement = judgeProbing(setup, loop, plan, seatings.touches);
    const again = (next: MeasuringKind): Advance =>
      this.posted(this.programs.postMeasuring({ ...loop, earlierTouches: touches }, stage, next));
    if (outcome.lengthRepeats && wantsReseating(setup, loop, judgement.fit)) return again('reseat');
    const wantsMore = judgement.fit.verdict === 'inseparable' || (kind === 'finish' && isInDoubt(judgement));
    return wantsMore && runs === 1 ? again('measure') : this.afterJudging(loop, judgement, outcome);
  }

  private afterJudging(earlier: Loop, judgement: Judgement, outcome: Outcome): Advance {
    const { stage: index, kind } = lastPass(earlier);
    const stage = this.stages[index];
    const { setup } = this.scene.work;
    const { loop, cutsAgain } = afterMeasuring(setup, earlier, {
      tool: stage.tool,
      allowance: kind === 'trial' ? ready(stage.allowance) : 0,
      judgement,
      // Without a probe the tool stays in the spindle.
      lengthRepeats: outcome.lengthRepeats || !this.programs.probe,
      lengthDoubt: this.programs.probe ? lengthDoubt(setup, earlier) : 0,
      isFollowed: this.stages.slice(index + 1).some(({ finishes, isRest }) => finishes && !isRest),
    });
    if (!cutsAgain) return this.beginStage(loop, index + 1, outcome);
    const next = this.programs.postCut(loop, index, stage, 'finish');
    if (next) return this.posted(next);
    return {
      loop: stopped(loop, `tool ${stage.tool.number}: at its measured size it finds nothing that it can cut`),
    };
  }
}

/** Says so of the last pass. */
function notMeasured(loop: Loop, how: string): Loop {
  const { tool, name } = lastPass(loop);
  const message = `what tool ${tool} finishes in ${name} ${how}`;
  return withLoopFindings(loop, [{ kind: 'not-measured', severity: 'warning', message }]);
}

/** A part is not judged on a touch that was rejected, nor left undecided, before all have been taken again. */
function isInDoubt({ fit, measurement, excuses }: Judgement): boolean {
  if (fit.verdict !== 'fitted') return false;
  return (
    fit.rejected.length > 0 ||
    measurement.features.some(({ state }, index) => state === 'undecided' && !excuses[index])
  );
}
