import type { Axis, Vec3 } from '../geometry/vector.ts';
import { crossAxes, type Lattice, nodeCoordinate } from './lattice.ts';

/** The `maker` of an end that no move made: a face of the blank. */
export const UNCUT = -1;

/** mm. Less overlap than this is rounding, as when a move repeats another, and changes nothing. */
export const LEAST_CUT = 1e-9;
/** So many are searched more quickly one by one than by halving. */
const FEW_SPANS = 3;

/** With an item for each end. */
export interface RayPools {
  /** The end's coordinate along the ray, mm. */
  depth: Float64Array;
  /** Out of the material, as `packNormal` gives it. */
  normal: Int32Array;
  /** The order of the move that made the end, or UNCUT. */
  maker: Int32Array;
}

/** A grid's ends, ray after ray with no gaps. */
export interface RayEnds extends RayPools {
  endCount: Int32Array;
}

/**
 * Parallel rays, each with the spans of it that lie in material. A ray's ends are sorted, and alternately
 * enter and leave the material. They lie together in the pools, from `first[ray]` on.
 */
export class RayGrid implements RayPools {
  readonly lattice: Lattice;
  readonly axis: Axis;
  readonly rowLength: number;
  readonly rayCount: number;
  readonly first: Int32Array;
  readonly endCount: Int32Array;
  depth: Float64Array;
  normal: Int32Array;
  maker: Int32Array;

  constructor(lattice: Lattice, axis: Axis, arrays: RayPools & Pick<RayGrid, 'first' | 'endCount'>) {
    this.lattice = lattice;
    this.axis = axis;
    this.rowLength = lattice.count[crossAxes(axis)[0]];
    this.rayCount = arrays.endCount.length;
    this.first = arrays.first;
    this.endCount = arrays.endCount;
    this.depth = arrays.depth;
    this.normal = arrays.normal;
    this.maker = arrays.maker;
  }

  pointOn(ray: number, depth: number): Vec3 {
    const { lattice, axis, rowLength } = this;
    const axes = crossAxes(axis);
    const along = nodeCoordinate(lattice, axes[0], ray % rowLength);
    const across = nodeCoordinate(lattice, axes[1], Math.floor(ray / rowLength));
    if (axis === 2) return [along, across, depth];
    return axis === 0 ? [depth, across, along] : [across, depth, along];
  }

  countEnds(): number {
    let ends = 0;
    for (let ray = 0; ray < this.rayCount; ray++) ends += this.endCount[ray];
    return ends;
  }

  /** A copy, which further cuts leave as it is. */
  savedEnds(): RayEnds {
    const { rayCount, first, endCount } = this;
    const total = this.countEnds();
    const [depth, normal, maker] = [new Float64Array(total), new Int32Array(total), new Int32Array(total)];
    for (let ray = 0, filled = 0; ray < rayCount; ray++) {
      for (let end = first[ray]; end < first[ray] + endCount[ray]; end++, filled++) {
        depth[filled] = this.depth[end];
        normal[filled] = this.normal[end];
        maker[filled] = this.maker[end];
      }
    }
    return { endCount: endCount.slice(), depth, normal, maker };
  }

  /** The entry of the first span that has material between two depths, or -1. */
  spanWithin(ray: number, low: number, high: number): number {
    const { depth } = this;
    const beyond = low + LEAST_CUT;
    let entry = this.first[ray];
    let spans = this.endCount[ray] >> 1;
    while (spans > FEW_SPANS) {
      const half = spans >> 1;
      if (depth[entry + 2 * half - 1] <= beyond) entry += 2 * half;
      spans -= half;
    }
    for (; spans > 0; spans--, entry += 2) {
      if (depth[entry + 1] > beyond) return depth[entry] < high - LEAST_CUT ? entry : -1;
    }
    return -1;
  }

  /** The ray's last end; -Infinity if it has no material. */
  lastDepth(ray: number): number {
    const ends = this.endCount[ray];
    return ends === 0 ? -Infinity : this.depth[this.first[ray] + ends - 1];
  }
}
