import { Cutter } from '../../cutter/cutter.ts';
import { FULL_TURN } from '../../gcode/arc.ts';
import { segmentsOf, subdivided } from '../../geometry/polyline.ts';
import { add, type Vec3 } from '../../geometry/vector.ts';
import type { PathBuilder } from '../path-builder.ts';
import type { LevelStock } from './level-stock.ts';
import { type Pose, STEPS, stepped } from './steering.ts';

/** In distances between the stock's rays: the widest pin, and how closely the edge of a cut is searched for one. */
const RAYS = { widestPin: 1.5, spacing: 0.25 };
/** Of the cutter's radius. With coarser rays, a wider pin is left to the passes. */
const WIDEST_PIN = 0.5;
const BEARINGS = 12;

/** A place on the edge of a pass's cut. */
export interface Pin {
  /** Of the point of the pass that the cutter has last come by. */
  index: number;
  /** Where the axis then is, and the direction from there to the pin. */
  from: Pose;
  at: Vec3;
}

/**
 * The last of an island is often left as a pin, too small for the next pass to find or for the stock's rays to show.
 * A rapid could then run through it. So it is looked for along the edge of each cut, and taken at once.
 */
export class Pins {
  /** mm. A cutter that goes this far towards a pin takes all of it. */
  readonly width: number;
  private readonly path: PathBuilder;
  private readonly level: LevelStock;
  private readonly spacing: number;

  constructor(path: PathBuilder, level: LevelStock) {
    const { stock, cutter } = path;
    this.path = path;
    this.level = level;
    const width = Math.max(RAYS.widestPin * stock.resolution, STEPS[0] * cutter.radius);
    this.width = Math.min(width, WIDEST_PIN * cutter.radius);
    this.spacing = RAYS.spacing * stock.resolution;
  }

  /** Where a pass may leave one. It has been steered, but is not yet cut from the stock. */
  suspectsBeside(points: Vec3[]): Pin[] {
    const { radius } = this.path.cutter;
    const suspects: Pin[] = [];
    for (const { index, from } of this.sightings(points)) {
      const at = stepped(from.at, from.heading, radius);
      if (!this.mayStand(at) || this.isBesideBulk(at, from.heading)) continue;
      // The level's material errs outwards, and some of it was never there.
      if (this.isSeen(at)) suspects.push({ index, from, at });
    }
    return suspects;
  }

  /** Once the pass is cut: whether a suspect stands alone, or out of the rays' sight. */
  stands({ at }: Pin): boolean {
    return this.mayStand(at) && (!this.level.meetsArc(at, this.width, 0, FULL_TURN) || !this.isSeen(at));
  }

  /** Whether there is material as near as the next place that is searched. */
  private mayStand([x, y]: Vec3): boolean {
    return this.level.depthAt(x, y) > -this.spacing / 2;
  }

  /** Material that is as wide as the rays are apart. It is most likely to lie `outwards`. */
  private isBesideBulk(at: Vec3, outwards: number): boolean {
    for (let bearing = 0; bearing < BEARINGS; bearing++) {
      const [x, y] = stepped(at, outwards + (FULL_TURN * bearing) / BEARINGS, this.width);
      if (this.level.depthAt(x, y) > this.path.stock.resolution / 2) return true;
    }
    return false;
  }

  /** Above the fillet that a rounded corner leaves. */
  private isSeen(at: Vec3): boolean {
    const { stock, cutter } = this.path;
    const tip = add(at, [0, 0, cutter.shoulderHeight + stock.resolution / 2]);
    return stock.obstacle(Cutter.cylinder(this.width), { from: tip, to: tip }) !== undefined;
  }

  /** From the axis to the edge of the cut: along the right side, around each corner, and around the front at the end. */
  private *sightings(points: Vec3[]): Generator<{ index: number; from: Pose }> {
    const steps = segmentsOf(points);
    const rights = steps.map(({ from, to }) => Math.atan2(from[0] - to[0], to[1] - from[1]));
    const stride = this.spacing / this.path.cutter.radius;
    for (const [index, { from, to }] of steps.entries()) {
      const right = rights[index];
      for (const at of subdivided([from, to], this.spacing)) yield { index, from: { at, heading: right } };
      const isLast = index + 1 === steps.length;
      const turn = isLast ? Math.PI : ((rights[index + 1] - right + 3 * Math.PI) % FULL_TURN) - Math.PI;
      for (let turned = stride; turned < turn; turned += stride) {
        yield { index, from: { at: to, heading: right + turned } };
      }
    }
  }
}
