// Where the cutter first touches an endless line. src/cutter/line-contact.ts explains it, and is the reference.

import { lesser } from './compare.ts';
import { cornerEndRadius, cornerRadius, flankSlope, flatRadius, halfChord, radius } from './cutter.ts';

const SETTLED = 1e-11;
const MAX_STEPS = 80;

/** For a `slope` that is not zero. */
export function lineContact(aside: f64, slope: f64): f64 {
  const uphill = uphillContact(aside, abs(slope));
  return slope > 0 ? uphill : -uphill;
}

function uphillContact(aside: f64, slope: f64): f64 {
  if (cornerEndRadius < radius) {
    const atRim = halfChord(radius, aside);
    if (slope >= flankSlope) return atRim;
    const onFlank = (aside * slope) / sqrt((flankSlope - slope) * (flankSlope + slope));
    if (onFlank * onFlank + aside * aside >= cornerEndRadius * cornerEndRadius) return lesser(onFlank, atRim);
  }
  const atCornerEnd = halfChord(cornerEndRadius, aside);
  if (cornerRadius === 0) return atCornerEnd;
  if (flatRadius > 0) return torusContact(aside, slope, atCornerEnd);
  return lesser((halfChord(cornerRadius, aside) * slope) / sqrt(1 + slope * slope), atCornerEnd);
}

function torusContact(aside: f64, slope: f64, furthest: f64): f64 {
  let low = halfChord(flatRadius, aside);
  let high = furthest;
  let along = low + ((high - low) * slope) / sqrt(1 + slope * slope);
  for (let step = 0; step < MAX_STEPS && high - low > SETTLED; step++) {
    const distance = sqrt(aside * aside + along * along);
    const cosine = along / distance;
    const root = sqrt(slope * slope + cosine * cosine);
    const onCorner = distance - flatRadius;
    const residual = onCorner * root - slope * cornerRadius;
    if (residual > 0) high = along;
    else low = along;
    const derivative = cosine * (root + (onCorner * (1 - cosine * cosine)) / (distance * root));
    const next = along - residual / derivative;
    if (abs(next - along) < SETTLED) return next;
    along = next > low && next < high ? next : (low + high) / 2;
  }
  return along;
}
