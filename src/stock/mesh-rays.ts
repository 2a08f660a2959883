import type { Axis } from '../geometry/vector.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Lattice } from './lattice.ts';
import { MeshCrossings } from './mesh-crossings.ts';
import { RayGrid, UNCUT } from './ray-grid.ts';

/** mm. Crossings closer than this are one, as where two bodies touch. */
const SAME_DEPTH = 1e-7;

/**
 * The rays of a lattice along one axis, through a closed mesh. Material is where the winding is positive. Their ends
 * lie ray after ray with no gaps.
 */
export function meshRays(solid: Mesh, lattice: Lattice, axis: Axis): RayGrid {
  const crossings = new MeshCrossings(solid, lattice, axis);
  const { starts, depths, normals } = crossings;
  const endCount = new Int32Array(starts.length - 1);
  let ends = 0;
  // The ends take the place of the crossings, which are at least as many.
  for (let ray = 0; ray < endCount.length; ray++) {
    sortByDepth(crossings, starts[ray], starts[ray + 1]);
    endCount[ray] = keepEnds(crossings, starts[ray], starts[ray + 1], ends);
    starts[ray] = ends;
    ends += endCount[ray];
  }
  const maker = new Int32Array(ends).fill(UNCUT);
  return new RayGrid(lattice, axis, { first: starts, endCount, depth: depths, normal: normals, maker });
}

/** By insertion, as most rays have only two crossings. */
function sortByDepth({ depths, normals, turns }: MeshCrossings, start: number, stop: number): void {
  for (let next = start + 1; next < stop; next++) {
    const depth = depths[next];
    const normal = normals[next];
    const turn = turns[next];
    let place = next;
    for (; place > start && depths[place - 1] > depth; place--) {
      depths[place] = depths[place - 1];
      normals[place] = normals[place - 1];
      turns[place] = turns[place - 1];
    }
    depths[place] = depth;
    normals[place] = normal;
    turns[place] = turn;
  }
}

/** Moves those of a ray's sorted crossings that enter or leave the material forward to `first`, and counts them. */
function keepEnds(
  { depths, normals, turns }: MeshCrossings,
  start: number,
  stop: number,
  first: number,
): number {
  let winding = 0;
  let ends = 0;
  for (let crossing = start; crossing < stop; crossing++) {
    winding += turns[crossing];
    if (crossing + 1 < stop && depths[crossing + 1] - depths[crossing] < SAME_DEPTH) continue;
    const isInside = winding > 0;
    if (isInside === (ends % 2 === 1)) continue;
    let decisive = crossing;
    while (turns[decisive] > 0 !== isInside) decisive--;
    depths[first + ends] = depths[crossing];
    normals[first + ends++] = normals[decisive];
  }
  return ends;
}
