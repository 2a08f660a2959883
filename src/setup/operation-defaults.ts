import { isDeepStrictEqual } from 'node:util';
import type { Tool } from '../cutter/tool.ts';
import type { Material } from './materials.ts';
import type { Operation, OperationBase, SlopeRange } from './operation.ts';
import type { StatedOperation } from './operation-schema.ts';
import { pathTolerance, type Setup } from './setup.ts';

/** mm. */
const ROUGH_LEAVE = 0.3;
/** As shares of the tool's diameter. */
const STEPOVER = { rough: 0.4, flats: 0.6, face: 0.7 };
/** Degrees. */
export const RAMP_ANGLE = 3;
/** Degrees. It is a cut a quarter of the diameter wide. */
const ENGAGEMENT = 60;
/** A narrow cut may be this many of the material's stepdowns deep, up to so many diameters. */
const NARROW_CUT = { stepdowns: 5, diameters: 2 };
/** mm. A tab is at least as wide as the tool. */
const TABS = { count: 4, width: 5, height: 1.5 };
/** Degrees. Raster and waterline meet at `border`, and the waterline goes `overlap` beyond it. */
const SHARED_SLOPE = { border: 45, overlap: 5 };

export interface DefaultsContext extends Pick<Setup, 'tolerance' | 'stock'> {
  material: Material;
  /** All of the setup's, as some defaults depend on the others. */
  operations: StatedOperation[];
}

/** Adds the keys of the operation's own type to those that all types have. */
export function withDefaults(
  stated: StatedOperation,
  base: OperationBase,
  context: DefaultsContext,
): Operation {
  const { type, stepover, cusp = pathTolerance(context), breakThrough = false } = stated;
  const { tool } = base;
  const stepped = {
    ...base,
    stepdown: stated.stepdown ?? usualStepdown(tool, context.material, isNarrowCut(stated, context)),
    rampAngle: stated.rampAngle ?? RAMP_ANGLE,
  };
  const roughLeave = stated.leave ?? ROUGH_LEAVE;
  const spacing = stepover ? { stepover } : { cusp };

  switch (type) {
    case 'rough':
      return { ...stepped, type, leave: roughLeave, stepover: stepover ?? STEPOVER.rough * tool.diameter };
    case 'face':
    case 'flats':
      return { ...stepped, type, stepover: stepover ?? STEPOVER[type] * flatDiameter(tool) };
    case 'adaptive':
      return { ...stepped, type, leave: roughLeave, engagement: stated.engagement ?? ENGAGEMENT };
    case 'cutout': {
      const { count = TABS.count, width = Math.max(TABS.width, tool.diameter) } = stated.tabs ?? {};
      return { ...stepped, type, tabs: { count, width, height: stated.tabs?.height ?? TABS.height } };
    }
    case 'contour':
      return { ...stepped, type };
    case 'bore':
      return { ...stepped, type, breakThrough };
    case 'rest':
      return { ...stepped, type, spacing };
    case 'raster':
      return { ...base, type, spacing, slope: slopeOf(stated, context), angle: stated.angle ?? 0 };
    case 'waterline':
      return { ...base, type, spacing, slope: slopeOf(stated, context) };
    case 'pencil':
      return { ...base, type };
    case 'drill':
      return { ...base, type, peck: stated.peck, breakThrough };
    case 'chamfer':
      return { ...base, type, width: stated.width };
  }
}

/** mm. A narrow cut takes only a little of the tool's width. */
export function usualStepdown(tool: Tool, material: Material, isNarrow: boolean): number {
  const diameters = isNarrow
    ? Math.min(NARROW_CUT.stepdowns * material.stepdown, NARROW_CUT.diameters)
    : material.stepdown;
  return Math.min(diameters * tool.diameter, tool.fluteLength ?? Infinity);
}

/** A contour may have to cut a slot, unless the stock is known to be near the walls. */
function isNarrowCut(stated: StatedOperation, { operations, stock }: DefaultsContext): boolean {
  if (stated.type !== 'contour') return stated.type === 'adaptive';
  const earlier = operations.slice(0, operations.indexOf(stated));
  const isRoughed = earlier.some(
    (other) => (other.type === 'rough' || other.type === 'adaptive') && covers(other, stated),
  );
  return isRoughed || (stock !== undefined && 'skin' in stock);
}

/** Of a bull end mill, no less than a quarter of its diameter. */
function flatDiameter(tool: Tool): number {
  const corner = tool.type === 'bull' ? tool.cornerRadius : 0;
  return Math.max(tool.diameter - 2 * corner, tool.diameter / 4);
}

/** A raster and a waterline that finish the same surface share it. Either alone takes all of it. */
function slopeOf(stated: StatedOperation, { operations }: DefaultsContext): SlopeRange {
  if (stated.slope) return stated.slope;
  const isRaster = stated.type === 'raster';
  const partner = operations.find(
    (other) =>
      other.type === (isRaster ? 'waterline' : 'raster') &&
      (other.leave ?? 0) === (stated.leave ?? 0) &&
      covers(other, stated),
  );
  if (!partner) return [0, 90];
  const { border, overlap } = SHARED_SLOPE;
  if (isRaster) {
    const [least, most] = partner.slope ?? [border - overlap, 90];
    return [0, most < 90 ? 90 : Math.min(least + overlap, 90)];
  }
  const [least, most] = partner.slope ?? [0, border];
  return [least > 0 ? 0 : Math.max(most - overlap, 0), 90];
}

/** Whether one operation is sure to work everywhere that another does. */
function covers(wider: StatedOperation, narrower: StatedOperation): boolean {
  return (['boundary', 'heights', 'features'] as const).every(
    (limit) => wider[limit] === undefined || isDeepStrictEqual(wider[limit], narrower[limit]),
  );
}
