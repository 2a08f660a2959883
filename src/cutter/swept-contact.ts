import { lerp, subtract, type Vec3 } from '../geometry/vector.ts';
import type { TriangleTree } from '../mesh/triangle-tree.ts';
import type { Cutter } from './cutter.ts';
import { DropCutter } from './drop-cutter.ts';

/** mm along the move, to which the place of a contact is found. */
const PLACE_TOLERANCE = 1e-3;
/** The faces of a prism. Corners 0 to 2 are a triangle's, and 3 to 5 those of its moved copy. */
const PRISM = [0, 1, 2, 3, 4, 5, 0, 1, 4, 0, 4, 3, 1, 2, 5, 1, 5, 4, 2, 0, 3, 2, 3, 5];

/**
 * A point of a mesh that a cutter meets on a straight move of its tip, if there is one.
 *
 * Seen from the cutter, a triangle moves the other way and sweeps a prism. So the move meets the triangle exactly
 * when the cutter, dropped onto that prism at the move's start, comes to rest above the start. Nothing is sampled.
 */
export function sweptContact(tree: TriangleTree, cutter: Cutter, from: Vec3, to: Vec3): Vec3 | undefined {
  return searchLeaves(tree, cutter, from, to, firstContact);
}

/** Whether there is such a point, which is the quicker to tell. */
export function sweepStrikes(tree: TriangleTree, cutter: Cutter, from: Vec3, to: Vec3): boolean {
  return searchLeaves(tree, cutter, from, to, prismContact) !== undefined;
}

function searchLeaves(
  tree: TriangleTree,
  cutter: Cutter,
  from: Vec3,
  to: Vec3,
  contactWith: typeof prismContact,
): Vec3 | undefined {
  const search = (node: number): Vec3 | undefined => {
    if (tree.bounds[6 * node + 5] <= lowestOver(tree.bounds, node, cutter.radius, from, to)) return undefined;
    const start = tree.first[node];
    if (tree.size[node] < 0) return search(start) ?? search(start + 1);
    return contactWith(tree.corners.subarray(9 * start, 9 * (start + tree.size[node])), cutter, from, to);
  };
  return search(0);
}

/** The lowest that the tip comes while it is within `reach` of a node's box in X and Y; Infinity if it never is. */
function lowestOver(bounds: Float64Array, node: number, reach: number, from: Vec3, to: Vec3): number {
  let early = 0;
  let late = 1;
  for (let axis = 0; axis < 2; axis++) {
    const step = to[axis] - from[axis];
    const low = bounds[6 * node + axis] - reach - from[axis];
    const high = bounds[6 * node + 3 + axis] + reach - from[axis];
    if (step === 0) {
      if (low > 0 || high < 0) return Infinity;
      continue;
    }
    early = Math.max(early, Math.min(low / step, high / step));
    late = Math.min(late, Math.max(low / step, high / step));
  }
  if (early > late) return Infinity;
  return from[2] + (to[2] - from[2]) * (to[2] > from[2] ? early : late);
}

function firstContact(corners: Float64Array, cutter: Cutter, from: Vec3, to: Vec3): Vec3 | undefined {
  let contact = prismContact(corners, cutter, from, to);
  let [start, end] = [from, to];
  // A point of a prism is as far from its triangle as the move is long, so the move is narrowed down.
  while (contact && Math.hypot(...subtract(end, start)) > PLACE_TOLERANCE) {
    const middle = lerp(start, end, 0.5);
    const earlier = prismContact(corners, cutter, start, middle);
    if (earlier) end = middle;
    else start = middle;
    contact = earlier ?? prismContact(corners, cutter, middle, end);
  }
  return contact;
}

function prismContact(triangles: Float64Array, cutter: Cutter, from: Vec3, to: Vec3): Vec3 | undefined {
  const back = subtract(from, to);
  const corners = new Float64Array((triangles.length / 3) * PRISM.length);
  let filled = 0;
  for (let triangle = 0; triangle < triangles.length; triangle += 9) {
    for (const corner of PRISM) {
      for (let axis = 0; axis < 3; axis++) {
        corners[filled++] = triangles[triangle + 3 * (corner % 3) + axis] + (corner < 3 ? 0 : back[axis]);
      }
    }
  }
  // A root's own bounds are never asked for.
  const leaf = {
    corners,
    bounds: new Float64Array(6),
    first: Int32Array.of(0),
    size: Int32Array.of(filled / 9),
  };
  const drop = new DropCutter(leaf, cutter);
  return drop.drop(from[0], from[1], from[2]) > from[2] ? drop.contact() : undefined;
}
