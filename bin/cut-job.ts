import type { Faults } from '../simulators/faults/faults.ts';
import type { Finding } from '../src/inspection/finding.ts';
import { withFindings } from '../src/inspection/report.ts';
import type { JobFolder } from '../src/session/folder/job-folder.ts';
import { JOURNAL_FAILS, Journal } from '../src/session/folder/journal.ts';
import { runReport } from '../src/session/run-report.ts';
import { Session } from '../src/session/session.ts';
import type { SessionOptions } from '../src/session/session-state.ts';
import { connectJob } from './connect-job.ts';
import { EXIT } from './failure.ts';
import { keepHeapSmall } from './heap.ts';
import { Operator } from './terminal/operator.ts';
import { afterword, verdict } from './terminal/outcome.ts';
import { printMessage } from './terminal/print.ts';
import { ProgressDisplay } from './terminal/progress.ts';
import { tellReport, watchSession } from './watch-session.ts';
import { writeReport } from './write-report.ts';

export interface CutRequest extends Pick<SessionOptions, 'job' | 'resume'> {
  /** Where the program is posted: a job folder, or any other. */
  folder: JobFolder | string;
  /** Whether the user asked for the folder, and so for the machined stock and the HTML report in it. */
  keepsStock: boolean;
  /** Without it, the built-in simulator cuts. */
  port?: string;
  /** What that gets wrong. */
  faults?: Faults;
  yes?: boolean;
  json?: boolean;
  /** A further place for the HTML report. */
  report?: string;
}

/** The whole session of `run` and `resume`. Returns the exit status. */
export async function cutJob(request: CutRequest): Promise<number> {
  keepHeapSmall();
  const { job, folder, resume, port, yes = false, json } = request;
  const kept = typeof folder === 'string' ? undefined : folder;
  const display = new ProgressDisplay();
  const warn = (what: string, error: Error): void => {
    display.clear();
    printMessage(`warning: ${what}: ${error.message}`);
  };
  const unwritten: Finding[] = [];
  const journalFails = (error: Error): void => {
    warn(JOURNAL_FAILS, error);
    unwritten[0] = {
      kind: 'not-written',
      severity: 'warning',
      message: `the journal has a gap: ${error.message}`,
    };
  };
  const session = new Session({
    job,
    resume,
    folder: typeof folder === 'string' ? folder : folder.path,
    stockFile: request.keepsStock && job.setup ? kept?.file('stock') : undefined,
    keepsPicture: true,
    journal: kept && new Journal(kept.file('journal'), journalFails),
    connect: (placement, workOffset) =>
      connectJob({ ...request, takeOver: resume !== undefined }, placement, workOffset),
  });
  const correction = job.setup?.correction;
  const asksForSizes = correction !== undefined && correction.probe === undefined;
  const operator =
    port === undefined && !asksForSizes
      ? answerForSimulator(session)
      : new Operator(session, job, display, yes || port === undefined);
  const view = await watchSession(session, display).finally(() => operator?.close());

  const report = runReport({ ...view, report: withFindings(view.report, unwritten) });
  try {
    kept?.writeReport(report);
  } catch (error) {
    warn('the report is not in the job folder', error as Error);
  }
  // A program that was posted from the setup is no ready-made one, though a resumed job is given it.
  const stated = { ...job, program: kept && !kept.isReadyMade ? undefined : job.program };
  const isSimulated = port === undefined || view.link?.simulated;
  const contents = { job: stated, report, picture: session.picture, isSimulated };
  const pages = [request.keepsStock ? kept?.file('page') : undefined, request.report].filter(Boolean);
  for (const page of pages.length > 0 ? pages : [undefined]) writeReport(page, contents);
  for (const line of afterword(view, port, kept?.path)) printMessage(line);
  const status = tellReport(report, job, verdict(report, port), json);
  const isUnfinished = report.findings.some(({ kind }) => kind === 'machine-fault' || kind === 'stopped');
  return isUnfinished ? EXIT.machineFailed : status;
}

/** Nobody need be asked before the built-in simulator moves. */
function answerForSimulator(session: Session): undefined {
  let hasHomed = false;
  session.subscribe(({ state, obstacles, status }) => {
    if (state === 'held' && status?.pausedAtLine !== undefined) session.send({ type: 'resume' });
    if (state === 'offeringRest') session.send({ type: 'rest', wanted: true });
    if (state !== 'awaitingOperator' && state !== 'changingTool') return;
    if (obstacles.length === 0) {
      session.send(state === 'changingTool' ? { type: 'toolChanged', sameLength: true } : { type: 'start' });
      return;
    }
    // A job that ended in an alarm goes on only after homing.
    session.send({ type: hasHomed || obstacles[0].kind !== 'machine-fault' ? 'stop' : 'home' });
    hasHomed = true;
  });
}
