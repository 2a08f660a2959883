import type { Box } from '../geometry/box.ts';
import type { Units } from '../geometry/units.ts';
import { type Field, measuresIn, readAs, section } from './fields.ts';
import { partSchema, uncheckedPartKeys } from './part-schema.ts';
import type { PartPlacement } from './setup.ts';
import { boxSchema } from './stock-schema.ts';

export type StatedFixture = { box: Box } | { mesh: PartPlacement };

/** A box, or a mesh file with the keys of a part. */
export function fixtureSchema(units: Units): Field<StatedFixture> {
  return section({ box: boxSchema(measuresIn(units)).optional(), ...uncheckedPartKeys(units) })
    .refine((keys) => 'box' in keys !== 'file' in keys, { error: 'needs either a box or a file' })
    .transform(({ box, ...placement }, context): StatedFixture => {
      if (box) {
        const [misplaced] = Object.keys(placement);
        if (misplaced)
          context.addIssue({ code: 'custom', path: [misplaced], message: 'goes with a file, not a box' });
        return { box };
      }
      return { mesh: readAs(partSchema(units), placement, context) };
    });
}
