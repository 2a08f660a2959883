import { AXES, type Axis, lerp, type Vec3, vectorAt } from '../geometry/vector.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { MeshBuilder } from '../mesh/mesh-builder.ts';
import { type CellEdge, cellLoops, edgeKey, isChequered, isFilled } from './cell-loops.ts';
import { Crossings } from './crossings.ts';
import { EdgeReader } from './edge-crossing.ts';
import { addFan, addQuad } from './faces.ts';
import { FlatPlane } from './flat-plane.ts';
import { FlatSquares } from './flat-squares.ts';
import type { Lattice } from './lattice.ts';
import type { Stock } from './stock.ts';
import { type CellVisitor, visitSurfaceCells } from './surface-cells.ts';
import { VertexFinder } from './surface-vertex.ts';

/** For each axis, counter-clockwise about an edge along it: which corner of each cell the edge starts at. */
const CORNERS_AROUND = Uint8Array.of(0, 2, 6, 4, 0, 4, 5, 1, 0, 1, 3, 2);

const SPARE_ROOM = 1.1;
const NOT_FLAT = -1;

/**
 * The stock's surface as a closed, manifold mesh with sharp edges, by dual contouring. Each piece of surface in
 * a cell gets one vertex, where the tangent planes of its crossings meet, and each crossed edge of the lattice
 * gets a face through the vertices of the four cells around it. Flat faces that are square to an axis are
 * merged. Material that holds no node is left out.
 */
export function stockSurface(stock: Stock): Mesh {
  const contour = new Contour(stock);
  visitSurfaceCells(stock.grids[2], contour);
  const squares = new FlatSquares(contour.mesh, stock.lattice.count);
  for (const plane of contour.planes) if (plane) squares.addFaces(plane);
  return contour.mesh.build();
}

class Contour implements CellVisitor {
  readonly mesh: MeshBuilder;
  /** For each layer of cells, axis and way of facing. */
  readonly planes: (FlatPlane | undefined)[];
  private readonly lattice: Lattice;
  private readonly columns: number;
  private readonly levels: number;
  private readonly edges: EdgeReader[];
  private readonly finder: VertexFinder;
  private readonly crossings = new Crossings();
  /** For the cells of the last two rows, at `slotOf`. For a flat cell, this has its number in its plane. */
  private readonly firstVertex: Int32Array;
  private readonly patterns: Uint8Array;
  /** Where the cell holds one plane, square to an axis: its place in `planes`. */
  private readonly planeOf: Int32Array;
  private readonly faceVertices = new Map<string, number>();
  /** The present cell, and the normals on the edges from its least corner. */
  private readonly cell = new Int32Array(3);
  private readonly ownNormals = new Float64Array(9);
  private readonly outline = new Int32Array(8);

  constructor({ lattice, grids }: Stock) {
    this.lattice = lattice;
    this.columns = lattice.count[0] | 0;
    this.levels = lattice.count[2] | 0;
    // A closed surface has about as many vertices as faces, and there is one of those for each crossing.
    this.mesh = new MeshBuilder(
      Math.ceil(SPARE_ROOM * (1 + grids.reduce((sum, grid) => sum + grid.countEnds(), 0))),
    );
    this.planes = new Array(6 * (Math.max(...lattice.count) + 1)).fill(undefined);
    this.edges = grids.map((grid) => new EdgeReader(grid));
    this.finder = new VertexFinder(lattice.pitch);
    this.firstVertex = new Int32Array(2 * (this.columns + 1) * (this.levels + 1));
    this.patterns = new Uint8Array(this.firstVertex.length);
    this.planeOf = new Int32Array(this.firstVertex.length);
  }

  addCell(x: number, y: number, z: number, pattern: number): void {
    const { cell } = this;
    cell[0] = x;
    cell[1] = y;
    cell[2] = z;
    const slot = this.slotOf(0);
    const { loops, splitAxis } = cellLoops(pattern);
    const leaves = isFilled(pattern, 0);
    this.patterns[slot] = pattern;
    if (splitAxis !== -1 && this.edges[splitAxis].findSquareFace(x, y, z, leaves)) {
      this.addFlatCell(slot, splitAxis, leaves);
      return;
    }
    this.planeOf[slot] = NOT_FLAT;
    this.firstVertex[slot] = this.addPiece(pattern, loops[0]);
    for (let loop = 1; loop < loops.length; loop++) this.addPiece(pattern, loops[loop]);
    // The other cells around the edges at the least corner have all been visited.
    for (let axis = 0; axis < 3; axis++) {
      if (isFilled(pattern, 1 << axis) !== leaves) this.addFace(axis as Axis, leaves);
    }
  }

  /** Returns its vertex. */
  private addPiece(pattern: number, loop: readonly CellEdge[]): number {
    const { cell, crossings, ownNormals } = this;
    crossings.count = 0;
    for (let index = 0; index < loop.length; index++) {
      const { corner, axis } = loop[index];
      const x = cell[0] + (corner & 1);
      const y = cell[1] + ((corner >> 1) & 1);
      this.edges[axis].addCrossing(x, y, cell[2] + (corner >> 2), isFilled(pattern, corner), crossings);
      if (corner !== 0) continue;
      for (let part = 0; part < 3; part++) ownNormals[3 * axis + part] = crossings.normals[3 * index + part];
    }
    const vertex = this.finder.find(crossings);
    return this.mesh.addPoint(vertex[0], vertex[1], vertex[2]);
  }

  private addFlatCell(slot: number, axis: Axis, leaves: boolean): void {
    const { cell, ownNormals } = this;
    const index = 6 * (cell[axis] + 1) + 2 * axis + (leaves ? 1 : 0);
    this.planes[index] ??= new FlatPlane(this.lattice, axis, leaves, this.mesh);
    const { faceDepth } = this.edges[axis];
    this.firstVertex[slot] = this.planes[index].addCell(
      cell[(axis + 1) % 3],
      cell[(axis + 2) % 3],
      faceDepth,
    );
    this.planeOf[slot] = index;
    let turn = 1;
    while (turn < 4 && this.planeOf[this.slotOf(CORNERS_AROUND[4 * axis + turn])] !== NOT_FLAT) turn++;
    if (turn === 4) return;
    for (let part = 0; part < 3; part++) ownNormals[3 * axis + part] = part !== axis ? 0 : leaves ? 1 : -1;
    this.addFace(axis, leaves);
  }

  /** Around the edge from the present cell's least corner. */
  private addFace(axis: Axis, leaves: boolean): void {
    const { outline } = this;
    let corners = 0;
    for (let turn = 0; turn < 4; turn++) {
      const corner = CORNERS_AROUND[4 * axis + turn];
      const slot = this.slotOf(corner);
      const pattern = this.patterns[slot];
      const { loopOfEdge, hasChequeredFace } = cellLoops(pattern);
      outline[corners++] = this.firstVertexOf(slot) + loopOfEdge[edgeKey(corner, axis)];
      if (!hasChequeredFace) continue;
      const across = ((axis + 1 + (turn % 2)) % 3) as Axis;
      if (isChequered(pattern, corner, across))
        outline[corners++] = this.faceVertex(axis, leaves, corner, across);
    }
    if (corners > 4) {
      const rim = [...outline.subarray(0, corners)];
      addFan(
        this.mesh,
        leaves ? rim : rim.reverse(),
        this.insetCrossing(vectorAt(this.cell, 0), axis, leaves),
      );
    } else if (leaves)
      addQuad(this.mesh, outline[0], outline[1], outline[2], outline[3], this.ownNormals, 3 * axis);
    else addQuad(this.mesh, outline[3], outline[2], outline[1], outline[0], this.ownNormals, 3 * axis);
  }

  /**
   * The surface passes through a chequered face twice. Each passage gets a vertex, or four faces could share
   * one edge. The face is that of `addFace`'s cell with this `corner`, and lies `across` an axis.
   */
  private faceVertex(edgeAxis: Axis, leaves: boolean, corner: number, across: Axis): number {
    const toFilled = leaves ? 0 : 1 << edgeAxis;
    const filled = moved(vectorAt(this.cell, 0), toFilled, 1);
    // The face lies behind its filled corner on the axes whose bits these are.
    const sides = toFilled | (corner & ~(1 << across));
    const key = `${filled} ${across} ${sides}`;
    const known = this.faceVertices.get(key);
    if (known !== undefined) return known;
    const [one, other] = AXES.filter((axis) => axis !== across).map((axis) => {
      const behind = sides & (1 << axis);
      return this.insetCrossing(moved(filled, behind, -1), axis, behind === 0);
    });
    const vertex = this.mesh.addVertex(lerp(one, other, 0.5));
    this.faceVertices.set(key, vertex);
    return vertex;
  }

  private firstVertexOf(slot: number): number {
    const plane = this.planeOf[slot] === NOT_FLAT ? undefined : this.planes[this.planeOf[slot]];
    return plane ? plane.vertexOf(this.firstVertex[slot]) : this.firstVertex[slot];
  }

  private insetCrossing([x, y, z]: Vec3, axis: Axis, leaves: boolean): Vec3 {
    this.crossings.count = 0;
    this.edges[axis].addCrossing(x, y, z, leaves, this.crossings);
    return vectorAt(this.crossings.insets, 0);
  }

  /** Of the cell that has the present cell's least node as this corner. */
  private slotOf(corner: number): number {
    const { cell } = this;
    const x = cell[0] - (corner & 1);
    const y = cell[1] - ((corner >> 1) & 1);
    const z = cell[2] - (corner >> 2);
    return ((y & 1) * (this.columns + 1) + x + 1) * (this.levels + 1) + z + 1;
  }
}

/** A node, moved by `step` on each axis whose bit is set. */
function moved(node: Vec3, bits: number, step: number): Vec3 {
  return [node[0] + (bits & 1) * step, node[1] + ((bits >> 1) & 1) * step, node[2] + (bits >> 2) * step];
}
