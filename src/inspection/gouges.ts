import { add, dot, scale } from '../geometry/vector.ts';
import { surfaceDistance } from '../mesh/surface-distance.ts';
import { cellArea } from '../stock/lattice.ts';
import { meshRays } from '../stock/mesh-rays.ts';
import { unpackNormal } from '../stock/packed-normal.ts';
import { type RayGrid, UNCUT } from '../stock/ray-grid.ts';
import type { Stock } from '../stock/stock.ts';
import { blameMargin } from './blame.ts';
import type { Design } from './design.ts';
import { NOISE } from './finding.ts';
import type { GougeLog } from './gouge-log.ts';

/** A ray that meets a face at a lower cosine is left to another grid, which sees it more squarely. */
export const GLANCING = 0.5;
/** The faces of a plate have a cosine between them of less than this. */
const OPPOSED = -0.7;

/** Finds where the stock has been cut into the design, looking from each towards the other. */
export class GougeSearch {
  private readonly stock: Stock;
  private readonly design: Design;
  private readonly log: GougeLog;

  constructor(stock: Stock, design: Design, log: GougeLog) {
    this.stock = stock;
    this.design = design;
    this.log = log;
  }

  /** Takes the design's rays along one axis. */
  compare(designRays: RayGrid): void {
    const { solid, lattice } = this.stock;
    const uncut = solid && meshRays(solid, lattice, designRays.axis);
    for (let ray = 0; ray < designRays.rayCount; ray++) {
      const stop = designRays.first[ray] + designRays.endCount[ray];
      for (let entry = designRays.first[ray]; entry < stop; entry += 2)
        this.compareSpan(designRays, ray, entry, uncut);
    }
  }

  private compareSpan(designRays: RayGrid, ray: number, entry: number, uncut?: RayGrid): void {
    const { axis } = designRays;
    const { box, grids } = this.stock;
    const grid = grids[axis];
    const low = Math.max(designRays.depth[entry], box.min[axis]);
    const high = Math.min(designRays.depth[entry + 1], box.max[axis]);
    if (high - low < NOISE) return;
    if (grid.spanWithin(ray, low + NOISE, high - NOISE) < 0) {
      // What a bar or a casting never had is not lost.
      const had = uncut?.spanWithin(ray, low + NOISE, high - NOISE) ?? 0;
      if (had < 0) return;
      const [from, to] = uncut?.depth.subarray(had, had + 2) ?? [low, high];
      this.measureLostSpan(designRays, ray, entry, Math.max(low, from), Math.min(high, to));
      return;
    }
    for (let index = 0; index < grid.endCount[ray]; index++) {
      const end = grid.first[ray] + index;
      const depth = grid.depth[end];
      if (depth <= low || depth >= high || grid.maker[end] === UNCUT) continue;
      const toDesign =
        index % 2 === 0 ? depth - designRays.depth[entry] : designRays.depth[entry + 1] - depth;
      if (this.log.matters(toDesign)) this.measureCutFace(grid, ray, end, toDesign);
    }
  }

  private measureCutFace(grid: RayGrid, ray: number, end: number, toDesign: number): void {
    const normal = unpackNormal(grid.normal[end]);
    const squareness = Math.abs(normal[grid.axis]);
    if (squareness < GLANCING) return;
    const at = grid.pointOn(ray, grid.depth[end]);
    const amount = surfaceDistance(this.design.solidTree, at, toDesign, normal);
    const witness = { point: add(at, scale(normal, blameMargin(amount))), depth: 0 };
    this.log.record({ at, amount, witness, area: cellArea(grid.lattice, grid.axis) * squareness });
  }

  /** No cut face is left on the ray to measure from. Along Z it may have been cut right through a plate. */
  private measureLostSpan(designRays: RayGrid, ray: number, entry: number, low: number, high: number): void {
    if (!this.log.matters(high - low)) return;
    const { axis, lattice, normal } = designRays;
    const at = designRays.pointOn(ray, (low + high) / 2);
    const buried = surfaceDistance(this.design.solidTree, at, (high - low) / 2);
    const [front, back] = [unpackNormal(normal[entry]), unpackNormal(normal[entry + 1])];
    const thickness = (high - low) * Math.abs(front[axis]);
    // Tools come from above, so a level span across a rib may only have lost the rib's top.
    const crossesPlate = axis === 2 && dot(front, back) < OPPOSED && 2 * buried > 0.98 * thickness;
    const amount = crossesPlate ? 2 * buried : buried;
    this.log.record({
      at,
      amount,
      witness: { point: at, depth: 0 },
      area: crossesPlate ? cellArea(lattice, axis) : 0,
    });
  }
}
