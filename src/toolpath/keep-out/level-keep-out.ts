import { Cutter } from '../../cutter/cutter.ts';
import type { Tool } from '../../cutter/tool.ts';
import { HOLDER_CLEARANCE } from '../../cutter/tool-drop.ts';
import { widerParts } from '../../cutter/tool-parts.ts';
import { type PackedRegion, Region } from '../../geometry/region.ts';
import { Body } from './body.ts';
import type { Terrain } from './terrain.ts';

/** A rounded or pointed end is taken as this many cylinders, each of which encloses its part of it. */
const BANDS = 5;

/**
 * Where a tool's axis may not be with its tip at `z`, as the cutter would come within `margin` of a body, or what
 * is above the cutter within the holder's clearance of that. It errs only outwards, by up to `tolerance`.
 */
export function levelKeepOut(body: Body, tool: Tool, z: number, margin: number, tolerance: number): Region {
  const around = (height: number, radius: number): Region =>
    body.above(height).offset(radius + tolerance / 2, tolerance / 2);
  const plain = Cutter.of(tool);
  const { cutter, lift } =
    margin < 0 ? plain.shrunk(Math.min(-margin, plain.radius / 2)) : plain.grown(margin);
  const tip = z + lift;
  // A floor at the very height of the tip is not in the way.
  const bottom = tip + tolerance / 4;
  const shoulder = tip + cutter.shoulderHeight;
  const tops = plain.shoulderHeight > 0 ? bandTops(body, bottom, tip, shoulder) : [shoulder];
  const bands = tops.map((top, band) => ({
    height: Math.max(bottom, tops[band - 1] ?? bottom),
    radius: cutter.radiusAt(top - tip),
  }));
  const gap = HOLDER_CLEARANCE + margin;
  for (const { shape, height } of widerParts(tool)) {
    bands.push({ height: z + height - gap + tolerance / 4, radius: shape.radius + gap });
  }
  return bands.reduce((all, { height, radius }) => all.with(around(height, radius)), Region.EMPTY);
}

/** Of the part, level by level. */
export function partKeepOuts(
  { part, tolerance }: Terrain,
  { tool, leave, levels }: { tool: Tool; leave: number; levels: number[] },
): PackedRegion[] {
  const body = new Body(part, part.box, tolerance);
  return levels.map((z) => levelKeepOut(body, tool, z, leave, tolerance).packed());
}

/** A band also ends at each flat, so the cutter comes right up to the top edge of a low wall. */
function bandTops({ flats }: Body, bottom: number, tip: number, shoulder: number): number[] {
  const even = Array.from({ length: BANDS }, (_, band) => tip + (shoulder - tip) * ((band + 1) / BANDS) ** 2);
  const atFlats = flats.map(({ z }) => z).filter((z) => z > bottom && z < shoulder);
  return [...even, ...atFlats].sort((one, other) => one - other);
}
