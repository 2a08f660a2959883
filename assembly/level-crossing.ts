// Where a level ray in the present row enters and leaves the sweep.
//
// At time t the cutter covers a chord of the ray: its centre's coordinate, plus or minus √(ρ² − w²), where ρ
// is its radius at the ray's height and w the ray's distance from its axis. The crossing is the union of
// these chords. While the ray meets the cylinder, a flank or a ball, ρ² − w² is quadratic in t, and the
// extremes lie at the ends of that stretch or at the roots of a quadratic. On a torus they are found by
// halving, as the chord's reach is concave in t.

import { greater, lesser } from './compare.ts';
import * as cutter from './cutter.ts';
import { NO_NORMAL } from './packed-normal.ts';
import { aside, axis, fromAlong, stepAcross, stepAlong } from './row.ts';
import { faceNormal, fromZ, stepZ } from './sweep.ts';

/** mm². A squared half chord this far below zero is a graze that rounding has turned into a miss. */
const GRAZE = 1e-12;
const TORUS_HALVINGS = 36;
/** mm. Halving stops early once no more than this can be gained. */
const SETTLED = 1e-10;

export let low: f64 = 0;
export let high: f64 = 0;
/** When, from 0 to 1, the cutter passed each end. */
let lowTime: f64 = 0;
let highTime: f64 = 0;
let knownLowNormal = NO_NORMAL;
let knownHighNormal = NO_NORMAL;
/** Of the ray above the tip, at time 0. */
let height: f64 = 0;
/** The stretch of time that is being solved. */
let early: f64 = 0;
let late: f64 = 0;

/** Whether the ray at this height crosses the sweep. */
export function solve(z: f64): bool {
  height = z - fromZ;
  low = Infinity;
  high = -Infinity;
  knownLowNormal = NO_NORMAL;
  knownHighNormal = NO_NORMAL;
  if (stepZ === 0) {
    early = 0;
    late = 1;
    if (height > 0) solveCone(cutter.radiusAt(height), 0);
    return low < high;
  }

  if (passesBetween(cutter.shoulderHeight, Infinity)) solveCone(cutter.radius, 0);
  if (passesBetween(cutter.cornerEndHeight, cutter.shoulderHeight)) {
    const radius = cutter.cornerEndRadius + (height - cutter.cornerEndHeight) / cutter.flankSlope;
    solveCone(radius, -stepZ / cutter.flankSlope);
  }
  if (passesBetween(0, cutter.cornerEndHeight)) {
    const corner = cutter.cornerRadius;
    if (cutter.flatRadius > 0) solveTorus();
    else solveQuadric(-stepZ * stepZ, 2 * stepZ * (height - corner), height * (2 * corner - height));
  }
  return low < high;
}

/** Normals are costly, and are asked for only where a face is left. */
export function lowNormal(): i32 {
  if (knownLowNormal === NO_NORMAL) knownLowNormal = normalAt(low, lowTime);
  return knownLowNormal;
}

export function highNormal(): i32 {
  if (knownHighNormal === NO_NORMAL) knownHighNormal = normalAt(high, highTime);
  return knownHighNormal;
}

function normalAt(depth: f64, time: f64): i32 {
  const along = fromAlong + stepAlong * time - depth;
  const across = stepAcross * time - aside;
  return faceNormal(axis === 0 ? along : across, axis === 0 ? across : along, height - stepZ * time, time);
}

/** Sets the stretch of time in which the ray is between two heights above the tip, if there is one. */
function passesBetween(lower: f64, upper: f64): bool {
  const rises = stepZ > 0;
  const atEnd = height - stepZ;
  const isPast = rises ? height <= lower || atEnd >= upper : height >= upper || atEnd <= lower;
  if (isPast || lower >= upper) return false;
  early = greater((height - (rises ? upper : lower)) / stepZ, 0);
  late = lesser((height - (rises ? lower : upper)) / stepZ, 1);
  return early < late;
}

/** For ρ = radius + growth · t. */
function solveCone(radius: f64, growth: f64): void {
  solveQuadric(growth * growth, 2 * radius * growth, radius * radius);
}

/** For ρ² = square · t² + linear · t + constant. */
function solveQuadric(square: f64, linear: f64, constant: f64): void {
  const a = square - stepAcross * stepAcross;
  const b = linear + 2 * aside * stepAcross;
  const c = constant - aside * aside;
  include(early, (a * early + b) * early + c);
  include(late, (a * late + b) * late + c);

  const advanceSquared = stepAlong * stepAlong;
  const lead = a - advanceSquared;
  const discriminant = lead * advanceSquared * (4 * a * c - b * b);
  if (discriminant < 0) return;
  const root = sqrt(discriminant);
  // This form of the roots stays exact when the leading term vanishes.
  const pivot = -(b * lead + (b * lead < 0 ? -root : root)) / 2;
  const one = pivot / (a * lead);
  const other = ((b * b) / 4 - advanceSquared * c) / pivot;
  if (one > early && one < late) include(one, (a * one + b) * one + c);
  if (other > early && other < late) include(other, (a * other + b) * other + c);
}

function solveTorus(): void {
  for (let side: f64 = -1; side <= 1; side += 2) {
    let before = early;
    let after = late;
    if (!(reachRate(before, side) > 0) || reachRate(after, side) > 0) continue;
    for (let halving = 0; halving < TORUS_HALVINGS; halving++) {
      const middle = (before + after) / 2;
      const rate = reachRate(middle, side);
      // A concave function lies under its tangent.
      if (abs(rate) * (after - before) < SETTLED) break;
      if (rate > 0) before = middle;
      else after = middle;
    }
  }
}

/** Includes the torus's chord at a time, and tells how fast it then reaches further to one side. */
function reachRate(time: f64, side: f64): f64 {
  const above = height - stepZ * time;
  const onCorner = sqrt(greater(above * (2 * cutter.cornerRadius - above), 0));
  const radius = cutter.flatRadius + onCorner;
  const growth = (stepZ * (above - cutter.cornerRadius)) / onCorner;
  const away = aside - stepAcross * time;
  const halfChordSquared = radius * radius - away * away;
  include(time, halfChordSquared);
  if (halfChordSquared <= 0) return growth + Math.sign(away) * stepAcross > 0 ? Infinity : -Infinity;
  return side * stepAlong + (radius * growth + away * stepAcross) / sqrt(halfChordSquared);
}

function include(time: f64, halfChordSquared: f64): void {
  if (halfChordSquared < -GRAZE) return;
  const halfChord: f64 = halfChordSquared > 0 ? sqrt(halfChordSquared) : 0;
  const centre = fromAlong + stepAlong * time;
  if (centre - halfChord < low) {
    low = centre - halfChord;
    lowTime = time;
  }
  if (centre + halfChord > high) {
    high = centre + halfChord;
    highTime = time;
  }
}
