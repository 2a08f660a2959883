import { z } from 'zod';
import { InputError } from '../../files/input-error.ts';
import { type Checkpoint, ENDINGS } from '../checkpoint.ts';
import { type Loop, loopSchema } from '../loop/loop.ts';
import { count, fileName, lineRanges, point } from '../stored-fields.ts';

// A journal is a text file with one JSON record on each line. Every record is a whole checkpoint, so the last one
// that can be read is all that is needed, and a torn or missing one only puts the restart a little earlier.
// Only a corrected job's loop, which is long, is not written again while it stays the same.

const JOURNAL_VERSION = 1;
const SAME_LOOP = 'same';

const workOffset = z.int().min(1).max(6);

const recordSchema = z.object({
  version: z.literal(JOURNAL_VERSION),
  program: z.object({ name: fileName, sha256: z.string() }),
  line: count,
  skipped: lineRanges,
  tool: count,
  changingTool: z.boolean(),
  toolLength: z.number(),
  setterZ: z.number().optional(),
  origin: z
    .object({
      workOffset,
      workZero: point,
      activeOffset: workOffset,
      shift: point,
      start: point,
      unhomed: z.boolean().optional(),
    })
    .optional(),
  positionInDoubt: z.boolean().optional(),
  loop: z.union([z.literal(SAME_LOOP), loopSchema]).optional(),
  ending: z.enum(ENDINGS).optional(),
});

export interface JournalRecord {
  /** A file in the job folder, and the hash of what it held. */
  program: { name: string; sha256: string };
  checkpoint: Checkpoint;
}

/** The line end comes first, so that a record never joins the stump of a torn one. */
export function formatRecord({ program, checkpoint }: JournalRecord, writtenLoop?: Loop): string {
  const loop = checkpoint.loop && checkpoint.loop === writtenLoop ? SAME_LOOP : checkpoint.loop;
  return `\n${JSON.stringify({ version: JOURNAL_VERSION, program, ...checkpoint, loop })}`;
}

/** Undefined if the text holds no whole record. */
export function lastRecord(text: string, file: string): JournalRecord | undefined {
  const lines = text.split('\n');
  let last: JournalRecord | undefined;
  for (let index = lines.length - 1; index >= 0; index--) {
    const value = parsedOrTorn(lines[index]);
    if (value === undefined) continue;
    const result = recordSchema.safeParse(value);
    if (!result.success) throw new InputError(unreadable(value), { file, line: index + 1 });
    const { version: _version, program, loop, ...checkpoint } = result.data;
    last ??= { program, checkpoint };
    if (loop === undefined) return last;
    if (loop !== SAME_LOOP) return { ...last, checkpoint: { ...last.checkpoint, loop } };
  }
  if (last) throw new InputError('the record of its rounds of correction is missing', { file });
  return undefined;
}

function parsedOrTorn(text: string): object | undefined {
  try {
    // After a power cut, a file can end in NULs.
    const value = JSON.parse(text.replaceAll('\0', '').replace(/^\ufeff/, ''));
    return typeof value === 'object' && value !== null ? value : undefined;
  } catch {
    return undefined;
  }
}

function unreadable(value: object): string {
  const isNewer = 'version' in value && Number(value.version) > JOURNAL_VERSION;
  return isNewer
    ? `a later millbridge wrote this journal; this one reads version ${JOURNAL_VERSION}`
    : 'this is not a record of a millbridge journal';
}
