import type { Box } from '../../geometry/box.ts';
import { segmentsOf } from '../../geometry/polyline.ts';
import type { Region } from '../../geometry/region.ts';
import { clamp, type Vec3 } from '../../geometry/vector.ts';

/** Nodes of the grid along the cutter's radius; fewer if that would make more nodes than the most. */
const NODES = { perRadius: 10, most: 8e6 };
/** In pitches: distances are kept this far beyond an edge. */
const BAND = 3;
/** mm. Thinner is rounding. */
const FILM = 0.002;
/** Radians on an arc, and of the cutter's radius on a line. */
const LEAST_STRIDE = 0.005;

/**
 * The material at one level, seen from above, as a cutter takes it. Each node of a grid knows the stroke that came
 * nearest. A point is judged by its exact distance from the strokes of the nodes around it, so edges are smooth
 * and no fin is lost, however thin.
 */
export class LevelStock {
  private readonly radius: number;
  private readonly pitch: number;
  private readonly left: number;
  private readonly front: number;
  private readonly columns: number;
  private readonly rows: number;
  /** mm inside the edge of the material that there was at first; negative outside it. */
  private readonly inside: Float32Array;
  /** mm from the nearest stroke, and where that begins in `strokes`. */
  private readonly gaps: Float32Array;
  private readonly nearest: Int32Array;
  /** From x, y to x, y. */
  private readonly strokes: number[] = [];

  constructor(material: Region, radius: number) {
    const { min, max }: Box = material.bounds();
    const [width, depth] = [max[0] - min[0], max[1] - min[1]];
    this.radius = radius;
    this.pitch = Math.max(radius / NODES.perRadius, Math.sqrt((width * depth) / NODES.most));
    // Off round numbers, so that no row of nodes lies along an edge.
    const rim = (BAND + Math.SQRT1_2) * this.pitch;
    this.left = min[0] - rim;
    this.front = min[1] - rim;
    this.columns = Math.ceil((width + 2 * rim) / this.pitch) + 1;
    this.rows = Math.ceil((depth + 2 * rim) / this.pitch) + 1;
    this.gaps = new Float32Array(this.columns * this.rows).fill(Infinity);
    this.nearest = new Int32Array(this.gaps.length).fill(-1);
    this.inside = this.distancesInside(material);
  }

  has(x: number, y: number): boolean {
    return this.depthAt(x, y) > FILM;
  }

  /** Whether there is material on an arc, counter-clockwise between two bearings. It strides as far as the air goes. */
  meetsArc(centre: Vec3, radius: number, from: number, to: number): boolean {
    for (let bearing = from; bearing < to; ) {
      const depth = this.depthAt(
        centre[0] + radius * Math.cos(bearing),
        centre[1] + radius * Math.sin(bearing),
      );
      if (depth > FILM) return true;
      bearing += Math.max(-depth / radius, LEAST_STRIDE);
    }
    return false;
  }

  /** The same along a straight line, whose `heading` is in radians. */
  meetsLine([x, y]: Vec3, heading: number, length: number): boolean {
    const [stepX, stepY] = [Math.cos(heading), Math.sin(heading)];
    for (let along = 0; along < length; ) {
      const depth = this.depthAt(x + along * stepX, y + along * stepY);
      if (depth > FILM) return true;
      along += Math.max(-depth, LEAST_STRIDE * this.radius);
    }
    return false;
  }

  /** mm that a point lies inside the material; in air, minus a distance within which there is none. */
  depthAt(x: number, y: number): number {
    const { columns, inside, gaps, pitch, radius } = this;
    const across = (x - this.left) / pitch;
    const up = (y - this.front) / pitch;
    if (across < 0 || up < 0 || across >= columns - 1 || up >= this.rows - 1) return -pitch;
    const node = (up | 0) * columns + (across | 0);
    if (gaps[node] < radius - 2 * pitch) return gaps[node] + 1.5 * pitch - radius;
    const [u, v] = [across % 1, up % 1];
    let depth =
      (inside[node] * (1 - u) + inside[node + 1] * u) * (1 - v) +
      (inside[node + columns] * (1 - u) + inside[node + columns + 1] * u) * v;
    for (let corner = 0; corner < 4; corner++) {
      const at = this.nearest[node + (corner & 1) + (corner >> 1) * columns];
      if (at >= 0) depth = Math.min(depth, gapTo(this.strokes, at, x, y) - radius);
    }
    return depth;
  }

  cut(from: Vec3, to: Vec3): void {
    const { strokes, gaps, nearest } = this;
    const at = strokes.length;
    strokes.push(from[0], from[1], to[0], to[1]);
    this.eachNodeNear(from, to, this.radius + BAND * this.pitch, (node, x, y) => {
      const gap = gapTo(strokes, at, x, y);
      if (gap >= gaps[node]) return;
      gaps[node] = gap;
      nearest[node] = at;
    });
  }

  private distancesInside(material: Region): Float32Array {
    const { columns, pitch, left, front } = this;
    const distances = new Float32Array(this.gaps.length).fill(BAND * pitch);
    const flips = new Uint8Array(distances.length);
    for (const { from, to } of material.loopsAt(0).flatMap(segmentsOf)) {
      const edge = [from[0], from[1], to[0], to[1]];
      this.eachNodeNear(from, to, BAND * pitch, (node, x, y) => {
        distances[node] = Math.min(distances[node], gapTo(edge, 0, x, y));
      });
      const [firstRow, stopRow] = [Math.min, Math.max].map((end) =>
        Math.ceil((end(from[1], to[1]) - front) / pitch),
      );
      for (let row = firstRow; row < stopRow; row++) {
        const x = from[0] + ((to[0] - from[0]) * (front + row * pitch - from[1])) / (to[1] - from[1]);
        flips[row * columns + Math.ceil((x - left) / pitch)] ^= 1;
      }
    }
    let isInside = 0;
    return distances.map((distance, node) => {
      isInside ^= flips[node];
      return isInside ? distance : -distance;
    });
  }

  private eachNodeNear(
    from: Vec3,
    to: Vec3,
    reach: number,
    visit: (node: number, x: number, y: number) => void,
  ): void {
    const { columns, rows, pitch, left, front } = this;
    const firstColumn = Math.max(Math.ceil((Math.min(from[0], to[0]) - reach - left) / pitch), 0);
    const lastColumn = Math.min((Math.max(from[0], to[0]) + reach - left) / pitch, columns - 1);
    const firstRow = Math.max(Math.ceil((Math.min(from[1], to[1]) - reach - front) / pitch), 0);
    const lastRow = Math.min((Math.max(from[1], to[1]) + reach - front) / pitch, rows - 1);
    for (let row = firstRow; row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        visit(row * columns + column, left + column * pitch, front + row * pitch);
      }
    }
  }
}

function gapTo(strokes: number[], at: number, x: number, y: number): number {
  const stepX = strokes[at + 2] - strokes[at];
  const stepY = strokes[at + 3] - strokes[at + 1];
  const offsetX = x - strokes[at];
  const offsetY = y - strokes[at + 1];
  const along = clamp((offsetX * stepX + offsetY * stepY) / (stepX * stepX + stepY * stepY || 1), 0, 1);
  return Math.sqrt((offsetX - along * stepX) ** 2 + (offsetY - along * stepY) ** 2);
}
