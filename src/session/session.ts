import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { type Actor, createActor, type SnapshotFrom, toPromise } from 'xstate';
import { InputError } from '../files/input-error.ts';
import { refuseToOverwrite } from '../files/write-output.ts';
import type { Placement } from '../gcode/program-reader.ts';
import type { Picture } from '../inspection/picture/picture.ts';
import { MachineError, type MachineLink } from '../link/machine-link.ts';
import { statechart } from './chart/statechart.ts';
import { viewOf } from './chart/view.ts';
import { inputFiles } from './job.ts';
import { type ModelThread, takeModelThread } from './model/model-thread.ts';
import { ready } from './ready.ts';
import type { KeptModel, OperatorCommand, SessionOptions, SessionView } from './session-state.ts';

/** A model that is still at work after this long is not waited for: what it does has been stopped. */
const PICTURE_WAIT_MS = 2000;

function keepDryRun(kept: KeptModel, { value, context }: SnapshotFrom<typeof statechart>): void {
  const { controller, assumed, programs, report } = context;
  if (value === 'done') kept.dryRun = { controller, assumed, programs, report };
}

function refuseToOverwriteInputs({ job, folder, programName, stockFile }: SessionOptions): void {
  const program =
    programName === undefined || job.program !== undefined ? undefined : join(folder, programName);
  for (const output of [program, stockFile])
    if (output !== undefined) refuseToOverwrite(output, inputFiles(job));
}

/** One job, from its files to its report. It begins at once, but moves nothing until the operator says so. */
export class Session {
  /** Resolves with the last view, however the session ends, once its link and its thread are closed. */
  readonly finished: Promise<SessionView>;
  /** @internal For the report, once the session has finished. It needs the option `keepsPicture`. */
  picture?: Picture;
  private readonly options: SessionOptions;
  private readonly actor: Actor<typeof statechart>;
  /** Absent if the model is a kept one. */
  private readonly ownModel?: ModelThread;
  /** Kept here because a stop can overtake the connecting, and the link must still be closed. */
  private opening?: Promise<MachineLink>;

  constructor(options: SessionOptions) {
    const { job, split, resume, kept } = options;
    if (!job.setup && job.program === undefined) throw new InputError('a job needs a setup or a program');
    if (job.setup && job.setup.machine.file !== job.machine.file)
      throw new InputError("a job's machine must be its setup's; give `loadSetup` the other machine");
    if (resume && job.program === undefined)
      throw new InputError('a job goes on only with the program that it began with');
    if (options.connect && split)
      throw new InputError('a job that is split by tool cannot be cut in one session');
    refuseToOverwriteInputs(options);
    const connect =
      options.connect && ((placement: Placement, workOffset: number) => this.connect(placement, workOffset));
    this.options = options;
    const { model, dryRun } = kept ?? { model: takeModelThread() };
    this.ownModel = kept ? undefined : model;
    this.actor = createActor(statechart, { input: { options: { ...options, connect }, model, dryRun } });
    if (kept && !options.connect) this.actor.subscribe((snapshot) => keepDryRun(kept, snapshot));
    this.finished = toPromise(this.actor.start())
      .finally(() => this.close())
      .then(() => this.view);
  }

  get view(): SessionView {
    return viewOf(this.actor.getSnapshot());
  }

  send(command: OperatorCommand): void {
    if (this.isActive) this.actor.send(command);
  }

  /** Whether the present state would act on a command. */
  allows(command: OperatorCommand): boolean {
    return this.isActive && this.actor.getSnapshot().can(command);
  }

  /** Tells of every change. Returns a function that ends the subscription. */
  subscribe(listener: (view: SessionView) => void): () => void {
    return this.actor.subscribe((snapshot) => listener(viewOf(snapshot))).unsubscribe;
  }

  private get isActive(): boolean {
    return this.actor.getSnapshot().status === 'active';
  }

  private connect(placement: Placement, workOffset: number): Promise<MachineLink> {
    if (!this.isActive) throw new MachineError('stopped', 'The session has ended.');
    this.opening = ready(this.options.connect)(placement, workOffset);
    return this.opening;
  }

  private async close(): Promise<void> {
    const link = await this.opening?.catch(() => undefined);
    await Promise.all([link?.close(), this.closeModel(), this.options.journal?.flush()]);
  }

  private async closeModel(): Promise<void> {
    const model = this.ownModel;
    if (model && this.options.keepsPicture && this.view.report) {
      const giveUp = setTimeout(PICTURE_WAIT_MS, false, { ref: false });
      // A report without its picture is better than none.
      this.picture = await Promise.race([this.view.state === 'done' || model.call('isFree'), giveUp])
        .then((isFree) => (isFree ? model.call('picture') : undefined))
        .catch(() => undefined);
    }
    await model?.close();
  }
}
