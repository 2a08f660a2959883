import type { Tool } from '../cutter/tool.ts';
import { MM_PER_UNIT, type Units } from '../geometry/units.ts';
import type { ProgramPlace } from './finding.ts';
import type { Report } from './report.ts';
import { lastRounds } from './rounds.ts';

// How a report's figures are put, in a terminal and on a page. Lengths come in mm, and are put in `units`.

const DECIMALS: Readonly<Record<Units, number>> = { mm: 3, inch: 4 };

export const TOOL_KINDS: Readonly<Record<Tool['type'], string>> = {
  flat: 'flat end mill',
  ball: 'ball end mill',
  bull: 'bull-nose mill',
  cone: 'V cutter',
  taperedBall: 'tapered ball mill',
  drill: 'drill',
  reamer: 'reamer',
  tap: 'tap',
  probe: 'probe',
};

export function whole(value: number): string {
  return Math.round(value).toLocaleString('en');
}

/** Without trailing zeros. */
export function short(length: number, units: Units = 'mm'): string {
  return String(Number((length / MM_PER_UNIT[units]).toFixed(DECIMALS[units])));
}

/** With all its decimals, and never as minus zero. */
export function fixed(length: number, units: Units = 'mm'): string {
  return Number(short(length, units)).toFixed(DECIMALS[units]);
}

export function signed(length: number, units: Units = 'mm'): string {
  const text = fixed(length, units);
  return text.startsWith('-') ? text : `+${text}`;
}

export function place(point: readonly number[], units: Units = 'mm'): string {
  return point.map((length, axis) => 'XYZ'[axis] + short(length, units)).join(' ');
}

/** Such as "line 12", or "O0002.nc, line 12". */
export function sourceLine({ file, line }: ProgramPlace): string {
  return [file, line !== undefined && `line ${whole(line)}`].filter(Boolean).join(', ');
}

export function duration(seconds: number): string {
  const rounded = Math.round(seconds);
  if (rounded < 60) return `${rounded} s`;
  if (rounded < 3600) return `${Math.floor(rounded / 60)} min ${rounded % 60} s`;
  const minutes = Math.round(rounded / 60);
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Of a name such as `round_hole` or `not-cut`. */
export function inWords(name: string): string {
  return name.replace(/[-_]/g, ' ');
}

/** Such as "2 errors and 1 warning". */
export function findingCounts({ findings }: Report): string {
  const counts = ['error', 'warning'].flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count === 0 ? [] : [`${count} ${severity}${count === 1 ? '' : 's'}`];
  });
  return counts.join(' and ') || 'no findings';
}

/** What a verdict rests on, as a sentence. */
export function whatWasChecked({ stock, deviation, rounds }: Report, wasCut: boolean): string {
  if (!stock) return 'The program was only read: without a setup, no cut is checked.';
  if (!deviation) return 'There is no design to compare the cut with.';
  if (!wasCut) return 'Nothing was cut.';
  if (rounds.length === 0) return 'The figures are simulated: the part was not measured.';
  const unmeasured = lastRounds(rounds).filter(({ after }) => !after);
  if (unmeasured.length === 0) return 'The part was measured.';
  return `The last pass of ${unmeasured.map(({ tool }) => `tool ${tool}`).join(' and ')} was not measured.`;
}
