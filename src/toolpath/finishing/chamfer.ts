import { Cutter } from '../../cutter/cutter.ts';
import { DropCutter } from '../../cutter/drop-cutter.ts';
import { ToolDrop } from '../../cutter/tool-drop.ts';
import { add, normalize, radians, type Vec3 } from '../../geometry/vector.ts';
import { sharpUpperEdges } from '../../inspection/edge-breaks.ts';
import { areaVector } from '../../mesh/measure.ts';
import { triangleCorners, triangleCount } from '../../mesh/mesh.ts';
import { surfaceDistance } from '../../mesh/surface-distance.ts';
import type { ChamferOperation } from '../../setup/operation.ts';
import type { OperationContext } from '../operation-context.ts';
import { Leads } from './leads.ts';
import { LevelCurves } from './level-curves.ts';
import { levelPasses, type Touch } from './level-passes.ts';
import type { Run } from './run.ts';
import { RunCutter } from './run-cutter.ts';
import { slopeOf } from './slope.ts';
import { TipGrid } from './tip-grid.ts';
import { TipSurface } from './tip-surface.ts';
import { trimmed } from './trim.ts';

/** Degrees by which a facet may differ from the tool's flank. Those of a cone are steeper than the cone. */
const ANGLE_SLACK = 1;
/** mm. The point of a cone hardly cuts, so it goes up to this far below a chamfer. */
const OVERSHOOT = 0.5;
/** In path tolerances: how near to the design a point must be to count as on it. */
const ON_DESIGN = 4;
const NO_SLACK = { overlap: 0, bridge: 0 };

/** The heights between which a chamfer lies. */
interface Bevel {
  low: number;
  high: number;
}

/** Cuts the design's level chamfers with the flank of a cone, or with `width` breaks its sharp upper edges. */
export function chamfer(operation: ChamferOperation, context: OperationContext): void {
  new Chamfer(operation, context).cut();
}

class Chamfer {
  private readonly operation: ChamferOperation;
  private readonly context: OperationContext;
  private readonly surface: TipSurface;
  /** mm above the tip at which the flank stops cutting. */
  private readonly flankHeight: number;

  constructor(operation: ChamferOperation, context: OperationContext) {
    this.operation = operation;
    this.context = context;
    this.surface = new TipSurface(operation, context.terrain);
    this.flankHeight = Math.min(this.surface.cutter.shoulderHeight, operation.tool.fluteLength ?? Infinity);
  }

  cut(): void {
    const { operation, context, surface } = this;
    const isBreaking = operation.width !== undefined;
    const bevels = isBreaking ? this.edgeBreaks(operation.width ?? 0) : this.ownChamfers();
    const fitting = bevels.filter(({ low, high }) => high - low <= this.flankHeight && low >= surface.floor);
    if (fitting.length < bevels.length) {
      context.warn({
        kind: 'not-cut',
        message: 'leaves out chamfers that are too wide for its flank, or too low',
      });
    }
    if (fitting.length === 0) return;
    const grid = new TipGrid(surface);
    const layers = fitting.map((bevel, index) => {
      context.progress((index + 1) / (fitting.length + 1));
      const curves = new LevelCurves(grid, surface.cutter.flankSlope);
      return trimmed(isBreaking ? this.breakPasses(bevel, curves) : this.flankPasses(bevel, curves), context);
    });
    const cutter = new RunCutter(operation, context, surface);
    const leads = new Leads(operation, context, surface, cutter);
    const leadInto = (run: Run): boolean => leads.cut(run);
    cutter.cutLayers(layers, { isTwoWay: false, stepsOver: false, leadInto }, () => {});
    cutter.report();
  }

  /** From the facets that have the flank's slope and a level side. */
  private ownChamfers(): Bevel[] {
    const { design, tolerance } = this.context;
    const flank = this.surface.cutter.flankAngle / radians(1);
    const bevels: Bevel[] = [];
    for (let triangle = 0; triangle < triangleCount(design.mesh); triangle++) {
      const normal = normalize(areaVector(design.mesh, triangle));
      if (normal[2] <= 0 || Math.abs(slopeOf(normal) - flank) > ANGLE_SLACK) continue;
      const [low, middle, high] = triangleCorners(design.mesh, triangle)
        .map(([, , z]) => z)
        .sort((one, other) => one - other);
      if (Math.min(middle - low, high - middle) < tolerance / 4) bevels.push({ low, high });
    }
    return distinct(bevels, tolerance);
  }

  private edgeBreaks(width: number): Bevel[] {
    const { design, tolerance } = this.context;
    const height = width * this.surface.cutter.flankSlope;
    const bevels = sharpUpperEdges(design.mesh).map(({ from: [, , z] }) => ({ low: z - height, high: z }));
    return distinct(bevels, tolerance);
  }

  /** Below the chamfer as far as the flank allows, and above whatever floor there is. */
  private tipFor({ low, high }: Bevel): number {
    const floors = this.context.clearance.site.part.flats.map(({ z }) => z + this.operation.leave);
    const floor = Math.max(this.surface.floor, ...floors.filter((z) => z < low + this.context.tolerance));
    return low - Math.min(OVERSHOOT, (this.flankHeight - (high - low)) / 2, (low - floor) / 2);
  }

  /** Where the flank lies on the design near both the top and the bottom of a chamfer. */
  private flankPasses(bevel: Bevel, curves: LevelCurves): Run[] {
    const { cutter } = this.surface;
    const tip = this.tipFor(bevel);
    const heights = [0.1, 0.9].map((share) => bevel.low + share * (bevel.high - bevel.low));
    const liesOn = (touch: Touch): boolean =>
      heights.every((z) => this.isOnDesign(touch, cutter.radiusAt(z - tip), z, this.operation.leave));
    // The flank touches only the ends of a chamfer as it turns a mitred corner.
    return levelPasses(curves.at(tip), this.surface, liesOn, { ...NO_SLACK, bridge: 2 * cutter.radius });
  }

  /** The tool is led along each edge so that it just touches, and is then lowered by the break's height. */
  private breakPasses(bevel: Bevel, curves: LevelCurves): Run[] {
    const { surface, context } = this;
    const { low, high } = bevel;
    const tip = this.tipFor(bevel);
    const [toWall, toEnd] = [low, high].map((z) => surface.cutter.radiusAt(z - tip));
    const sparesTheRest = this.sparing(bevel, tip);
    const isOnEdge = (touch: Touch): boolean =>
      this.isOnDesign(touch, toWall, high) &&
      this.isOnDesign(touch, toWall, low) &&
      this.isOnDesign(touch, toEnd, high);
    const isWanted = (touch: Touch): boolean =>
      isOnEdge(touch) && sparesTheRest(touch.inwards(0), touch.inwards(toWall - toEnd - context.tolerance));
    const passes = levelPasses(curves.at(tip + high - low), surface, isWanted, NO_SLACK);
    return passes.map((run) => run.map((point) => add(point, [0, 0, low - high])));
  }

  /**
   * Whether the lowered tool cuts only edges at the height of this one. It must be clear of all that is above the
   * edge, its point of all that is below the break, and moved `aside` by the break's width it must touch nothing else.
   */
  private sparing({ low, high }: Bevel, tip: number): (place: Vec3, aside: Vec3) => boolean {
    const { operation, context, surface } = this;
    const { tool } = operation;
    const { design, clearance, tolerance } = context;
    if (tool.type !== 'cone') return () => false;
    const shortened = (length?: number): number | undefined => length && length - (high - tip);
    const [toWall, toEnd] = [low, high].map((z) => surface.cutter.radiusAt(z - tip));
    const upperTool = {
      ...tool,
      tipDiameter: 2 * toEnd,
      fluteLength: shortened(tool.fluteLength),
      stickout: shortened(tool.stickout),
    };
    const upper = new ToolDrop(design.tree, upperTool, 0);
    const point = new DropCutter(
      design.tree,
      Cutter.of({ ...tool, diameter: 2 * Math.max(toWall - tolerance, tolerance) }),
    );
    const whole = new DropCutter(design.tree, surface.cutter);
    return ([x, y], aside) => {
      if (upper.strikes(x, y, high + tolerance) || point.strikes(x, y, tip + tolerance)) return false;
      if (clearance.overFixtures(x, y, tip) > tip) return false;
      const touches = whole.drop(aside[0], aside[1], tip + tolerance) > tip + tolerance;
      return !touches || Math.abs(whole.contact()[2] - high) < tolerance;
    };
  }

  private isOnDesign(touch: Touch, fromAxis: number, z: number, leave = 0): boolean {
    const [x, y] = touch.inwards(fromAxis);
    const near = ON_DESIGN * this.context.tolerance + Math.abs(leave);
    return surfaceDistance(this.context.design.tree, [x, y, z], near) < near;
  }
}

/** Highest first. */
function distinct(bevels: Bevel[], tolerance: number): Bevel[] {
  const keyOf = ({ low, high }: Bevel): string =>
    `${Math.round(low / tolerance)} ${Math.round(high / tolerance)}`;
  return [...new Map(bevels.map((bevel) => [keyOf(bevel), bevel])).values()].sort(
    (one, other) => other.high - one.high,
  );
}
