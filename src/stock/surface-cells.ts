import { doubled } from '../geometry/doubled.ts';
import { nodeFrom } from './lattice.ts';
import type { RayGrid } from './ray-grid.ts';

/** Above any level of a lattice. */
const NO_LEVEL = 2 ** 30 - 1;

/** A cell is named by its least node, which is -1 in the layer around the lattice. */
export interface CellVisitor {
  addCell(x: number, y: number, z: number, pattern: number): void;
}

/**
 * Visits each cell that has corners both in and out of the material, by rising Y, then X, then Z. Only the Z rays decide
 * what is filled, so all cells agree on the nodes they share.
 */
export function visitSurfaceCells(grid: RayGrid, visitor: CellVisitor): void {
  let [front, back] = [new RowOfRays(grid), new RowOfRays(grid)];
  for (let y = -1; y < grid.lattice.count[1]; y++) {
    back.read(y + 1);
    visitRow(front, back, y, visitor);
    [front, back] = [back, front];
  }
}

/** For each ray of a row, and an empty one at either side: the first level beyond each end, and then NO_LEVEL. */
class RowOfRays {
  levels = Int32Array.of(NO_LEVEL);
  /** From column -1 on. Empty rays all start at 0. */
  readonly starts: Int32Array;
  private readonly grid: RayGrid;

  constructor(grid: RayGrid) {
    this.grid = grid;
    this.starts = new Int32Array(grid.rowLength + 2);
  }

  read(row: number): void {
    const { lattice, rowLength, first, endCount, depth } = this.grid;
    const columns = row < lattice.count[1] ? rowLength : 0;
    this.starts.fill(0);
    for (let column = 0, filled = 1; column < columns; column++) {
      const ray = row * rowLength + column;
      while (filled + endCount[ray] >= this.levels.length) this.levels = doubled(this.levels);
      this.starts[column + 1] = filled;
      for (let end = first[ray]; end < first[ray] + endCount[ray]; end++) {
        this.levels[filled++] = nodeFrom(lattice, 2, depth[end]);
      }
      this.levels[filled++] = NO_LEVEL;
    }
  }
}

function visitRow(front: RowOfRays, back: RowOfRays, y: number, visitor: CellVisitor): void {
  for (let x = -1; x < front.starts.length - 2; x++) climb(front, back, x, y, visitor);
}

/** The cells between four neighbouring rays. A bit of `filled` is set for each ray that is in material. */
function climb(front: RowOfRays, back: RowOfRays, x: number, y: number, visitor: CellVisitor): void {
  const near = front.levels;
  const far = back.levels;
  let nearLeft = front.starts[x + 1];
  let nearRight = front.starts[x + 2];
  let farLeft = back.starts[x + 1];
  let farRight = back.starts[x + 2];
  for (let level = 0, filled = 0; ; level++) {
    if (filled === 0 || filled === 0b1111) {
      level = Math.min(near[nearLeft], near[nearRight], far[farLeft], far[farRight]);
      if (level === NO_LEVEL) return;
    }
    const below = filled;
    for (; near[nearLeft] <= level; nearLeft++) filled ^= 0b0001;
    for (; near[nearRight] <= level; nearRight++) filled ^= 0b0010;
    for (; far[farLeft] <= level; farLeft++) filled ^= 0b0100;
    for (; far[farRight] <= level; farRight++) filled ^= 0b1000;
    const pattern = below | (filled << 4);
    if (pattern !== 0 && pattern !== 0xff) visitor.addCell(x, y, level - 1, pattern);
  }
}
