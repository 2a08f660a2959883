import { InvalidArgumentError } from 'commander';
import type { Vec3 } from '../src/geometry/vector.ts';
import { MM_PER_PART_UNIT, PART_UNIT_ALIASES, type PartUnits } from '../src/mesh/mesh-format.ts';
import { MATERIAL_ALIASES, MATERIALS, type MaterialName } from '../src/setup/materials.ts';

function refusal(text: string, wanted: string): InvalidArgumentError {
  const comma = /^[-+]?\d+,\d+$/.test(text) ? ' Decimals follow a point, and not a comma.' : '';
  return new InvalidArgumentError(`It must be ${wanted}.${comma}`);
}

function numberThat(holds: (value: number) => boolean, wanted: string): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (text.trim() !== '' && Number.isFinite(value) && holds(value)) return value;
    throw refusal(text, wanted);
  };
}

export const millimetres = numberThat((value) => value > 0, 'a number of mm above zero, such as 0.2');
export const seconds = numberThat(
  (value) => value >= 0 && value <= 86_400,
  'a number of seconds, up to a day',
);
export const lineNumber = numberThat(
  (value) => Number.isInteger(value) && value >= 1,
  'a line number, from 1',
);

const multiple = numberThat((value) => value > 0, 'a number above zero, or max');

export function speed(text: string): number | 'max' {
  return text.toLowerCase() === 'max' ? 'max' : multiple(text);
}

export const signedMillimetres = numberThat(
  (value) => Math.abs(value) <= 1000,
  'a number of mm from -1000 to 1000',
);
export const weldGap = numberThat((value) => value >= 0 && value <= 10, 'a number of mm from 0 to 10');
export const perCent = numberThat((value) => value >= 0 && value <= 100, 'a number from 0 to 100');

function tripleThat(holds: (value: number) => boolean, wanted: string): (text: string) => Vec3 {
  return (text) => {
    const values = text.split(',').map(numberThat(holds, wanted));
    if (values.length !== 3) throw refusal(text, wanted);
    return [values[0], values[1], values[2]];
  };
}

export const triple = tripleThat((value) => Math.abs(value) <= 1e9, 'three numbers, such as 0,-90,12.5');

const factors = tripleThat(
  (value) => Math.abs(value) >= 1e-6 && Math.abs(value) <= 1e6,
  'one factor or three, such as 1.02 or -1,1,1, each from a millionth to a million in size',
);

export function scaleFactors(text: string): Vec3 {
  return factors(text.includes(',') ? text : [text, text, text].join(','));
}

export function direction(text: string): Vec3 {
  const vector = triple(text);
  if (Math.hypot(...vector) > 1e-9) return vector;
  throw new InvalidArgumentError('It must have a length, such as 0,0,1.');
}

export function partUnits(text: string): PartUnits {
  return nameAmong(MM_PER_PART_UNIT, PART_UNIT_ALIASES, text);
}

export function resolution(text: string): number | 'auto' {
  return text.toLowerCase() === 'auto' ? 'auto' : millimetres(text);
}

export const tolerance = numberThat(
  (value) => value >= 0.001 && value <= 10,
  'a number of mm from 0.001 to 10',
);

export function material(text: string): MaterialName {
  return nameAmong(MATERIALS, MATERIAL_ALIASES, text);
}

function nameAmong<Name extends string>(
  known: Record<Name, unknown>,
  aliases: Record<string, Name>,
  text: string,
): Name {
  const name = text.toLowerCase().replace(/[\s_]/g, '-');
  if (Object.hasOwn(aliases, name)) return aliases[name];
  if (Object.hasOwn(known, name)) return name as Name;
  throw new InvalidArgumentError(`It must be one of ${Object.keys(known).join(', ')}.`);
}
