import { z } from 'zod';
import { quote } from '../files/quote.ts';
import type { Box } from '../geometry/box.ts';
import type { Units } from '../geometry/units.ts';
import { AXES, type Axis, type Vec3 } from '../geometry/vector.ts';
import { choice, type Field, type Measures, measuresIn, readAs, section, triple } from './fields.ts';
import { partSchema, uncheckedPartKeys } from './part-schema.ts';
import type { Origin, PartPlacement } from './setup.ts';

/** A round bar or tube, mm. */
export interface Cylinder {
  diameter: number;
  /** The inside diameter of a tube; 0 for a bar. */
  bore: number;
  length: number;
  axis: Axis;
  /** Its middle. By default that is the part's; with no part, the middle of its top is at zero. */
  centre?: Vec3;
}

/** A blank that needs neither a part nor a file, so that a program can state it too. */
export type PlainStock = { box: Box } | { cylinder: Cylinder };

/** In the model's coordinates. A margin grows the design's bounds, and a skin its surface. */
export type StockShape =
  PlainStock | { margin: { below: Vec3; above: Vec3 } } | { skin: number } | { mesh: PartPlacement };

const KINDS = ['box', 'margin', 'cylinder', 'skin', 'file'];
const AXIS_NAMES = ['x', 'y', 'z'] as const;

export function boxSchema({ coordinate }: Measures): Field<Box> {
  return section({ min: triple(coordinate), max: triple(coordinate) }).superRefine(
    ({ min, max }, context) => {
      const flat = AXES.find((axis) => max[axis] <= min[axis]);
      if (flat !== undefined) context.addIssue(`has no volume: max must be above min in ${'XYZ'[flat]}`);
    },
  );
}

export function stockSchema(units: Units): Field<StockShape> {
  const measures = measuresIn(units);
  const meshKeys = uncheckedPartKeys(units);
  return section({
    box: boxSchema(measures).optional(),
    margin: marginSchema(measures).optional(),
    cylinder: cylinderSchema(measures).optional(),
    skin: measures.size.optional(),
    ...meshKeys,
  }).transform((stated, context) => {
    const keys = Object.keys(stated);
    if (keys.filter((key) => KINDS.includes(key)).length !== 1) {
      context.addIssue(`needs exactly one of ${KINDS.join(', ')}`);
      return z.NEVER;
    }
    if ('file' in stated) return { mesh: readAs(partSchema(units), stated, context) };
    const stray = keys.find((key) => key in meshKeys);
    if (stray) context.addIssue({ code: 'custom', path: [stray], message: 'goes only with a file' });
    return stated as StockShape;
  });
}

function cylinderSchema({ size, distance, coordinate }: Measures): Field<Cylinder> {
  return section({
    diameter: size,
    bore: distance.default(0),
    length: size,
    axis: choice(AXIS_NAMES)
      .transform((name) => AXES[AXIS_NAMES.indexOf(name)])
      .default(2),
    centre: triple(coordinate).optional(),
  }).refine(({ bore, diameter }) => bore < diameter, {
    path: ['bore'],
    error: 'must be less than the diameter',
  });
}

function marginSchema({ distance }: Measures): Field<{ below: Vec3; above: Vec3 }> {
  const side = distance.default(0);
  const sides = section({ left: side, right: side, front: side, back: side, bottom: side, top: side });
  return z
    .union([distance, triple(distance), sides], {
      error: 'must be a number, [x, y, z], or named sides such as { left: 2, top: 1 }',
    })
    .transform((stated): { below: Vec3; above: Vec3 } => {
      if (typeof stated === 'number')
        return { below: [stated, stated, stated], above: [stated, stated, stated] };
      if (!('top' in stated)) return { below: stated, above: stated };
      return {
        below: [stated.left, stated.front, stated.bottom],
        above: [stated.right, stated.back, stated.top],
      };
    });
}

/** The words for the low and the high end of X, Y and Z. */
const ENDS = [
  ['left', 'right'],
  ['front', 'back'],
  ['bottom', 'top'],
];
const CENTRE = ['centre', 'center'];

/** The words may come in any order. An axis that none of them names is centred, but Z must be named. */
function parseOrigin(name: string): Origin | undefined {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1-$2')
    .toLowerCase()
    .trim()
    .split(/[\s_-]+/);
  if (words.join() === 'model') return 'model';
  if (!words.every((word) => CENTRE.includes(word) || ENDS.flat().includes(word))) return undefined;
  const named = ENDS.map((ends) => ends.filter((end) => words.includes(end)));
  if (named.some((ends) => ends.length > 1) || named[2].length === 0) return undefined;
  const [x, y, z] = AXES.map((axis) => (named[axis].length > 0 ? ENDS[axis].indexOf(named[axis][0]) : 0.5));
  return [x, y, z];
}

export const originSchema: Field<Origin> = z.string().transform((name, context) => {
  const origin = parseOrigin(name);
  if (origin) return origin;
  const examples = 'top-centre, top-front-left or bottom-back-right';
  context.addIssue(`must be model, or a point of the stock such as ${examples}, not ${quote(name)}`);
  return z.NEVER;
});
