import type { RayGrid } from '../stock/ray-grid.ts';
import { NOISE } from './finding.ts';

/** The stock that lies on the design where one of its rays ends. */
export interface Cover {
  /** mm along the ray, and the depth on it at which that ends. */
  run: number;
  far: number;
  /** The order of the move that left it, or UNCUT. */
  maker: number;
}

/** At a ray's end of this `index`, no further than halfway to the next. Both grids have one lattice and axis. */
export function coverOn(stock: RayGrid, design: RayGrid, ray: number, index: number): Cover | undefined {
  const end = design.first[ray] + index;
  const depth = design.depth[end];
  const outward = index % 2 === 0 ? -1 : 1;
  const probe = depth + outward * NOISE;
  const entry = stock.spanWithin(ray, probe - NOISE / 2, probe + NOISE / 2);
  if (entry < 0) return undefined;
  const stockEnd = outward > 0 ? entry + 1 : entry;
  const facesAnother = index + outward >= 0 && index + outward < design.endCount[ray];
  const toMiddle = facesAnother ? Math.abs(design.depth[end + outward] - depth) / 2 : Infinity;
  const run = Math.min(Math.abs(stock.depth[stockEnd] - depth), toMiddle);
  return { run, far: depth + outward * run, maker: stock.maker[stockEnd] };
}
