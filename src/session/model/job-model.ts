import { InputError } from '../../files/input-error.ts';
import type { Move } from '../../gcode/move.ts';
import { outlineProgram, type ProgramOutline } from '../../gcode/outline.ts';
import type { Placement } from '../../gcode/program-reader.ts';
import { findRestartPoint, type RestartPoint } from '../../gcode/restart-point.ts';
import { fileSource } from '../../gcode/source.ts';
import type { Box } from '../../geometry/box.ts';
import { highestZ } from '../../inspection/collisions/obstacles.ts';
import { beginDesignFeatures } from '../../inspection/design-features.ts';
import { dryRun } from '../../inspection/dry-run.ts';
import type { Finding } from '../../inspection/finding.ts';
import { type Picture, pathPicture, stockPicture } from '../../inspection/picture/picture.ts';
import { Playback, type PlaybackInput } from '../../inspection/playback.ts';
import { type Report, withFindings } from '../../inspection/report.ts';
import { loadWork, type Work } from '../../inspection/work.ts';
import type { MachineStatus } from '../../link/machine-link.ts';
import { writeStl } from '../../mesh/stl.ts';
import { oddPartSize } from '../../setup/odd-size.ts';
import { stockSurface } from '../../stock/surface.ts';
import { type Controller, loadController } from '../../toolpath/controller.ts';
import { type Generated, generateToolpaths } from '../../toolpath/generate.ts';
import type { ProbeMove } from '../../toolpath/measuring-post.ts';
import type { LineRange } from '../checkpoint.ts';
import type { Job } from '../job.ts';
import { type Loop, withLoopFindings } from '../loop/loop.ts';
import { ready } from '../ready.ts';
import { type Entry, type EntryRequest, planEntry } from './entry.ts';
import { type Advance, CorrectionLoop, type Outcome } from './loop/correction-loop.ts';
import { postJob, postPrograms } from './post-programs.ts';
import { checkHomeMoves, checkTravel, recheck, type TravelCheck } from './preflight.ts';
import { statedStock } from './stated-stock.ts';
import { type CutProgress, ToolFollower } from './tool-follower.ts';

/** All of a job that is geometry. It lives in a worker, and the session calls its methods in turn. */
export class JobModel {
  private readonly onProgress: (fraction: number) => void;
  private loaded?: { job: Job; controller: Controller; work?: Work };
  private generated: Generated = { toolpaths: [], findings: [] };
  private verified?: { input: PlaybackInput; report: Report };
  private playback?: Playback;
  private follower?: ToolFollower;
  private loop?: CorrectionLoop;

  constructor(onProgress: (fraction: number) => void) {
    this.onProgress = onProgress;
  }

  /** Returns the blank, if the job has a setup. */
  async load(job: Job): Promise<Box | undefined> {
    const { setup } = job;
    this.loaded = { job, controller: await loadController(job.controllerModule, job.machine) };
    if (!setup) return undefined;
    this.loaded.work = loadWork(setup, setup.stock ? undefined : statedStock(job, this.loaded.controller));
    return this.loaded.work.blank;
  }

  generate(): void {
    const work = ready(ready(this.loaded).work);
    const { setup, design } = work;
    if (!design || setup.operations.length === 0) {
      const advice = 'add some, or pass this file as --setup beside a ready-made program';
      throw new InputError(`it has no operations, so there is nothing to cut: ${advice}`, {
        file: setup.file,
      });
    }
    this.generated = generateToolpaths({ ...work, design }, this.onProgress);
    if (this.generated.toolpaths.length > 0) return;
    const advice = oddPartSize(setup, design.mesh) ?? 'check the sizes of the part, the stock and the tools';
    const reason = `no operation finds anything to cut: ${advice}`;
    throw new InputError(reason, { file: setup.file, line: setup.operations[0].line });
  }

  /** Returns the files, in running order. Without `extension` they get the control's usual one. */
  post(stem: string, extension: string | undefined, split: boolean): string[] {
    const { job, controller, work } = ready(this.loaded);
    const { postprocessor } = controller;
    const { toolpaths } = this.generated;
    const whole = { ...postJob(ready(work), ready(job.setup).name), machine: job.machine, toolpaths };
    this.generated = { ...this.generated, toolpaths: [] };
    return postPrograms(postprocessor, whole, stem, extension ?? postprocessor.extension, split);
  }

  verify(programs: string[], placement: Placement): Report {
    const { job, controller, work } = ready(this.loaded);
    const { machine, resolution } = job;
    const sources = programs.map(fileSource);
    const input = { sources, dialect: controller.dialect, machine, placement, work, resolution };
    if (work?.design) beginDesignFeatures(work.design.mesh);
    this.playback = dryRun(input, this.onProgress);
    const report = this.playback.report('warning');
    this.verified = { input: this.playback.input, report };
    return withFindings(report, this.generated.findings);
  }

  /** For a further session of the same job: forgets what the last one has cut, and keeps the dry run. */
  rewind(): void {
    this.playback = undefined;
    this.follower = undefined;
    this.loop = undefined;
  }

  /** For a job with `correction:`, whose programs lie in `folder`: takes in the last one, and posts the next. */
  advance(folder: string, loop: Loop, outcome: Outcome): Advance {
    this.playback = undefined;
    this.follower = undefined;
    const told = loop.programs.length === 0 ? withLoopFindings(loop, this.generated.findings) : loop;
    return this.loopIn(folder).advance(told, outcome);
  }

  /** Dry-runs the loop's last program, on the stock that the others have left. */
  verifyInLoop(folder: string, loop: Loop, placement: Placement): Report {
    this.playback = dryRun(this.loopIn(folder).programs.playbackInput(loop, placement), this.onProgress);
    this.verified = { input: this.playback.input, report: this.playback.report('warning') };
    return this.verified.report;
  }

  /** Of the loop's last program. */
  probingMoves(loop: Loop): ProbeMove[] {
    return ready(this.loop).programs.probingMoves(loop);
  }

  inspectLoop(folder: string, loop: Loop): Report {
    const { playback, report } = this.loopIn(folder).inspect(loop);
    this.playback = playback;
    return report;
  }

  /** Like all that follows, this throws if the program's file has changed since it was verified. */
  outline(activeOffset: number): ProgramOutline {
    const { sources, dialect, placement } = ready(this.verified).input;
    const outline = outlineProgram(sources[0], dialect, activeOffset, placement.control?.registers);
    // Each program of a loop has one tool, and the changes come between them.
    return this.loop ? { ...outline, manualChanges: this.loop.changedTools() } : outline;
  }

  locate(placement: Placement, line: number): RestartPoint | undefined {
    const { sources, dialect } = ready(this.verified).input;
    return findRestartPoint(sources[0], dialect, placement, { line });
  }

  checkTravel(placement: Placement, envelope: Box | undefined, fromWireLine: number): TravelCheck {
    return checkTravel({ ...ready(this.verified).input, placement }, envelope, fromWireLine);
  }

  checkHomeMoves(placement: Placement, fromWireLine: number): Finding[] {
    return checkHomeMoves({ ...ready(this.verified).input, placement }, fromWireLine, this.workTop());
  }

  recheck(placement: Placement, skipped: LineRange[]): Finding[] {
    // Two stocks at once would double the memory.
    this.playback = undefined;
    this.follower = undefined;
    return recheck(ready(this.verified).input, placement, skipped);
  }

  /** Starts again from the blank. Returns the seconds that the program takes. */
  beginCut(placement: Placement, queuedMoves: number, skipped: LineRange[]): number {
    const { input, report } = ready(this.verified);
    // Any reading throws if the file has changed.
    input.sources[0].lines().next();
    this.playback = undefined;
    this.follower = undefined;
    this.playback = new Playback({ ...input, placement });
    const onCut = ({ line, calledFrom = line }: Move): void =>
      this.onProgress(calledFrom / report.program.lines);
    this.follower = new ToolFollower(this.playback, { queuedMoves, skipped, onCut });
    return report.program.seconds;
  }

  follow(status: MachineStatus): CutProgress {
    return ready(this.follower).follow(status);
  }

  arriveAt(wireLine: number): CutProgress {
    return ready(this.follower).arriveAt(wireLine);
  }

  planEntry(request: EntryRequest): Entry {
    const { input } = ready(this.verified);
    const { postprocessor } = ready(this.loaded).controller;
    const { machining } = ready(this.playback);
    return planEntry({ input, postprocessor, machining, workTop: this.workTop() }, request);
  }

  /** For when the whole program has been cut. Material that is left now is an error. */
  inspect(): Report {
    this.arriveAt(Infinity);
    return withFindings(ready(this.playback).report('error'), this.generated.findings);
  }

  writeStock(file: string): void {
    writeStl(file, stockSurface(ready(this.playback?.machining).stock));
  }

  /** The top of stock and fixtures, or without them of the cut, in work coordinates. */
  topOfTable(): number {
    const { work } = ready(this.verified).input;
    return work ? highestZ(work) : this.workTop();
  }

  /** Is answered once all earlier calls have been. */
  isFree(): boolean {
    return true;
  }

  /** For a report: of the stock as it is now, or of the paths if there is none. */
  picture(): Picture | undefined {
    if (!this.playback) return undefined;
    const { input, machining } = this.playback;
    if (!input.work || !machining) return pathPicture(input);
    return { ...stockPicture(input.work, machining.stock), followsMachine: this.follower !== undefined };
  }

  private loopIn(folder: string): CorrectionLoop {
    const { job, controller, work } = ready(this.loaded);
    this.loop ??= new CorrectionLoop({
      work: { ...ready(work), design: ready(work?.design) },
      controller,
      dialect: controller.dialect,
      folder,
      resolution: job.resolution === 'auto' ? undefined : job.resolution,
      onProgress: this.onProgress,
    });
    return this.loop;
  }

  /** Above this height, in work coordinates, there is no material. */
  private workTop(): number {
    const { input, report } = ready(this.verified);
    return (input.work?.blank ?? report.program.cutBounds)?.max[2] ?? -Infinity;
  }
}
