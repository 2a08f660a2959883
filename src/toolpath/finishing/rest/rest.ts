import { boundsOf } from '../../../geometry/box.ts';
import { clamp, type Vec2 } from '../../../geometry/vector.ts';
import { millimetres, rounded, roundedPoint } from '../../../inspection/finding.ts';
import type { ClearingOperation, RestOperation } from '../../../setup/operation.ts';
import { Limits } from '../../limits/limits.ts';
import type { OperationContext } from '../../operation-context.ts';
import { rough } from '../../rough/rough.ts';
import { wallPasses } from '../contour.ts';
import { rasterLayout } from '../raster/raster-layout.ts';
import { RasterPasses } from '../raster/raster-passes.ts';
import type { Run } from '../run.ts';
import { type Manner, RunCutter } from '../run-cutter.ts';
import { startSeamSearch } from '../seam-runs.ts';
import { slopeOf, UPRIGHT } from '../slope.ts';
import { TipGrid } from '../tip-grid.ts';
import { tipNodes } from '../tip-nodes.ts';
import { TipSurface } from '../tip-surface.ts';
import { trimmed } from '../trim.ts';
import { WaterlineLevels } from '../waterline/waterline-levels.ts';
import { waterlinePlan } from '../waterline/waterline-plan.ts';
import { RestArea } from './rest-area.ts';
import { RestMaterial, type RestSpot } from './rest-material.ts';
import { TouchUp } from './touch-up.ts';

/** Degrees. Waterlines take what is steeper, and a raster the rest. A flat end would raster slopes very slowly. */
const BORDER = { ball: 45, other: 2 };
const STEEP = 45;
/** Of what is worth cutting. A pass is left out where it would take less than this. */
const WORTH_A_PASS = 0.5;
/** Of the cutter's diameter, for roughing. */
const STEPOVER = 0.4;
const CLIMBING: Manner = { isTwoWay: false, stepsOver: false };

/**
 * Cuts only what earlier operations have left within this tool's reach. Each stage takes what the ones before it
 * have left, so the thick goes before the thin.
 */
export function rest(operation: RestOperation, context: OperationContext): void {
  new Rest(operation, context).cut();
}

class Rest {
  private readonly operation: RestOperation;
  private readonly context: OperationContext;
  private readonly material: RestMaterial;
  private readonly surface: TipSurface;
  private readonly cutter: RunCutter;
  private corners?: { grid: TipGrid; seams: () => Run[] };

  constructor(operation: RestOperation, context: OperationContext) {
    this.operation = operation;
    this.context = context;
    this.material = new RestMaterial(operation, context);
    this.surface = new TipSurface(operation, context.terrain);
    this.cutter = new RunCutter(operation, context, this.surface);
  }

  cut(): void {
    const { operation, context, material, surface, cutter } = this;
    const isBall = surface.cutter.flatRadius === 0 && surface.cutter.cornerRadius > 0;
    const border = isBall ? BORDER.ball : BORDER.other;
    const stages = [
      () => this.roughBulk(),
      () => this.cutWalls(isBall ? UPRIGHT : STEEP),
      ...(isBall ? [] : [() => this.cutSeams()]),
      () => this.cutWaterlines(border),
      () => this.cutRaster(border),
      () => this.cutSeams(),
    ];
    for (const [index, stage] of stages.entries()) {
      context.progress((index + 1) / (stages.length + 2));
      stage();
      material.update();
    }
    const touchUp = new TouchUp(material, operation, context);
    touchUp.withUsualGaps(surface, cutter);
    touchUp.withLeastGaps();
    cutter.report();
    this.report(material.spots.filter(({ thickness }) => thickness > context.work.setup.tolerance));
  }

  private report(left: RestSpot[]): void {
    if (left.length === 0) return;
    const { at, thickness } = left.reduce((worst, spot) => (spot.thickness > worst.thickness ? spot : worst));
    const message = `leaves up to ${millimetres(thickness)} in places that it cannot safely cut`;
    const { work, warn } = this.context;
    const stillHolds = (): boolean =>
      left.some((spot) => this.material.measure(spot) && spot.thickness > work.setup.tolerance);
    warn({ kind: 'not-cut', at: roundedPoint(at), amount: rounded(thickness), message }, stillHolds);
  }

  /** Material that is too thick for a finishing pass is roughed, down to half of what such a pass may take. */
  private roughBulk(): void {
    const { operation, context } = this;
    const { radius } = this.surface.cutter;
    const thickest = ({ normal }: RestSpot): number =>
      slopeOf(normal) > STEEP ? radius : Math.min(radius, operation.stepdown);
    const bulk = this.material.spots.filter((spot) => spot.thickness > thickest(spot));
    if (bulk.length === 0) return;
    const leave = operation.leave + Math.min(radius, operation.stepdown) / 2;
    const roughing: ClearingOperation = {
      ...operation,
      type: 'rough',
      leave,
      stepover: STEPOVER * operation.tool.diameter,
      boundary: operation.boundary ?? this.rectangleAround(bulk),
    };
    const cut = rough(roughing, {
      ...context,
      clearance: context.clearance.leaving(leave),
      limits: new Limits(roughing, context.work, context.clearance.site.part, context.recognised),
      // The later stages may yet cut what it leaves.
      warn: () => {},
      progress: () => {},
    });
    cut();
  }

  /** In the setup file's coordinates. */
  private rectangleAround(spots: RestSpot[]): Vec2[] {
    const [shiftX, shiftY] = this.context.work.modelShift ?? [0, 0];
    const margin = this.operation.tool.diameter;
    const { min, max } = boundsOf(spots.flatMap(({ tip }) => tip));
    const [left, right] = [min[0] - margin - shiftX, max[0] + margin - shiftX];
    const [front, back] = [min[1] - margin - shiftY, max[1] + margin - shiftY];
    return [
      [left, front],
      [right, front],
      [right, back],
      [left, back],
    ];
  }

  private cutWalls(slope: number): void {
    const grid = this.inCorners()?.grid;
    if (grid) this.cutLayers(wallPasses(grid, this.operation, slope, this.context), CLIMBING);
  }

  private cutSeams(): void {
    this.cutLayers([this.inCorners()?.seams() ?? []], CLIMBING);
  }

  private cutWaterlines(border: number): void {
    const { context, surface } = this;
    const { tool, leave, spacing, stepdown } = this.operation;
    const spots = this.spotsWhere((slope) => slope >= border);
    if (spots.length === 0) return;
    const { resolution } = context.path.stock;
    const faces = spots.map(({ tip, normal }) => ({
      low: tip[2] - resolution,
      high: tip[2] + resolution,
      slope: slopeOf(normal),
    }));
    const plan = waterlinePlan(
      { tool, leave, spacing, slope: [border, 90], deepest: stepdown, faces },
      context,
    );
    const grid = new TipGrid(surface, tipNodes(surface, this.areaAround(spots, 0)));
    this.cutLayers([...new WaterlineLevels(grid, plan).all()], { isTwoWay: true, stepsOver: false });
  }

  private cutRaster(border: number): void {
    const { operation, context, surface } = this;
    const spots = this.spotsWhere((slope) => slope < border);
    if (spots.length === 0) return;
    const plan = { ...operation, angle: 0, slope: [0, border] as const };
    const layout = rasterLayout(plan, context.terrain, context.path.travelHeight);
    const passes = new RasterPasses(layout, surface, this.areaAround(spots, surface.cutter.flatRadius));
    this.cutLayers([...passes.all()], { isTwoWay: true, stepsOver: true, spacing: layout.widestStep });
  }

  private cutLayers(layers: Run[][], manner: Manner): void {
    const { spacing } = this.operation;
    const { limit } = this.material;
    // A cusp stands on top of what a pass that is left out would have taken.
    const room = limit - ('cusp' in spacing ? spacing.cusp : 0) - this.context.tolerance;
    const thickness = clamp(room, this.context.tolerance / 2, WORTH_A_PASS * limit);
    this.cutter.cutLayers(
      layers.map((runs) => trimmed(runs, this.context, thickness)),
      { ...manner, deepest: Math.max(this.operation.stepdown, this.surface.cutter.radius) },
    );
  }

  private spotsWhere(holds: (slope: number) => boolean): RestSpot[] {
    return this.material.spots.filter(({ normal }) => holds(slopeOf(normal)));
  }

  /** Rays may miss all that can be reached in a small corner, so what cannot be is looked at too. */
  private inCorners(): Rest['corners'] {
    const { surface, material, context } = this;
    const { tool, leave } = this.operation;
    if (this.corners || material.spots.length + material.beyondReach.length === 0) return this.corners;
    const area = this.areaAround([...material.spots, ...material.beyondReach], surface.cutter.radius);
    const nodes = tipNodes(surface, area);
    const seams = startSeamSearch({ tool, leave, beside: 'either', nodes }, context);
    this.corners = { grid: new TipGrid(surface, nodes), seams };
    return this.corners;
  }

  /** Wide enough for whole cells of the tip's grid, and for what lies between the stock's rays. */
  private areaAround(spots: RestSpot[], further: number): RestArea {
    const { stock, cutter } = this.context.path;
    const margin = Math.max(2.5 * this.surface.safeChord, 2 * stock.resolution, cutter.radius / 4) + further;
    const tips = spots.map(({ tip }) => tip);
    return new RestArea(tips, margin, stock.box, cutter.radius + Math.abs(this.operation.leave));
  }
}
