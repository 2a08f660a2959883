import type { Cutter } from '../../../cutter/cutter.ts';
import type { Box } from '../../../geometry/box.ts';
import { normalize, radians, type Vec2, type Vec3 } from '../../../geometry/vector.ts';
import { areaVector } from '../../../mesh/measure.ts';
import { type Mesh, triangleCorners, triangleCount } from '../../../mesh/mesh.ts';
import type { Extent } from '../bands.ts';

/** A facet with less upward normal than this is a wall, which passes from above cannot finish. */
export const WALL_NORMAL = 0.02;

/** The directions of a raster's passes and of its steps, and how far the cutter's axis must go in each. */
export class RasterFrame {
  readonly along: Vec2;
  readonly across: Vec2;

  constructor(degrees: number) {
    const [cosine, sine] = [Math.cos(radians(degrees)), Math.sin(radians(degrees))];
    this.along = [cosine, sine];
    this.across = [-sine, cosine];
  }

  point(along: number, across: number): Vec2 {
    return [along * this.along[0] + across * this.across[0], along * this.along[1] + across * this.across[1]];
  }

  /** Along and across: what it takes to touch every facet that looks up, as far as the blank goes. */
  extents(mesh: Mesh, cutter: Cutter, blank: Box): Extent[] {
    const directions = [this.along, this.across];
    const extents = directions.map(() => ({ low: Infinity, high: -Infinity }));
    for (let triangle = 0; triangle < triangleCount(mesh); triangle++) {
      const normal = normalize(areaVector(mesh, triangle));
      if (normal[2] < WALL_NORMAL) continue;
      const incline = Math.hypot(normal[0], normal[1]);
      const shift =
        incline < WALL_NORMAL && cutter.flatRadius > 0 ? 0 : cutter.contactRadius(incline) / (incline || 1);
      for (const corner of triangleCorners(mesh, triangle)) {
        for (const [index, direction] of directions.entries()) {
          const axis = share(corner, direction) + shift * share(normal, direction);
          extents[index].low = Math.min(extents[index].low, axis);
          extents[index].high = Math.max(extents[index].high, axis);
        }
      }
    }
    const { min, max } = blank;
    const corners: Vec3[] = [min, max, [min[0], max[1], 0], [max[0], min[1], 0]];
    return extents.map(({ low, high }, index) => {
      const shares = corners.map((corner) => share(corner, directions[index]));
      return {
        low: Math.max(low, Math.min(...shares) - cutter.radius),
        high: Math.min(high, Math.max(...shares) + cutter.radius),
      };
    });
  }
}

/** How much of a vector lies in a level direction. */
export function share(vector: Vec3, direction: Vec2): number {
  return vector[0] * direction[0] + vector[1] * direction[1];
}
