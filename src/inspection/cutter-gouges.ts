import type { Cutter } from '../cutter/cutter.ts';
import { DropCutter } from '../cutter/drop-cutter.ts';
import { chordCount, moveLength, pointAlong, type Stroke } from '../gcode/arc.ts';
import type { Box } from '../geometry/box.ts';
import { AXES, add, dot, scale, subtract, type Vec3 } from '../geometry/vector.ts';
import { surfaceDistance } from '../mesh/surface-distance.ts';
import { ARC_TOLERANCE } from '../stock/chords.ts';
import { witnessAt } from './blame.ts';
import { depthInCutter } from './cutter-depth.ts';
import type { Design } from './design.ts';
import { NOISE } from './finding.ts';
import type { GougeLog } from './gouge-log.ts';
import { nearestToAxis } from './nearest-to-axis.ts';
import { SQUARE_SINE } from './reach.ts';

/** mm. Places along a move are so close that the cutter's side reaches no further than this between two. */
const SCALLOP = 0.002;
/** A depth below a facet's plane is trusted if the surface keeps to that plane within this share of it. */
const PLANE_SLACK = 0.1;

/**
 * Finds gouges that are too narrow for the stock's rays: the groove that a flat cutter's rim scores in a slope, the
 * prick of a point, a nick in an edge. A slightly shrunk cutter is dropped onto the design at places along each move.
 * Where it comes to rest above the move, the depth is measured at its contact, with no grid involved.
 */
export class CutterGouges {
  private readonly design: Design;
  private readonly blank: Box;
  private readonly log: GougeLog;
  private readonly probes = new Map<Cutter, DropCutter>();

  constructor(design: Design, blank: Box, log: GougeLog) {
    this.design = design;
    this.blank = blank;
    this.log = log;
  }

  /** Leaves out the move's start, which was the end of the one before. */
  check(cutter: Cutter, move: Stroke): void {
    const { from, to, turn } = move;
    const top = Math.min(this.design.bounds.max[2], this.blank.max[2]);
    if (!turn && Math.min(from[2], to[2]) >= top) return;
    const isUpright = !turn && from[0] === to[0] && from[1] === to[1];
    const forLength = Math.ceil(moveLength(move) / Math.sqrt(8 * cutter.radius * SCALLOP));
    const places = isUpright ? 1 : Math.max(forLength, chordCount(move, ARC_TOLERANCE));
    for (let place = 1; place <= places; place++) {
      const tip = pointAlong(move, place / places);
      if (tip[2] < top) this.checkPlace(cutter, tip);
    }
  }

  private checkPlace(cutter: Cutter, tip: Vec3): void {
    const margin = Math.min(this.log.tolerance, cutter.radius) / 2;
    const probe = this.probeFor(cutter, margin);
    const floor = tip[2] + margin;
    if (probe.drop(tip[0], tip[1], floor) <= floor) return;
    const contact = probe.contact();
    this.record(cutter, tip, contact, this.depthBelowFacet(cutter, tip, contact, probe.touchedNormal()));
    // Any lower, a point would be nearer to a flat cutter's end than the tolerance.
    const side = tip[2] + Math.max(cutter.shoulderHeight, 2 * this.log.tolerance);
    const onWall =
      contact[2] > side && nearestToAxis(this.design.tree, [tip[0], tip[1], side], cutter.radius);
    if (onWall) this.record(cutter, tip, onWall, 0);
  }

  /** The gouge at a point of the design is as deep as the point lies in the cutter, if nothing deeper is known. */
  private record(cutter: Cutter, tip: Vec3, at: Vec3, knownDepth: number): void {
    const swallowed = this.isInBlank(at) ? depthInCutter(cutter, tip, at) : 0;
    if (swallowed === 0) return;
    this.log.record({
      at,
      amount: Math.max(swallowed, knownDepth),
      area: 0,
      witness: witnessAt(at, swallowed),
    });
  }

  /** How far the cutter reaches into the design under the facet that it touches. A rim or a point goes deep. */
  private depthBelowFacet(cutter: Cutter, tip: Vec3, contact: Vec3, facet: Vec3): number {
    if (Math.abs(facet[2]) < SQUARE_SINE) return 0;
    const normal = scale(facet, Math.sign(facet[2]));
    const radius = cutter.contactRadius(Math.min(Math.hypot(normal[0], normal[1]), 1));
    const [x, y] = subtract(contact, tip);
    const outwards = radius / (Math.hypot(x, y) || Infinity);
    const deepest = add(tip, [x * outwards, y * outwards, cutter.heightAt(radius)]);
    const belowPlane = dot(subtract(contact, deepest), normal);
    if (belowPlane <= 0 || !this.isInBlank(deepest)) return 0;

    // Past the facet's edge that point may be in the air.
    const { solidTree } = this.design;
    const slack = PLANE_SLACK * belowPlane;
    if (surfaceDistance(solidTree, add(deepest, scale(normal, belowPlane)), slack) >= slack) return 0;
    const depth = surfaceDistance(solidTree, deepest, belowPlane);
    return depth > belowPlane - slack ? depth : 0;
  }

  /** It is not lifted for the length that a point loses by shrinking, so that shallow pricks are found too. */
  private probeFor(cutter: Cutter, margin: number): DropCutter {
    const probe = this.probes.get(cutter) ?? new DropCutter(this.design.tree, cutter.shrunk(margin).cutter);
    this.probes.set(cutter, probe);
    return probe;
  }

  private isInBlank(point: Vec3): boolean {
    const { min, max } = this.blank;
    return AXES.every((axis) => point[axis] > min[axis] - NOISE && point[axis] < max[axis] + NOISE);
  }
}
