import type { Report } from '../../inspection/report.ts';
import { hasEnded, type SessionView } from '../../session/session-state.ts';
import type { ConsoleState } from '../protocol/console-state.ts';
import type { ConsoleJob } from './console-job.ts';
import { reasonOf } from './refused.ts';

/** What a page is told of a job. All of it is read from the statechart, or from the journal's last record. */
export function jobState(job: ConsoleJob): Partial<ConsoleState> {
  const { view } = job.session;
  const { error, checkpoint, ...session } = view;
  return {
    job: job.facts,
    failure: error === undefined ? undefined : reasonOf(error),
    session: { ...session, programs: job.programs, report: shownReport(job, view) },
    overrides: view.overrides,
    secondsLeft: job.hasBegun ? secondsLeft(view) : undefined,
    resumableAt: resumableAt(job, view),
    rounds: checkpoint?.loop?.rounds,
    spindle: checkpoint && {
      tool: checkpoint.tool,
      toolLength: checkpoint.toolLength,
      changingTool: checkpoint.changingTool,
    },
  };
}

/** Until it ends, a corrected job has the findings of its dry run, whose lines are not those of the programs that it lists. */
function shownReport({ dryRun, loop }: ConsoleJob, view: SessionView): Report | undefined {
  const report = view.report ?? dryRun?.report;
  if (!report || !loop) return report;
  const findings = report.findings.map((finding) =>
    finding.file ? finding : { ...finding, line: undefined },
  );
  return { ...report, findings };
}

function secondsLeft({ state, cut, programSeconds, overrides }: SessionView): number | undefined {
  if (!cut || programSeconds === undefined || hasEnded(state)) return undefined;
  return Math.round((Math.max(programSeconds - cut.seconds, 0) * 100) / (overrides?.feed ?? 100));
}

/** A drip feed knows only what it has sent, so there the operator must find the line. */
function resumableAt({ lastCut, hasBegun }: ConsoleJob, { state }: SessionView): number | undefined {
  if (!lastCut || (hasBegun && !hasEnded(state))) return undefined;
  const { origin, ending, line } = lastCut.checkpoint;
  return origin && ending !== 'done' ? Math.max(line, 1) : undefined;
}
