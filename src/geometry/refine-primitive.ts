import { LeastSquares } from './least-squares.ts';
import { Primitive, type PrimitiveKind, squareTo } from './primitive.ts';
import { add, normalize, scale, type Vec3 } from './vector.ts';

/** Of: two shifts across the axis, one along it, two tilts, the radius and the profile. */
const FREEDOMS: Record<PrimitiveKind, number[]> = {
  plane: [2, 3, 4],
  cylinder: [0, 1, 3, 4, 5],
  sphere: [0, 1, 2, 5],
  cone: [0, 1, 3, 4, 5, 6],
  torus: [0, 1, 2, 3, 4, 5, 6],
};
const DAMPINGS = [0, 1e-7, 1e-4, 0.1];
/** The search ends when a step leaves more than this share of the error. */
const SETTLED = 0.99;

/** The root mean square distance of packed points. */
export function rmsDistance(primitive: Primitive, points: Float64Array): number {
  const count = points.length / 3;
  let sum = 0;
  for (let point = 0; point < count; point++) sum += primitive.distance(points, point) ** 2;
  return Math.sqrt(sum / count);
}

/** Moves a primitive to the least squares of its true distances from packed points (Levenberg and Marquardt). */
export function refinePrimitive(start: Primitive, points: Float64Array, steps = 10): Primitive {
  let best = start;
  let error = rmsDistance(best, points);
  for (let step = 0; step < steps && error > 0; step++) {
    const frame = squareTo(best.axis);
    const equations = linearised(best, frame, points);
    const before = error;
    for (const damping of DAMPINGS) {
      let trial = moved(best, frame, equations.solve(damping));
      let trialError = rmsDistance(trial, points);
      if (damping === 0 && trialError > 1.01 * error) {
        // A small patch leaves a long, bent valley: a full step climbs its side, and the next comes down further on.
        const trialFrame = squareTo(trial.axis);
        trial = moved(trial, trialFrame, linearised(trial, trialFrame, points).solve(DAMPINGS[1]));
        trialError = rmsDistance(trial, points);
      }
      if (trialError < error) [best, error] = [trial, trialError];
      if (trialError < 1.001 * before) break;
    }
    if (!(error < SETTLED * before)) break;
  }
  return best;
}

function linearised(primitive: Primitive, [u, v]: Vec3[], points: Float64Array): LeastSquares {
  const { kind, radius } = primitive;
  const freedoms = FREEDOMS[kind];
  const equations = new LeastSquares(freedoms.length);
  // The fraction has V8 keep the array as doubles, here and in `moved`.
  const slopes = [0.5, 0, 0, 0, 0, 0, 0];
  for (let point = 0; 3 * point < points.length; point++) {
    const distance = primitive.distance(points, point);
    const { height, reach, awayX, awayY, awayZ, normalAway, normalAlong } = primitive;
    const alongU = awayX * u[0] + awayY * u[1] + awayZ * u[2];
    const alongV = awayX * v[0] + awayY * v[1] + awayZ * v[2];
    const moment = normalAlong * reach - normalAway * height;
    slopes[0] = -normalAway * alongU;
    slopes[1] = -normalAway * alongV;
    slopes[2] = -normalAlong;
    slopes[3] = moment * alongU;
    slopes[4] = moment * alongV;
    slopes[5] = kind === 'sphere' ? -1 : -normalAway;
    slopes[6] = kind === 'torus' ? -1 : moment - normalAlong * radius;
    for (let place = 0; place < freedoms.length; place++) equations.row[place] = slopes[freedoms[place]];
    equations.add(-distance);
  }
  return equations;
}

function moved(
  { kind, origin, axis, radius, profile }: Primitive,
  [u, v]: Vec3[],
  solution: number[],
): Primitive {
  const change = [0.5, 0, 0, 0, 0, 0, 0].fill(0);
  for (let place = 0; place < solution.length; place++) change[FREEDOMS[kind][place]] = solution[place];
  const shift = add(add(scale(u, change[0]), scale(v, change[1])), scale(axis, change[2]));
  const tilted = normalize(add(axis, add(scale(u, change[3]), scale(v, change[4]))));
  return new Primitive(kind, add(origin, shift), tilted, radius + change[5], profile + change[6]);
}
