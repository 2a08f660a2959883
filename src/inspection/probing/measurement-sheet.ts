import { closest } from 'fastest-levenshtein';
import { InputError, type InputPlace } from '../../files/input-error.ts';
import { quote } from '../../files/quote.ts';
import { MEGABYTE, readInput } from '../../files/read-input.ts';
import { decodeText } from '../../files/text.ts';
import { MM_PER_UNIT, type Units } from '../../geometry/units.ts';
import { fixed } from '../report-words.ts';
import { type CsvRow, csvRows } from './csv-rows.ts';
import type { Reading } from './measurement-fit.ts';
import type { Measurement, MeasurementPlan } from './measurement-plan.ts';

const MAX_BYTES = MEGABYTE;
const SEPARATORS = [';', '\t', ','] as const;
const LENGTH = /^\+?(\d+(?:[.,]\d*)?(?:E[-+]\d\d)?|[.,]\d+) *(mm|in|inch|inches|")?$/i;
const VALUE_HEADING = /^(?:measured|value|actual|reading)(?: value)?(?: *[([]?(mm|in|inch|inches)[)\]]?)?$/i;
/** A workbook is a ZIP file, or in the old format a compound file. */
const WORKBOOK_MARKS = ['504b0304', 'd0cf11e0'];

/** A CSV file to fill in. */
export function blankSheet({ measurements }: MeasurementPlan, units: Units = 'mm'): string {
  const rows = measurements.map(
    ({ name, expected, words }) => `${name},,${fixed(expected, units)},"${words}"`,
  );
  // Without the mark, Excel takes UTF-8 for its own code page.
  return `\ufeff${[`name,measured (${units}),expected,where`, ...rows].join('\r\n')}\r\n`;
}

/** mm, from what a person types: with a decimal point or comma, and perhaps a unit. */
export function parseLength(text: string, units: Units = 'mm', place: InputPlace = {}): number {
  const [, digits, unit] = LENGTH.exec(text.trim()) ?? [];
  const value = Number(digits?.replace(',', '.'));
  if (!(value > 0 && value < Infinity)) {
    throw new InputError(`${quote(text)} is not a length above zero, such as 12.03 or 12,03`, place);
  }
  return value * MM_PER_UNIT[unitNamed(unit) ?? units];
}

/** The readings in a CSV file. Measurements that it leaves out or empty are not taken. */
export function readSheet(file: string, plan: MeasurementPlan, units: Units = 'mm'): Reading[] {
  const bytes = readInput(file, MAX_BYTES);
  if (WORKBOOK_MARKS.includes(bytes.toString('hex', 0, 4))) {
    throw new InputError('it is a workbook: save it as CSV', { file });
  }
  return parseSheet(decodeText(bytes).normalize('NFKC'), plan, units, file);
}

/**
 * A row has a measurement's name and its value. If it has more, a heading must say which column is `measured`.
 * Titles above the table are passed over.
 */
export function parseSheet(
  text: string,
  { measurements }: MeasurementPlan,
  units: Units = 'mm',
  file?: string,
): Reading[] {
  const named = (cell = ''): Measurement | undefined =>
    measurements.find(({ name }) => keyOf(name) === keyOf(cell));
  const hasName = ({ cells }: CsvRow): boolean => cells.some(named);
  const rows = bestSplit(text, hasName, file);
  const firstNamed = rows.findIndex(hasName);
  if (firstNamed < 0) {
    const names = measurements.map(({ name }) => name).join(', ');
    throw new InputError(`no row names one of the measurements, which are ${names}`, { file });
  }
  const nameColumn = rows[firstNamed].cells.findIndex(named);
  const above = rows.slice(0, firstNamed);
  const heading = above.findLast(({ cells }) => cells.some((cell) => VALUE_HEADING.test(cell)));
  const column = heading?.cells.findIndex((cell) => VALUE_HEADING.test(cell)) ?? nameColumn + 1;
  const columnUnits = unitNamed(VALUE_HEADING.exec(heading?.cells[column] ?? '')?.[1]) ?? units;
  const width = heading?.cells.length ?? column + 1;
  // A row above the first known name that has a value may be a misspelt one.
  const isTitle = (row: CsvRow): boolean =>
    row.line < rows[firstNamed].line &&
    (row.line <= (heading?.line ?? 0) || !LENGTH.test(row.cells[column] ?? ''));

  const lines = new Map<string, number>();
  const readings = rows.flatMap((row): Reading[] => {
    const { line, cells } = row;
    if (isTitle(row)) return [];
    const measurement = named(cells[nameColumn]);
    if (!measurement) throw unknownName(cells[nameColumn] ?? '', measurements, { file, line });
    const { name } = measurement;
    if (cells.length > width) {
      const cure = heading
        ? 'than the heading'
        : 'than a name and a value, and no column is headed "measured"';
      throw new InputError(`this row has more cells ${cure}. Between commas, a decimal comma needs quotes`, {
        file,
        line,
      });
    }
    if (!cells[column]) return [];
    if (lines.has(name))
      throw new InputError(`${name} was already given on line ${lines.get(name)}`, { file, line });
    lines.set(name, line);
    return [{ name, value: parseLength(cells[column], columnUnits, { file, line }) }];
  });
  if (readings.length === 0) throw new InputError('no measurement has a value', { file });
  return readings;
}

/** By the separator that sets off most names. */
function bestSplit(text: string, hasName: (row: CsvRow) => boolean, file?: string): CsvRow[] {
  const splits = SEPARATORS.map((separator) => {
    try {
      return csvRows(text, separator, file);
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  });
  const score = (split: CsvRow[] | InputError): number =>
    split instanceof InputError ? 0.5 : split.filter((row) => row.cells.length > 1 && hasName(row)).length;
  const [best] = splits.sort((a, b) => score(b) - score(a));
  if (best instanceof InputError) throw best;
  return best;
}

function unknownName(cell: string, measurements: Measurement[], place: InputPlace): InputError {
  if (!cell) return new InputError('this row names no measurement', place);
  const names = measurements.map(({ name }) => name);
  const nearest = closest(cell.slice(0, 80).toLowerCase(), names);
  return new InputError(`${quote(cell)} was not asked for. Did you mean ${nearest}?`, place);
}

function keyOf(name: string): string {
  return name.toLowerCase().replace(/[\s_\u2010-\u2015-]+/g, '-');
}

function unitNamed(word: string | undefined): Units | undefined {
  if (!word) return undefined;
  return word.toLowerCase() === 'mm' ? 'mm' : 'inch';
}
