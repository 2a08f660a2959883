import { InputError } from '../../src/files/input-error.ts';
import { MEGABYTE, readInput } from '../../src/files/read-input.ts';
import { decodeText } from '../../src/files/text.ts';
import type { Units } from '../../src/geometry/units.ts';
import type { Reading } from '../../src/inspection/probing/measurement-fit.ts';
import type { Measurement } from '../../src/inspection/probing/measurement-plan.ts';
import { parseLength, readSheet } from '../../src/inspection/probing/measurement-sheet.ts';
import { FURTHEST_OFF } from '../../src/inspection/probing/tool-errors.ts';
import { fixed } from '../../src/inspection/report-words.ts';
import type { WantedSizes } from '../../src/session/loop/loop.ts';
import type { OperatorCommand } from '../../src/session/session-state.ts';

// What an operator types or hands over while a corrected job waits for measurements.

const LOAD = /^\s*load\s+(?:"(.+)"|(.+?))\s*$/i;
const MAX_RESULT_BYTES = 20 * MEGABYTE;

/** The results in the file that a `load` names. Undefined for any other line. */
export function loadedResults(line: string): OperatorCommand | undefined {
  const file = fileToLoad(line);
  if (file === undefined) return undefined;
  return { type: 'results', lines: decodeText(readInput(file, MAX_RESULT_BYTES)).split(/[\r\n]+/) };
}

/** Asks for some sizes in turn. */
export class SizeDialogue {
  readonly wanted: WantedSizes;
  private readonly units: Units;
  private readonly readings: Reading[] = [];
  private answered = 0;

  constructor(wanted: WantedSizes, units: Units) {
    this.wanted = wanted;
    this.units = units;
  }

  get introduction(): string[] {
    const { plan, sheet } = this.wanted;
    return [
      `Once the machine is at rest, measure what tool ${plan.tool.number} has cut, and leave the part clamped.`,
      `Type each size in ${this.units}, or skip. Or fill in ${sheet}, and type load with its name.`,
    ];
  }

  get question(): string {
    const { name, words, expected } = this.next;
    return `${name}: ${words}; about ${this.shown(expected)}`;
  }

  /** Returns the readings once all are given, and undefined for a line that is no answer. Throws an InputError for a bad one. */
  take(line: string): OperatorCommand | 'more' | undefined {
    const { plan } = this.wanted;
    const file = fileToLoad(line);
    if (file !== undefined) {
      const readings = readSheet(file, plan, this.units);
      for (const reading of readings) this.check(reading, file);
      return { type: 'sizes', readings };
    }
    if (/^\s*[-+.,\d]/.test(line)) {
      const reading = { name: this.next.name, value: parseLength(line, this.units) };
      this.check(reading);
      this.readings.push(reading);
    } else if (!/^\s*skip\s*$/i.test(line)) return undefined;
    this.answered++;
    return this.answered < plan.measurements.length ? 'more' : { type: 'sizes', readings: this.readings };
  }

  private get next(): Measurement {
    return this.wanted.plan.measurements[this.answered];
  }

  private check({ name, value }: Reading, file?: string): void {
    const { expected = value } = this.wanted.plan.measurements.find((each) => each.name === name) ?? {};
    if (Math.abs(value - expected) <= FURTHEST_OFF) return;
    const reason = `${name} should be about ${this.shown(expected)}, and not ${this.shown(value)}`;
    throw new InputError(`${reason}: measure it again, or stop`, { file });
  }

  private shown(mm: number): string {
    return `${fixed(mm, this.units)} ${this.units}`;
  }
}

function fileToLoad(line: string): string | undefined {
  const [, quoted, bare] = LOAD.exec(line) ?? [];
  return quoted ?? bare;
}
