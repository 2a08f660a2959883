import { degrees, radians } from '../../geometry/vector.ts';
import { fail } from './program-fault.ts';

/** Beyond this a number would be written with an exponent, or lose whole units. */
const LARGEST_WRITTEN = 1e15;
/** In steps. It lets a half such as 1.0005, which a double holds a little short, round as a half. */
const HALF_SLACK = 1e-7;
/** Read from text, as `**` need not be exact. */
export const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** The functions of one argument that both languages have under the same name. Angles are degrees. */
export const COMMON_FUNCTIONS: Readonly<Record<string, (value: number) => number>> = {
  SIN: sine,
  COS: cosine,
  TAN: (angle) => sine(angle) / cosine(angle),
  ASIN: (value) => degrees(Math.asin(value)),
  ACOS: (value) => degrees(Math.acos(value)),
  SQRT: Math.sqrt,
  ABS: Math.abs,
  LN: Math.log,
  EXP: Math.exp,
};

/** Exact at right angles, where programs test for zero. */
function sine(angle: number): number {
  return angle % 180 === 0 ? 0 : Math.sin(radians(angle % 360));
}

function cosine(angle: number): number {
  return Math.abs(angle % 180) === 90 ? 0 : Math.cos(radians(angle % 360));
}

export function divisor(value: number): number {
  return value === 0 ? fail('division by zero') : value;
}

export function finite(value: number): number {
  return Number.isFinite(value) ? value : fail('a result is too large');
}

/** Applies a function, which must have a value there. */
export function applied(name: string, operation: (...values: number[]) => number, values: number[]): number {
  const result = operation(...values);
  return Number.isFinite(result) ? result : fail(`${name} has no value for ${values.join(', ')}`);
}

/** Halves go away from zero. */
export function rounded(value: number, decimals = 0): number {
  const scale = POWERS_OF_TEN[decimals];
  // Adding zero turns -0 into 0.
  return (Math.sign(value) * Math.round(Math.abs(value) * scale + HALF_SLACK)) / scale + 0;
}

/** Without an exponent or trailing zeros. */
export function writtenNumber(value: number, decimals: number): string {
  if (Math.abs(value) >= LARGEST_WRITTEN) fail(`${value} is too large to be written in a block`);
  const result = rounded(value, decimals);
  const text = String(result);
  return text.includes('e') ? result.toFixed(decimals).replace(/0+$/, '') : text;
}
