import { shellWord } from '../../src/files/shell-word.ts';
import { findingCounts, whatWasChecked } from '../../src/inspection/report-words.ts';
import { currentProgram, hasStopped, isMeasuring } from '../../src/session/loop/loop.ts';
import type { RunReport } from '../../src/session/run-report.ts';
import type { SessionView } from '../../src/session/session-state.ts';
import { RUNS_ON } from './prompts.ts';

// What is said when a cut has ended.

export function verdict(report: RunReport, port: string | undefined): string {
  const { run, ok } = report;
  const counts = findingCounts(report);
  if (!run) return `The dry run failed, with ${counts}. Nothing was cut.`;
  if (run.ending !== 'done') {
    const reached = run.line === 0 ? '' : ` It was ${run.progress} up to line ${run.line}.`;
    return `The job did not finish, so the figures are those of its dry run.${reached}`;
  }
  if (hasStopped(report)) return `Stopped before the end of the job, with ${counts}.`;
  const result = `${ok ? 'passed' : 'failed'}, with ${counts}.`;
  if (port === undefined) return `Cut on the simulator, and ${result}`;
  if (run.progress === 'sent') return `All is sent; the control may still be cutting. As sent, it ${result}`;
  const basis = report.rounds.length === 0 ? ` ${whatWasChecked(report, true)}` : '';
  return `Cut, and ${result}${basis}`;
}

/** What the operator must know of the machine now. `folder` is the job's, if it has one. */
export function afterword(
  { link, checkpoint, status }: SessionView,
  port: string | undefined,
  folder: string | undefined,
): string[] {
  if (!checkpoint?.ending) return [];
  if (checkpoint.ending === 'done') {
    const length = `A tool length of ${checkpoint.toolLength.toFixed(3)} mm is in force, which a reset clears`;
    return port === undefined || checkpoint.toolLength === 0
      ? []
      : [`${length}: set Z zero again before the next job.`];
  }
  const hasSent = port !== undefined && link?.dripFeed && status !== undefined && status.state !== 'waiting';
  const lines = hasSent ? [RUNS_ON] : [];
  if (folder === undefined || (checkpoint.loop && port === undefined)) return lines;
  const needsLine = link?.dripFeed && !isMeasuring(checkpoint.loop);
  const program = checkpoint.loop ? [`The job is in ${currentProgram(checkpoint.loop).name}.`] : [];
  return [
    ...lines,
    ...program,
    `To go on: millbridge resume ${shellWord(folder)}${needsLine ? ' --from-line N' : ''}`,
  ];
}
