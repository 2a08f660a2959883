// Where an upright ray enters the sweep. src/stock/sweep.ts is the reference.

import { lesser } from './compare.ts';
import * as cutter from './cutter.ts';
import { lineContact } from './line-contact.ts';
import { packNormal, UP } from './packed-normal.ts';
import { climb, faceNormal, fromX, fromY, fromZ, headingX, headingY, minZ, run, slope } from './sweep.ts';

/** The height of the underside that `findBottom` last found. */
export let bottom: f64 = 0;
/** Where that was, seen from above: mm to the left of the path, and along it from the start. */
export let left: f64 = 0;
let along: f64 = 0;
/** How far, seen from above, the cutter had come when it passed there. */
let travelled: f64 = 0;

/** Whether the sweep has an underside here that is below `ceiling`. If so, `bottom` is its height. */
export function findBottom(x: f64, y: f64, ceiling: f64): bool {
  along = (x - fromX) * headingX + (y - fromY) * headingY;
  left = (y - fromY) * headingX - (x - fromX) * headingY;
  if (slope !== 0 && cutter.isBall) return solveBall() && bottom < ceiling;
  if (!solveLevel() || bottom >= ceiling) return false;
  if (slope !== 0) solveSloping();
  return bottom < ceiling;
}

/** The packed normal of the face that is left where `findBottom` last found the underside. */
export function bottomNormal(): i32 {
  const inX = headingX * (travelled - along) + headingY * left;
  const inY = headingY * (travelled - along) - headingX * left;
  if (cutter.isBall) {
    const tip = run > 0 ? fromZ + slope * travelled : minZ;
    return packNormal(inX, inY, tip + cutter.radius - bottom);
  }
  if (slope === 0 && bottom === minZ) return UP;
  // On a flat cutter the underside is as high as the side begins, and must not be taken for it.
  return faceNormal(inX, inY, -Infinity, run > 0 ? travelled / run : 0);
}

/** As if the whole move were as low as its lowest point. */
function solveLevel(): bool {
  travelled = onPath(along);
  const nearestSquared = left * left + (along - travelled) * (along - travelled);
  if (nearestSquared >= cutter.radius * cutter.radius) return false;
  const isUnderFlat = nearestSquared <= cutter.flatRadius * cutter.flatRadius;
  bottom = minZ + (isUnderFlat ? 0 : cutter.heightAt(sqrt(nearestSquared)));
  return true;
}

function solveBall(): bool {
  const radius = cutter.radius;
  const sectionSquared = radius * radius - left * left;
  if (sectionSquared <= 0) return false;
  travelled = onPath(along - sqrt(sectionSquared) * climb);
  const dropSquared = sectionSquared - (along - travelled) * (along - travelled);
  if (dropSquared <= 0) return false;
  bottom = fromZ + slope * travelled + radius - sqrt(dropSquared);
  return true;
}

function solveSloping(): void {
  const radius = cutter.radius;
  const isFlat = cutter.flatRadius === radius;
  const contact = isFlat
    ? copysign(sqrt(radius * radius - left * left), -slope)
    : lineContact(abs(left), -slope);
  travelled = onPath(along + contact);
  const ahead = travelled - along;
  const height: f64 = isFlat ? 0 : cutter.heightAt(sqrt(left * left + ahead * ahead));
  bottom = fromZ + slope * travelled + height;
}

function onPath(distance: f64): f64 {
  return distance < 0 ? 0 : lesser(distance, run);
}
