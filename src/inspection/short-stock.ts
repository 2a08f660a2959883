import type { Box } from '../geometry/box.ts';
import { AXES, type Vec3 } from '../geometry/vector.ts';
import { surfaceDistance } from '../mesh/surface-distance.ts';
import { buildTriangleTree, type TriangleTree } from '../mesh/triangle-tree.ts';
import { meshRays } from '../stock/mesh-rays.ts';
import { unpackNormal } from '../stock/packed-normal.ts';
import type { Stock } from '../stock/stock.ts';
import type { Design } from './design.ts';
import { type Finding, millimetres, NOISE, rounded, roundedPoint } from './finding.ts';
import { GLANCING } from './gouges.ts';

/** In distances between rays. What is thinner may be missing from a blank that is an earlier setup's machined stock. */
const KNIFE_EDGE = 2;

/** Whether the part sticks out of its blank: out of its bounds, or out of a round bar or a casting within them. */
export function shortStockFindings(stock: Stock, design: Design, tolerance: number): Finding[] {
  const beyondBounds = blankFindings(design.bounds, stock.box, tolerance);
  const worst = beyondBounds.length === 0 ? farthestOutside(stock, design, tolerance) : undefined;
  if (!worst) return beyondBounds;
  const message = `the part sticks out of the stock by ${millimetres(worst.amount)}`;
  const [at, amount] = [roundedPoint(worst.at), rounded(worst.amount)];
  return [{ kind: 'stock-too-small', severity: 'warning', at, amount, message }];
}

/** Tells where the part sticks out of its blank, as nothing there is checked. */
function blankFindings(part: Box, blank: Box, tolerance: number): Finding[] {
  const sides = AXES.flatMap((axis) => [
    { name: `-${'XYZ'[axis]}`, amount: blank.min[axis] - part.min[axis] },
    { name: `+${'XYZ'[axis]}`, amount: part.max[axis] - blank.max[axis] },
  ]).filter(({ amount }) => amount > tolerance);
  if (sides.length === 0) return [];
  const where = sides.map(({ name, amount }) => `${millimetres(amount)} in ${name}`).join(', ');
  const amount = rounded(Math.max(...sides.map((side) => side.amount)));
  return [
    {
      kind: 'stock-too-small',
      severity: 'warning',
      amount,
      message: `the part sticks out of the stock: ${where}`,
    },
  ];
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
        const entry = end - ((end - part.first[ray]) % 2);
        if (part.depth[entry + 1] - part.depth[entry] < KNIFE_EDGE * stock.resolution) continue;
        tree ??= buildTriangleTree(solid);
        const amount = surfaceDistance(tree, at, Infinity);
        if (amount > toBeat) worst = { at, amount };
      }
    }
  }
  return worst;
}
