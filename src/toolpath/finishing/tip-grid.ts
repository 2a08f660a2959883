import { type Vec3, vectorAt } from '../../geometry/vector.ts';
import { wholeTipNodes } from './tip-nodes.ts';
import type { TipSurface } from './tip-surface.ts';

/**
 * The tip's surface at the nodes of a square grid, from which its level curves and seams are found. A cell has the
 * number of its first node. Side `2n` joins node `n` to the next along X, and side `2n + 1` to the next along Y.
 */
export class TipGrid {
  readonly surface: TipSurface;
  /** mm. */
  readonly pitch: number;
  /** NaN outside the area. */
  readonly heights: Float64Array;
  /** Those whose four nodes are in the area. */
  readonly cells: number[] = [];
  private readonly normals: Float32Array;
  private readonly columns: number;
  private readonly origin: number[];

  constructor(surface: TipSurface, nodes = wholeTipNodes(surface, surface.terrain)) {
    const { columns, heights } = nodes;
    this.surface = surface;
    this.pitch = nodes.pitch;
    this.columns = columns;
    this.origin = nodes.origin;
    this.heights = heights;
    this.normals = nodes.normals;
    for (let cell = 0; cell + columns + 1 < heights.length; cell++) {
      if ((cell + 1) % columns > 0 && !Number.isNaN(this.highest(cell))) this.cells.push(cell);
    }
  }

  tipAt(node: number): Vec3 {
    const { origin, pitch, columns } = this;
    return [
      origin[0] + (node % columns) * pitch,
      origin[1] + Math.floor(node / columns) * pitch,
      this.heights[node],
    ];
  }

  normalAt(node: number): Vec3 {
    return vectorAt(this.normals, node);
  }

  /** Those that come within about `reach` mm of a point, seen from above. */
  cellsNear([x, y]: Vec3, reach: number): number[] {
    const { origin, pitch, columns } = this;
    const [column, row] = [(x - origin[0]) / pitch, (y - origin[1]) / pitch];
    const span = reach / pitch + 1;
    const cells: number[] = [];
    for (let nearRow = Math.floor(row - span); nearRow < row + span; nearRow++) {
      for (let near = Math.floor(column - span); near < column + span; near++)
        cells.push(nearRow * columns + near);
    }
    return cells;
  }

  /** Counter-clockwise. */
  nodesOf(cell: number): number[] {
    return [cell, cell + 1, cell + this.columns + 1, cell + this.columns];
  }

  /** Each follows the node of the same place in `nodesOf`. */
  sidesOf(cell: number): number[] {
    return [2 * cell, 2 * cell + 3, 2 * (cell + this.columns), 2 * cell + 1];
  }

  endsOf(side: number): [number, number] {
    const node = side >> 1;
    return [node, node + (side % 2 === 0 ? 1 : this.columns)];
  }

  highest(cell: number): number {
    const { heights, columns } = this;
    return Math.max(heights[cell], heights[cell + 1], heights[cell + columns], heights[cell + columns + 1]);
  }

  lowest(cell: number): number {
    const { heights, columns } = this;
    return Math.min(heights[cell], heights[cell + 1], heights[cell + columns], heights[cell + columns + 1]);
  }
}
