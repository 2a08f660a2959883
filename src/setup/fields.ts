import { closest } from 'fastest-levenshtein';
import { z } from 'zod';
import { quote } from '../files/quote.ts';
import { MM_PER_UNIT, UNIT_ALIASES, type Units } from '../geometry/units.ts';
import type { Vec3 } from '../geometry/vector.ts';
import { describeValue } from './explain-issues.ts';

// The building blocks of the setup and machine schemas.

export type Field<Value> = z.ZodType<Value>;

const FORMAT_VERSION = 1;
const MAX_LENGTH_MM = 100_000;
const MIN_SIZE_MM = 0.001;
const MAX_RATE_MM = 1_000_000;

const WRITTEN_FORMS = new WeakMap<z.core.$ZodType, () => z.ZodType>();

/** For a field whose checks are code, which a JSON Schema cannot show: `form` is what editors are told of it. */
export function writtenAs<Schema extends z.ZodType>(field: Schema, form: () => z.ZodType): Schema {
  WRITTEN_FORMS.set(field, form);
  return field;
}

export function writtenForm(field: z.core.$ZodType): z.ZodType | undefined {
  return WRITTEN_FORMS.get(field)?.();
}

/** Keys and values. An unknown key is an error. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) => {
      if (issue.code !== 'unrecognized_keys') return undefined;
      const [key] = issue.keys;
      if (/^\w+:\S/.test(key)) return `${quote(key)} needs a space after its colon`;
      return `unknown key ${quote(key)}; the nearest known key is "${nearest(key, Object.keys(shape))}"`;
    },
  });
}

function nearest(word: string, known: string[]): string {
  const folded = known.map(fold);
  return known[folded.indexOf(closest(fold(word), folded))];
}

/** So that `Tapered-Ball` is `taperedBall`. */
function fold(word: string): string {
  return word
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

/** One of some names, in any letter case. `aliases` are other spellings. */
export function choice<const Name extends string>(
  names: readonly Name[],
  { aliases = {} }: { aliases?: Readonly<Record<string, Name>> } = {},
): Field<Name> {
  const spellings = new Map<string, string>(names.map((name) => [fold(name), name]));
  for (const [alias, name] of Object.entries(aliases)) spellings.set(fold(alias), name);
  return z.preprocess(
    (value) => spellings.get(fold(describeWord(value))) ?? value,
    z.enum(names, {
      error: ({ input }) => `must be one of ${names.join(', ')}, not ${describeValue(input)}`,
    }),
  );
}

function describeWord(value: unknown): string {
  return typeof value === 'string' || typeof value === 'boolean' ? String(value) : '';
}

/** A section whose `type` decides which keys it has. */
export function byType<Sections extends Record<string, z.ZodObject>>(
  sections: Sections,
): Field<{ [Type in keyof Sections]: z.output<Sections[Type]> & { type: Type } }[keyof Sections]> {
  const type = choice(Object.keys(sections));
  // With no type to go by, the keys of every type are known, so that a misspelt `type` is named as such.
  const keys = Object.values(sections).flatMap(({ shape }) => Object.keys(shape));
  const untyped = section({ ...Object.fromEntries(keys.map((key) => [key, z.unknown().optional()])), type });
  const forms = (): z.ZodType =>
    z.union(
      Object.entries(sections).map(([name, { shape }]) => section({ ...shape, type: z.literal(name) })),
    );
  return writtenAs(z.looseObject({ type: type.optional() }), forms).transform((value, context) => {
    const own = value.type === undefined ? keys : Object.keys(sections[value.type].shape);
    const misplaced = Object.keys(value).find((key) => keys.includes(key) && !own.includes(key));
    if (misplaced) {
      context.addIssue({ code: 'custom', path: [misplaced], message: `does not go with type ${value.type}` });
      return z.NEVER;
    }
    const schema = value.type === undefined ? untyped : sections[value.type];
    return readAs(schema, value, context) as never;
  });
}

/** Within a transform: reads a value by the schema that its other keys have picked, and passes on its faults. */
export function readAs<Value>(schema: Field<Value>, value: unknown, context: z.RefinementCtx): Value {
  const result = schema.safeParse(value, { reportInput: true });
  if (result.success) return result.data;
  context.issues.push(...(result.error.issues as z.core.$ZodRawIssue[]));
  // An unknown key alone would not stop zod from running the transforms that follow.
  context.addIssue('is not valid');
  return z.NEVER;
}

export const flag: Field<boolean> = writtenAs(
  choice(['true', 'false'], {
    aliases: { yes: 'true', on: 'true', no: 'false', off: 'false' },
  }),
  z.boolean,
).transform((word) => word === 'true');

export function between(low: number, high: number): z.ZodNumber {
  const shown = (limit: number): number => Number(limit.toPrecision(5));
  const error = ({ input }: { input?: unknown }): string =>
    `must be from ${shown(low)} to ${shown(high)}, not ${input}`;
  return z.number().min(low, { error }).max(high, { error });
}

export function wholeBetween(low: number, high: number): z.ZodNumber {
  return between(low, high).int();
}

export function triple(item: Field<number>): Field<Vec3> {
  const error = 'must be three numbers, [x, y, z], with decimal points and not decimal commas';
  return z
    .array(item)
    .length(3, { error })
    .transform(([x, y, z]): Vec3 => [x, y, z]);
}

/** One number for all three axes, or one for each. */
export function perAxis(item: Field<number>): Field<Vec3> {
  return z.union([item.transform((value): Vec3 => [value, value, value]), triple(item)], {
    error: 'must be a number or [x, y, z]',
  });
}

/** Fields that are written in a file's unit and read as millimetres. */
export interface Measures {
  coordinate: Field<number>;
  /** Zero or more. */
  distance: Field<number>;
  /** More than zero. */
  size: Field<number>;
  /** A feed or an acceleration. */
  rate: Field<number>;
  within(lowMm: number, highMm: number): Field<number>;
}

export function measuresIn(units: Units): Measures {
  const factor = MM_PER_UNIT[units];
  // Rounding makes 0.1 inch 2.54 and not 2.5400000000000005, which would be past a limit of 2.54.
  const within = (low: number, high: number): Field<number> =>
    between(low / factor, high / factor).transform((value) => Number((value * factor).toPrecision(15)));
  return {
    coordinate: within(-MAX_LENGTH_MM, MAX_LENGTH_MM),
    distance: within(0, MAX_LENGTH_MM),
    size: within(MIN_SIZE_MM, MAX_LENGTH_MM),
    rate: within(0.1, MAX_RATE_MM),
    within,
  };
}

/** The keys that say how to read the rest of a file. */
export const headerFields = {
  version: z
    .number()
    .refine((version) => version === FORMAT_VERSION, {
      error: ({ input }) =>
        `${describeValue(input)} is unknown to this millbridge, which reads version ${FORMAT_VERSION}`,
    })
    .optional(),
  units: choice(['mm', 'inch'], { aliases: UNIT_ALIASES }).default('mm'),
};

export const header = z.looseObject(headerFields);

export const path: Field<string> = z
  .string()
  .min(1, { error: 'is empty' })
  .refine((text) => !/\p{Cc}/u.test(text), {
    error:
      'holds a control character: in double quotes a backslash starts an escape, so write / in its place',
  });
