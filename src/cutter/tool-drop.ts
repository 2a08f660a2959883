import type { Vec3 } from '../geometry/vector.ts';
import type { TriangleTree } from '../mesh/triangle-tree.ts';
import { Cutter, type ResizedCutter } from './cutter.ts';
import { DropCutter } from './drop-cutter.ts';
import type { Tool } from './tool.ts';
import { widerParts } from './tool-parts.ts';

/** mm kept between the part and a holder, or a shank that is wider than its cutter. */
export const HOLDER_CLEARANCE = 0.5;

/** Lowers a whole tool onto a mesh, until its cutter or something wider above it is stopped. */
export class ToolDrop {
  private readonly cutter: DropCutter;
  private readonly lift: number;
  /** `reach` is from the tip up to the clearance below that part. */
  private readonly widerParts: { drop: DropCutter; reach: number }[];
  /** Of the mesh. */
  private readonly top: number;
  private restsOnCutter = false;

  /** `margin` is the material to leave, mm. If it is negative, the tool may cut that deep. */
  constructor(tree: TriangleTree, tool: Tool, margin: number) {
    const { cutter, lift } = resized(Cutter.of(tool), margin);
    const clearance = HOLDER_CLEARANCE + margin;
    this.cutter = new DropCutter(tree, cutter);
    this.lift = lift;
    this.top = tree.bounds[5];
    this.widerParts = widerParts(tool).map(({ shape, height }) => ({
      drop: new DropCutter(tree, Cutter.cylinder(shape.radius + clearance)),
      reach: height - clearance,
    }));
  }

  /** The lowest height of the tip with the axis at x, y; at least `floor`. */
  lowestTip(x: number, y: number, floor: number): number {
    const { lift } = this;
    const onCutter = this.cutter.drop(x, y, floor + lift) - lift;
    let tip = onCutter;
    for (const { drop, reach } of this.widerParts) {
      if (tip + reach >= this.top) continue;
      const onPart = drop.drop(x, y, tip + reach);
      if (onPart > tip + reach) tip = onPart - reach;
    }
    this.restsOnCutter = tip === onCutter && onCutter > floor;
    return tip;
  }

  /** Whether the tip may not be there. */
  strikes(x: number, y: number, z: number): boolean {
    if (this.cutter.strikes(x, y, z + this.lift)) return true;
    for (const { drop, reach } of this.widerParts) {
      if (z + reach < this.top && drop.strikes(x, y, z + reach)) return true;
    }
    return false;
  }

  /** Of the surface that the tip moves on, at the last `lowestTip`. Absent if the cutter did not rest there. */
  tipNormal(): Vec3 | undefined {
    return this.restsOnCutter ? this.cutter.tipNormal() : undefined;
  }

  /** Of the triangle that the cutter rested on last. Absent if the floor or the holder stopped the tool first. */
  touchedNormal(): Vec3 | undefined {
    return this.restsOnCutter ? this.cutter.touchedNormal() : undefined;
  }
}

function resized(cutter: Cutter, margin: number): ResizedCutter {
  if (margin === 0) return { cutter, lift: 0 };
  return margin > 0 ? cutter.grown(margin) : cutter.shrunk(Math.min(-margin, cutter.radius / 2));
}
