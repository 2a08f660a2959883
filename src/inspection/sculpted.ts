import { length } from '../geometry/vector.ts';
import { areaVector, isClosed } from '../mesh/measure.ts';
import { type Mesh, triangleCount } from '../mesh/mesh.ts';
import { SQUARE_SINE } from './reach.ts';

/** With less of its area in floors and walls, a part is a sculpture. */
export const SCULPTED_SHARE = 0.15;
/** So large a design is a relief or a scan. */
const MOST_TRIANGLES = 200_000;

/** Whether a report leaves out a design's features: seconds would be spent on finding none that anyone drew. */
export function isSculpted(design: Mesh): boolean {
  return triangleCount(design) > MOST_TRIANGLES || isSculptedRelief(design);
}

/** An open surface with hardly any floors or walls. */
export function isSculptedRelief(mesh: Mesh): boolean {
  let [square, whole] = [0, 0];
  for (let triangle = 0; triangle < triangleCount(mesh); triangle++) {
    const facing = areaVector(mesh, triangle);
    const area = length(facing);
    const offSquare = Math.min(Math.abs(facing[2]), Math.hypot(facing[0], facing[1]));
    whole += area;
    if (offSquare < SQUARE_SINE * area) square += area;
  }
  return square < SCULPTED_SHARE * whole && !isClosed(mesh);
}
