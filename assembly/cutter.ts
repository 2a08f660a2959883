// The cutter in use. src/cutter/cutter.ts explains its profile.

import { greater, lesser } from './compare.ts';

export let radius: f64 = 0;
export let flatRadius: f64 = 0;
export let cornerRadius: f64 = 0;
export let flankSlope: f64 = 0;
export let cornerEndRadius: f64 = 0;
export let cornerEndHeight: f64 = 0;
export let shoulderHeight: f64 = 0;
export let isBall = false;
/** A sharp edge between its underside and its side. */
export let hasRim = false;
let flankSine: f64 = 0;

export function useCutter(
  outer: f64,
  flat: f64,
  corner: f64,
  slope: f64,
  sine: f64,
  endRadius: f64,
  endHeight: f64,
  shoulder: f64,
): void {
  radius = outer;
  flatRadius = flat;
  cornerRadius = corner;
  flankSlope = slope;
  flankSine = sine;
  cornerEndRadius = endRadius;
  cornerEndHeight = endHeight;
  shoulderHeight = shoulder;
  isBall = corner === outer && flat === 0 && endRadius === outer;
  hasRim = corner === 0 || endRadius < outer;
}

/** Of the profile above the tip, at a distance from the axis no greater than the radius. */
export function heightAt(distance: f64): f64 {
  if (distance <= flatRadius) return 0;
  if (distance <= cornerEndRadius) return cornerRadius - halfChord(cornerRadius, distance - flatRadius);
  if (distance >= radius) return shoulderHeight;
  return cornerEndHeight + (distance - cornerEndRadius) * flankSlope;
}

/** Of the section at a height of zero or more above the tip. */
export function radiusAt(height: f64): f64 {
  if (height >= shoulderHeight) return radius;
  if (height >= cornerEndHeight) return cornerEndRadius + (height - cornerEndHeight) / flankSlope;
  return flatRadius + sqrt(greater(0, height * (2 * cornerRadius - height)));
}

/** The sine of the profile's angle from level, at a distance from the axis. */
export function inclineAt(distance: f64): f64 {
  if (distance <= flatRadius) return 0;
  if (distance > cornerEndRadius) return flankSine;
  return lesser(1, (distance - flatRadius) / cornerRadius);
}

/** How far from the axis it touches a plane whose angle from level has this sine. */
export function contactRadius(incline: f64): f64 {
  return incline > flankSine ? radius : lesser(flatRadius + cornerRadius * incline, radius);
}

/** Of a circle, on a line that passes `aside` from its centre. */
export function halfChord(circleRadius: f64, aside: f64): f64 {
  return sqrt(greater(0, (circleRadius - aside) * (circleRadius + aside)));
}
