import { FULL_TURN } from '../../gcode/arc.ts';
import { polylineLength, segmentsOf, subdivided } from '../../geometry/polyline.ts';
import type { Region } from '../../geometry/region.ts';
import { add, radians, type Vec3 } from '../../geometry/vector.ts';
import type { AdaptiveOperation } from '../../setup/operation.ts';
import type { Leeway } from '../arcs/leeway.ts';
import type { OperationContext } from '../operation-context.ts';
import { HOP } from '../path-builder.ts';
import { cutStretch, openStretches } from '../rough/cutting-stretches.ts';
import { HELIX_RADIUS, helixDown } from '../rough/entry.ts';
import type { LevelBounds } from '../rough/level-bounds.ts';
import type { TightSpots } from '../rough/tight-spots.ts';
import { Frontier } from './frontier.ts';
import { LevelStock } from './level-stock.ts';
import { OverheadStock } from './overhead-stock.ts';
import { type Pin, Pins } from './pins.ts';
import { type Pose, STEPS, Steering, stepped } from './steering.ts';

/** Of the stated engagement: what is steered for. Steps are straight, so a curve takes a little more. */
const AIM = 0.96;
/** Degrees. A cutter that is buried further has no side left to steer by. */
const WIDEST_ENGAGEMENT = 160;
/** Of the cutter's radius, for outlines that do not touch the part. */
const COARSE = 0.01;
/** Of the cutter's radius: places for a helix are sought on outlines this far apart. */
const SEED_SPACING = 0.3;
/** Of the cutter's radius: how far from the material the first passes begin. */
const STAND_OFF = 0.003;
/** In path tolerances: how far two passes may be from their places, once simplified and fitted with arcs. */
const IDLE_GAP = 2;
/**
 * A bull end mill is steered by its section this far up its corner, with the material grown by the difference.
 * It meets the fillets of its earlier passes there, and so is buried further than anywhere above.
 */
const CORNER_SHARE = 0.3;
/** Of a straight cut's width, and of `leave`: how much further an arc may go into the stock than it was steered. */
const LEEWAY = { width: 0.03, leave: 0.15 };
const HELIX_POSES = 72;

interface Level {
  z: number;
  /** What stands above it, seen from above. */
  material: Region;
  bounds: LevelBounds;
  /** All that the operation has cut so far, as it was steered. The level adds its own. */
  passes: Vec3[][];
}

/** Clears one level: from the air around and within the material, and then from a helix in each closed pocket. */
export class AdaptiveLevel {
  private readonly operation: AdaptiveOperation;
  private readonly context: OperationContext;
  private readonly z: number;
  private readonly radius: number;
  /** mm², of a straight cut of a full step's depth. */
  private readonly section: number;
  private readonly material: Region;
  private readonly keepOut: Region;
  private readonly leeway: Leeway;
  /** Where the axis may be and is over material. */
  private readonly buried: Region;
  private readonly stock: LevelStock;
  private readonly passes: Vec3[][];
  private readonly overhead?: OverheadStock;
  private readonly steering: Steering;
  private readonly frontier: Frontier;
  private readonly pins: Pins;
  /** mm of passes: as many as the level may take, roughly, and so far. */
  private readonly length: { expected: number; cut: number };

  constructor(
    operation: AdaptiveOperation,
    context: OperationContext,
    { z, material, bounds, passes }: Level,
  ) {
    const { cutter } = context.path;
    const radius = Math.min(cutter.flatRadius + CORNER_SHARE * cutter.cornerRadius, cutter.radius);
    const { tolerance } = context;
    const engagement = radians(Math.min(AIM * operation.engagement, WIDEST_ENGAGEMENT));
    this.operation = operation;
    this.context = context;
    this.z = z;
    this.radius = radius;
    this.material =
      radius < cutter.radius ? material.offset(cutter.radius - radius, COARSE * radius) : material;
    const width = radius * (1 - Math.cos(engagement));
    this.section = width * bounds.stepdown;
    const stray = Math.min(LEEWAY.width * width, LEEWAY.leave * operation.leave);
    this.leeway = { distance: stray + tolerance / 4 };
    // A pass that follows a wall has that on its right too.
    this.keepOut = bounds.keepOutAt(z).offset(stray + tolerance / 2, tolerance / 4);
    this.buried = material.without(this.keepOut);
    this.stock = new LevelStock(this.material, radius);
    this.passes = passes;
    this.overhead = OverheadStock.at(z, operation.tool, bounds, passes, this.leeway.distance);
    this.steering = new Steering(
      this.stock,
      this.keepOut,
      radius,
      engagement,
      IDLE_GAP * tolerance,
      this.overhead,
    );
    this.frontier = new Frontier((pose) => this.steering.isWorthStarting(pose));
    this.pins = new Pins(context.path, this.stock);
    this.length = { expected: this.buried.area() / width + radius, cut: 0 };
  }

  clear(tightSpots: TightSpots): void {
    const { radius, stock, z } = this;
    const isUncut = ([x, y]: Vec3): boolean => stock.has(x, y);
    for (const loop of this.material.offset((1 + STAND_OFF) * radius, STAND_OFF * radius).loopsAt(z)) {
      const poses = posesAlong(subdivided(loop.reverse(), STEPS[0] * radius));
      const tracks: Pose[][] = [[]];
      for (const pose of poses) {
        if (this.keepOut.contains(pose.at)) tracks.push([]);
        else tracks[tracks.length - 1].push(pose);
      }
      for (const track of tracks) if (track.length > 0) this.frontier.add(track);
    }
    this.cutFromFrontier();
    for (const seed of this.seeds()) {
      if (!isUncut(seed)) continue;
      this.enterAt(seed);
      this.cutFromFrontier();
    }
    for (const piece of this.buried.pieces()) {
      const spot = piece.loopsAt(z).flat().find(isUncut);
      if (spot && !this.context.path.isInAir({ from: spot, to: spot })) tightSpots.add(spot);
    }
  }

  private cutFromFrontier(): void {
    const { path } = this.context;
    for (let start = this.frontier.take(path.position); start; start = this.frontier.take(path.position)) {
      this.cutFrom(start);
    }
  }

  private cutFrom(start: Pose): void {
    const { path, progress } = this.context;
    const { points, bites } = this.steering.pass(start);
    if (points.length < 2) return;
    this.passes.push(points);
    if (bites) this.frontier.add(posesAlong(points));
    const suspects = this.pins.suspectsBeside(points);
    // The level's material errs outwards, so some of a pass may be in air. A link across that could meet a pin.
    for (const stretch of suspects.length > 0 ? [points] : openStretches(path, points)) {
      path.descendTo(stretch[0]);
      cutStretch(path, stretch, this.leeway);
    }
    this.takePins(suspects, points);
    this.length.cut += polylineLength(points);
    progress(this.length.cut / (this.length.cut + this.length.expected));
  }

  /** Backs along the pass that has left them, as no other way is known to be clear, and steps aside into each. */
  private takePins(suspects: Pin[], pass: Vec3[]): void {
    const { path } = this.context;
    const offFloor = (point: Vec3): Vec3 => add(point, [0, 0, HOP]);
    let reached = pass.length - 1;
    for (const pin of suspects.toReversed()) {
      const { at } = pin.from;
      const into = this.pins.stands(pin) && this.steering.headOn(pin.from, this.pins.width);
      if (!into) continue;
      const way = [...pass.slice(pin.index + 1, reached + 1).reverse(), at];
      path.follow(way.map(offFloor), path.linkFeed);
      path.feedTo(at, this.operation.plungeFeed);
      path.feedTo(into);
      path.follow([into, at].map(offFloor), path.linkFeed);
      path.updateStock();
      this.stock.cut(at, into);
      this.passes.push([at, into]);
      reached = pin.index;
    }
  }

  /** Places with room for a helix, the roomiest first. */
  private seeds(): Vec3[] {
    const { radius, z } = this;
    const seeds: Vec3[][] = [];
    const room = (HELIX_RADIUS.least + 2 * COARSE) * radius;
    let area = this.material.without(this.keepOut.offset(room, COARSE * radius));
    for (; !area.isEmpty; area = area.offset(-SEED_SPACING * radius, COARSE * radius)) {
      seeds.unshift(area.loopsAt(z).flatMap((loop) => subdivided(loop, radius)));
    }
    return seeds.flat();
  }

  private enterAt(centre: Vec3): void {
    const { path, tolerance } = this.context;
    const least = HELIX_RADIUS.least * this.radius;
    let radius = Math.min(this.keepOut.distanceToEdge(centre) - tolerance, HELIX_RADIUS.widest * this.radius);
    while (this.overhead?.stopsHelix(centre, radius)) {
      radius -= COARSE * this.radius;
      if (radius < least) return;
    }
    // The helix is buried all round, so it is held to the volume that a pass takes for each mm.
    const slope = this.section / (Math.PI * (radius + path.cutter.radius) ** 2);
    const rampAngle = Math.min(this.operation.rampAngle, Math.atan(slope) / radians(1));
    const end = helixDown(path, { ...this.operation, rampAngle }, centre, radius);
    // A level turn takes the slope that the helix leaves.
    const first = end[0] > centre[0] ? 0 : Math.PI;
    for (const bearing of [first + Math.PI, first]) {
      path.arcTo(stepped(centre, bearing, radius), [centre[0], centre[1]], false, this.operation.feed);
    }
    path.updateStock();
    const circle = Array.from({ length: HELIX_POSES + 1 }, (_, index) =>
      stepped(centre, first + (FULL_TURN * index) / HELIX_POSES, radius),
    );
    for (const { from, to } of segmentsOf(circle)) this.stock.cut(from, to);
    this.passes.push(circle);
    this.frontier.add(posesAlong(circle));
  }
}

/** At a corner the heading is halfway between its sides', so that its right is where the material is nearest. */
function posesAlong(points: Vec3[]): Pose[] {
  const headings = segmentsOf(points).map(({ from, to }) => Math.atan2(to[1] - from[1], to[0] - from[0]));
  return headings.map((onward, index) => {
    const before = headings[index - 1] ?? onward;
    return {
      at: points[index],
      heading: Math.atan2(Math.sin(before) + Math.sin(onward), Math.cos(before) + Math.cos(onward)),
    };
  });
}
