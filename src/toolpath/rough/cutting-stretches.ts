import { leadingPart, polylineLength, segmentsOf, subdivided } from '../../geometry/polyline.ts';
import { withoutCollinear } from '../../geometry/simplify.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import { cutWithLeeway, type Leeway } from '../arcs/leeway.ts';
import { type PathBuilder, RAPID_GAP } from '../path-builder.ts';

/** Of the cutter's radius: the pieces in which a path is tested for air, and the least air worth speeding up for. */
export const PIECE = 1 / 3;
const LEAST_AIR = 0.5;

/** Part of a path that cuts all along, or not at all. */
interface Leg {
  points: Vec3[];
  isInAir: boolean;
}

/** The parts of a closed loop that are worth running: the loop itself, or stretches that begin and end in air. */
export function cuttingStretches(path: PathBuilder, loop: Vec3[]): Vec3[][] {
  const legs = legsOf(path, loop);
  if (legs.every(({ isInAir }) => isInAir)) return [];
  if (legs.length > 1 && legs[0].isInAir === legs[legs.length - 1].isInAir) {
    legs[0].points.unshift(...legs.splice(-1)[0].points.slice(0, -1));
  }
  const gap = legs.findIndex((leg) => isSkipped(path, leg));
  if (gap < 0) return [loop];
  return stretchesOf(path, [...legs.slice(gap), ...legs.slice(0, gap + 1)]);
}

/** The same for a path with two ends. A stretch that has one of those may begin or end in material. */
export function openStretches(path: PathBuilder, points: Vec3[]): Vec3[][] {
  const legs = legsOf(path, points);
  return legs.every(({ isInAir }) => isInAir) ? [] : stretchesOf(path, legs);
}

/** Cuts along a stretch from its start, where the tool is or can step to, and hurries through its air. */
export function cutStretch(path: PathBuilder, stretch: Vec3[], leeway?: Leeway): void {
  const cut = (points: Vec3[]): void =>
    leeway && path.hasArcs ? cutWithLeeway(path, points, leeway) : path.follow(points);
  path.feedTo(stretch[0]);
  let cutting = [stretch[0]];
  for (const { points, isInAir } of legsOf(path, stretch)) {
    const length = polylineLength(points) - 2 * leadOf(path);
    if (!isInAir || length < LEAST_AIR * path.cutter.radius) {
      cutting.push(...points);
      continue;
    }
    cut([...cutting, ...leadingPart(points, leadOf(path))]);
    const air = leadingPart(points, leadOf(path) + length);
    path.follow(leadingPart(air.toReversed(), length).reverse(), path.linkFeed);
    cutting = leadingPart(points.toReversed(), leadOf(path)).reverse();
  }
  cut(cutting);
  path.updateStock();
}

function legsOf(path: PathBuilder, points: Vec3[]): Leg[] {
  const longest = PIECE * path.cutter.radius;
  const legs: Leg[] = [];
  // Short segments are judged together: one alone may pass between the stock's rays.
  for (const piece of piecesOf(subdivided(points, longest), longest / 2)) {
    const isInAir = segmentsOf(piece).every((stroke) => path.isInAir(stroke));
    const last = legs.at(-1);
    if (last?.isInAir === isInAir) last.points.push(...piece.slice(1));
    else legs.push({ points: piece, isInAir });
  }
  return legs;
}

function piecesOf(points: Vec3[], least: number): Vec3[][] {
  const pieces: Vec3[][] = [];
  let piece = [points[0]];
  for (const point of points.slice(1)) {
    piece.push(point);
    if (polylineLength(piece) < least) continue;
    pieces.push(piece);
    piece = [point];
  }
  return piece.length > 1 ? [...pieces, piece] : pieces;
}

function stretchesOf(path: PathBuilder, legs: Leg[]): Vec3[][] {
  const stretches: Vec3[][] = [[]];
  for (const [index, leg] of legs.entries()) {
    const stretch = stretches[stretches.length - 1];
    const isEnd =
      (index === 0 || index + 1 === legs.length) && polylineLength(leg.points) > path.cutter.radius;
    if (!leg.isInAir || !(isEnd || isSkipped(path, leg))) {
      for (const point of leg.points) stretch.push(point);
      continue;
    }
    if (index > 0) stretch.push(...leadingPart(leg.points, leadOf(path)));
    stretches.push(
      index + 1 < legs.length ? leadingPart(leg.points.toReversed(), leadOf(path)).reverse() : [],
    );
  }
  return stretches.filter(({ length }) => length > 0).map(withoutCollinear);
}

/** Air is left by another way if it is long, or leads away from the stock. */
function isSkipped(path: PathBuilder, { points, isInAir }: Leg): boolean {
  const { min, max } = path.stock.box;
  const strays = ([x, y]: Vec3): boolean =>
    Math.max(min[0] - x, min[1] - y, x - max[0], y - max[1]) > 2 * (path.cutter.radius + RAPID_GAP);
  return isInAir && (polylineLength(points) > path.longestAirFeed || points.some(strays));
}

/** A little more at each end of a cut takes what is too thin for the stock's rays to show. */
function leadOf(path: PathBuilder): number {
  return path.stock.resolution;
}
