import type { Box } from '../../../geometry/box.ts';
import type { Vec3 } from '../../../geometry/vector.ts';
import type { Area } from '../tip-nodes.ts';

/** Cells from a point to the edge of what is taken in around it. */
const CELLS_IN_MARGIN = 3;

/** Seen from above, all that is within about `margin` mm of some points. */
export class RestArea implements Area {
  private readonly cellSize: number;
  private readonly origin: number[];
  private readonly columns: number;
  private readonly isInside: Uint8Array;

  /** No point is further than `reach` mm outside the blank. */
  constructor(points: Vec3[], margin: number, blank: Box, reach: number) {
    const cellSize = margin / CELLS_IN_MARGIN;
    const border = reach + 2 * margin;
    const [columns, rows] = [0, 1].map((axis) =>
      Math.ceil((blank.max[axis] - blank.min[axis] + 2 * border) / cellSize),
    );
    this.cellSize = cellSize;
    this.origin = [blank.min[0] - border, blank.min[1] - border];
    this.columns = columns;
    this.isInside = new Uint8Array(columns * rows);
    for (const cell of new Set(points.map(([x, y]) => this.cellAt(x, y)))) {
      for (let row = -CELLS_IN_MARGIN; row <= CELLS_IN_MARGIN; row++) {
        const middle = cell + row * columns;
        this.isInside.fill(1, middle - CELLS_IN_MARGIN, middle + CELLS_IN_MARGIN + 1);
      }
    }
  }

  contains(x: number, y: number): boolean {
    return this.isInside[this.cellAt(x, y)] === 1;
  }

  private cellAt(x: number, y: number): number {
    const { origin, cellSize, columns } = this;
    return Math.floor((y - origin[1]) / cellSize) * columns + Math.floor((x - origin[0]) / cellSize);
  }
}
