import type { Box } from '../../geometry/box.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import type { TriangleTree } from '../../mesh/triangle-tree.ts';

/** All that decides where a tool may be, the stock's material aside. It is plain data, which other threads can have. */
export interface Terrain {
  part: { mesh: Mesh; tree: TriangleTree; box: Box };
  /** Clamps and jaws. */
  fixtures: { tree: TriangleTree; box: Box }[];
  /** The bounds of the uncut stock. */
  blank: Box;
  /** The part's bottom or the stock's, whichever is higher. */
  partFloor: number;
  /** See `Site`. */
  holdingFloor: number;
  /** How far a path may stray from the exact one, mm. */
  tolerance: number;
}

/** No tip goes lower, but in `cutout` and in holes through the part. It keeps `leave`, and a skin to hold the part. */
export function tipFloor({ partFloor, holdingFloor }: Terrain, leave: number): number {
  return Math.max(partFloor + Math.max(leave, 0), holdingFloor);
}
