import { clamp, type Vec3 } from './vector.ts';

/** mm. */
const COLLINEAR = 1e-7;

export function segmentDistance(point: Vec3, from: Vec3, to: Vec3): number {
  const x = point[0] - from[0];
  const y = point[1] - from[1];
  const z = point[2] - from[2];
  const u = to[0] - from[0];
  const v = to[1] - from[1];
  const w = to[2] - from[2];
  const along = clamp((x * u + y * v + z * w) / (u * u + v * v + w * w || 1), 0, 1);
  return Math.sqrt((x - along * u) ** 2 + (y - along * v) ** 2 + (z - along * w) ** 2);
}

/**
 * Drops points while the rest keep within `tolerance` of them all (Douglas and Peucker). Distances are to the
 * segment and not to its line, so a path that doubles back keeps its turn.
 */
export function simplifyPolyline(points: readonly Vec3[], tolerance: number): Vec3[] {
  if (points.length < 3) return [...points];
  const kept = [points[0]];
  const ends = [points.length - 1];
  for (let start = 0; ends.length > 0; ) {
    const end = ends[ends.length - 1];
    let worst = -1;
    let worstDistance = tolerance;
    for (let index = start + 1; index < end; index++) {
      const distance = segmentDistance(points[index], points[start], points[end]);
      if (distance <= worstDistance) continue;
      worst = index;
      worstDistance = distance;
    }
    if (worst >= 0) {
      ends.push(worst);
    } else {
      kept.push(points[end]);
      start = end;
      ends.pop();
    }
  }
  return kept;
}

/** Takes out only the points that lie on a straight stretch, such as those that subdividing put in. */
export function withoutCollinear(points: readonly Vec3[]): Vec3[] {
  const corners = points.slice(0, 1);
  for (let index = 1; index < points.length; index++) {
    const isOnLine =
      index + 1 < points.length &&
      segmentDistance(points[index], corners[corners.length - 1], points[index + 1]) <= COLLINEAR;
    if (!isOnLine) corners.push(points[index]);
  }
  return corners;
}
