import { Buffer } from 'node:buffer';

/** Longer lines are rare, and are cleaned the slow way. */
const MAX_LENGTH = 120;
const [LINE_FEED, SPACE] = [0x0a, 0x20];
const IS_PLAIN = Uint8Array.from({ length: 0x100 }, (_, code) =>
  Number(/[A-Z0-9.+-]/.test(String.fromCharCode(code))),
);

const kept = new Uint8Array(MAX_LENGTH);
const codesOfLength = Array.from({ length: MAX_LENGTH + 1 }, (_, length) =>
  new Array<number>(length).fill(0),
);

/**
 * The line without its spaces, if all the rest of it is capital letters, digits, signs and points. Nearly every line
 * comes here. `replace` would give a string of many pieces, which is slow to make and slow to read.
 */
export function packedLine(line: string): string | undefined {
  const { length } = line;
  if (length > MAX_LENGTH) return undefined;
  let count = 0;
  for (let at = 0; at < length; at++) {
    const code = line.charCodeAt(at);
    if (code === SPACE) continue;
    if (code >= IS_PLAIN.length || IS_PLAIN[code] === 0) return undefined;
    kept[count++] = code;
  }
  if (count === length) return line;
  const codes = codesOfLength[count];
  for (let at = 0; at < count; at++) codes[at] = kept[at];
  return String.fromCharCode(...codes);
}

/** `packedLine` of many lines at once, if all of them are plain and `unwanted` finds nothing in them. */
export function packedLines(lines: readonly string[], unwanted: RegExp): string[] | undefined {
  const bytes = Buffer.from(lines.join('\n'));
  const count = packInPlace(bytes);
  if (count < 0) return undefined;
  const text = bytes.toString('latin1', 0, count);
  return unwanted.test(text) ? undefined : text.split('\n');
}

/** Returns how many bytes are left, or -1 if one is not plain. */
function packInPlace(bytes: Uint8Array): number {
  const { length } = bytes;
  let count = 0;
  for (let at = 0; at < length; at++) {
    const code = bytes[at];
    if (IS_PLAIN[code] === 1 || code === LINE_FEED) bytes[count++] = code;
    else if (code !== SPACE) return -1;
  }
  return count;
}
