import { area, ClipType, getBounds, isPositive, type Path64, type Paths64 } from 'clipper2-ts';
import { type Box, boundsOf } from './box.ts';
import { combined, piecesOf } from './clipping.ts';
import { shiftedLoop } from './shifted-loop.ts';
import { segmentDistance, simplifyPolyline } from './simplify.ts';
import type { Vec2, Vec3 } from './vector.ts';

/** Clipper works in whole numbers. With these, products stay exact for parts of several metres. */
const STEPS_PER_MM = 1e4;

/** A region as it goes from thread to thread. */
export type PackedRegion = Float64Array[];

/** An area of the XY plane, mm. Its loops keep it on their left: outlines run counter-clockwise. */
export class Region {
  static readonly EMPTY = new Region([]);
  private readonly paths: Paths64;

  private constructor(paths: Paths64) {
    this.paths = paths;
  }

  /** Where the loops, which may cross, wind counter-clockwise on balance. */
  static inside(loops: readonly (readonly Vec2[])[]): Region {
    const paths = loops.map((loop) => loop.map(([x, y]) => ({ x: toSteps(x), y: toSteps(y) })));
    return new Region(combined(ClipType.Union, paths));
  }

  static unpacked(loops: PackedRegion): Region {
    const pathOf = (loop: Float64Array): Path64 =>
      Array.from({ length: loop.length / 2 }, (_, at) => ({
        x: Math.round(loop[2 * at]),
        y: Math.round(loop[2 * at + 1]),
      }));
    return new Region(loops.map(pathOf));
  }

  static rectangle([left, front]: Vec2 | Vec3, [right, back]: Vec2 | Vec3): Region {
    const corners: Vec2[] = [
      [left, front],
      [right, front],
      [right, back],
      [left, back],
    ];
    return Region.inside([corners]);
  }

  get isEmpty(): boolean {
    return this.paths.length === 0;
  }

  /** At a height, each closed by repeating its first point. */
  loopsAt(z: number): Vec3[][] {
    return this.paths.map((path) =>
      [...path, path[0]].map(({ x, y }) => [x / STEPS_PER_MM, y / STEPS_PER_MM, z]),
    );
  }

  packed(): PackedRegion {
    return this.paths.map((path) =>
      new Float64Array(2 * path.length).map((_, at) => (at % 2 === 0 ? path[at >> 1].x : path[at >> 1].y)),
    );
  }

  /** At height zero. */
  bounds(): Box {
    return boundsOf(this.loopsAt(0).flat(2));
  }

  with(other: Region): Region {
    if (other.isEmpty) return this;
    return new Region(combined(ClipType.Union, this.paths, other.paths));
  }

  within(other: Region): Region {
    return new Region(combined(ClipType.Intersection, this.paths, other.paths));
  }

  /** With its holes filled in. */
  filled(): Region {
    return new Region(combined(ClipType.Union, this.paths.filter(isPositive)));
  }

  without(other: Region): Region {
    return new Region(combined(ClipType.Difference, this.paths, other.paths));
  }

  /** Grown, or shrunk if `distance` is negative, with round corners. It is true to within `tolerance`. */
  offset(distance: number, tolerance: number): Region {
    const share = (tolerance / 2) * STEPS_PER_MM;
    const shifted = this.paths
      .filter((path) => !closesUp(path, distance * STEPS_PER_MM))
      .map((path) => shiftedLoop(path, distance * STEPS_PER_MM, share));
    const paths = combined(ClipType.Union, shifted);
    // Each offset multiplies the points on a curve, unless they are thinned out again.
    return new Region(paths.map((path) => simplified(path, share)).filter((path) => path.length > 2));
  }

  /** The connected pieces, each with its holes. */
  pieces(): Region[] {
    return piecesOf(this.paths).map((paths) => new Region(paths));
  }

  /** mm². */
  area(): number {
    return this.paths.reduce((sum, path) => sum + area(path), 0) / STEPS_PER_MM ** 2;
  }

  /** A point on the edge may count either way. */
  contains(point: Vec2 | Vec3): boolean {
    const [x, y] = [point[0] * STEPS_PER_MM, point[1] * STEPS_PER_MM];
    let isInside = false;
    for (const path of this.paths) {
      let from = path[path.length - 1];
      for (const to of path) {
        const spans = from.y > y !== to.y > y;
        if (spans && x < from.x + ((to.x - from.x) * (y - from.y)) / (to.y - from.y)) isInside = !isInside;
        from = to;
      }
    }
    return isInside;
  }

  distanceToEdge([x, y]: Vec2 | Vec3): number {
    let nearest = Infinity;
    for (const loop of this.loopsAt(0)) {
      for (let index = 1; index < loop.length; index++) {
        nearest = Math.min(nearest, segmentDistance([x, y, 0], loop[index - 1], loop[index]));
      }
    }
    return nearest;
  }

  /** Whether the segment between two points meets a loop. */
  edgeCrosses(from: Vec2 | Vec3, to: Vec2 | Vec3): boolean {
    const [a, b] = [from, to].map(([x, y]) => ({ x: toSteps(x), y: toSteps(y) }));
    for (const path of this.paths) {
      let c = path[path.length - 1];
      for (const d of path) {
        if (sideOf(a, b, c) !== sideOf(a, b, d) && sideOf(c, d, a) !== sideOf(c, d, b)) return true;
        c = d;
      }
    }
    return false;
  }
}

function toSteps(length: number): number {
  return Math.round(length * STEPS_PER_MM);
}

/** Whether an offset leaves nothing of a hole or an island. Shifted, each of its edges would cross every other. */
function closesUp(path: Path64, distance: number): boolean {
  const { left, right, top, bottom } = getBounds(path);
  const isNarrow = Math.min(right - left, bottom - top) < 2 * Math.abs(distance);
  // Rounding may have turned a sliver inside out, so a loop must have some width.
  return isNarrow && -Math.sign(distance) * area(path) > 10 * (right - left + bottom - top);
}

function sideOf(from: Path64[0], to: Path64[0], point: Path64[0]): number {
  return Math.sign((to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x));
}

function simplified(path: Path64, tolerance: number): Path64 {
  const closed = [...path, path[0]].map(({ x, y }): Vec3 => [x, y, 0]);
  const kept = simplifyPolyline(closed, tolerance);
  // A sliver keeps its points, or it would vanish.
  return kept.length > 3 ? kept.slice(1).map(([x, y]) => ({ x, y })) : path;
}
