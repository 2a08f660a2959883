import { AXES, type Vec3 } from '../geometry/vector.ts';
import { surfaceDistance } from '../mesh/surface-distance.ts';
import { buildTriangleTree, type TriangleTree } from '../mesh/triangle-tree.ts';
import { meshRays } from '../stock/mesh-rays.ts';
import { unpackNormal } from '../stock/packed-normal.ts';
import type { Stock } from '../stock/stock.ts';
import type { Design } from './design.ts';
import { blankFindings } from './deviation-findings.ts';
import { type Finding, millimetres, NOISE, rounded, roundedPoint } from './finding.ts';

/** A ray that meets a face at a lower cosine is left to another grid, which sees it more squarely. */
const GLANCING = 0.5;

/** Whether the part sticks out of its blank: out of its bounds, or out of a round bar or a casting within them. */
export function shortStockFindings(stock: Stock, design: Design, tolerance: number): Finding[] {
  const beyondBounds = blankFindings(design.bounds, stock.box, tolerance);
  const worst = beyondBounds.length === 0 ? farthestOutside(stock, design, tolerance) : undefined;
  if (!worst) return beyondBounds;
  const message = `the part sticks out of the stock by ${millimetres(worst.amount)}`;
  const [at, amount] = [roundedPoint(worst.at), rounded(worst.amount)];
  return [{ kind: 'stock-too-small', severity: 'warning', at, amount, message }];
}

function farthestOutside(
  stock: Stock,
  design: Design,
  tolerance: number,
): { at: Vec3; amount: number } | undefined {
  const { solid, lattice } = stock;
  if (!solid) return undefined;
  let tree: TriangleTree | undefined;
  let worst: { at: Vec3; amount: number } | undefined;
  for (const axis of AXES) {
    const blank = meshRays(solid, lattice, axis);
    const part = meshRays(design.solid, lattice, axis);
    for (let ray = 0; ray < part.rayCount; ray++) {
      for (let end = part.first[ray]; end < part.first[ray] + part.endCount[ray]; end++) {
        const toBeat = worst?.amount ?? tolerance + NOISE;
        const depth = part.depth[end];
        if (blank.spanWithin(ray, depth - toBeat, depth + toBeat) >= 0) continue;
        const at = part.pointOn(ray, depth);
        const isMadeUp = at[2] < design.bounds.min[2] - NOISE;
        if (isMadeUp || Math.abs(unpackNormal(part.normal[end])[axis]) < GLANCING) continue;
        tree ??= buildTriangleTree(solid);
        const amount = surfaceDistance(tree, at, Infinity);
        if (amount > toBeat) worst = { at, amount };
      }
    }
  }
  return worst;
}
