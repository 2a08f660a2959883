import type { Cutter } from '../cutter/cutter.ts';
import { lineContact } from '../cutter/line-contact.ts';
import { clamp, subtract, type Vec2, type Vec3 } from '../geometry/vector.ts';

/** mm. A move that covers less than this from above is a plunge. */
const LEAST_RUN = 1e-12;

/**
 * The convex volume that a cutter passes through on a straight move of its tip. This is its plain form, which answers
 * for single points; assembly/ has the one that cuts the stock.
 */
export class Sweep {
  readonly cutter: Cutter;
  readonly from: Vec3;
  readonly step: Vec3;
  /** The length and the unit vector of the move, seen from above. */
  private readonly run: number;
  private readonly heading: Vec2;

  constructor(cutter: Cutter, from: Vec3, to: Vec3) {
    const step = subtract(to, from);
    const run = Math.sqrt(step[0] * step[0] + step[1] * step[1]);
    this.cutter = cutter;
    this.from = from;
    this.step = step;
    this.run = run < LEAST_RUN ? 0 : run;
    this.heading = run < LEAST_RUN ? [1, 0] : [step[0] / run, step[1] / run];
  }

  /** Along X or Y, the coordinate of its bounds on the low side, -1, or the high one. */
  edge(axis: 0 | 1, side: -1 | 1): number {
    return this.from[axis] + side * (Math.max(side * this.step[axis], 0) + this.cutter.radius);
  }

  /** The same along X, for the part of it on the line at `y`. It errs outwards. */
  edgeOnRow(y: number, side: -1 | 1): number {
    const { from, heading, cutter } = this;
    if (heading[1] === 0) return this.edge(0, side);
    const onPath = from[0] + ((y - from[1]) * heading[0]) / heading[1];
    return side * Math.min(side * this.edge(0, side), side * onPath + cutter.radius / Math.abs(heading[1]));
  }

  /** The height of its underside; Infinity where it has none. */
  bottomAt(x: number, y: number): number {
    const { cutter, from, step, heading, run } = this;
    const along = (x - from[0]) * heading[0] + (y - from[1]) * heading[1];
    const aside = Math.abs((y - from[1]) * heading[0] - (x - from[0]) * heading[1]);
    const beyond = along - clamp(along, 0, run);
    if (aside * aside + beyond * beyond >= cutter.radius * cutter.radius) return Infinity;
    if (run === 0)
      return from[2] + Math.min(step[2], 0) + cutter.heightAt(Math.sqrt(aside * aside + along * along));

    const slope = step[2] / run;
    const travelled = clamp(along + lineContact(cutter, aside, -slope), 0, run);
    const ahead = travelled - along;
    return from[2] + slope * travelled + cutter.heightAt(Math.sqrt(aside * aside + ahead * ahead));
  }
}
