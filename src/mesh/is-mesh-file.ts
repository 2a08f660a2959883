import { Buffer } from 'node:buffer';
import { closeSync, readSync } from 'node:fs';
import { withFileErrors } from '../files/file-error.ts';
import { openInput } from '../files/read-input.ts';
import { decodeText, ENCODING_SAMPLE_BYTES } from '../files/text.ts';
import { hasMeshEnding } from './mesh-format.ts';

/** Binary data, or a line that opens a text STL, an OFF or a STEP file, or is an OBJ's vertex. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they tell binary data from text
const MESH_SIGN = /[\x00-\x08]|^\s*(?:solid\b|(?:ST)?C?N?OFF\b|ISO-10303-21|v\s)/im;

/** By its name and by its first bytes, since a program may have any ending. */
export function isMeshFile(file: string): boolean {
  if (!hasMeshEnding(file)) return false;
  const { descriptor } = openInput(file, Infinity);
  try {
    const head = Buffer.alloc(ENCODING_SAMPLE_BYTES);
    const length = withFileErrors('read', file, () => readSync(descriptor, head));
    return MESH_SIGN.test(decodeText(head.subarray(0, length)));
  } finally {
    closeSync(descriptor);
  }
}
