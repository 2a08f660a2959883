import { HOLDER_CLEARANCE } from '../../cutter/tool-drop.ts';
import { widerParts } from '../../cutter/tool-parts.ts';
import { Region } from '../../geometry/region.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import { millimetres, rounded, roundedPoint } from '../../inspection/finding.ts';
import { Shadow } from '../../mesh/shadow.ts';
import type { OperationBase } from '../../setup/operation.ts';
import { materialAbove } from '../../stock/standing-material.ts';
import { levelKeepOut } from '../keep-out/level-keep-out.ts';
import type { OperationContext } from '../operation-context.ts';
import { cuttingLevels } from './levels.ts';

/** mm, of regions that stay well away from the part. */
const COARSE = 0.05;
/** mm. What stands no further than this from a wall is its allowance, and no depth of cut. */
export const WALL_ALLOWANCE = 1;

/** Where an operation that works level by level may take its tool, as the stock stands at each level. */
export class LevelBounds {
  /** Of the first cut. */
  readonly top: number;
  /** The greatest step between levels that the tool allows, mm. */
  readonly stepdown: number;
  private readonly operation: OperationBase;
  private readonly context: OperationContext;
  /** Seen from above, all that the tool could want to visit. */
  private readonly world: Region;
  private readonly blankShadow?: Shadow;
  /** What stock kept the tool out of. It holds for lower levels too, as the tool must not go under what it left. */
  private readonly shutOff: { z: number; region: Region }[] = [];
  private readonly warned = new Set<string>();

  constructor(operation: OperationBase & { stepdown: number }, context: OperationContext) {
    const { work, path, limits } = context;
    const { tool, stepdown } = operation;
    const { min, max } = work.blank;
    const reaches = widerParts(tool).map(({ height }) => height - HOLDER_CLEARANCE);
    this.operation = operation;
    this.context = context;
    this.top = Math.min(max[2], limits.high);
    // The flutes must also take the fillet that a rounded end has left on the level above.
    const { fluteLength = Infinity } = tool;
    const flutes = Math.max(fluteLength - path.cutter.shoulderHeight, fluteLength / 4);
    this.stepdown = Math.min(stepdown, flutes, ...reaches.filter((reach) => reach > 0));
    this.world = Region.rectangle(min, max).offset(4 * path.cutter.radius + 10, 1);
    this.blankShadow = work.solid && new Shadow(work.solid);
  }

  /** Down to `wanted`, or as near it as the limits and the tool's length allow, by way of each of `required`. */
  levelsTo(wanted: number, required: number[] = []): number[] {
    const { work, limits } = this.context;
    const bottom = this.withinStickout(Math.max(wanted, limits.low));
    if (bottom > this.top || bottom >= work.blank.max[2]) return [];
    const levels = cuttingLevels(this.top, bottom, required, this.stepdown);
    return levels.length === 0 && this.top < work.blank.max[2] ? [bottom] : levels;
  }

  /** The uncut stock above a height, seen from above. */
  blankAbove(z: number): Region {
    const { min, max } = this.context.work.blank;
    return this.blankShadow?.above(z + this.context.tolerance) ?? Region.rectangle(min, max);
  }

  /** The same for the stock as it now is. It errs outwards. */
  materialAbove(z: number): Region {
    const { path, tolerance } = this.context;
    return materialAbove(path.stock, z + tolerance).within(this.blankAbove(z));
  }

  /** All that is not in `area`. */
  outside(area: Region): Region {
    return this.world.without(area);
  }

  /** Where the axis may not be at a level, unless the operation may set the part loose. `offPart` is the part's share, if known. */
  keepOutAt(z: number, offPart?: Region): Region {
    const keepOut = this.obstaclesAt(z, offPart);
    const { site } = this.context.clearance;
    return z < site.holdingFloor - this.context.tolerance
      ? keepOut.with(this.outside(this.withinPart()))
      : keepOut;
  }

  /** The part, the fixtures, the limits, and stock that is too tall for the tool. */
  obstaclesAt(z: number, offPart?: Region): Region {
    const { clearance, limits } = this.context;
    const area = limits.areaAt(z);
    const offLimits = clearance.fixturesAt(z).with(area ? this.outside(area) : Region.EMPTY);
    const { part } = clearance.site;
    const { tool, leave } = this.operation;
    const keepOut = (offPart ?? levelKeepOut(part, tool, z, leave, this.context.tolerance)).with(offLimits);
    if (this.shutOff.length === 0)
      this.shutOff.push({ z: Infinity, region: this.underTallStock(z, keepOut) });
    this.shutOff.push({ z, region: this.underUpperParts(z, offLimits) });
    return this.shutOff.reduce((all, above) => (above.z >= z ? all.with(above.region) : all), keepOut);
  }

  private underUpperParts(z: number, offLimits: Region): Region {
    const { clearance, tolerance } = this.context;
    const { tool, leave } = this.operation;
    const region = widerParts(tool).reduce((all, { shape, height }) => {
      const inTheWay = this.materialAbove(z + height - HOLDER_CLEARANCE);
      return all.with(inTheWay.offset(shape.radius + HOLDER_CLEARANCE + COARSE, COARSE));
    }, Region.EMPTY);
    const message = 'leaves stock where the shank or the holder would not clear';
    if (region.isEmpty || this.warned.has(message)) return region;
    const bare = { ...tool, holderDiameter: undefined, shankDiameter: undefined };
    const anyway = levelKeepOut(clearance.site.part, bare, z, leave, tolerance).with(offLimits);
    this.tellOfStockIn(region.without(anyway), z, message);
    return region;
  }

  /** Stock above the operation's heights would make the first cut deeper than a step. */
  private underTallStock(z: number, keepOut: Region): Region {
    const { clearance, path, work } = this.context;
    if (this.top >= work.blank.max[2]) return Region.EMPTY;
    const height = Math.max(z + this.stepdown, this.top);
    const allowance = this.operation.leave + WALL_ALLOWANCE + 2 * path.stock.resolution;
    const tall = this.materialAbove(height).without(
      clearance.site.part.above(height).offset(allowance, COARSE),
    );
    const region = tall.offset(path.cutter.radius + COARSE, COARSE);
    this.tellOfStockIn(region.without(keepOut), z, 'leaves stock that stands too far above its heights');
    return region;
  }

  private tellOfStockIn(lost: Region, z: number, message: string): void {
    if (this.warned.has(message) || lost.isEmpty) return;
    const left = lost.within(this.materialAbove(z));
    if (left.isEmpty) return;
    this.warned.add(message);
    const at: Vec3 = left.loopsAt(z)[0][0];
    this.context.warn(
      { kind: 'not-cut', at: roundedPoint(at), message },
      () => !left.within(this.materialAbove(z)).isEmpty,
    );
  }

  /** Where a cut right through sets nothing loose: inside an outline of the part that has no other within it. */
  private withinPart(): Region {
    const { clearance, path } = this.context;
    const silhouette = clearance.site.part.above(-Infinity);
    return silhouette
      .pieces()
      .filter((piece) => piece.filled().without(piece).within(silhouette).area() < COARSE)
      .reduce((all, piece) => all.with(piece.filled()), Region.EMPTY)
      .offset(-path.cutter.radius, COARSE);
  }

  /** A holder of unknown width stays above the blank. */
  private withinStickout(wanted: number): number {
    const { work, clearance, path, tolerance, warn } = this.context;
    const { stickout = Infinity, holderDiameter } = this.operation.tool;
    const lowest = work.blank.max[2] - stickout + HOLDER_CLEARANCE;
    if (holderDiameter !== undefined || lowest <= wanted) return wanted;
    const inReach = this.blankAbove(wanted).offset(path.cutter.radius, COARSE);
    if (!this.warned.has('stickout') && !inReach.without(clearance.keepOutAt(lowest - tolerance)).isEmpty) {
      this.warned.add('stickout');
      const message = `stops ${millimetres(lowest - wanted)} short of its depth, as the tool sticks out no further`;
      warn({ kind: 'not-cut', amount: rounded(lowest - wanted), message });
    }
    return lowest;
  }
}
