import type { Cutter } from '../../../cutter/cutter.ts';
import { AXES, type Vec3 } from '../../../geometry/vector.ts';
import { obstaclesOf } from '../../../inspection/collisions/obstacles.ts';
import { type Cover, coverOn } from '../../../inspection/cover.ts';
import { NOISE } from '../../../inspection/finding.ts';
import { Reach, SQUARE_SINE } from '../../../inspection/reach.ts';
import { Surroundings } from '../../../inspection/surroundings.ts';
import { surfaceDistance } from '../../../mesh/surface-distance.ts';
import type { RestOperation } from '../../../setup/operation.ts';
import { pathTolerance } from '../../../setup/setup.ts';
import { meshRays } from '../../../stock/mesh-rays.ts';
import { unpackNormal } from '../../../stock/packed-normal.ts';
import { type RayGrid, UNCUT } from '../../../stock/ray-grid.ts';
import type { Stock } from '../../../stock/stock.ts';
import type { OperationContext } from '../../operation-context.ts';

/** Of the setup's tolerance. Thinner material is left alone: the remainder is for arcs, and for what rays miss. */
const WORTH_CUTTING = 0.75;

/** The design on a stock's lattice, for all the operations that work on that stock. */
const designRays = new WeakMap<Stock, RayGrid[]>();

/** A point of the design that has material on it. */
export interface RestSpot {
  at: Vec3;
  normal: Vec3;
  /** Where the tool's tip is as it finishes the point, if nothing is in its way. */
  tip: Vec3;
  /** mm beyond what is to be left, as of the last look. */
  thickness: number;
  /** The design's ray that ends here, and which end of it this is. */
  rays: RayGrid;
  ray: number;
  end: number;
}

/** What the stock still has on the design where one tool can reach, judged as the dry run will judge it. */
export class RestMaterial {
  /** mm. Only spots that are thicker are kept. */
  readonly limit: number;
  spots: RestSpot[] = [];
  /** Those that the tool cannot touch. In a corner it may still get nearer to them than a larger one did. */
  readonly beyondReach: RestSpot[] = [];
  readonly reach: Reach;
  private readonly context: OperationContext;
  private readonly leave: number;

  constructor({ tool, leave }: RestOperation, context: OperationContext) {
    const { design, path, work, limits, clearance } = context;
    const { setup } = work;
    this.context = context;
    this.leave = leave;
    this.limit = WORTH_CUTTING * setup.tolerance;
    const reach = new Reach(design, [tool], pathTolerance(setup), setup.tolerance, obstaclesOf(work));
    const grids =
      designRays.get(path.stock) ?? AXES.map((axis) => meshRays(design.solid, path.stock.lattice, axis));
    designRays.set(path.stock, grids);
    this.reach = reach;
    const surroundings = new Surroundings(grids[2]);
    const isWanted = (spot: RestSpot): boolean => {
      const { at, normal, tip } = spot;
      if (at[2] < clearance.floor - leave - NOISE || !limits.contains(tip)) return false;
      // Stock beside the part that no operation has touched is meant to stay.
      const isOuterWall = normal[2] < SQUARE_SINE && surroundings.adjoin(at);
      if (isOuterWall && this.coverOf(spot)?.maker === UNCUT) return false;
      return this.measure(spot);
    };
    for (const rays of grids) {
      for (const spot of this.spotsOn(rays)) {
        if (isWanted(spot))
          (reach.of(spot.at, spot.normal) === 'fully' ? this.spots : this.beyondReach).push(spot);
      }
    }
  }

  /** Drops the spots that the moves so far have cut. */
  update(): void {
    this.context.path.updateStock();
    this.spots = this.spots.filter((spot) => this.measure(spot));
  }

  /** Quicker than `measure`, and true wherever that is. */
  mayBeThick(spot: RestSpot): boolean {
    return (this.coverOf(spot)?.run ?? 0) * Math.abs(spot.normal[spot.rays.axis]) - this.leave > this.limit;
  }

  /** Renews a spot's thickness, and says whether it is still too much. */
  measure(spot: RestSpot): boolean {
    const { rays, ray, normal } = spot;
    const cover = this.coverOf(spot);
    const atMost = (cover?.run ?? 0) * Math.abs(normal[rays.axis]);
    if (!cover || atMost - this.leave <= this.limit) return false;
    const far = rays.pointOn(ray, cover.far);
    spot.thickness = surfaceDistance(this.context.design.solidTree, far, atMost) - this.leave;
    return spot.thickness > this.limit;
  }

  /** Each point of the surface is taken from the grid that sees it most squarely. */
  private *spotsOn(rays: RayGrid): Generator<RestSpot> {
    for (let ray = 0; ray < rays.rayCount; ray++) {
      for (let end = 0; end < rays.endCount[ray]; end++) {
        if ((this.coverOf({ rays, ray, end })?.run ?? 0) - this.leave <= this.limit) continue;
        const normal = unpackNormal(rays.normal[rays.first[ray] + end]);
        const isSquarest = normal.every((part) => Math.abs(part) < Math.abs(normal[rays.axis]) + 1e-9);
        if (!isSquarest || normal[2] < -SQUARE_SINE) continue;
        const at = rays.pointOn(ray, rays.depth[rays.first[ray] + end]);
        const tip = touchingTip(this.context.path.cutter, at, normal, this.leave);
        yield { at, normal, tip, thickness: 0, rays, ray, end };
      }
    }
  }

  private coverOf({ rays, ray, end }: Pick<RestSpot, 'rays' | 'ray' | 'end'>): Cover | undefined {
    return coverOn(this.context.path.stock.grids[rays.axis], rays, ray, end);
  }
}

function touchingTip(cutter: Cutter, at: Vec3, normal: Vec3, leave: number): Vec3 {
  const incline = Math.min(Math.hypot(normal[0], normal[1]), 1);
  const radius = incline < SQUARE_SINE ? 0 : cutter.contactRadius(incline);
  const outwards = radius / (incline || 1) + leave;
  return [
    at[0] + outwards * normal[0],
    at[1] + outwards * normal[1],
    at[2] + leave * normal[2] - cutter.heightAt(radius),
  ];
}
