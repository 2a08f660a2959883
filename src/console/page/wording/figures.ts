import { MM_PER_UNIT, type Units } from '../../../geometry/units.ts';
import { fixed, signed } from '../../../inspection/report-words.ts';

export const UNIT_SIGNS: Readonly<Record<Units, string>> = { mm: 'mm', inch: 'in' };
export const AXIS_LETTERS = ['X', 'Y', 'Z'] as const;

const TYPED_NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)$/;

export function length(mm: number, units: Units): string {
  return `${fixed(mm, units)} ${UNIT_SIGNS[units]}`;
}

export function signedLength(mm: number, units: Units): string {
  return `${signed(mm, units)} ${UNIT_SIGNS[units]}`;
}

/** Such as 4:05 or 1:04:05. */
export function clockTime(seconds: number): string {
  const total = Math.max(0, Math.round(seconds));
  const [hours, minutes] = [Math.floor(total / 3600), Math.floor(total / 60) % 60];
  const padded = (count: number): string => String(count).padStart(2, '0');
  return `${hours > 0 ? `${hours}:${padded(minutes)}` : minutes}:${padded(total % 60)}`;
}

/** With a decimal point or comma. Undefined for anything else, an empty field included. */
export function typedNumber(text: string): number | undefined {
  const trimmed = text.trim();
  return TYPED_NUMBER.test(trimmed) ? Number(trimmed.replace(',', '.')) : undefined;
}

/** mm. */
export function typedLength(text: string, units: Units): number | undefined {
  const number = typedNumber(text);
  return number === undefined ? undefined : number * MM_PER_UNIT[units];
}

/** From 1. */
export function typedLine(text: string): number | undefined {
  const digits = text.replace(/[\s,]/g, '');
  return /^\d{1,12}$/.test(digits) && Number(digits) > 0 ? Number(digits) : undefined;
}
