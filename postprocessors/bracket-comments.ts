import type { WireOutput } from '../src/gcode/dialect.ts';
import { packedLine } from './packed-lines.ts';

const COMMENTS = /\([^)]*\)?|;.*/gs;
// biome-ignore lint/suspicious/noControlCharactersInRegex: a tape's DC1 to DC4 count as white space
const WHITE_SPACE = /[\s\x11-\x14]+/g;
const NESTED = /^[^;]*?\([^)]*\(/;

/** Drops white space and comments, which run from `(` to the next `)` or from `;` on, and folds case. */
export function cleanWords(text: string): string {
  return packedLine(text) ?? asciiCapitals(text.replace(COMMENTS, '').replace(WHITE_SPACE, ''));
}

/** Unlike `toUpperCase`, it never makes an ASCII letter of another character. */
export function asciiCapitals(text: string): string {
  return text.replace(/[a-z]+/g, (run) => run.toUpperCase());
}

/** As `cleanWords`, but a comment with matching brackets inside it goes whole, as its author meant. */
export function cleanSourceLine(text: string, output: Pick<WireOutput, 'mended'>): string {
  const clean = cleanWords(text);
  if (!clean.includes(')') || !NESTED.test(text)) return clean;
  let depth = 0;
  let outside = '';
  for (const character of text) {
    if (character === ';' && depth === 0) break;
    if (character === '(') depth++;
    else if (character === ')' && depth > 0) depth--;
    else if (depth === 0) outside += character;
  }
  if (depth > 0) return clean;
  output.mended('the control would end this comment at its first ")"; all of it is left out');
  return cleanWords(outside);
}
