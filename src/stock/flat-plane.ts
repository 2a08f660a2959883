import { doubled } from '../geometry/doubled.ts';
import type { Axis } from '../geometry/vector.ts';
import type { MeshBuilder } from '../mesh/mesh-builder.ts';
import type { Lattice } from './lattice.ts';

/**
 * The flat cells of one layer of the lattice that face the same way. Most end up inside a larger face, so a cell gets
 * its vertex only when a face asks for it.
 */
export class FlatPlane {
  /** Towards the positive end of its axis. */
  readonly facesUp: boolean;
  /** In cells, along the axis that follows its own. */
  readonly width: number;
  count = 0;
  /** Of each cell in the layer, counted row by row. */
  places = new Int32Array(16);
  /** Of each cell. Until it has one, the complement of its depth's place in `depths`. */
  private vertices = new Int32Array(16);
  private readonly depths = [Number.NaN];
  private readonly axis: Axis;
  private readonly lattice: Lattice;
  private readonly mesh: MeshBuilder;

  constructor(lattice: Lattice, axis: Axis, facesUp: boolean, mesh: MeshBuilder) {
    this.lattice = lattice;
    this.axis = axis;
    this.facesUp = facesUp;
    this.width = lattice.count[(axis + 1) % 3] | 0;
    this.mesh = mesh;
  }

  /** `u` and `v` count along the two axes that follow its own, and `depth` is along that. Returns the cell's number. */
  addCell(u: number, v: number, depth: number): number {
    const { depths } = this;
    if (this.count === this.places.length) {
      this.places = doubled(this.places);
      this.vertices = doubled(this.vertices);
    }
    if (depths[depths.length - 1] !== depth) depths.push(depth);
    this.places[this.count] = v * this.width + u;
    this.vertices[this.count] = ~(depths.length - 1);
    return this.count++;
  }

  hasVertex(cell: number): boolean {
    return this.vertices[cell] >= 0;
  }

  vertexOf(cell: number): number {
    if (!this.hasVertex(cell)) this.vertices[cell] = this.newVertex(cell);
    return this.vertices[cell];
  }

  private newVertex(cell: number): number {
    const { axis, width } = this;
    const { origin, pitch } = this.lattice;
    const along = (axis + 1) % 3;
    const across = (axis + 2) % 3;
    const point: [number, number, number] = [0.5, 0.5, 0.5];
    point[axis] = this.depths[~this.vertices[cell]];
    point[along] = origin[along] + ((this.places[cell] % width) + 0.5) * pitch[along];
    point[across] = origin[across] + (Math.floor(this.places[cell] / width) + 0.5) * pitch[across];
    return this.mesh.addVertex(point);
  }
}
