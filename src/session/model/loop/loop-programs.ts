import { randomInt } from 'node:crypto';
import { join } from 'node:path';
import type { Tool } from '../../../cutter/tool.ts';
import { InputError } from '../../../files/input-error.ts';
import { writeOutput } from '../../../files/write-output.ts';
import type { Placement } from '../../../gcode/program-reader.ts';
import { fileSource } from '../../../gcode/source.ts';
import { boxCentre } from '../../../geometry/box.ts';
import { add, subtract, type Vec3 } from '../../../geometry/vector.ts';
import { highestZ } from '../../../inspection/collisions/obstacles.ts';
import type { PlaybackInput } from '../../../inspection/playback.ts';
import type { Touch } from '../../../inspection/probing/probe-line.ts';
import type { Controller } from '../../../toolpath/controller.ts';
import { generateToolpaths } from '../../../toolpath/generate.ts';
import { isProbing, type ProbeMove } from '../../../toolpath/measuring-post.ts';
import {
  type CuttingKind,
  currentProgram,
  type Loop,
  type LoopProgram,
  type MeasuringKind,
  measures,
} from '../../loop/loop.ts';
import { ready } from '../../ready.ts';
import { postJob, postPrograms } from '../post-programs.ts';
import { displacementOf, knownWork, type LoopFiles, realTool } from './known-work.ts';
import { expectedMoves, type ProbeFrame, probeRoute } from './probe-route.ts';
import { amongDrills, leaving, type Stage } from './stages.ts';
import { lastPass, planSurvey, type Survey } from './survey.ts';

/** A guarded move is this many times as fast as a touch. */
const GUARDED_FEED = 6;
/**
 * mm. A pass that is measured is made for no coarser a tolerance, or its own chords would outweigh the errors. A ball's
 * cusps outweigh them anyway.
 */
const MEASURED_TOLERANCE = { ball: 0.025, other: 0.015 };
const TICKETS = 100_000;
/** mm between the highest start of a touch and the height for crossing, at least. */
const LEAST_DESCENT = 1;

export interface LoopScene extends LoopFiles {
  controller: Controller;
  /** mm between the stock's rays. */
  resolution?: number;
  onProgress(fraction: number): void;
}

/** Posts a corrected job's programs, and readies each for its dry run. */
export class LoopPrograms {
  private readonly scene: LoopScene;
  private planned?: { key: string; survey: Survey };

  constructor(scene: LoopScene) {
    this.scene = scene;
  }

  get probe(): Tool | undefined {
    const { tools, correction } = this.scene.work.setup;
    return tools.find(({ number }) => number === correction?.probe);
  }

  /** The loop with a further program, unless there is nothing to cut. */
  postCut(
    loop: Loop,
    stage: number,
    { tool, operations, allowance, isRest }: Stage,
    kind: CuttingKind,
  ): Loop | undefined {
    const { controller, folder, onProgress } = this.scene;
    // A pass that is repeated is made for the same stock again, or a thin skin could be taken for no material.
    const isCut = (program: LoopProgram): boolean => program.stage !== stage || program.kind !== 'finish';
    const work = knownWork(this.scene, loop, isCut, displacementOf(loop, tool.number));
    const real = operations.map((operation) => ({ ...operation, tool: realTool(loop, tool) }));
    const coarsest = kind === 'cut' ? Infinity : MEASURED_TOLERANCE[tool.type === 'ball' ? 'ball' : 'other'];
    const tolerance = Math.min(work.setup.tolerance, coarsest);
    const setup = {
      ...work.setup,
      tolerance,
      operations: kind === 'trial' ? leaving(real, ready(allowance)) : amongDrills(real, work.setup),
    };
    // What the operations cannot do has been told of the whole job, where later ones may make up for it.
    const generated = generateToolpaths({ ...work, setup }, onProgress);
    const toolpaths = generated.toolpaths.filter((path) => path.tool.number === tool.number);
    if (toolpaths.length === 0) return undefined;

    const { postprocessor } = controller;
    const stem = this.stemOf(loop, `${isRest ? 'rest' : kind}-T${tool.number}`);
    // The control blends alike in the trial and in the final pass.
    const purposed = toolpaths.map((path) =>
      kind === 'trial' ? { ...path, purpose: 'finishing' as const } : path,
    );
    postPrograms(
      postprocessor,
      { ...postJob({ ...work, setup }, stem), toolpaths: purposed },
      join(folder, stem),
      postprocessor.extension,
      false,
    );
    const program = { name: stem + postprocessor.extension, kind, stage, tool: tool.number };
    return { ...loop, programs: [...loop.programs, program] };
  }

  /** Its survey must have points. */
  postMeasuring(loop: Loop, stage: number, kind: MeasuringKind): Loop {
    const name = this.stemOf(loop, kind) + this.scene.controller.postprocessor.extension;
    const tool = kind === 'reseat' ? lastPass(loop).tool : ready(this.probe).number;
    const program = { name, kind, stage, tool, ticket: randomInt(1, TICKETS) };
    const next = { ...loop, programs: [...loop.programs, program] };
    writeOutput(
      join(this.scene.folder, name),
      this.measuringLines(next).map((line) => `${line}\n`),
    );
    return next;
  }

  survey(loop: Loop, kind: Survey['kind']): Survey {
    const key = JSON.stringify([kind, loop.programs.filter((program) => !measures(program)), loop.errors]);
    if (this.planned?.key !== key) {
      this.planned = undefined;
      this.planned = {
        key,
        survey: planSurvey(this.scene, loop, kind, ready(this.probe), this.scene.resolution),
      };
    }
    return this.planned.survey;
  }

  /** Of the loop's last program, which measures. */
  currentSurvey(loop: Loop): Survey {
    const { kind } = currentProgram(loop);
    return this.survey(loop, kind === 'calibrate' || kind === 'find-stock' ? kind : 'measure');
  }

  /** `tips` are as the control told them, in the order of the survey's points. */
  touchesAt(loop: Loop, tips: readonly Vec3[]): Touch[] {
    return tips.map((tip, point) => ({ point, centre: subtract(tip, this.frame(loop).toTip) }));
  }

  probingMoves(loop: Loop): ProbeMove[] {
    return this.route(loop).filter(isProbing);
  }

  /** Above the middle of the work, where the tool may stand when a program begins. */
  start({ stockShift }: Loop): Vec3 {
    const { work } = this.scene;
    const [x, y] = boxCentre(work.blank);
    return add([x, y, highestZ(work) + work.setup.machine.post.clearance], stockShift);
  }

  /** For the loop's last program, on the stock that the others have left. */
  playbackInput(loop: Loop, placement: Placement): PlaybackInput {
    const { work, controller, folder, resolution } = this.scene;
    const program = currentProgram(loop);
    const source = fileSource(join(folder, program.name));
    const input = {
      sources: [source],
      machine: work.setup.machine,
      placement,
      resolution,
      isPartOfJob: true,
    };
    if (!measures(program)) {
      const by = displacementOf(loop, program.tool);
      return {
        ...input,
        dialect: controller.dialect,
        work: knownWork(this.scene, loop, (each) => each !== program, by),
      };
    }
    if ([...source.lines()].join('\n') !== this.measuringLines(loop).join('\n')) {
      const reason =
        'it is not the measuring program that this job needs: it, or one before it, has been changed';
      throw new InputError(reason, { file: source.name });
    }
    const { stock, plan } = this.currentSurvey(loop);
    const asMade = expectedMoves(plan.points, this.frame(loop), loop.stockShift);
    const { dialect } = ready(controller.measuring);
    return { ...input, dialect, work: { ...work, design: undefined }, probed: { stock, asMade } };
  }

  private measuringLines(loop: Loop): string[] {
    const { work, controller } = this.scene;
    const { feed, output } = ready(work.setup.correction);
    const { name, ticket, tool } = currentProgram(loop);
    const { maxFeed } = work.setup.machine;
    const feeds = { touch: Math.min(feed, maxFeed), guarded: Math.min(GUARDED_FEED * feed, maxFeed) };
    const job = postJob(work, name.slice(0, -controller.postprocessor.extension.length || undefined));
    const moves = this.route(loop);
    return [
      ...ready(controller.measuring).write({
        ...job,
        probe: ready(work.setup.tools.find(({ number }) => number === tool)),
        moves,
        feeds,
        ticket: ready(ticket),
        output,
      }),
    ];
  }

  private route(loop: Loop): ProbeMove[] {
    if (currentProgram(loop).kind === 'reseat') return [{ kind: 'rapid', to: this.start(loop) }];
    return probeRoute(this.currentSurvey(loop).plan.points, this.frame(loop));
  }

  private frame(loop: Loop): ProbeFrame {
    const survey = this.currentSurvey(loop);
    const toTip = add(loop.stockShift, [0, 0, -ready(this.probe).diameter / 2]);
    const heights = survey.plan.points.map(({ approach }) => approach[2] + toTip[2] + LEAST_DESCENT);
    if (survey.kind === 'calibrate') {
      const { gauge } = survey.plan;
      const top = 'ring' in gauge ? gauge.ring.centre[2] : gauge.block.max[2];
      heights.push(top + this.scene.work.setup.machine.post.clearance);
    }
    return { toTip, safeZ: Math.max(this.start(loop)[2], ...heights) };
  }

  private stemOf({ programs }: Loop, what: string): string {
    return `${this.scene.work.setup.name}-${String(programs.length + 1).padStart(2, '0')}-${what}`;
  }
}
