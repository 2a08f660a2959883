import { z } from 'zod';
import type { Vec2 } from '../geometry/vector.ts';
import { FEATURE_TYPES } from './feature-types.ts';
import {
  between,
  byType,
  choice,
  type Field,
  flag,
  type Measures,
  section,
  wholeBetween,
  writtenAs,
} from './fields.ts';
import type { Coolant } from './machine.ts';
import { coolant, MAX_RPM } from './machine-schema.ts';
import type { Speeds } from './materials.ts';
import type { CutoutOperation, Operation, OperationLimits, SlopeRange } from './operation.ts';
import { toolNumber } from './tool-schema.ts';

/** An operation as its setup states it, in mm. The schema says which keys go with which type. */
export interface StatedOperation extends Partial<Speeds>, OperationLimits {
  type: Operation['type'];
  tool: number;
  coolant?: Coolant;
  leave?: number;
  adaptFeed?: boolean;
  ifNeeded?: boolean;
  stepdown?: number;
  stepover?: number;
  rampAngle?: number;
  engagement?: number;
  tabs?: Partial<CutoutOperation['tabs']>;
  cusp?: number;
  slope?: SlopeRange;
  angle?: number;
  peck?: number;
  breakThrough?: boolean;
  width?: number;
}

export function operationSchema(measures: Measures): Field<StatedOperation> {
  const { size, distance, rate, coordinate, within } = measures;
  const common = {
    type: z.string(),
    tool: toolNumber,
    feed: rate.optional(),
    plungeFeed: rate.optional(),
    rpm: between(1, MAX_RPM).optional(),
    coolant: coolant.optional(),
    leave: distance.optional(),
    adaptFeed: flag.optional(),
    ifNeeded: flag.optional(),
    boundary: boundarySchema(measures).optional(),
    heights: range(coordinate).optional(),
    features: featuresSchema().optional(),
  };
  const stepped = { ...common, stepdown: size.optional(), rampAngle: between(0.1, 45).optional() };
  const spaced = { cusp: within(0.0001, 100).optional(), stepover: size.optional() };
  const surface = { ...common, ...spaced, slope: range(between(0, 90)).optional() };
  const clearing = section({ ...stepped, stepover: size.optional() });
  const tabs = section({
    count: wholeBetween(0, 100).optional(),
    width: size.optional(),
    height: size.optional(),
  });
  const tabCount = wholeBetween(0, 100).transform((count) => ({ count }));

  const types = {
    face: clearing,
    rough: clearing,
    adaptive: section({ ...stepped, engagement: between(10, 180).optional() }),
    flats: clearing,
    contour: section(stepped),
    raster: section({ ...surface, angle: between(-360, 360).optional() }),
    waterline: section(surface),
    pencil: section(common),
    rest: section({ ...stepped, ...spaced }),
    drill: section({ ...common, peck: distance.optional(), breakThrough: flag.optional() }),
    bore: section({ ...stepped, breakThrough: flag.optional() }),
    chamfer: section({ ...common, width: size.optional() }),
    cutout: section({
      ...stepped,
      tabs: z.union([tabCount, tabs], { error: 'must be a number, or { count, width, height }' }).optional(),
    }),
  };
  const operation: Field<StatedOperation> = byType(types);
  return operation.refine(({ cusp, stepover }) => cusp === undefined || stepover === undefined, {
    path: ['stepover'],
    error: 'and cusp both set the spacing of the passes; give one of them',
  });
}

function pair(item: Field<number>, form: string): Field<Vec2> {
  return z
    .array(item)
    .length(2, { error: `must be two numbers, ${form}` })
    .transform(([first, second]): Vec2 => [first, second]);
}

/** Heights are as often written from the top down, so either order will do. */
function range(item: Field<number>): Field<Vec2> {
  return pair(item, '[from, to]').transform((ends): Vec2 => [Math.min(...ends), Math.max(...ends)]);
}

function boundarySchema({ coordinate }: Measures): Field<Vec2[]> {
  const point = pair(coordinate, '[x, y]');
  const polygon = z.array(point).min(3, { error: 'needs at least three corners' });
  const rectangle = section({ min: point, max: point }).transform(({ min, max }): Vec2[] => [
    min,
    [max[0], min[1]],
    max,
    [min[0], max[1]],
  ]);
  return z
    .union([polygon, rectangle], { error: 'must be a list of [x, y] corners, or { min, max }' })
    .refine(hasArea, { error: 'encloses no area' });
}

function hasArea(corners: Vec2[]): boolean {
  if (!Array.isArray(corners) || corners.length === 0) return true;
  const [[x, y]] = corners;
  return corners.some(([ax, ay], index) => {
    const [bx, by] = corners[(index + 1) % corners.length];
    return (ax - x) * (by - y) !== (ay - y) * (bx - x);
  });
}

function featuresSchema(): Field<(string | number)[]> {
  const feature = z.union([wholeBetween(0, 1_000_000), choice(FEATURE_TYPES)], {
    error: "must be a feature's type or its number",
  });
  const list = z.array(feature).min(1, { error: 'is empty; leave it out to cut everything' });
  const oneOrMore = z.preprocess((stated) => (Array.isArray(stated) ? stated : [stated]), list);
  return writtenAs(oneOrMore, () => z.union([feature, z.array(feature)]));
}
