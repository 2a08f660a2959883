import type { Vec3 } from '../geometry/vector.ts';
import { surfaceDistance } from '../mesh/surface-distance.ts';
import { cellArea } from '../stock/lattice.ts';
import { unpackNormal } from '../stock/packed-normal.ts';
import { type RayGrid, UNCUT } from '../stock/ray-grid.ts';
import type { Stock } from '../stock/stock.ts';
import { coverOn } from './cover.ts';
import type { Design } from './design.ts';
import type { DrillReach } from './drill-reach.ts';
import { NOISE } from './finding.ts';
import type { HeldStock } from './held-stock.ts';
import { PatchFinder, type Spot } from './patches.ts';
import { type Reach, SQUARE_SINE } from './reach.ts';
import type { Surroundings } from './surroundings.ts';
import type { TappedHoles } from './tapped-holes.ts';

export interface LeftoverSpot extends Spot {
  /** The order of the move that left this material, or UNCUT. */
  maker: number;
}

export interface LeftoverRules {
  /** mm. */
  tolerance: number;
  /** mm that the setup means to leave. */
  leave: number;
  threads: TappedHoles;
  reach: Reach;
  drills: DrillReach;
  held: HeldStock;
  surroundings: Surroundings;
}

/** Finds material that is still over the design's surface, and sorts it by whether a tool could take it. */
export class LeftoverSearch {
  readonly excess: PatchFinder<LeftoverSpot>;
  readonly unreachable: PatchFinder<LeftoverSpot>;
  /** Outer walls that the program has cut, but not to size. */
  readonly oversize: PatchFinder<LeftoverSpot>;
  thickestExcess = 0;
  /** Of `excess` and of `oversize`, what is low on a wall and may yet prove to be a tab. */
  private readonly low: { inner: PatchFinder<LeftoverSpot>; outer: PatchFinder<LeftoverSpot> };
  private readonly stock: Stock;
  private readonly design: Design;
  private readonly rules: LeftoverRules;

  constructor(stock: Stock, design: Design, rules: LeftoverRules) {
    this.stock = stock;
    this.design = design;
    this.rules = rules;
    this.excess = new PatchFinder(stock.resolution);
    this.oversize = new PatchFinder(stock.resolution);
    this.unreachable = new PatchFinder(stock.resolution);
    this.low = { inner: new PatchFinder(stock.resolution), outer: new PatchFinder(stock.resolution) };
  }

  /** Takes the design's rays along one axis. */
  compare(designRays: RayGrid): void {
    for (let ray = 0; ray < designRays.rayCount; ray++) {
      for (let index = 0; index < designRays.endCount[ray]; index++) this.compareEnd(designRays, ray, index);
    }
  }

  /** After the last axis. What is too large for a tab is told like anything else. */
  finish(): void {
    const untold = (low: PatchFinder<LeftoverSpot>): LeftoverSpot[] =>
      low
        .patches()
        .flatMap(({ worst, area }) => (this.rules.held.isOneTab(area) ? [] : [{ ...worst, area }]));
    for (const spot of untold(this.low.outer)) this.oversize.add(spot);
    for (const spot of untold(this.low.inner)) {
      this.excess.add(spot);
      this.thickestExcess = Math.max(this.thickestExcess, spot.amount);
    }
  }

  private compareEnd(designRays: RayGrid, ray: number, index: number): void {
    const { tolerance, leave, held } = this.rules;
    const { axis } = designRays;
    const grid = this.stock.grids[axis];
    const cover = coverOn(grid, designRays, ray, index);
    if (!cover || !this.matters(cover.run)) return;
    const { run, maker } = cover;
    const end = designRays.first[ray] + index;

    // Each point of the surface is judged once, by the grid that sees it most squarely.
    const normal = unpackNormal(designRays.normal[end]);
    const squareness = Math.abs(normal[axis]);
    const isSquarest = normal.every(
      (part, other) => Math.abs(part) < squareness + (other <= axis ? 1e-9 : 0),
    );
    if (!isSquarest || !this.matters(run * squareness)) return;

    const at = designRays.pointOn(ray, designRays.depth[end]);
    if (this.isUnderside(at, axis === 2 && index === 0)) return;
    const isOuterWall = normal[2] < SQUARE_SINE && this.rules.surroundings.adjoin(at);
    if (isOuterWall && (maker === UNCUT || normal[2] < -SQUARE_SINE)) return;

    const far = designRays.pointOn(ray, cover.far);
    if (held.isSkin(at, far)) return;
    const thickness = surfaceDistance(this.design.solidTree, far, run * squareness);
    if (!this.matters(thickness) || this.rules.threads.explain(at, thickness, tolerance)) return;
    const spot = { at, amount: thickness - leave, area: cellArea(grid.lattice, axis) / squareness, maker };
    this.sort(spot, normal, isOuterWall);
  }

  private sort(spot: LeftoverSpot, normal: Vec3, isOuterWall: boolean): void {
    const { tolerance, reach, drills, held } = this.rules;
    const isBeyondTolerance = spot.amount > tolerance + NOISE;
    const mayBeTab = Math.abs(normal[2]) < SQUARE_SINE && held.mayBeTab(spot.at);
    if (isOuterWall) {
      if (!isBeyondTolerance) return;
      if (mayBeTab) this.low.outer.add(spot);
      else (reach.of(spot.at, normal) === 'not' ? this.unreachable : this.oversize).add(spot);
      return;
    }
    const byMill = reach.of(spot.at, normal);
    const mayBeDrilled = byMill === 'not' && isBeyondTolerance && Math.abs(normal[2]) < SQUARE_SINE;
    const reached = mayBeDrilled && drills.makes(spot.at, normal) ? 'fully' : byMill;
    if (byMill === 'fully' && isBeyondTolerance && mayBeTab) {
      this.low.inner.add(spot);
      return;
    }
    if (reached === 'fully') this.thickestExcess = Math.max(this.thickestExcess, spot.amount);
    if (isBeyondTolerance && reached !== 'barely')
      (reached === 'fully' ? this.excess : this.unreachable).add(spot);
  }

  private matters(thickness: number): boolean {
    return thickness - this.rules.leave > Math.min(this.thickestExcess + NOISE, this.rules.tolerance);
  }

  /** Below the mesh lie the made-up sides of an open one. */
  private isUnderside(at: Vec3, isLowest: boolean): boolean {
    const bottom = this.design.bounds.min[2];
    return at[2] < (isLowest ? bottom + this.rules.tolerance : bottom - NOISE);
  }
}
