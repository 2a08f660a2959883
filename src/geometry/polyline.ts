import { clamp, distance, dot, lerp, subtract, type Vec3 } from './vector.ts';

/** Seen from above. */
export function levelDistance(from: Vec3, to: Vec3): number {
  return Math.sqrt((to[0] - from[0]) ** 2 + (to[1] - from[1]) ** 2);
}

export function segmentsOf(points: readonly Vec3[]): { from: Vec3; to: Vec3 }[] {
  return points.slice(1).map((to, index) => ({ from: points[index], to }));
}

export function polylineLength(points: readonly Vec3[]): number {
  let total = 0;
  for (let index = 1; index < points.length; index++) total += distance(points[index - 1], points[index]);
  return total;
}

/** The first `length` mm, or all of a shorter polyline. */
export function leadingPart(points: readonly Vec3[], length: number): Vec3[] {
  const part = [points[0]];
  let left = length;
  for (let index = 1; index < points.length && left > 0; index++) {
    const step = distance(points[index - 1], points[index]);
    part.push(step > left ? lerp(points[index - 1], points[index], left / step) : points[index]);
    left -= step;
  }
  return part;
}

/** With further points, so that no segment is longer than `longest`. */
export function subdivided(points: readonly Vec3[], longest: number): Vec3[] {
  const all = points.slice(0, 1);
  for (let index = 1; index < points.length; index++) {
    const count = Math.ceil(distance(points[index - 1], points[index]) / longest);
    for (let step = 1; step < count; step++) all.push(lerp(points[index - 1], points[index], step / count));
    if (count > 0) all.push(points[index]);
  }
  return all;
}

/** A loop whose last point repeats its first, begun again where it comes nearest to `target`. */
export function startedNear(loop: readonly Vec3[], target: Vec3): Vec3[] {
  let best = { index: 1, point: loop[0], gap: Infinity };
  for (let index = 1; index < loop.length; index++) {
    const edge = subtract(loop[index], loop[index - 1]);
    const along = dot(subtract(target, loop[index - 1]), edge) / (dot(edge, edge) || 1);
    const point = lerp(loop[index - 1], loop[index], clamp(along, 0, 1));
    const gap = distance(point, target);
    if (gap < best.gap) best = { index, point, gap };
  }
  return [best.point, ...loop.slice(best.index), ...loop.slice(1, best.index), best.point];
}
