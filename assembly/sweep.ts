// The convex volume that the cutter passes through on a straight move of its tip.
//
// Seen from above, a short move covers almost the same disc as its neighbours on the path. But over each point only
// the move that comes lowest matters, and that is the one on which the cutter stops sinking towards the point. Such
// points lie in a strip across the move, little longer than the move itself: its own strip. What is behind the strip
// is left to the move before, and what is ahead of it to the next.

import { greater, lesser } from './compare.ts';
import * as cutter from './cutter.ts';
import { packNormal, UP } from './packed-normal.ts';

/** mm. A move that covers less than this from above is a plunge. */
const LEAST_RUN = 1e-12;
/** mm. With less rise than this, the direction of a move says nothing about a normal. */
const LEAST_RISE = 1e-6;
/** mm. Neighbours' own strips overlap by this much, so that rounding leaves no gap between them. */
const OVERLAP = 1e-6;

export let fromX: f64 = 0;
export let fromY: f64 = 0;
export let fromZ: f64 = 0;
export let stepX: f64 = 0;
export let stepY: f64 = 0;
export let stepZ: f64 = 0;
export let minX: f64 = 0;
export let minY: f64 = 0;
export let minZ: f64 = 0;
export let maxX: f64 = 0;
export let maxY: f64 = 0;
/** Upwards the volume has no end; this is the highest tip. */
export let maxZ: f64 = 0;
/** The length and the unit vector of the move, seen from above. */
export let run: f64 = 0;
export let headingX: f64 = 0;
export let headingY: f64 = 0;
/** The tangent and the sine of its angle from level; 0 for a plunge. */
export let slope: f64 = 0;
export let climb: f64 = 0;
/** The own strip, in mm along the heading from the start. With no neighbours it is the whole volume. */
export let ownStart: f64 = 0;
export let ownEnd: f64 = 0;
/**
 * On a slope a flat end makes the strip long. But if the slope goes on beyond the move's lower end, the neighbour
 * there comes lower under all that the flat covers at that end, and only a crescent is left.
 */
export let isCrescent = false;

export function place(startX: f64, startY: f64, startZ: f64, endX: f64, endY: f64, endZ: f64): void {
  const radius = cutter.radius;
  fromX = startX;
  fromY = startY;
  fromZ = startZ;
  stepX = endX - startX;
  stepY = endY - startY;
  stepZ = endZ - startZ;
  minX = lesser(startX, endX) - radius;
  minY = lesser(startY, endY) - radius;
  minZ = lesser(startZ, endZ);
  maxX = greater(startX, endX) + radius;
  maxY = greater(startY, endY) + radius;
  maxZ = greater(startZ, endZ);
  const length = sqrt(stepX * stepX + stepY * stepY);
  const plunges = length < LEAST_RUN;
  run = plunges ? 0 : length;
  headingX = plunges ? 1 : stepX / length;
  headingY = plunges ? 0 : stepY / length;
  slope = plunges ? 0 : stepZ / length;
  climb = slope / sqrt(1 + slope * slope);
  isCrescent = false;
  ownStart = -radius - OVERLAP;
  ownEnd = length + radius + OVERLAP;
}

/** For when another move of this cutter ends where this one starts. `rise` is that move's, if it is known. */
export function leaveStartToPrevious(rise: f64 = 0): void {
  if (run > 0) ownStart = (slope < 0 ? -contactReach() : 0) - OVERLAP;
  if (slope > 0) isCrescent = rise > 0;
}

/** For when the next move goes on from this one's end, by these steps. */
export function leaveEndToNext(nextX: f64, nextY: f64, nextZ: f64): void {
  if (slope < 0) isCrescent = nextZ < 0;
  if (run === 0 || nextX * headingX + nextY * headingY <= 0) return;
  // The next move leaves all that is behind its start to this one, which on a bend includes a wedge.
  const bend = abs(nextX * headingY - nextY * headingX) / sqrt(nextX * nextX + nextY * nextY);
  ownEnd = run + greater(cutter.radius * bend, slope > 0 ? contactReach() : 0) + OVERLAP;
}

/**
 * The packed normal of the face that is left at a point of the volume's surface. The cutter passed it at `time`,
 * with its axis `inX`, `inY` away and its tip `height` below.
 */
export function faceNormal(inX: f64, inY: f64, height: f64, time: f64): i32 {
  if (cutter.isBall) return packNormal(inX, inY, greater(cutter.radius - height, 0));
  const distance = sqrt(inX * inX + inY * inY);
  if (distance === 0) return UP;

  // A sharp rim has no normal of its own, but the face that it sweeps lies along the move.
  const rise = abs(stepZ);
  if (cutter.hasRim && time > 0 && time < 1 && rise > LEAST_RISE) {
    return packNormal(inX * rise, inY * rise, abs(inX * stepX + inY * stepY));
  }
  const incline: f64 =
    height >= cutter.shoulderHeight ? 1 : cutter.inclineAt(lesser(distance, cutter.radius));
  return packNormal(inX * incline, inY * incline, distance * sqrt(1 - incline * incline));
}

/** On a slope the cutter touches what it leaves uphill of its axis, by no more than this. */
function contactReach(): f64 {
  const onFlank = cutter.radius * lesser(abs(slope) / cutter.flankSlope, 1);
  return greater(cutter.contactRadius(abs(climb)), onFlank);
}
