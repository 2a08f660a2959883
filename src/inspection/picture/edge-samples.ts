import { doubled } from '../../geometry/doubled.ts';
import { type Vec3, vectorAt } from '../../geometry/vector.ts';

const FIRST_CAPACITY = 4096;

/** An exact point of the stock's surface. */
export interface SurfacePoint {
  point: Vec3;
  normal: Vec3;
  /** The order of the move that made it, or UNCUT. */
  maker: number;
}

/** Where the surface crosses edges of the lattice. Each edge runs along its axis from its node. */
export class EdgeSamples {
  count = 0;
  /** These three have an x, y and z for each. */
  points = new Float64Array(3 * FIRST_CAPACITY);
  normals = new Float64Array(3 * FIRST_CAPACITY);
  nodes = new Int32Array(3 * FIRST_CAPACITY);
  makers = new Int32Array(FIRST_CAPACITY);
  axes = new Uint8Array(FIRST_CAPACITY);
  /** 1 where the node is in the material. */
  leaves = new Uint8Array(FIRST_CAPACITY);

  /** Returns the number of a new one, which is yet to be written. */
  add(): number {
    if (this.count === this.makers.length) {
      this.points = doubled(this.points);
      this.normals = doubled(this.normals);
      this.nodes = doubled(this.nodes);
      this.makers = doubled(this.makers);
      this.axes = doubled(this.axes);
      this.leaves = doubled(this.leaves);
    }
    return this.count++;
  }

  at(sample: number): SurfacePoint {
    const { points, normals, makers } = this;
    return { point: vectorAt(points, sample), normal: vectorAt(normals, sample), maker: makers[sample] };
  }
}
