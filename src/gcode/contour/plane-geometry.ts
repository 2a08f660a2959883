import type { Axis, Vec2, Vec3 } from '../../geometry/vector.ts';
import { planeAxes, radiusAbout, type Stroke } from '../arc.ts';

// Lines and arcs as seen along an axis, which is the arcs' own.

export type End = 'from' | 'to';

/** mm. */
const NO_LENGTH = 1e-7;

export function flat(point: Vec3, axis: Axis): Vec2 {
  const [u, v] = planeAxes(axis);
  return [point[u], point[v]];
}

/** The point that is seen at `seen`, and is as far along the axis as `level`. */
export function raised(seen: Vec2, level: Vec3, axis: Axis): Vec3 {
  const [u, v] = planeAxes(axis);
  const point: [number, number, number] = [...level];
  point[u] = seen[0];
  point[v] = seen[1];
  return point;
}

export function stepped([u, v]: Vec2, direction: Vec2, distance: number): Vec2 {
  return [u + direction[0] * distance, v + direction[1] * distance];
}

function leftOf([u, v]: Vec2): Vec2 {
  return [-v, u];
}

export function separation(a: Vec2, b: Vec2): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

/** Radians from one direction to another, positive to the left. */
export function angleBetween(a: Vec2, b: Vec2): number {
  return Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);
}

export function flatLength({ from, to, turn }: Stroke, axis: Axis): number {
  return turn ? Math.abs(turn.angle) * radiusAbout(from, turn.centre, axis) : radiusAbout(to, from, axis);
}

export function crossesPlane(stroke: Stroke, axis: Axis): boolean {
  return flatLength(stroke, axis) > NO_LENGTH;
}

/** The unit direction of travel at one end. */
export function heading(stroke: Stroke, axis: Axis, end: End): Vec2 {
  const { from, to, turn } = stroke;
  const [head, tail] = turn ? [stroke[end], turn.centre] : [to, from];
  const [u, v] = between(flat(tail, axis), flat(head, axis));
  const size = Math.hypot(u, v) * (turn ? Math.sign(turn.angle) : 1);
  return turn ? leftOf([u / size, v / size]) : [u / size, v / size];
}

/** The radius of an arc's parallel that lies `left` mm to its left. Negative if there is no room for one. */
export function parallelRadius({ from, turn }: Stroke, axis: Axis, left: number): number {
  return turn ? radiusAbout(from, turn.centre, axis) - Math.sign(turn.angle) * left : Infinity;
}

export function parallel(stroke: Stroke, axis: Axis, left: number): Stroke {
  const [from, to] = (['from', 'to'] as const).map((end) => {
    const seen = stepped(flat(stroke[end], axis), leftOf(heading(stroke, axis, end)), left);
    return raised(seen, stroke[end], axis);
  });
  return { from, to, turn: stroke.turn };
}

/** mm along the stroke's line or circle from one of its ends to a point on it. Negative if that lies behind. */
export function travelTo(stroke: Stroke, axis: Axis, end: End, point: Vec2): number {
  const base = flat(stroke[end], axis);
  if (!stroke.turn) {
    const [direction, step] = [heading(stroke, axis, end), between(base, point)];
    return direction[0] * step[0] + direction[1] * step[1];
  }
  const centre = flat(stroke.turn.centre, axis);
  const angle = angleBetween(between(centre, base), between(centre, point));
  return Math.sign(stroke.turn.angle) * angle * separation(centre, base);
}

/** The inverse of `travelTo`. */
export function pointPast(stroke: Stroke, axis: Axis, end: End, travel: number): Vec2 {
  const [base, direction] = [flat(stroke[end], axis), heading(stroke, axis, end)];
  if (!stroke.turn) return stepped(base, direction, travel);
  const radius = Math.sign(stroke.turn.angle) * radiusAbout(stroke[end], stroke.turn.centre, axis);
  const ahead = stepped(base, direction, radius * Math.sin(travel / radius));
  return stepped(ahead, leftOf(direction), radius * (1 - Math.cos(travel / radius)));
}

/** mm that are left of a stroke between two points near its ends. Negative if they have changed places. */
export function lengthBetween(stroke: Stroke, axis: Axis, start: Vec2, end: Vec2): number {
  return flatLength(stroke, axis) - travelTo(stroke, axis, 'from', start) + travelTo(stroke, axis, 'to', end);
}

/** The stroke with new ends. An arc of which nothing is left becomes a line. */
export function trimmed(stroke: Stroke, axis: Axis, from: Vec3, end: Vec2): Stroke {
  const to = raised(end, stroke.to, axis);
  const { turn } = stroke;
  const length = turn ? lengthBetween(stroke, axis, flat(from, axis), end) : 0;
  if (!turn || length <= NO_LENGTH) return { from, to, turn: undefined };
  return { from, to, turn: { ...turn, angle: (turn.angle * length) / flatLength(stroke, axis) } };
}

/** Where the lines or circles of two strokes cross, nearest to `corner`. `first` ends there and `second` starts. */
export function crossing(first: Stroke, second: Stroke, axis: Axis, corner: Vec2): Vec2 | undefined {
  const [a, b] = [flat(first.to, axis), flat(second.from, axis)];
  const [centreA, centreB] = [first, second].map(({ turn }) => turn && flat(turn.centre, axis));
  let points: Vec2[];
  if (centreA && centreB)
    points = circleCrossings(centreA, separation(centreA, a), centreB, separation(centreB, b));
  else if (centreA) points = lineCrossings(b, heading(second, axis, 'from'), centreA, separation(centreA, a));
  else if (centreB) points = lineCrossings(a, heading(first, axis, 'to'), centreB, separation(centreB, b));
  else {
    const [along, other, gap] = [heading(first, axis, 'to'), heading(second, axis, 'from'), between(a, b)];
    const sine = along[0] * other[1] - along[1] * other[0];
    points =
      Math.abs(sine) < 1e-12 ? [] : [stepped(a, along, (gap[0] * other[1] - gap[1] * other[0]) / sine)];
  }
  return points.sort((one, other) => separation(one, corner) - separation(other, corner))[0];
}

function lineCrossings(point: Vec2, direction: Vec2, centre: Vec2, radius: number): Vec2[] {
  const [u, v] = between(point, centre);
  const foot = stepped(point, direction, u * direction[0] + v * direction[1]);
  const halfChord = Math.sqrt(radius ** 2 - separation(foot, centre) ** 2);
  return Number.isNaN(halfChord)
    ? []
    : [stepped(foot, direction, halfChord), stepped(foot, direction, -halfChord)];
}

function circleCrossings(a: Vec2, radiusA: number, b: Vec2, radiusB: number): Vec2[] {
  const apart = separation(a, b);
  if (apart < NO_LENGTH) return [];
  const towards = stepped([0, 0], between(a, b), 1 / apart);
  const foot = stepped(a, towards, (apart ** 2 + radiusA ** 2 - radiusB ** 2) / (2 * apart));
  return lineCrossings(foot, leftOf(towards), a, radiusA);
}

function between(tail: Vec2, head: Vec2): Vec2 {
  return [head[0] - tail[0], head[1] - tail[1]];
}
