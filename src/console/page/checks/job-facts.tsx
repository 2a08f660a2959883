import type { JSX } from 'preact';
import { MM_PER_UNIT, type Units } from '../../../geometry/units.ts';
import type { Report } from '../../../inspection/report.ts';
import { short, whole } from '../../../inspection/report-words.ts';
import type { OpenJob } from '../../protocol/console-state.ts';
import { useConsole } from '../console-context.ts';
import { Facts } from '../controls/facts.tsx';
import { AXIS_LETTERS, clockTime, length, UNIT_SIGNS } from '../wording/figures.ts';
import { ToolList } from './tool-list.tsx';

/** The dry run's figures, and the tools. */
export function JobFacts(): JSX.Element {
  const { job, session } = useConsole().state;
  if (!job || !session?.report) return <p class="placeholder">The job's figures come with its dry run.</p>;
  return (
    <div class="job-facts">
      <Facts facts={factsOf(session.report, job)} />
      <ToolList />
    </div>
  );
}

function factsOf({ program, stock, deviation }: Report, { units, tolerance }: OpenJob): [string, string][] {
  const { lines, seconds, cutBounds } = program;
  const facts: [string, string][] = [
    ['Time', clockTime(seconds)],
    ['Lines', whole(lines)],
    ['Removed', stock ? volume(stock.removedVolume, units) : 'no stock'],
  ];
  if (deviation) {
    facts.push(['Deepest gouge', length(deviation.maxGouge, units)]);
    facts.push(['Most excess', length(deviation.maxExcess, units)]);
    if (tolerance !== undefined) facts.push(['Tolerance', length(tolerance, units)]);
  }
  const bound = (mm: number): string =>
    String(Number(Number(short(mm, units)).toFixed(units === 'mm' ? 1 : 2)));
  const ranges = cutBounds?.min.map((low, axis): [string, string] => [
    `Cuts in ${AXIS_LETTERS[axis]}, ${UNIT_SIGNS[units]}`,
    `${bound(low)} to ${bound(cutBounds.max[axis])}`,
  ]);
  return [...facts, ...(ranges ?? [])];
}

function volume(cubicMm: number, units: Units): string {
  return units === 'mm'
    ? `${(cubicMm / 1000).toFixed(2)} cm³`
    : `${(cubicMm / MM_PER_UNIT.inch ** 3).toFixed(3)} in³`;
}
