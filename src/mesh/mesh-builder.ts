import { doubled } from '../geometry/doubled.ts';
import { type Vec3, vectorAt } from '../geometry/vector.ts';
import type { Mesh } from './mesh.ts';

/** Gathers a mesh whose size is not known beforehand. */
export class MeshBuilder {
  /** With room to spare. It is replaced when that runs out. */
  vertices: Float64Array;
  private triangles: Uint32Array;
  private vertexCount = 0;
  private triangleCount = 0;

  /** It has room for so many vertices at first, and twice as many triangles. */
  constructor(expected = 1024) {
    this.vertices = new Float64Array(3 * expected);
    this.triangles = new Uint32Array(6 * expected);
  }

  /** Returns the vertex's index. Indices count up from 0. */
  addVertex(point: Vec3): number {
    return this.addPoint(point[0], point[1], point[2]);
  }

  addPoint(x: number, y: number, z: number): number {
    const at = 3 * this.vertexCount;
    if (at === this.vertices.length) this.vertices = doubled(this.vertices);
    this.vertices[at] = x;
    this.vertices[at + 1] = y;
    this.vertices[at + 2] = z;
    return this.vertexCount++;
  }

  addTriangle(a: number, b: number, c: number): void {
    const at = 3 * this.triangleCount++;
    if (at === this.triangles.length) this.triangles = doubled(this.triangles);
    this.triangles[at] = a;
    this.triangles[at + 1] = b;
    this.triangles[at + 2] = c;
  }

  vertex(index: number): Vec3 {
    return vectorAt(this.vertices, index);
  }

  build(): Mesh {
    return {
      vertices: this.vertices.subarray(0, 3 * this.vertexCount),
      triangles: this.triangles.subarray(0, 3 * this.triangleCount),
    };
  }
}
