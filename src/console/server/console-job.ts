import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Listeners } from '../../link/listeners.ts';
import { portName } from '../../link/transports/port-name.ts';
import type { Checkpoint } from '../../session/checkpoint.ts';
import { JobFolder } from '../../session/folder/job-folder.ts';
import { JOURNAL_FAILS, Journal } from '../../session/folder/journal.ts';
import type { Job } from '../../session/job.ts';
import type { Loop } from '../../session/loop/loop.ts';
import { ModelThread } from '../../session/model/model-thread.ts';
import { ready } from '../../session/ready.ts';
import { type RunReport, runReport } from '../../session/run-report.ts';
import { Session } from '../../session/session.ts';
import {
  type CheckpointStore,
  hasEnded,
  type KeptModel,
  type SessionOptions,
  type SessionView,
} from '../../session/session-state.ts';
import type { OpenJob } from '../protocol/console-state.ts';
import type { Question, Questions } from '../protocol/messages.ts';
import type { ReportContents } from '../report/report-page.ts';
import type { Connection } from './connection.ts';
import { fileKind } from './console-folder.ts';
import type { ConsoleHost } from './console-host.ts';
import type { KeptJob } from './job-opener.ts';
import { Refused, reasonOf } from './refused.ts';

/** The last record of the job's last cut, as its journal has it. */
export interface LastCut {
  checkpoint: Checkpoint;
  program: string;
  /** Absent for the built-in simulator. */
  port?: string;
}

export interface JobOptions extends Pick<ConsoleHost, 'writeReport'> {
  id: number;
  /** As a page names the file. */
  name: string;
  /** Whether the user asked for the folder, and so for the machined stock in it. */
  keepsFolder: boolean;
  warn(warning: string): void;
}

/** An open job: its folder, its model, and one session after another. The first is the dry run. */
export class ConsoleJob {
  readonly facts: OpenJob;
  readonly job: Job;
  readonly folder: JobFolder;
  /** Told of each change in the present session. */
  readonly changes = new Listeners<SessionView>();
  /** Told once a session has ended, and given its link back. */
  readonly endings = new Listeners<SessionView>();
  session: Session;
  lastCut?: LastCut;
  /** Whether the present session has passed its checks, and so may have cut. */
  hasBegun = false;
  /** The line that the present session was asked to go on from. */
  fromLine?: number;
  private readonly clerk: KeptJob['clerk'];
  private readonly options: JobOptions;
  private readonly kept: KeptModel = { model: new ModelThread() };
  private readonly firstSession: Session;
  private ended = Promise.resolve();
  /** Of the last cut, or before one of the dry run. */
  private contents?: Promise<ReportContents>;
  /** Absent until there has been a cut. */
  private reportKept?: Promise<void>;

  constructor({ file, job, folder, clerk }: KeptJob, options: JobOptions) {
    const { setup, machine } = job;
    this.job = job;
    this.folder = folder;
    this.clerk = clerk;
    this.options = options;
    this.facts = {
      id: options.id,
      file: options.name,
      kind: fileKind(file),
      machine: machine.name,
      units: setup?.units ?? 'mm',
      tolerance: setup?.tolerance,
      tools: setup?.tools ?? [],
      hasStock: setup !== undefined,
    };
    this.firstSession = this.begin({ job });
    this.session = this.firstSession;
  }

  /** Absent until the dry run has come to its end. */
  get dryRun(): KeptModel['dryRun'] {
    return this.kept.dryRun;
  }

  /** A corrected job's record, once its own programs have taken the place of the one that was dry-run. */
  get loop(): Loop | undefined {
    return this.hasBegun || this.fromLine !== undefined ? this.lastCut?.checkpoint.loop : undefined;
  }

  /** All that have been made so far, in running order. */
  get programs(): string[] {
    const ofLoop = this.loop?.programs.map(({ name }) => join(this.folder.path, name));
    return ofLoop ?? this.dryRun?.programs ?? this.session.view.programs;
  }

  /** Once a session has ended without a cut, there is nothing more to tell of it. */
  forgetUnbegun(): void {
    if (this.hasBegun) return;
    this.session = this.firstSession;
    this.fromLine = undefined;
  }

  /** Begins a session that connects and waits for the operator: afresh, or to go on from a line. */
  getReady(connection: Connection, fromLine?: number): void {
    const { port } = connection.destination;
    if (port !== undefined && portName(port) !== this.folder.port) this.folder.changePort(portName(port));
    const last = fromLine === undefined ? undefined : ready(this.lastCut);
    const job = last ? { ...this.job, program: last.program } : this.job;
    // What a simulator has cut went with it.
    if (!last && this.lastCut?.port === undefined) this.lastCut = undefined;
    this.hasBegun = false;
    this.fromLine = fromLine;
    this.session = this.begin({
      job,
      resume: last && { checkpoint: last.checkpoint, fromLine },
      stockFile: this.options.keepsFolder && job.setup ? this.folder.file('stock') : undefined,
      journal: this.journalFor(connection),
      connect: (placement, workOffset) => connection.linkFor(job, last !== undefined, placement, workOffset),
    });
  }

  /** Resolves once the present session has ended. One that only waits is left without a reset. */
  async endSession(): Promise<void> {
    this.session.send(this.session.allows({ type: 'leave' }) ? { type: 'leave' } : { type: 'stop' });
    await this.ended;
  }

  /** Only the job's own files can be named: its folder holds a copy of each. */
  lines({ program, file, from, count }: Question & { type: 'lines' }): Promise<Questions['lines']['answer']> {
    const path = file === undefined ? this.programs.at(program) : this.fileNamed(file);
    if (path === undefined) throw new Refused('The job has no such program.');
    return this.clerk.call('lines', path, from, count);
  }

  async reportPage(): Promise<string> {
    if (hasEnded(this.session.view.state)) await this.ended;
    return this.clerk.call('reportPage', await ready(this.contents));
  }

  /** Returns whether the folder is left, with a job in it that `resume` can finish. */
  async close(): Promise<boolean> {
    await this.endSession();
    await this.reportKept;
    await Promise.all([this.kept.model.close(), this.clerk.close()]);
    const isUnfinished = JobFolder.isUnfinished(this.folder.path);
    if (!isUnfinished && !(this.options.keepsFolder && this.reportKept))
      rmSync(this.folder.path, { recursive: true, force: true });
    return isUnfinished;
  }

  private fileNamed(file: string): string | undefined {
    if (file === this.job.setup?.file) return file;
    return file === basename(file) && !file.startsWith('.') ? join(this.folder.path, file) : undefined;
  }

  private begin(options: Omit<SessionOptions, 'folder'>): Session {
    const session = new Session({ ...options, folder: this.folder.path, kept: this.kept });
    session.subscribe((view) => this.changes.tell(view));
    this.ended = session.finished
      .then((view) => this.finish(view))
      .catch((error) => this.options.warn(reasonOf(error)));
    return session;
  }

  private finish(view: SessionView): void {
    // A dry run that was stopped would go on working.
    if (!this.dryRun) void this.kept.model.close();
    const { report } = view;
    if (report && (this.hasBegun || this.session === this.firstSession)) {
      this.contents = this.contentsOf(runReport({ ...view, report }), view);
      if (this.hasBegun) this.reportKept = this.keepReport(this.contents, this.lastCut?.port !== undefined);
    }
    this.endings.tell(view);
  }

  /** The picture is taken at once, as the next session will take the model back to the blank. */
  private async contentsOf(report: RunReport, { link }: SessionView): Promise<ReportContents> {
    const isSimulated = this.lastCut?.port === undefined || link?.simulated;
    const picture = await this.kept.model.call('picture').catch(() => undefined);
    return { job: this.job, report, picture, isSimulated };
  }

  private async keepReport(taken: Promise<ReportContents>, isReal: boolean): Promise<void> {
    const { keepsFolder, writeReport, warn } = this.options;
    const contents = await taken;
    if (keepsFolder || isReal) writeReport(keepsFolder ? this.folder.file('page') : undefined, contents);
    try {
      this.folder.writeReport(contents.report);
    } catch (error) {
      warn(`The report is not in the job folder: ${reasonOf(error)}`);
    }
  }

  /** Nothing that the built-in simulator cuts is written down, so that `resume` never takes it for real. */
  private journalFor(connection: Connection): CheckpointStore {
    const { port } = connection.destination;
    const warn = ({ message }: Error): void => this.options.warn(`Warning: ${JOURNAL_FAILS}: ${message}`);
    const journal = port === undefined ? undefined : new Journal(this.folder.file('journal'), warn);
    return {
      record: (checkpoint, program) => {
        if (!this.hasBegun && checkpoint.ending === undefined) {
          this.hasBegun = true;
          connection.trust();
        }
        this.lastCut = { checkpoint, program, port };
        journal?.record(checkpoint, program);
      },
      flush: async () => journal?.flush(),
    };
  }
}
