import { Cutter } from '../../cutter/cutter.ts';
import type { Tool } from '../../cutter/tool.ts';
import { HOLDER_CLEARANCE } from '../../cutter/tool-drop.ts';
import { isWider, upperParts } from '../../cutter/tool-parts.ts';
import type { Stroke } from '../../gcode/arc.ts';
import { levelDistance, polylineLength, segmentsOf } from '../../geometry/polyline.ts';
import { add, type Vec3 } from '../../geometry/vector.ts';
import { millimetres, rounded, roundedPoint } from '../../inspection/finding.ts';
import type { Operation } from '../../setup/operation.ts';
import type { OperationContext } from '../operation-context.ts';
import { LEAD } from '../ramp.ts';
import { isClosed, type Run } from './run.ts';
import { inOrder } from './run-order.ts';
import { hasRoomForRamp, rampOnto, SKIN } from './run-ramp.ts';
import { surfaceLink, WALL_ALLOWANCE } from './surface-link.ts';
import type { TipSurface } from './tip-surface.ts';
import { partsWhere, withinLimits } from './trim.ts';

/** Fall over run. A steeper descent is made at the plunge feed. */
const PLUNGING = 2;
/** A cut may be this many steps deep before it is divided. */
const DEPTH_SLACK = 1.1;

export interface Manner {
  /** Whether runs may be cut backwards. Those that may not are climb cuts. */
  isTwoWay: boolean;
  /** Whether each run lies beside the last, so that the tool can step over to it. Else it lies below. */
  stepsOver: boolean;
  /** mm between the runs of successive layers, seen from above, if that is more than the cutter's radius. */
  spacing?: number;
  /** mm. Where more than a wall's allowance stands deeper than this on a run, raised copies of it go first. */
  deepest?: number;
  /** Cuts a run in its own way, and says whether it did. */
  leadInto?(run: Run): boolean;
}

/** Climb cuts, for an operation that has no stepdown. */
export function climbing({ diameter, fluteLength = Infinity }: Tool): Manner {
  return {
    isTwoWay: false,
    stepsOver: false,
    deepest: (0.8 * Math.min(diameter, fluteLength)) / DEPTH_SLACK,
  };
}

/** Joins runs over the design into one path, and minds the stock that stands on them. */
export class RunCutter {
  private readonly operation: Operation;
  private readonly context: OperationContext;
  private readonly surface: TipSurface;
  /** Shank and holder with their gaps, or a shank that is no wider than the cutter less what is only rubbing. */
  private readonly upperParts: { shape: Cutter; lift: Vec3 }[];
  /** The deepest cut so far, if it is deeper than a finishing pass should be. */
  private deepest: { depth: number; at?: Vec3 };
  private readonly heldOff: Stroke[] = [];
  private readonly tooTight: Stroke[] = [];

  /** `holderGap` is kept between the stock and what is wider than the cutter, mm. */
  constructor(
    operation: Operation,
    context: OperationContext,
    surface: TipSurface,
    holderGap = HOLDER_CLEARANCE,
  ) {
    const { tool } = operation;
    const rubbing = Math.min(context.tolerance / 4, tool.diameter / 100);
    this.operation = operation;
    this.context = context;
    this.surface = surface;
    this.upperParts = upperParts(tool).map((part) => {
      const { shape, height } = part;
      const [gap, skin] = isWider(part, tool) ? [holderGap, context.tolerance / 2] : [-rubbing, 0];
      return { shape: Cutter.cylinder(shape.radius + gap), lift: [0, 0, height - gap + skin] };
    });
    const meant = 'stepdown' in operation ? operation.stepdown + context.path.cutter.radius : 0;
    this.deepest = { depth: Math.min(Math.max(tool.diameter, meant), tool.fluteLength ?? Infinity) };
  }

  /** Cuts the runs of successive layers, region by region. `progress` goes from 0 to 1. */
  cutLayers(layers: Run[][], manner: Manner, progress?: (fraction: number) => void): void {
    const { path } = this.context;
    const count = layers.reduce((sum, runs) => sum + runs.length, 0);
    const neighbourhood = Math.max(path.cutter.radius, manner.spacing ?? 0);
    let done = 0;
    for (const run of inOrder(layers, { ...manner, neighbourhood, position: () => path.position })) {
      this.cut(run, manner);
      progress?.(++done / count);
    }
  }

  cut(run: Run, manner: Manner): void {
    const { path } = this.context;
    path.updateStock();
    if (manner.deepest) this.cutDownTo(run, manner.deepest);
    for (const part of this.clearOfStock(run)) {
      if (manner.leadInto?.(part)) continue;
      const link = manner.stepsOver && this.linkTo(part[0], true);
      if (link) this.follow(link);
      this.follow(link ? part : this.enter(part));
    }
  }

  report(): void {
    const { warn } = this.context;
    const { depth, at } = this.deepest;
    if (at) {
      const message = `cuts up to ${millimetres(depth)} deep in one pass; rough closer to the part first`;
      warn({ kind: 'deep-cut', at: roundedPoint(at), amount: rounded(depth), message });
    }
    this.reportLeft(this.heldOff, 'leaves out places where the shank or the holder would hit the stock');
    this.reportLeft(this.tooTight, 'leaves out places that are too tight for a ramp');
  }

  /** Whether all that is above the flutes misses the stock. */
  isClear({ from, to }: Stroke): boolean {
    const { stock } = this.context.path;
    const lowest = Math.min(from[2], to[2]);
    return this.upperParts.every(
      ({ shape, lift }) =>
        lowest + lift[2] >= stock.box.max[2] ||
        !stock.obstacle(shape, { from: add(from, lift), to: add(to, lift) }),
    );
  }

  follow(points: Vec3[]): void {
    const { path } = this.context;
    const { feed, plungeFeed } = this.operation;
    for (const to of points) {
      const from = path.position ?? to;
      path.feedTo(to, from[2] - to[2] > PLUNGING * levelDistance(from, to) ? plungeFeed : feed);
      this.noteDepth({ from, to });
    }
  }

  /** Takes the material over a run in equal steps, but for the last. That is what roughing could not get into. */
  private cutDownTo(run: Run, step: number): void {
    const { path, limits } = this.context;
    const { radius } = path.cutter;
    const inset = WALL_ALLOWANCE * radius;
    const { lift } = path.cutter.shrunk(inset);
    const deep = segmentsOf(run).filter((stroke) =>
      path.cutsDeeperThan(stroke, DEPTH_SLACK * step - lift, inset),
    );
    if (deep.length === 0) return;
    const depth = path.depthAlong(deep, inset) + lift;
    const steps = Math.ceil(depth / step);
    const isThick = (stroke: Stroke): boolean => path.cutsDeeperThan(stroke, -lift, inset);
    for (let left = steps - 1; left > 0; left--) {
      const raised = run.map((tip) => add(tip, [0, 0, (depth * left) / steps]));
      const parts = withinLimits(raised, limits).flatMap((part) =>
        partsWhere(part, isThick, radius, { overlap: radius, bridge: 4 * radius }),
      );
      for (const part of parts) this.cut(part, { isTwoWay: false, stepsOver: false });
    }
    path.updateStock();
  }

  private reportLeft(strokes: Stroke[], message: string): void {
    const { path, work, warn } = this.context;
    const inset = Math.min(work.setup.tolerance, path.cutter.radius / 2);
    const isUncut = (stroke: Stroke): boolean => path.cutsDeeperThan(stroke, 0, inset);
    path.updateStock();
    const uncut = strokes.find(isUncut);
    if (uncut) warn({ kind: 'not-cut', at: roundedPoint(uncut.to), message }, () => strokes.some(isUncut));
  }

  private clearOfStock(run: Run): Run[] {
    if (segmentsOf(run).every((stroke) => this.isClear(stroke))) return [run];
    const isClear = (stroke: Stroke): boolean => {
      if (this.isClear(stroke)) return true;
      this.heldOff.push(stroke);
      return false;
    };
    const { radius } = this.context.path.cutter;
    const ends = isClosed(run) ? [] : [run[0], run[run.length - 1]];
    // As the tool swings round a wall's edge, what stopped it before and after can hide between the stock's rays.
    return partsWhere(run, isClear, radius / 2).filter(
      (part) => polylineLength(part) > 2 * radius || part.some((tip) => ends.includes(tip)),
    );
  }

  /** Takes the tool onto a run, on a ramp if material stands there. Returns what is then to be cut. */
  private enter(run: Run): Run {
    const { path } = this.context;
    const [start] = run;
    const atStart = { from: start, to: start };
    const hasRamp = hasRoomForRamp(run, path.cutter);
    if (!hasRamp && path.cutsDeeperThan(atStart, 0, SKIN * path.cutter.radius)) {
      this.tooTight.push(atStart);
      return [];
    }
    const depth = path.depthAlong([atStart]);
    const over = (height: number): Vec3 => add(start, [0, 0, height]);
    const link = this.linkTo(over(depth), false);
    const height = depth + (link || depth === 0 ? 0 : LEAD);
    if (link) this.follow(link);
    else path.descendTo(over(height));
    return height > 0 && hasRamp ? rampOnto(run, height, path, this.operation) : run;
  }

  private noteDepth(stroke: Stroke): void {
    const { path } = this.context;
    const inset = WALL_ALLOWANCE * path.cutter.radius;
    // The smaller cutter's tip is higher.
    const { lift } = path.cutter.shrunk(inset);
    if (!path.cutsDeeperThan(stroke, this.deepest.depth - lift, inset)) return;
    this.deepest = { depth: path.depthAlong([stroke], inset) + lift, at: stroke.to };
  }

  private linkTo(to: Vec3, isStepover: boolean): Vec3[] | undefined {
    return surfaceLink(to, isStepover, this.surface, this.context, (stroke) => this.isClear(stroke));
  }
}
