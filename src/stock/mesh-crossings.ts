import type { Axis } from '../geometry/vector.ts';
import { areaVector } from '../mesh/measure.ts';
import { type Mesh, triangleCount } from '../mesh/mesh.ts';
import { crossAxes, type Lattice, nodeFrom, nudged, raysAlong } from './lattice.ts';
import { NO_NORMAL, packNormal } from './packed-normal.ts';

/**
 * Where the rays of a grid cross a mesh's triangles. Each triangle is scanned row by row, once to count and once to
 * fill in. Neighbours work out their shared edge from the same end, and ranges are half open, so a ray through an
 * edge or a corner is counted exactly once.
 */
export class MeshCrossings {
  /** A ray's crossings, in no order, run from its own start to the next ray's. */
  readonly starts: Int32Array;
  depths = new Float64Array(0);
  normals = new Int32Array(0);
  /** 1 where the ray enters, and -1 where it leaves. */
  turns = new Int8Array(0);

  private readonly mesh: Mesh;
  private readonly lattice: Lattice;
  private readonly axis: Axis;
  private readonly along: Axis;
  private readonly across: Axis;
  private readonly rowLength: number;
  /** For each vertex, the first row at or beyond it. */
  private readonly rows: Int32Array;
  /** Where the present row meets the triangle's rising and its falling edge: the place along the row, and the depth. */
  private readonly meetings = new Float64Array(4);

  constructor(mesh: Mesh, lattice: Lattice, axis: Axis) {
    this.mesh = mesh;
    this.lattice = nudged(lattice);
    this.axis = axis;
    [this.along, this.across] = crossAxes(axis);
    this.rowLength = lattice.count[this.along];
    this.rows = rowsOfVertices(mesh, this.lattice, this.across);
    this.starts = new Int32Array(raysAlong(lattice, axis) + 1);
    this.scan(false);
    const count = accumulate(this.starts);
    this.depths = new Float64Array(count);
    this.normals = new Int32Array(count);
    this.turns = new Int8Array(count);
    this.scan(true);
  }

  private scan(fills: boolean): void {
    const count = triangleCount(this.mesh);
    for (let triangle = 0; triangle < count; triangle++) this.scanTriangle(triangle, fills);
  }

  private scanTriangle(triangle: number, fills: boolean): void {
    const { mesh, lattice, rows, starts, meetings, along } = this;
    const a = mesh.triangles[3 * triangle];
    const b = mesh.triangles[3 * triangle + 1];
    const c = mesh.triangles[3 * triangle + 2];
    const stopRow = Math.max(rows[a], rows[b], rows[c]);
    let normal = NO_NORMAL;
    for (let row = Math.min(rows[a], rows[b], rows[c]); row < stopRow; row++) {
      this.meetEdge(a, b, row);
      this.meetEdge(b, c, row);
      this.meetEdge(c, a, row);
      const start = nodeFrom(lattice, along, Math.min(meetings[0], meetings[2]));
      const stop = nodeFrom(lattice, along, Math.max(meetings[0], meetings[2]));
      if (!fills) for (let node = start; node < stop; node++) starts[row * this.rowLength + node]++;
      else if (start < stop) {
        if (normal === NO_NORMAL) normal = packedNormalOf(mesh, triangle);
        this.fillRow(row, start, stop, normal);
      }
    }
  }

  private meetEdge(from: number, to: number, row: number): void {
    const { lattice, rows, meetings, axis, along, across } = this;
    const rises = rows[from] <= row;
    if (rises === rows[to] <= row) return;
    const { vertices } = this.mesh;
    const lower = 3 * (rises ? from : to);
    const upper = 3 * (rises ? to : from);
    const level = lattice.origin[across] + row * lattice.pitch[across];
    const fraction =
      (level - vertices[lower + across]) / (vertices[upper + across] - vertices[lower + across]);
    const at = rises ? 0 : 2;
    meetings[at] = vertices[lower + along] + fraction * (vertices[upper + along] - vertices[lower + along]);
    meetings[at + 1] = vertices[lower + axis] + fraction * (vertices[upper + axis] - vertices[lower + axis]);
  }

  private fillRow(row: number, start: number, stop: number, normal: number): void {
    const { lattice, starts, depths, normals, turns, meetings, along } = this;
    // Whether a triangle that is counter-clockwise in (along, across) faces up the ray.
    const handedness = (along + 1) % 3 === this.across ? 1 : -1;
    const turn = meetings[0] > meetings[2] ? -handedness : handedness;
    for (let node = start; node < stop; node++) {
      const place = lattice.origin[along] + node * lattice.pitch[along];
      const fraction = (place - meetings[2]) / (meetings[0] - meetings[2]);
      const slot = --starts[row * this.rowLength + node];
      depths[slot] = meetings[3] + fraction * (meetings[1] - meetings[3]);
      normals[slot] = normal;
      turns[slot] = turn;
    }
  }
}

function rowsOfVertices({ vertices }: Mesh, lattice: Lattice, across: Axis): Int32Array {
  const rows = new Int32Array(vertices.length / 3);
  for (let vertex = 0; vertex < rows.length; vertex++)
    rows[vertex] = nodeFrom(lattice, across, vertices[3 * vertex + across]);
  return rows;
}

/** Turns counts into running sums, and returns the last. */
function accumulate(counts: Int32Array): number {
  for (let index = 1; index < counts.length; index++) counts[index] += counts[index - 1];
  return counts[counts.length - 1];
}

function packedNormalOf(mesh: Mesh, triangle: number): number {
  const area = areaVector(mesh, triangle);
  return packNormal(area[0], area[1], area[2]);
}
