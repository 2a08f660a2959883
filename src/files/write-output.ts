import { Buffer } from 'node:buffer';
import { randomBytes } from 'node:crypto';
import {
  accessSync,
  type BigIntStats,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { withFileErrors } from './file-error.ts';
import { InputError } from './input-error.ts';

type Chunks = Iterable<string | Uint8Array>;

interface Staged {
  file: string;
  temporary: string;
  target: string;
}

const BUFFER_BYTES = 1 << 16;
/** The most bytes that UTF-8 needs for one unit of a string's length. */
const BYTES_PER_CHARACTER = 3;

/**
 * Writes a file whole or not at all: half a program must never be taken for a whole one. If the disk or
 * `chunks` fails, what was at `file` stays. Strings are written as UTF-8.
 */
export function writeOutput(file: string, chunks: Chunks): void {
  writeOutputs([{ file, chunks }]);
}

/** As `writeOutput`, for files that belong together: none is replaced until all are on the disk. */
export function writeOutputs(outputs: { file: string; chunks: Chunks }[]): void {
  const staged: Staged[] = [];
  try {
    for (const { file, chunks } of outputs) stage(file, chunks, staged);
    for (const { file, temporary, target } of staged)
      withFileErrors('write', file, () => renameSync(temporary, target));
  } finally {
    for (const { temporary } of staged) rmSync(temporary, { force: true });
  }
}

/** Writes beside the target, and adds to `staged` as soon as there is something to clear away. */
function stage(file: string, chunks: Chunks, staged: Staged[]): void {
  const writing = <Result>(call: () => Result): Result => withFileErrors('write', file, call);
  const { target, mode } = writing(() => destination(file));
  const temporary = join(dirname(target), `.millbridge-${randomBytes(6).toString('hex')}.tmp`);
  const descriptor = writing(() => openSync(temporary, 'wx', mode));
  staged.push({ file, temporary, target });
  try {
    if (mode !== undefined) keepMode(descriptor, mode);
    for (const block of inBlocks(chunks)) writing(() => writeFileSync(descriptor, block));
    writing(() => fsyncSync(descriptor));
  } finally {
    writing(() => closeSync(descriptor));
  }
}

/** Opening takes the umask off, which would shut others out of a file that they share. */
function keepMode(descriptor: number, mode: number): void {
  try {
    fchmodSync(descriptor, mode);
  } catch {
    // A memory stick has no modes to keep.
  }
}

export function copyOutput(source: string, file: string): void {
  writeOutput(file, blocksOf(source));
}

/** Throws now, before the work has begun, if `file` plainly cannot be written or is one of `inputs`. */
export function checkWritable(file: string, inputs: string[]): void {
  refuseToOverwrite(file, inputs);
  withFileErrors('write', file, () => accessSync(dirname(destination(file).target), constants.W_OK));
}

/** Throws if `output` is one of `inputs` under any name: another spelling, a link, another letter case. */
export function refuseToOverwrite(output: string, inputs: string[]): void {
  const existing = statsIfAny(output);
  if (!existing) return;
  for (const input of inputs) {
    const stats = statsIfAny(input);
    if (stats?.dev === existing.dev && stats.ino === existing.ino) {
      throw new InputError(`writing it would overwrite the input ${input}; choose another name`, {
        file: output,
      });
    }
  }
}

/** A rename would replace a link, a device or a write-protected file without complaint, so look first. */
function destination(file: string): { target: string; mode?: number } {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats && (file.endsWith('/') || file.endsWith(sep)))
    throw new InputError('cannot write it: that is the name of a folder, not of a file', { file });
  if (!stats) return { target: file };
  if (!stats.isFile()) {
    const kind = stats.isDirectory() ? 'a folder' : 'a pipe or a device';
    throw new InputError(`cannot write it: it is ${kind}, not a file`, { file });
  }
  accessSync(file, constants.W_OK);
  return { target: realpathSync(file), mode: stats.mode };
}

function statsIfAny(file: string): BigIntStats | undefined {
  try {
    return statSync(file, { bigint: true });
  } catch {
    return undefined;
  }
}

/** A file's content, as chunks to write. */
export function* blocksOf(file: string): Generator<Uint8Array> {
  const reading = <Result>(call: () => Result): Result => withFileErrors('read', file, call);
  const descriptor = reading(() => openSync(file, 'r'));
  const buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  const read = (): number => reading(() => readSync(descriptor, buffer));
  try {
    for (let count = read(); count > 0; count = read()) yield buffer.subarray(0, count);
  } finally {
    closeSync(descriptor);
  }
}

/** Gathers small chunks. Each block is valid until the next is asked for. */
function* inBlocks(chunks: Chunks): Generator<string | Uint8Array> {
  const buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  let used = 0;
  for (const chunk of chunks) {
    const room = typeof chunk === 'string' ? chunk.length * BYTES_PER_CHARACTER : chunk.length;
    if (used + room > BUFFER_BYTES) {
      yield buffer.subarray(0, used);
      used = 0;
    }
    if (room > BUFFER_BYTES) {
      yield chunk;
    } else if (typeof chunk === 'string') {
      used += buffer.write(chunk, used);
    } else {
      buffer.set(chunk, used);
      used += chunk.length;
    }
  }
  yield buffer.subarray(0, used);
}
