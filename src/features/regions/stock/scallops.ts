import { meanOf } from '../../../geometry/averages.ts';
import { refinePrimitive } from '../../../geometry/refine-primitive.ts';
import { quantile } from '../order.ts';
import { type Fit, pointsAt } from '../partition.ts';
import { distanceBetween } from '../triangle-graph.ts';

// A ball-ended cutter touches the intended surface at the bottom of each scallop, and leaves material between. So
// the surface runs through the valleys, and not through the middle of the points.

const POINTS_PER_CELL = 30;
const MOST_CELLS = 40;
/** The share of a cell's points that count as its valleys. */
const VALLEY_SHARE = 0.1;

/** A surface's points, in compact cells that each take in several scallops. */
export class Relief {
  private readonly points: Float64Array;
  private readonly cells: number[][];

  constructor(points: Float64Array) {
    this.points = points;
    this.cells = compactCells(points);
  }

  /** Whether the heights within a typical cell differ by more than `least` mm. */
  isScalloped(fit: Fit, least: number): boolean {
    const ranges = Float64Array.from(this.cells, (cell) => {
      const heights = this.heights(fit, cell);
      return quantile(heights, 1 - VALLEY_SHARE) - quantile(heights, VALLEY_SHARE);
    });
    return quantile(ranges, 0.5) > least;
  }

  throughValleys(start: Fit): Fit {
    let fit = start;
    for (let round = 0; round < 3; round++) {
      const valleys = this.cells.flatMap((cell) => {
        const heights = this.heights(fit, cell);
        const limit = quantile(heights.slice(), VALLEY_SHARE);
        return cell.filter((_, place) => heights[place] <= limit);
      });
      if (valleys.length < 20) break;
      fit = { primitive: refinePrimitive(fit.primitive, pointsAt(this.points, valleys)), sense: fit.sense };
    }
    return fit;
  }

  /** mm by which the cells differ in height, at the given share of their points: error of form, without the noise. */
  private formError(fit: Fit, share: number): number {
    const levels = Float64Array.from(this.cells, (cell) => quantile(this.heights(fit, cell), share));
    const mean = meanOf(levels);
    return Math.sqrt(meanOf(levels.map((level) => (level - mean) ** 2)));
  }

  /** The least error of form, as a plain surface or as a scalloped one. */
  leastFormError(fit: Fit, least: number): number {
    const plain = this.formError(fit, 0.5);
    if (!this.isScalloped(fit, least)) return plain;
    return Math.min(plain, this.formError(this.throughValleys(fit), VALLEY_SHARE));
  }

  private heights({ primitive, sense }: Fit, cell: number[]): Float64Array {
    const heights = new Float64Array(cell.length);
    for (let place = 0; place < cell.length; place++)
      heights[place] = sense * primitive.distance(this.points, cell[place]);
    return heights;
  }
}

/** Each cell is centred on the point that is furthest from the centres before it. */
function compactCells(points: Float64Array): number[][] {
  const count = points.length / 3;
  const cellCount = Math.min(MOST_CELLS, Math.ceil(count / POINTS_PER_CELL));
  const nearest = new Float64Array(count).fill(Infinity);
  const cellOf = new Uint8Array(count);
  for (let cell = 0, centre = 0; cell < cellCount; cell++) {
    let furthest = 0;
    for (let point = 0; point < count; point++) {
      const distance = distanceBetween(points, point, centre);
      if (distance < nearest[point]) {
        nearest[point] = distance;
        cellOf[point] = cell;
      }
      if (nearest[point] > nearest[furthest]) furthest = point;
    }
    centre = furthest;
  }
  const cells = Array.from({ length: cellCount }, (): number[] => []);
  for (let point = 0; point < count; point++) cells[cellOf[point]].push(point);
  return cells.filter((cell) => cell.length >= Math.min(count, POINTS_PER_CELL / 3));
}
