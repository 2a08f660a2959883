import { Cutter } from '../cutter/cutter.ts';
import { DropCutter } from '../cutter/drop-cutter.ts';
import { isMill, type Tool } from '../cutter/tool.ts';
import { HOLDER_CLEARANCE, ToolDrop } from '../cutter/tool-drop.ts';
import { add, dot, length, normalize, scale, subtract, type Vec3 } from '../geometry/vector.ts';
import { nearestPoint } from '../mesh/surface-distance.ts';
import type { TriangleTree } from '../mesh/triangle-tree.ts';
import type { Obstacle } from './collisions/obstacles.ts';
import type { Design } from './design.ts';
import { nearestToAxis } from './nearest-to-axis.ts';

/** A face whose normal is within this sine of level is a wall, and within this of upright a flat. */
export const SQUARE_SINE = 0.002;
/** How often a cutter is moved away from what stops it, on a flat and on other faces. */
const SLIDES = 10;
const ROLLS = 4;
/** Where sliding finds no room on a flat, so many points of the tip's rim are tried. */
const RIM_POINTS = 16;

/**
 * A floor is `barely` reached where only the very rim of a cutter gets over it. The stub that any cutter leaves in an
 * inside corner may stand there, however well the program follows the design.
 */
export type Reached = 'fully' | 'barely' | 'not';

/** How well a cutter touches a point, and where its tip then is. */
interface Touching {
  reached: Reached;
  tip?: Vec3;
}

const OUT_OF_REACH: Touching = { reached: 'not' };

/** Tells whether any of a setup's mills can touch a point of the design from +Z, clear of the fixtures. */
export class Reach {
  private readonly mills: MillReach[];

  /** A tool that cuts no deeper than `allowance` mm elsewhere still counts as touching. */
  constructor(
    design: Design,
    tools: readonly Tool[],
    allowance: number,
    tolerance: number,
    obstacles: readonly Obstacle[] = [],
  ) {
    const fixtures = obstacles.filter(
      ({ role, box }) => role !== 'support' && box.max[2] > design.floor - HOLDER_CLEARANCE,
    );
    this.mills = tools
      .filter(isMill)
      .map((tool) => new MillReach(design, tool, allowance, tolerance, fixtures));
  }

  /** `normal` is the design's, at the point. */
  of(point: Vec3, normal: Vec3): Reached {
    return this.touching(point, normal).reached;
  }

  /** The place of the tip that shows a point to be `fully` within reach. Whatever is to cut the point can go there. */
  tipFor(point: Vec3, normal: Vec3): Vec3 | undefined {
    return this.touching(point, normal).tip;
  }

  private touching(point: Vec3, normal: Vec3): Touching {
    if (normal[2] < -SQUARE_SINE) return OUT_OF_REACH;
    const isFlat = inclineOf(normal) < SQUARE_SINE;
    let best = OUT_OF_REACH;
    for (const mill of this.mills) {
      const touching = isFlat ? mill.onFlat(point) : mill.onSlope(point, normal);
      if (touching.reached === 'fully') return touching;
      if (touching.reached === 'barely') best = touching;
    }
    return best;
  }
}

class MillReach {
  private readonly cutter: Cutter;
  private readonly tree: TriangleTree;
  /** The whole tool over the design, and over each fixture. */
  private readonly drops: ToolDrop[];
  /** The cutter alone, less the allowance, to learn what stops it. */
  private readonly feeler: DropCutter;
  private readonly feelerLift: number;
  /** What no rolling gets out of the way of. A ball has none: it is turned by what its end touches. */
  private readonly core?: DropCutter;
  private readonly allowance: number;
  private readonly floor: number;
  /** mm from the axis at which the very rim begins. */
  private readonly rim: number;
  /** Radians. Rolled further about a point, the cutter gouges that point's own face. */
  private readonly maxRoll: number;

  constructor(design: Design, tool: Tool, allowance: number, tolerance: number, fixtures: Obstacle[]) {
    this.cutter = Cutter.of(tool);
    const { radius } = this.cutter;
    const slim = this.cutter.shrunk(Math.min(allowance, radius / 2));
    this.tree = design.tree;
    this.drops = [
      new ToolDrop(design.tree, tool, -allowance),
      ...fixtures.map(({ tree }) => new ToolDrop(tree, tool, HOLDER_CLEARANCE + allowance)),
    ];
    this.feeler = new DropCutter(design.tree, slim.cutter);
    this.feelerLift = slim.lift;
    this.allowance = allowance;
    this.floor = design.floor - allowance;
    this.rim = Math.max(radius - tolerance - allowance, 0);
    this.maxRoll = 2 * Math.sqrt(allowance / radius);
    const coreRadius = radius * (1 - this.maxRoll) - allowance;
    if (coreRadius > 0 && this.cutter.cornerRadius < radius)
      this.core = new DropCutter(design.tree, Cutter.cylinder(coreRadius));
  }

  /** A flat tip can touch a flat face with any point of its own. */
  onFlat(point: Vec3): Touching {
    const { flatRadius } = this.cutter;
    let reached: Reached = 'not';
    const slid = this.slideClear(point);
    if (slid && this.fits(slid)) {
      if (length(subtract(slid, point)) <= this.rim) return { reached: 'fully', tip: slid };
      reached = 'barely';
    }
    const distance = Math.min(flatRadius, this.rim);
    for (let step = 0; distance > 0 && step < RIM_POINTS; step++) {
      const bearing = (2 * Math.PI * step) / RIM_POINTS;
      const tip = add(point, [distance * Math.cos(bearing), distance * Math.sin(bearing), 0]);
      if (this.fits(tip)) return { reached: 'fully', tip };
    }
    return { reached };
  }

  /**
   * A facet's normal is only roughly that of the curved face that it stands for. In a fillet of the cutter's own
   * radius that matters, so a cutter that does not fit is rolled about the point, away from what stops it.
   */
  onSlope(point: Vec3, facet: Vec3): Touching {
    const { cutter } = this;
    let normal = facet;
    for (let roll = 0; roll <= ROLLS; roll++) {
      const incline = inclineOf(normal);
      const radius = cutter.contactRadius(incline);
      const tipAt = (distance: number, height: number): Vec3 =>
        add(point, [(distance * normal[0]) / incline, (distance * normal[1]) / incline, height]);
      const tip = tipAt(radius, -cutter.heightAt(radius));
      if (this.core?.strikes(tip[0], tip[1], tip[2] + this.feelerLift + 2 * cutter.shoulderHeight)) break;
      const stop = this.obstruction(tip);
      if (!stop) {
        if (!this.fits(tip)) return OUT_OF_REACH;
        const isFloor = facet[2] >= Math.max(Math.abs(facet[0]), Math.abs(facet[1]));
        if (!isFloor || radius <= this.rim) return { reached: 'fully', tip };
        const rise = ((radius - this.rim) * incline) / normal[2];
        const over = tipAt(this.rim, rise - cutter.heightAt(radius));
        return this.fits(over) ? { reached: 'fully', tip: over } : { reached: 'barely' };
      }
      const away: Vec3 = [
        tip[0] - stop[0],
        tip[1] - stop[1],
        Math.max(tip[2] + cutter.cornerRadius - stop[2], 0),
      ];
      const direction = normalize(away);
      const sideways = subtract(direction, scale(normal, dot(direction, normal)));
      // Facets lie inside the curve, so aiming at no overlap at all would overshoot.
      const overlap = cutter.radius - length(away) - this.allowance / 2;
      const angle = overlap / (cutter.radius * length(sideways));
      if (!(angle > 0 && angle < this.maxRoll)) break;
      normal = normalize(add(normal, scale(normalize(sideways), angle)));
    }
    return OUT_OF_REACH;
  }

  /** Slides the tip over a flat, away from each thing that stops it, while its own flat still covers the point. */
  private slideClear(point: Vec3): Vec3 | undefined {
    let tip = point;
    for (let slide = 0; slide < SLIDES; slide++) {
      const stop = this.obstruction(tip);
      if (!stop) return tip;
      const away: Vec3 = [tip[0] - stop[0], tip[1] - stop[1], 0];
      tip = add(tip, scale(normalize(away), this.cutter.radiusAt(stop[2] - tip[2]) - length(away)));
      if (length(subtract(tip, point)) > this.cutter.flatRadius) break;
    }
    return undefined;
  }

  /** A point of the design that is in the cutter's way: the one that reaches furthest in, where that is easily had. */
  private obstruction([x, y, z]: Vec3): Vec3 | undefined {
    const floor = z + this.feelerLift;
    if (!this.feeler.strikes(x, y, floor)) return undefined;
    const { shoulderHeight, radius, cornerRadius } = this.cutter;
    const isBall = cornerRadius === radius;
    const inBall = isBall && nearestPoint(this.tree, [x, y, z + radius], radius - this.feelerLift);
    if (inBall) return inBall;
    this.feeler.drop(x, y, floor);
    const contact = this.feeler.contact();
    const side = floor + shoulderHeight;
    return (contact[2] > side && nearestToAxis(this.tree, [x, y, side], radius)) || contact;
  }

  private fits([x, y, z]: Vec3): boolean {
    return z >= this.floor && !this.drops.some((drop) => drop.strikes(x, y, z + 1e-9));
  }
}

function inclineOf(normal: Vec3): number {
  return Math.min(Math.sqrt(normal[0] ** 2 + normal[1] ** 2), 1);
}
