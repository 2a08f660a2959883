import type { Cutter } from '../cutter/cutter.ts';
import { lineContact } from '../cutter/line-contact.ts';
import { clamp, type Vec3 } from '../geometry/vector.ts';

/** mm. A move that covers less than this from above is a plunge. */
const LEAST_RUN = 1e-12;
/** mm. Neighbours' shares overlap by this much, so that rounding leaves no gap between them. */
const OVERLAP = 1e-6;

const ORIGIN: Vec3 = [0, 0, 0];
const ENDS = new Float64Array(6);

type Triple = [number, number, number];

/**
 * The convex volume that a cutter passes through on a straight move of its tip.
 * It answers for single points and for the light models; assembly/ has its twin, which cuts the stock itself.
 *
 * A move that goes on from another leaves to that one all that is behind its own start, where it comes no lower.
 */
export class Sweep {
  cutter: Cutter;
  // Fields begin as fractions, or V8 would lay them out for whole numbers and later compile all their users again.
  readonly from: Triple = [0.5, 0.5, 0.5];
  readonly step: Triple = [0.5, 0.5, 0.5];
  readonly min: Triple = [0.5, 0.5, 0.5];
  /** Upwards the volume has no end; this has the highest tip. */
  readonly max: Triple = [0.5, 0.5, 0.5];
  /** The unit vector of the move, seen from above. */
  readonly heading: [number, number] = [0.5, 0.5];
  /** The tangent and the sine of its angle from level; 0 for a plunge. */
  slope = 0.5;
  climb = 0.5;
  /** mm along the heading from the start: what is behind this is left to the move before. */
  ownStart = 0.5;
  /** Whether the cutter's place at the start is left to a move before. */
  hasPrevious = false;
  /** The height of the underside that `findBottom` last found. */
  bottom = 0.5;
  /** Where that was, seen from above: mm to the left of the path, and along it from the start. */
  left = 0.5;
  private along = 0.5;
  private ceiling = 0.5;
  private isBall = false;
  private radius = 0.5;
  private run = 0.5;

  constructor(cutter: Cutter, from: Vec3 = ORIGIN, to: Vec3 = ORIGIN) {
    this.cutter = cutter;
    this.placeBetween(cutter, from, to);
  }

  /** Becomes another move. */
  placeBetween(cutter: Cutter, from: Vec3, to: Vec3): void {
    for (let axis = 0; axis < 3; axis++) {
      ENDS[axis] = from[axis];
      ENDS[3 + axis] = to[axis];
    }
    this.place(cutter, ENDS, 0);
  }

  /** The same for a move whose start and end are the six numbers from `at` on. */
  place(cutter: Cutter, ends: Float64Array, at: number): void {
    const { from, step, min, max, heading } = this;
    const { radius } = cutter;
    for (let axis = 0; axis < 3; axis++) {
      const start = ends[at + axis];
      const end = ends[at + 3 + axis];
      const reach = axis < 2 ? radius : 0;
      from[axis] = start;
      step[axis] = end - start;
      min[axis] = Math.min(start, end) - reach;
      max[axis] = Math.max(start, end) + reach;
    }
    const run = Math.sqrt(step[0] * step[0] + step[1] * step[1]);
    const plunges = run < LEAST_RUN;
    this.cutter = cutter;
    this.radius = radius;
    this.isBall =
      cutter.cornerRadius === radius && cutter.flatRadius === 0 && cutter.cornerEndRadius === radius;
    this.run = plunges ? 0 : run;
    heading[0] = plunges ? 1 : step[0] / run;
    heading[1] = plunges ? 0 : step[1] / run;
    this.slope = plunges ? 0 : step[2] / run;
    this.climb = this.slope / Math.sqrt(1 + this.slope * this.slope);
    this.hasPrevious = false;
    this.ownStart = -radius - OVERLAP;
  }

  /** For when another move of this cutter ends where this one starts. */
  leaveStartToPrevious(): void {
    this.hasPrevious = true;
    if (this.run > 0) this.ownStart = (this.slope < 0 ? -this.contactReach() : 0) - OVERLAP;
  }

  /** Seen from above, an X beyond which the volume does not reach on the line at `y`: to the left, -1, or the right. */
  edgeOnRow(y: number, side: -1 | 1): number {
    const { from, heading, radius } = this;
    const bound = side < 0 ? this.min[0] : this.max[0];
    if (heading[1] === 0) return bound;
    const onFlank =
      from[0] + ((y - from[1]) * heading[0]) / heading[1] + (side * radius) / Math.abs(heading[1]);
    return side < 0 ? Math.max(bound, onFlank) : Math.min(bound, onFlank);
  }

  /** Whether the volume has an underside here that is below `ceiling`. If so, `bottom` is its height. */
  findBottom(x: number, y: number, ceiling: number): boolean {
    const { from, heading } = this;
    // Numbers that are passed to a method too large to inline would each be boxed.
    this.along = (x - from[0]) * heading[0] + (y - from[1]) * heading[1];
    this.left = (y - from[1]) * heading[0] - (x - from[0]) * heading[1];
    this.ceiling = ceiling;
    return this.solveBottom();
  }

  private solveBottom(): boolean {
    if (this.slope === 0) return this.solveLevelBottom();
    return this.isBall ? this.solveBallBottom() : this.solveLevelBottom() && this.solveSlopingBottom();
  }

  /** As if the whole move were as low as its lowest point. */
  private solveLevelBottom(): boolean {
    const { cutter, along, left, run, radius } = this;
    const travelled = along < 0 ? 0 : Math.min(along, run);
    const nearestSquared = left * left + (along - travelled) * (along - travelled);
    if (nearestSquared >= radius * radius) return false;
    const isUnderFlat = nearestSquared <= cutter.flatRadius * cutter.flatRadius;
    this.bottom = this.min[2] + (isUnderFlat ? 0 : cutter.heightAt(Math.sqrt(nearestSquared)));
    return this.bottom < this.ceiling;
  }

  private solveBallBottom(): boolean {
    const { along, left, run, radius } = this;
    const sectionSquared = radius * radius - left * left;
    if (sectionSquared <= 0) return false;
    const contact = along - Math.sqrt(sectionSquared) * this.climb;
    const travelled = contact < 0 ? 0 : Math.min(contact, run);
    const dropSquared = sectionSquared - (along - travelled) * (along - travelled);
    if (dropSquared <= 0) return false;
    this.bottom = this.from[2] + this.slope * travelled + radius - Math.sqrt(dropSquared);
    return this.bottom < this.ceiling;
  }

  private solveSlopingBottom(): boolean {
    const { cutter, along, left, slope, radius } = this;
    const isFlat = cutter.flatRadius === radius;
    const contact = isFlat
      ? Math.sqrt(radius * radius - left * left) * -Math.sign(slope)
      : lineContact(cutter, Math.abs(left), -slope);
    const travelled = clamp(along + contact, 0, this.run);
    const ahead = travelled - along;
    const height = isFlat ? 0 : cutter.heightAt(Math.sqrt(left * left + ahead * ahead));
    this.bottom = this.from[2] + slope * travelled + height;
    return this.bottom < this.ceiling;
  }

  /** On a slope the cutter touches what it leaves uphill of its axis, by no more than this. */
  private contactReach(): number {
    const { cutter } = this;
    const onFlank = this.radius * Math.min(Math.abs(this.slope) / cutter.flankSlope, 1);
    return Math.max(cutter.contactRadius(Math.abs(this.climb)), onFlank);
  }
}
