import { z } from 'zod';
import { type Box, translateBox } from '../geometry/box.ts';
import { add, type Vec3 } from '../geometry/vector.ts';
import { type Field, flag, type Measures, section, triple, wholeBetween } from './fields.ts';
import { boxSchema } from './stock-schema.ts';
import { toolNumber } from './tool-schema.ts';

/** A ring or a block of known size, in the model's coordinates. A ring's `centre` is level with its top. */
export type StatedGauge = ({ ring: { centre: Vec3; diameter: number } } | { block: Box }) & {
  centred?: boolean;
};

/** How a part is measured in the machine, and its cut corrected. Lengths are in mm. */
export interface Correction {
  /** The number of a tool of that type. Without one, the operator is asked for sizes. */
  probe?: number;
  /** How many corrected passes each finishing tool may cut. With 0, no pass is measured. */
  maxRounds: number;
  /** A greater error of a tool's radius, length or offset stops the job. */
  maxError: number;
  /** What a trial pass leaves. By default it follows from `maxError` and from the roughing. */
  allowance?: number;
  /** The standard deviation of one touch or reading. */
  noise?: number;
  /** The standard deviation of a tool's length from one change to the next. Without it, the probe is tested. */
  changeScatter?: number;
  /** mm/min, of a touch. */
  feed: number;
  findStock: boolean;
  /** The probe is first calibrated on it. */
  gauge?: StatedGauge;
  /** Where an 840D writes its results: a device under /dev/, or a file. */
  output: string;
}

const DEFAULTS = { maxRounds: 3, maxError: 0.3, feed: 100, output: '/dev/ext/1' };

export function correctionSchema(measures: Measures): Field<Correction> {
  const { within, rate } = measures;
  const keys = section({
    probe: toolNumber.optional(),
    maxRounds: wholeBetween(0, 10).default(DEFAULTS.maxRounds),
    maxError: within(0.01, 2).default(DEFAULTS.maxError),
    allowance: within(0.02, 2).optional(),
    noise: within(0.0001, 0.1).optional(),
    changeScatter: within(0, 0.1).optional(),
    feed: rate.default(DEFAULTS.feed),
    findStock: flag.default(false),
    gauge: gaugeSchema(measures).optional(),
    output: z
      .string()
      .regex(/^[\w/]{1,100}$/, { error: 'may hold only letters, digits, _ and /' })
      .default(DEFAULTS.output),
  });
  return keys
    .refine(({ probe, findStock }) => probe !== undefined || !findStock, {
      path: ['findStock'],
      error: 'needs a probe',
    })
    .refine(({ probe, gauge }) => probe !== undefined || !gauge, { path: ['gauge'], error: 'needs a probe' });
}

/** In work coordinates. */
export function placedGauge(gauge: StatedGauge, modelShift: Vec3 = [0, 0, 0]): StatedGauge {
  if ('block' in gauge) return { ...gauge, block: translateBox(gauge.block, modelShift) };
  return { ...gauge, ring: { ...gauge.ring, centre: add(gauge.ring.centre, modelShift) } };
}

function gaugeSchema(measures: Measures): Field<StatedGauge> {
  return section({
    ring: section({ centre: triple(measures.coordinate), diameter: measures.size }).optional(),
    block: boxSchema(measures).optional(),
    centred: flag.optional(),
  }).transform(({ ring, block, centred }, context) => {
    if (ring && !block) return { ring, centred };
    if (block && !ring) return { block, centred };
    context.addIssue('must have either a ring or a block');
    return z.NEVER;
  });
}
