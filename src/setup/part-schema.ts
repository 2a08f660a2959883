import { z } from 'zod';
import type { Units } from '../geometry/units.ts';
import { scale, type Vec3 } from '../geometry/vector.ts';
import { PART_UNIT_ALIASES, statesUnit, unitScale } from '../mesh/mesh-format.ts';
import {
  between,
  choice,
  type Field,
  measuresIn,
  path,
  perAxis,
  section,
  triple,
  writtenAs,
} from './fields.ts';
import type { PartPlacement } from './setup.ts';

type PartKeys = z.ZodObject<{
  file: Field<string>;
  units: z.ZodOptional<Field<Units | 'cm' | 'm'>>;
  scale: z.ZodOptional<Field<Vec3>>;
  rotate: Field<Vec3>;
  translate: Field<Vec3>;
}>;

/** A part's keys, for a section that may hold something else. They are checked once it is known to hold a part. */
export function uncheckedPartKeys(setupUnits: Units): Record<string, z.ZodOptional> {
  const fields = Object.entries(partKeys(setupUnits).shape);
  return Object.fromEntries(
    fields.map(([key, field]) => [key, writtenAs(z.unknown(), () => field).optional()]),
  );
}

/** A mesh file and how it is placed. `file` is still as the setup has it. */
export function partSchema(setupUnits: Units): Field<PartPlacement> {
  return partKeys(setupUnits).transform(({ units, scale: factors, ...part }) => ({
    ...part,
    scale: scale(factors ?? [1, 1, 1], unitScale(part.file, units ?? setupUnits)),
    ...(!units && !factors && !statesUnit(part.file) && { assumedUnits: setupUnits }),
  }));
}

function partKeys(setupUnits: Units): PartKeys {
  const factor = between(-1e6, 1e6).refine((value) => Math.abs(value) >= 1e-6, {
    error: 'must not be 0, or below a millionth',
  });
  return section({
    file: path,
    units: choice(['mm', 'cm', 'm', 'inch'], { aliases: PART_UNIT_ALIASES }).optional(),
    scale: perAxis(factor).optional(),
    rotate: triple(between(-360, 360)).default([0, 0, 0]),
    translate: triple(measuresIn(setupUnits).coordinate).default([0, 0, 0]),
  });
}
