// A test without roots that shows most points to lie under the sweep, and so spares them the exact solution. Looking
// along the move, every cutter lies within a box with rounded corners. For a ball that is its own circle.

import { lesser } from './compare.ts';
import { cornerRadius, radius } from './cutter.ts';
import { LEAST_CUT } from './ray-grid.ts';
import { climb, fromX, fromY, fromZ, headingX, headingY, minZ, slope } from './sweep.ts';

/** mm from the move's line, level: `headingY` x - `headingX` y + `aside`. */
let aside: f64 = 0;
/** Likewise, mm below the centres of the box's corners, square to the move. */
let belowX: f64 = 0;
let belowY: f64 = 0;
let belowZ: f64 = 0;
let below: f64 = 0;
/** Half the distance between those centres. */
let flat: f64 = 0;
let cornerSquared: f64 = 0;

/** To be called whenever the sweep has changed. */
export function follow(): void {
  const corner = lesser(cornerRadius, radius);
  const cosine = 1 / sqrt(1 + slope * slope);
  const centre = (climb === 0 ? minZ : fromZ) + corner;
  flat = radius - corner;
  cornerSquared = corner * corner;
  aside = headingX * fromY - headingY * fromX;
  belowX = climb * headingX;
  belowY = climb * headingY;
  belowZ = -cosine;
  below = cosine * centre - belowX * fromX - belowY * fromY - flat * abs(climb);
  // A floor that the cutter only skims is passed over too.
  below += (cosine * LEAST_CUT) / 2;
}

/** False says only that it is not known. */
export function passesOver(x: f64, y: f64, z: f64): bool {
  const outwards = abs(headingY * x - headingX * y + aside) - flat;
  const downwards = belowX * x + belowY * y + belowZ * z + below;
  // Twice their positive parts, without a branch.
  const out = outwards + abs(outwards);
  const down = downwards + abs(downwards);
  return out * out + down * down > 4 * cornerSquared;
}
