import { lerp, type Vec3 } from '../geometry/vector.ts';
import type { MeshBuilder } from '../mesh/mesh-builder.ts';
import { addFan } from './faces.ts';
import type { FlatPlane } from './flat-plane.ts';

const NO_CELL = -1;

/**
 * Joins the faces in flat parts of a surface into ever larger squares, as in a quadtree. Four flat cells around a node
 * make the smallest. Each square becomes a fan through those vertices of its outline that a neighbour has a corner
 * at, so no gap opens. It has room to lay out one plane at a time, in which a square has the place of its least corner.
 */
export class FlatSquares {
  private readonly mesh: MeshBuilder;
  /** The plane's cell in each place. */
  private readonly cells: Int32Array;
  /** Of the square in each place, in cells; 0 where there is none. */
  private readonly sides: Int32Array;

  /** For a mesh that has all other faces. Takes the lattice's nodes along each axis. */
  constructor(mesh: MeshBuilder, [x, y, z]: Vec3) {
    this.mesh = mesh;
    this.cells = new Int32Array(Math.max(x * y, y * z, z * x)).fill(NO_CELL);
    this.sides = new Int32Array(this.cells.length);
  }

  addFaces(plane: FlatPlane): void {
    const { cells, sides } = this;
    const places = plane.places.subarray(0, plane.count);
    layOut(places, cells);
    let squares = placesOfUnitSquares(places, plane.width, cells, sides);
    for (let side = 1; squares.length >= 4; side *= 2)
      squares = joinInFours(squares, side, plane.width, sides);
    const left = placesOfSquares(places, sides);
    for (const place of left) this.addCorners(plane, place);
    for (const place of left) this.addSquare(plane, place);
    clear(places, cells, sides);
  }

  private addCorners(plane: FlatPlane, least: number): void {
    const { cells } = this;
    const side = this.sides[least];
    const above = least + side * plane.width;
    plane.vertexOf(cells[least]);
    plane.vertexOf(cells[least + side]);
    plane.vertexOf(cells[above]);
    plane.vertexOf(cells[above + side]);
  }

  private addSquare(plane: FlatPlane, least: number): void {
    const { mesh, cells } = this;
    const { width, facesUp } = plane;
    const side = this.sides[least];
    const rim: number[] = [];
    for (let turn = 0, place = least; turn < 4; turn++) {
      const step = ((turn % 2 === 0) === facesUp ? 1 : width) * (turn < 2 ? 1 : -1);
      for (let cell = 0; cell < side; cell++, place += step) {
        if (plane.hasVertex(cells[place])) rim.push(plane.vertexOf(cells[place]));
      }
    }
    if (rim.length === 4) {
      mesh.addTriangle(rim[0], rim[1], rim[2]);
      mesh.addTriangle(rim[0], rim[2], rim[3]);
      return;
    }
    const opposite = plane.vertexOf(cells[least + side * width + side]);
    addFan(mesh, rim, lerp(mesh.vertex(rim[0]), mesh.vertex(opposite), 0.5));
  }
}

// Each pass over all cells is a small function, which V8 compiles sooner than it would one large one.

function layOut(places: Int32Array, cells: Int32Array): void {
  for (let cell = 0; cell < places.length; cell++) cells[places[cell]] = cell;
}

function clear(places: Int32Array, cells: Int32Array, sides: Int32Array): void {
  for (let cell = 0; cell < places.length; cell++) {
    cells[places[cell]] = NO_CELL;
    sides[places[cell]] = 0;
  }
}

function placesOfUnitSquares(
  places: Int32Array,
  width: number,
  cells: Int32Array,
  sides: Int32Array,
): Int32Array {
  const squares = new Int32Array(places.length);
  let count = 0;
  for (let cell = 0; cell < places.length; cell++) {
    // No flat cell is last in its row or column.
    const place = places[cell];
    if (Math.min(cells[place + 1], cells[place + width], cells[place + width + 1]) === NO_CELL) continue;
    sides[place] = 1;
    squares[count++] = place;
  }
  return squares.subarray(0, count);
}

/** Takes the places of squares of one `side`, and returns those of the larger ones, written over them. */
function joinInFours(squares: Int32Array, side: number, width: number, sides: Int32Array): Int32Array {
  let count = 0;
  for (let index = 0; index < squares.length; index++) {
    const place = squares[index];
    const above = place + side * width;
    if (((place % width) | (place / width)) & side) continue;
    if (sides[place + side] !== side || sides[above] !== side || sides[above + side] !== side) continue;
    sides[place + side] = sides[above] = sides[above + side] = 0;
    sides[place] = 2 * side;
    squares[count++] = place;
  }
  return squares.subarray(0, count);
}

function placesOfSquares(places: Int32Array, sides: Int32Array): number[] {
  const squares: number[] = [];
  for (let cell = 0; cell < places.length; cell++) if (sides[places[cell]] > 0) squares.push(places[cell]);
  return squares;
}
