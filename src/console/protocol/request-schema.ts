import { z } from 'zod';
import type { Tool } from '../../cutter/tool.ts';
import type { PageMessage } from './messages.ts';

/** The results of a long measuring program fit. */
export const MAX_MESSAGE_BYTES = 1_000_000;
const MAX_LINES_ASKED = 2000;

const name = z
  .string()
  .min(1)
  .max(1000)
  .regex(/^[^\0]*$/);
const length = z.number().min(-10_000).max(10_000);
const point = z.tuple([length, length, length]);
const feed = z.number().min(1).max(50_000);
const count = z.int().min(0);
const speed = z.number().min(0.01).max(1000);
/** JSON writes an axis that is left out as null. */
const someAxes = z
  .array(length.nullable())
  .max(3)
  .transform(([x, y, z]) => [x ?? undefined, y ?? undefined, z ?? undefined] as const);
const percent = z.int().min(10).max(200);

/** It is written to a setup file, and checked in full as that is read. */
const tool = z
  .record(z.string().max(40), z.union([z.number(), z.boolean(), z.string().max(200)]))
  .transform((keys) => keys as unknown as Tool);

const request = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  z.strictObject({ type: z.literal(type), ...shape });

const requestSchema = z.discriminatedUnion('type', [
  request('open', {
    file: name,
    machine: name.optional(),
    setup: z
      .union([
        name,
        z.strictObject({ stock: z.strictObject({ min: point, max: point }), tools: z.array(tool).max(200) }),
      ])
      .optional(),
    plan: z
      .strictObject({ units: z.enum(['mm', 'cm', 'm', 'inch']).optional(), material: name.optional() })
      .optional(),
  }),
  request('connect', { port: name.optional(), speed: speed.optional() }),
  request('restart', { line: z.int().min(1), port: name.optional() }),
  request('play', { playing: z.boolean(), speed: z.number().min(0.01).max(100_000).optional() }),
  request('seek', {
    to: z.union([
      z.strictObject({ seconds: z.number().min(0) }),
      z.strictObject({ program: count.optional(), line: count.optional(), file: name.optional() }),
    ]),
  }),
  request('disconnect', {}),
  request('start', {}),
  request('hold', {}),
  request('resume', {}),
  request('stop', {}),
  request('override', {
    percent: z.strictObject({
      feed: percent.optional(),
      rapid: z.literal([25, 50, 100]).optional(),
      spindle: percent.optional(),
    }),
  }),
  request('toolChanged', { sameLength: z.boolean().optional() }),
  request('results', { lines: z.array(z.string().max(1000)).max(50_000) }),
  request('sizes', { readings: z.array(z.strictObject({ name, value: length })).max(1000) }),
  request('rest', { wanted: z.boolean() }),
  request('jog', { by: someAxes, feed: feed.optional() }),
  request('holdJog', { axis: z.literal([0, 1, 2]), direction: z.literal([1, -1]), feed }),
  request('endJog', {}),
  request('home', {}),
  request('unlock', {}),
  request('setZero', { position: someAxes }),
  request('touchOff', { z: length }),
  request('touchPlate', { thickness: z.number().min(0).max(200) }),
  request('traceOutline', {}),
  request('typedCommand', {
    text: z
      .string()
      .trim()
      .min(1)
      .max(200)
      .regex(/^[\x20-\x7e]*$/, 'it must be one line of plain ASCII'),
  }),
  request('folder', { path: z.string().max(1000) }),
  request('choices', {}),
  request('lines', {
    program: count,
    file: name.optional(),
    from: z.int().min(1),
    count: count.max(MAX_LINES_ASKED),
  }),
  request('maker', { at: point }),
]);

const messageSchema: z.ZodType<PageMessage> = z.strictObject({
  id: count,
  job: count.optional(),
  request: requestSchema,
});

/** A page's message, or why it is none. Without an `id` it cannot even be answered. */
export function readMessage(text: string): PageMessage | { id?: number; fault: string } {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return { fault: 'The message is not JSON.' };
  }
  const result = messageSchema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const id = z.object({ id: count }).safeParse(value).data?.id;
  return {
    id,
    fault: `The request is not valid at ${path.join('.') || 'its top'}: ${message.slice(0, 200)}.`,
  };
}
