import { z } from 'zod';
import type { Units } from '../geometry/units.ts';
import { correctionSchema } from './correction-schema.ts';
import { choice, type Field, headerFields, measuresIn, path, section } from './fields.ts';
import { fixtureSchema, type StatedFixture } from './fixture-schema.ts';
import { MATERIAL_ALIASES, MATERIALS, type MaterialName } from './materials.ts';
import { operationSchema, type StatedOperation } from './operation-schema.ts';
import { partSchema } from './part-schema.ts';
import { registersSchema, workOffsetsSchema } from './register-schema.ts';
import type { Setup } from './setup.ts';
import { originSchema, stockSchema } from './stock-schema.ts';
import { toolSchema } from './tool-schema.ts';
import { workholdingSchema } from './workholding-schema.ts';

/** A setup as its file states it, in mm. Paths are still as they were written. */
export interface StatedSetup extends Omit<Setup, 'file' | 'name' | 'machine' | 'operations' | 'fixtures'> {
  machine?: string;
  operations: StatedOperation[];
  fixtures: StatedFixture[];
}

/** mm. */
const DEFAULT_TOLERANCE = 0.05;
const WORK_OFFSETS = ['G54', 'G55', 'G56', 'G57', 'G58', 'G59'];

export function setupSchema(units: Units): Field<StatedSetup> {
  const measures = measuresIn(units);
  const keys = {
    ...headerFields,
    machine: path.optional(),
    material: choice(Object.keys(MATERIALS) as MaterialName[], { aliases: MATERIAL_ALIASES }).optional(),
    tolerance: measures.within(0.001, 10).default(DEFAULT_TOLERANCE),
    part: partSchema(units).optional(),
    stock: stockSchema(units).optional(),
    origin: originSchema.default('model'),
    workOffset: choice(WORK_OFFSETS)
      .transform((code) => WORK_OFFSETS.indexOf(code) + 1)
      .default(1),
    workOffsets: workOffsetsSchema(measures).default({}),
    registers: registersSchema(measures).default({ d: {}, h: {} }),
    workholding: workholdingSchema(measures).optional(),
    fixtures: z.array(fixtureSchema(units)).default([]),
    tools: z.array(toolSchema(measures)).default([]),
    operations: z.array(operationSchema(measures)).default([]),
    correction: correctionSchema(measures).optional(),
  };
  return section(keys).transform(({ version: _version, ...setup }) => setup);
}
