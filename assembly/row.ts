// A line of the lattice along X or Y, seen from above, and the part of the sweep that comes within reach of it.

import { greater, lesser } from './compare.ts';
import { heightAt, radius } from './cutter.ts';
import { nodeFrom, originX, originY, pitchX, pitchY } from './lattice.ts';
import * as sweep from './sweep.ts';

/** A strip that is this nearly square to a row bounds nothing along it. */
const LEAST_HEADING = 1e-9;
/** mm. A move that comes no further across the rows runs along them. */
const LEAST_ADVANCE = f64.EPSILON * f64.EPSILON;

/** The axis that the rows run along. */
export let axis = 0;
/** The move's start and step, along the rows and across them. */
export let fromAlong: f64 = 0;
export let fromAcross: f64 = 0;
export let stepAlong: f64 = 0;
export let stepAcross: f64 = 0;
/** The rows that the sweep's own strip meets. */
export let firstIndex = 0;
export let stopIndex = 0;

/** Of the present row, and its distance from the move's start. */
export let coordinate: f64 = 0;
export let aside: f64 = 0;
/** Between these coordinates along it the cutter's axis is within reach, and no nearer than `gap`. */
export let first: f64 = 0;
export let last: f64 = 0;
let gap: f64 = 0;
/** The sweep's own strip covers no more of it than this. */
export let low: f64 = 0;
export let high: f64 = 0;
/** The tip comes no lower while it is within reach. */
export let lowestTip: f64 = 0;

let origin: f64 = 0;
let pitch: f64 = 0;
let perAdvance: f64 = 0;
/** The strip's edges on the row through the move's start, and how they shift for each mm across. */
let stripLow: f64 = 0;
let stripHigh: f64 = 0;
let stripShift: f64 = 0;

/** To be called whenever the sweep has changed. */
export function follow(along: i32): void {
  const isAlongX = along === 0;
  axis = along;
  origin = isAlongX ? originY : originX;
  pitch = isAlongX ? pitchY : pitchX;
  fromAlong = isAlongX ? sweep.fromX : sweep.fromY;
  fromAcross = isAlongX ? sweep.fromY : sweep.fromX;
  stepAlong = isAlongX ? sweep.stepX : sweep.stepY;
  stepAcross = isAlongX ? sweep.stepY : sweep.stepX;
  perAdvance = abs(stepAcross) < LEAST_ADVANCE ? 0 : 1 / stepAcross;

  const forwards = isAlongX ? sweep.headingX : sweep.headingY;
  const sideways = isAlongX ? sweep.headingY : sweep.headingX;
  const start = sweep.ownStart;
  const end = sweep.ownEnd;
  const spread = radius * abs(forwards);
  const near = fromAcross + sideways * (sideways > 0 ? start : end) - spread;
  const far = fromAcross + sideways * (sideways > 0 ? end : start) + spread;
  firstIndex = nodeFrom(1 - along, greater(near, isAlongX ? sweep.minY : sweep.minX));
  stopIndex = nodeFrom(1 - along, lesser(far, isAlongX ? sweep.maxY : sweep.maxX));

  const isBounded = abs(forwards) > LEAST_HEADING;
  stripLow = isBounded ? fromAlong + (forwards > 0 ? start : end) / forwards : -Infinity;
  stripHigh = isBounded ? fromAlong + (forwards > 0 ? end : start) / forwards : Infinity;
  stripShift = isBounded ? -sideways / forwards : 0;
}

export function moveTo(index: i32): void {
  coordinate = origin + index * pitch;
  aside = coordinate - fromAcross;
  let early: f64 = 0;
  let late: f64 = 1;
  let nearestAside = aside;
  if (perAdvance !== 0) {
    const nearest = aside * perAdvance;
    const spread = radius * abs(perAdvance);
    if (nearest - spread > 0) early = nearest - spread;
    if (nearest + spread < 1) late = nearest + spread;
    if (nearest > 0) nearestAside = nearest < 1 ? 0 : aside - stepAcross;
  }
  first = fromAlong + stepAlong * (stepAlong > 0 ? early : late);
  last = fromAlong + stepAlong * (stepAlong > 0 ? late : early);
  gap = abs(nearestAside);
  lowestTip = sweep.fromZ + sweep.stepZ * (sweep.stepZ > 0 ? early : late);

  const reach = reachOf(radius);
  low = greater(stripLow + aside * stripShift, first - reach);
  high = lesser(stripHigh + aside * stripShift, last + reach);
}

/** The cutter comes no lower over the row. */
export function lowest(): f64 {
  return lowestTip + heightAt(gap);
}

/** The longest half chord that a circle about the cutter's axis has on the row. */
export function reachOf(circleRadius: f64): f64 {
  return circleRadius > gap ? sqrt(circleRadius * circleRadius - gap * gap) : 0;
}
