import { z } from 'zod';
import { tapDrillDiameter } from '../cutter/tap-drill.ts';
import type { Tool } from '../cutter/tool.ts';
import { between, byType, type Field, flag, type Measures, section, wholeBetween } from './fields.ts';

export const toolNumber = wholeBetween(1, 9999);

const includedAngle = between(0.1, 179);

function hasNarrowerTip(tool: { diameter: number; tipDiameter?: number }): boolean {
  return (tool.tipDiameter ?? 0) < tool.diameter;
}

const TIP_TOO_WIDE = { path: ['tipDiameter'], error: 'must be less than the diameter' };

/** A tool whose corner or taper is not stated is taken as the plain shape around it, which cannot gouge. */
export function toolSchema({ size, distance }: Measures): Field<Tool> {
  const body = {
    number: toolNumber,
    type: z.string(),
    name: z.string().optional(),
    diameter: size,
    flutes: wholeBetween(1, 100).optional(),
    fluteLength: size.optional(),
    shankDiameter: size.optional(),
    stickout: size.optional(),
    holderDiameter: size.optional(),
    leftHand: flag.optional(),
  };
  const plain = section(body);
  const pointed = (angle: number) =>
    section({ ...body, angle: includedAngle.default(angle), tipDiameter: distance.optional() }).refine(
      hasNarrowerTip,
      TIP_TOO_WIDE,
    );
  const bull = section({ ...body, cornerRadius: distance.default(0) }).refine(
    (tool) => tool.cornerRadius <= tool.diameter / 2,
    { path: ['cornerRadius'], error: 'must be at most half the diameter' },
  );
  const taperedBall = section({ ...body, angle: includedAngle.optional(), tipDiameter: size.optional() })
    .refine(hasNarrowerTip, TIP_TOO_WIDE)
    .refine((tool) => (tool.angle === undefined) === (tool.tipDiameter === undefined), {
      path: ['type'],
      error: 'taperedBall needs both its angle and its tipDiameter',
    });
  const tap = section({ ...body, pitch: size.optional(), drillDiameter: size.optional() })
    .refine((tool) => (tool.pitch ?? 0) < tool.diameter / 2, {
      path: ['pitch'],
      error: 'must be less than half the diameter; it is the length of one turn, not threads per inch',
    })
    .refine((tool) => (tool.drillDiameter ?? 0) < tool.diameter, {
      path: ['drillDiameter'],
      error: "must be less than the diameter, which is the thread's",
    });

  const shapes = {
    flat: plain,
    ball: plain,
    bull,
    cone: pointed(90),
    taperedBall,
    drill: pointed(118),
    reamer: plain,
    tap,
    probe: plain,
  };
  return byType(shapes).transform((tool): Tool => {
    if (tool.type === 'tap') {
      return { ...tool, drillDiameter: tool.drillDiameter ?? tapDrillDiameter(tool.diameter, tool.pitch) };
    }
    if (tool.type === 'bull' && tool.cornerRadius === 0) {
      const { cornerRadius: _none, ...flat } = tool;
      return { ...flat, type: 'flat' };
    }
    if (tool.type !== 'taperedBall') return tool;
    const { angle, tipDiameter, ...rest } = tool;
    return angle && tipDiameter ? { ...rest, angle, tipDiameter } : { ...rest, type: 'ball' };
  });
}
