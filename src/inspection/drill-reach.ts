import { Cutter } from '../cutter/cutter.ts';
import type { Tool } from '../cutter/tool.ts';
import { HOLDER_CLEARANCE, ToolDrop } from '../cutter/tool-drop.ts';
import type { RoundHole } from '../features/feature.ts';
import { levelDistance } from '../geometry/polyline.ts';
import { dot, subtract, type Vec3 } from '../geometry/vector.ts';
import type { Operation } from '../setup/operation.ts';
import type { Obstacle } from './collisions/obstacles.ts';
import type { Design } from './design.ts';
import { designFeatures } from './design-features.ts';

const UPRIGHT = 1 - 1e-6;
/** The least cosine at which a hole's facet faces its axis. Another wall may end at the hole, and is not drilled. */
const FACING = 0.95;

/** What a hole needs to be measured against. */
export interface DrillSite {
  design: Design;
  /** Fixtures and workholding. */
  obstacles: readonly Obstacle[];
  /** The stock's underside. */
  seat: number;
  tolerance: number;
  /** None for a ready-made program. */
  operations: readonly Operation[];
}

/** Whether a drill makes a hole: it is upright, round to the bottom, and of the drill's size within the tolerance. */
function isDrillFor(drill: Tool, hole: RoundHole, tolerance: number): boolean {
  const isPlain = !hole.taper && (hole.through ? Math.abs(hole.axis[2]) : hole.axis[2]) > UPRIGHT;
  return drill.type === 'drill' && isPlain && Math.abs(drill.diameter - hole.diameter) <= tolerance;
}

/** Of an upright hole. One that goes through may have been recognised from below. */
function topOf({ position, axis, depth }: RoundHole): number {
  return axis[2] > 0 ? position[2] : position[2] + depth;
}

/** A ready-made program may go below the stock. An operation does only if it is told to. */
function mayBreakThrough({ number }: Tool, operations: readonly Operation[]): boolean {
  return (
    operations.length === 0 ||
    operations.some((each) => each.type === 'drill' && each.tool.number === number && each.breakThrough)
  );
}

/** Tells whether a point of the design is on what one of a setup's drills can make. */
export class DrillReach {
  private readonly drills: Tool[];
  private readonly site: DrillSite;
  /** Each drill in each of its holes, as deep as it can go. Recognition is slow, so they are found when needed. */
  private plunges?: { cutter: Cutter; tip: Vec3 }[];

  constructor(tools: readonly Tool[], site: DrillSite) {
    this.drills = tools.filter(({ type }) => type === 'drill');
    this.site = site;
  }

  /** For a point on a wall, with the design's `normal` there. */
  makes(point: Vec3, normal: Vec3): boolean {
    if (this.drills.length === 0) return false;
    this.plunges ??= this.findPlunges();
    const { tolerance } = this.site;
    return this.plunges.some(({ cutter, tip }) => {
      const distance = levelDistance(point, tip);
      const height = point[2] - tip[2];
      if (dot(normal, subtract(tip, point)) < FACING * distance) return false;
      // The foot of a wall that the point's cone does not quite get to is not made.
      return height > 2 * tolerance + cutter.heightAt(distance) && distance <= cutter.radius + tolerance;
    });
  }

  private findPlunges(): { cutter: Cutter; tip: Vec3 }[] {
    const { design, tolerance } = this.site;
    const { features } = designFeatures(design.mesh);
    return features
      .filter((feature) => feature.type === 'round_hole')
      .flatMap((hole) =>
        this.drills
          .filter((drill) => isDrillFor(drill, hole, tolerance))
          .map((drill) => ({ cutter: Cutter.of(drill), tip: this.deepestTip(drill, hole) })),
      );
  }

  private deepestTip(drill: Tool, hole: RoundHole): Vec3 {
    const [x, y] = hole.position;
    const { design, obstacles, seat, tolerance, operations } = this.site;
    const byLength = topOf(hole) - Math.min(drill.fluteLength ?? Infinity, drill.stickout ?? Infinity);
    // With no word on what is under the stock, nothing may go below it.
    const goesBelow = obstacles.some(({ role }) => role === 'support') && mayBreakThrough(drill, operations);
    const floor = Math.max(byLength, goesBelow ? -Infinity : seat);
    const stops = obstacles.map(({ tree, overcut, role }) => {
      const gap = role === 'support' ? 0 : HOLDER_CLEARANCE;
      return new ToolDrop(tree, drill, gap).lowestTip(x, y, -Infinity) - overcut;
    });
    return [x, y, Math.max(new ToolDrop(design.tree, drill, -tolerance).lowestTip(x, y, floor), ...stops)];
  }
}
