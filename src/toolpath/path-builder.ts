import { Cutter, type ResizedCutter } from '../cutter/cutter.ts';
import { HOLDER_CLEARANCE } from '../cutter/tool-drop.ts';
import { widerParts } from '../cutter/tool-parts.ts';
import { type Stroke, turnBetween } from '../gcode/arc.ts';
import { levelDistance } from '../geometry/polyline.ts';
import { withoutCollinear } from '../geometry/simplify.ts';
import { add, distance, lerp, type Vec2, type Vec3 } from '../geometry/vector.ts';
import type { Machine } from '../setup/machine.ts';
import type { Operation } from '../setup/operation.ts';
import { CutQueue } from '../stock/cut-queue.ts';
import type { Stock } from '../stock/stock.ts';
import type { Site } from './keep-out/site.ts';
import { Headroom, RAPID_GAP } from './linking/headroom.ts';
import { rapidRoute } from './linking/rapid-route.ts';
import type { Drilling, PathMove } from './toolpath.ts';

/** About what it takes to leave a cut and come back to it. Air that is crossed sooner is crossed at feed. */
const RETRACT_SECONDS = 1;
/** Links through air run at this many times the cutting feed, if the machine can. */
const LINK_SPEED_UP = 4;
/** On a longer link the tool is better well clear, unless staying down takes only this share of the time. */
const LONG_HOP = { radii: 8, share: 0.6 };
/** mm by which a link at feed arches over the floor, so as not to drag on it. */
export const HOP = 0.2;
/** Of the cutter's radius: how far such a link may bow to one side. */
const BOW = 0.5;
/** mm above the material from which the tool comes down at the plunge feed. */
const PLUNGE_GAP = 0.3;
/** mm. Heights over the material are found this closely, erring upwards. */
const HEIGHT_PRECISION = 0.02;
/** mm. Shorter moves are lost in a program's rounding. */
const SHORTEST_MOVE = 1e-4;

export { RAPID_GAP };

/** Gathers one operation's moves, and links its cuts safely over the stock that the earlier moves have left. */
export class PathBuilder {
  readonly moves: PathMove[] = [];
  readonly stock: Stock;
  readonly cutter: Cutter;
  /** Above the stock and the fixtures: where an operation begins and ends. */
  readonly travelHeight: number;
  /** mm/min, through air that is too near material for a rapid. */
  readonly linkFeed: number;
  /** mm. */
  readonly longestAirFeed: number;
  private readonly operation: Operation;
  private readonly machine: Machine;
  private readonly headroom: Headroom;
  /** Material thinner than this counts as air, mm. */
  private readonly skin: number;
  private readonly cuts: CutQueue;
  /** The stock is quicker to answer for a cutter that it has just been asked about. */
  private readonly insetCutters = new Map<number, ResizedCutter>();
  private movesCut = 0;

  constructor(stock: Stock, operation: Operation, site: Site, machine: Machine, tolerance: number) {
    this.stock = stock;
    this.cuts = new CutQueue(stock);
    this.cutter = Cutter.of(operation.tool);
    this.operation = operation;
    this.machine = machine;
    this.linkFeed = Math.max(Math.min(LINK_SPEED_UP * operation.feed, machine.maxFeed), operation.feed);
    this.headroom = new Headroom(stock, site, operation.tool);
    this.travelHeight = site.top + machine.post.clearance;
    this.longestAirFeed = Math.max((operation.feed / 60) * RETRACT_SECONDS, 4 * this.cutter.radius);
    this.skin = Math.min(tolerance, this.cutter.radius) / 2;
  }

  /** Whether the machine takes arcs. */
  get hasArcs(): boolean {
    return this.machine.post.arcs;
  }

  /** Absent before the first move. */
  get position(): Vec3 | undefined {
    return this.moves.at(-1)?.to;
  }

  feedTo(to: Vec3, feed = this.operation.feed): void {
    if (!this.isAt(to)) this.moves.push({ kind: 'line', to, feed });
  }

  /** Along lines from the first point, which the tool is at or can step to. */
  follow(points: readonly Vec3[], feed = this.operation.feed): void {
    for (const point of withoutCollinear(points)) this.feedTo(point, feed);
  }

  arcTo(to: Vec3, centre: Vec2, clockwise: boolean, feed = this.operation.feed): void {
    this.moves.push({ kind: 'arc', to, centre, clockwise, feed });
  }

  /**
   * Takes the tool to `to` by a safe way: across at feed if that is in air and quicker, else up no further than
   * it must, across and down at rapid while there is room. It does not ramp, so `to` must be in air: see ramp.ts.
   */
  descendTo(to: Vec3): void {
    if (this.isAt(to)) return;
    const { corners, isHop } = this.linkTo(to);
    for (const corner of corners) {
      if (isHop) this.feedTo(corner, this.linkFeed);
      else this.rapidTo(corner);
    }
    this.sinkTo(to);
  }

  /** Whether `descendTo` would stay down, at feed. */
  canHopTo(to: Vec3): boolean {
    return this.linkTo(to).isHop;
  }

  /**
   * Adds a hole, which the tool comes to and leaves at `height`. By default that is just over the stock and the
   * fixtures; a lower one is raised as far as the way from the last hole needs. `start` must be in air.
   */
  drill([x, y]: Vec2, drilling: Drilling, height = this.headroom.free): void {
    if (!this.position) this.rapidTo([x, y, this.travelHeight]);
    const from = this.position ?? [x, y, height];
    const z = this.headroom.overRectangle(from, [x, y, height], Math.max(height, drilling.start));
    if (from[2] < z) this.rapidTo([from[0], from[1], z]);
    this.moves.push({ kind: 'drill', to: [x, y, z], ...drilling });
  }

  retract(): void {
    const { position } = this;
    if (position && position[2] < this.travelHeight)
      this.rapidTo([position[0], position[1], this.travelHeight]);
  }

  /** Whether a move would cut nothing. Like all that follows, this is as of the last `updateStock`. */
  isInAir(stroke: Stroke): boolean {
    return !this.cutsDeeperThan(stroke, 0, this.skin);
  }

  /** Whether the tool can come down at rapid to just above a point. */
  hasRoomAt(to: Vec3): boolean {
    return !this.cutsDeeperThan(
      { from: to, to },
      this.headroom.margin + HEIGHT_PRECISION,
      -this.headroom.margin,
    );
  }

  /** How far strokes must be raised to cut nothing, with a cutter that is smaller all round by `inset` mm. */
  depthAlong(strokes: Stroke[], inset = this.skin): number {
    let depth = 0;
    for (const stroke of strokes) {
      if (!this.cutsDeeperThan(stroke, depth, inset)) continue;
      let clear = this.stock.box.max[2] - Math.min(stroke.from[2], stroke.to[2]) - Math.min(inset, 0);
      while (clear - depth > HEIGHT_PRECISION) {
        const middle = (depth + clear) / 2;
        if (this.cutsDeeperThan(stroke, middle, inset)) depth = middle;
        else clear = middle;
      }
      depth = clear;
    }
    return depth;
  }

  cutsDeeperThan(stroke: Stroke, depth: number, inset: number): boolean {
    const { cutter, lift } = this.insetBy(inset);
    return this.strikes(cutter, stroke, lift + depth);
  }

  /** Whether the holder, or a shank that is wider than the cutter, would meet the stock. Unknown sizes are not checked. */
  holderStrikes(stroke: Stroke): boolean {
    return widerParts(this.operation.tool).some(({ shape, height }) =>
      this.strikes(
        Cutter.cylinder(shape.radius + HOLDER_CLEARANCE),
        stroke,
        height - HOLDER_CLEARANCE + this.skin,
      ),
    );
  }

  /** Cuts the moves so far out of the stock. */
  updateStock(): void {
    for (; this.movesCut < this.moves.length; this.movesCut++) {
      const move = this.moves[this.movesCut];
      if (move.kind === 'rapid') continue;
      if (move.kind === 'drill') {
        this.cuts.add(this.cutter, { from: move.to, to: [move.to[0], move.to[1], move.bottom] }, 0);
        continue;
      }
      const from = this.moves[this.movesCut - 1].to;
      const turn =
        move.kind === 'arc'
          ? turnBetween(from, move.to, [...move.centre, from[2]], 2, move.clockwise)
          : undefined;
      this.cuts.add(this.cutter, { from, to: move.to, turn }, 0);
    }
    this.cuts.settled();
  }

  private linkTo(to: Vec3): { corners: Vec3[]; isHop: boolean } {
    const { headroom, position, travelHeight } = this;
    const [x, y, z] = to;
    const over: Vec3 = [x, y, Math.min(headroom.over(to, to, z + RAPID_GAP), travelHeight)];
    if (!position) return { corners: [[x, y, travelHeight], over], isHop: false };
    const route = rapidRoute(position, over, headroom, this.machine);
    const share = levelDistance(position, to) > LONG_HOP.radii * this.cutter.radius ? LONG_HOP.share : 1;
    const hop = this.hop(position, to, share * (route.seconds + (60 * (over[2] - z)) / this.linkFeed));
    return { corners: hop ?? [...route.corners, over], isHop: hop !== undefined };
  }

  /** The corners of a link at feed, if it is in air and takes less than so many seconds. */
  private hop(from: Vec3, to: Vec3, seconds: number): Vec3[] | undefined {
    const across = levelDistance(from, to);
    if ((60 * (across + Math.abs(to[2] - from[2]))) / this.linkFeed > seconds) return undefined;
    const z = Math.max(from[2], to[2]);
    const start: Vec3 = [from[0], from[1], z];
    const end: Vec3 = [to[0], to[1], z];
    const middle = lerp(start, end, 0.5);
    const { radius } = this.cutter;
    const crest = (point: Vec3): Vec3 => add(point, [0, 0, across > radius ? HOP : 0]);
    if (this.isFreeAtFeed(start, end)) return across > radius ? [start, crest(middle), end] : [start, end];
    // Between two places on one wall, the straight way grazes it.
    const aside = Math.min(BOW * radius, across / 2) / (across || 1);
    const bend = [aside, -aside]
      .map((share) => add(middle, [share * (from[1] - to[1]), share * (to[0] - from[0]), 0]))
      .find((point) => this.isFreeAtFeed(point, end) && this.isFreeAtFeed(start, point));
    return bend && [start, crest(bend), end];
  }

  private isFreeAtFeed(from: Vec3, to: Vec3): boolean {
    const stroke = { from, to };
    const gap = Math.max(this.operation.leave, 0) - this.skin / 2;
    return this.isInAir(stroke) && !this.holderStrikes(stroke) && this.headroom.spares(from, to, gap);
  }

  /** Straight down: quickly through air, and at the plunge feed near material. */
  private sinkTo(to: Vec3): void {
    const [x, y, z] = to;
    const height = this.position?.[2] ?? z;
    const below: Vec3 = [x, y, z - PLUNGE_GAP];
    const slowFrom = below[2] + this.depthAlong([{ from: below, to: below }]) + PLUNGE_GAP;
    if (height - slowFrom > PLUNGE_GAP) this.feedTo([x, y, slowFrom], this.linkFeed);
    this.feedTo(to, this.operation.plungeFeed);
  }

  private insetBy(inset: number): ResizedCutter {
    const known = this.insetCutters.get(inset);
    if (known) return known;
    const resized = inset > 0 ? this.cutter.shrunk(inset) : this.cutter.grown(-inset);
    this.insetCutters.set(inset, resized);
    return resized;
  }

  private strikes(body: Cutter, { from, to }: Stroke, lift: number): boolean {
    const up: Vec3 = [0, 0, lift];
    return this.stock.obstacle(body, { from: add(from, up), to: add(to, up) }) !== undefined;
  }

  private rapidTo(to: Vec3): void {
    if (!this.isAt(to)) this.moves.push({ kind: 'rapid', to });
  }

  private isAt(point: Vec3): boolean {
    const { position } = this;
    return position !== undefined && distance(position, point) < SHORTEST_MOVE;
  }
}
