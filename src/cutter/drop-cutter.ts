import { cross, normalize, subtract, type Vec3, vectorAt } from '../geometry/vector.ts';
import { MAX_TREE_DEPTH, type TriangleTree } from '../mesh/triangle-tree.ts';
import type { Cutter } from './cutter.ts';
import { facetPlanesOf } from './facet-planes.ts';
import { lineContact } from './line-contact.ts';

/** mm. An edge shorter than this from above is upright. It stands for its start; the next edge has its end. */
const UPRIGHT_EDGE = 1e-12;
/** The quick test of an edge errs by this factor towards the exact one. */
const SPARE = 1 + 1e-9;
/** mm by which the axis is moved to learn how the tip's height changes. */
const NUDGE = 1e-5;

// The numbers of a facet's plane.
const GRADIENT_X = 0;
const GRADIENT_Y = 1;
const HEIGHT = 2;
const SLOPE = 3;
const SECANT = 4;
const WINDING = 5;
const PLANE_SIZE = 6;

/**
 * Lowers a cutter onto a mesh, and gives the exact height of its tip at first contact.
 *
 * A box of the tree can hold the tip higher only if the cutter's section at the box's top reaches it. The search
 * drops all other boxes, and takes the likelier of two first. It starts from the triangle that the last point touched, which usually wins again.
 * On a triangle the cutter rests either inside the facet, or on an edge that the facet's own contact
 * lies beyond; corners are the ends of edges.
 */
export class DropCutter {
  private readonly cutter: Cutter;
  private readonly tree: TriangleTree;
  private readonly facets: Float64Array;
  private readonly isBall: boolean;
  /** Rise over run. On a steeper plane the cutter rests with its rim. */
  private readonly rimSlope: number = 0.5;
  /** How much a box's promise falls with the square of its distance from the axis, 1/mm. */
  private readonly falloff: number = 0.5;
  private readonly radius: number = 0.5;
  private readonly shoulderHeight: number = 0.5;
  private readonly waitingNodes = new Int32Array(MAX_TREE_DEPTH + 1);
  private readonly waitingGaps = new Float64Array(MAX_TREE_DEPTH + 1);
  private x = 0.5;
  private y = 0.5;
  private height = 0.5;
  /** At the top of the edge that is being tried. As an argument it would be allocated. */
  private squaredReach = 0.5;
  private contactX = 0.5;
  private contactY = 0.5;
  private touched = -1;

  constructor(tree: TriangleTree, cutter: Cutter) {
    this.cutter = cutter;
    this.tree = tree;
    const { radius, flatRadius, cornerRadius, cornerEndRadius, shoulderHeight } = cutter;
    this.facets = facetPlanesOf(tree);
    this.isBall = cornerRadius === radius && shoulderHeight === radius;
    this.rimSlope =
      cornerEndRadius < radius || flatRadius + cornerRadius <= radius
        ? cutter.flankSlope
        : Math.tan(Math.asin((radius - flatRadius) / cornerRadius));
    this.falloff = shoulderHeight / (2 * radius * radius);
    this.radius = radius;
    this.shoulderHeight = shoulderHeight;
  }

  /** The tip's height with the axis at x, y; `floor` if nothing holds it higher. */
  drop(x: number, y: number, floor = -Infinity): number {
    return this.lower(x, y, floor, Infinity);
  }

  /** Whether the cutter would be in the mesh with its tip there. Any contact tells that, so this is the quicker. */
  strikes(x: number, y: number, z: number): boolean {
    return this.lower(x, y, z, z) > z;
  }

  /** Of the surface that the tip moves on, where the last drop came to rest above its floor. It has unit length. */
  tipNormal(): Vec3 {
    const { x, y, height, contactX, contactY, touched } = this;
    const riseAt = (stepX: number, stepY: number): number => {
      this.x = x + stepX;
      this.y = y + stepY;
      this.height = -Infinity;
      this.restOnTriangle(touched);
      return this.height - height;
    };
    // Nudged towards its contact, the cutter does not slip off the triangle.
    const [stepX, stepY] = [contactX < x ? -NUDGE : NUDGE, contactY < y ? -NUDGE : NUDGE];
    const [slopeX, slopeY] = [riseAt(stepX, 0) / stepX, riseAt(0, stepY) / stepY];
    this.x = x;
    this.y = y;
    this.height = height;
    this.contactX = contactX;
    this.contactY = contactY;
    return normalize([Number.isFinite(slopeX) ? -slopeX : 0, Number.isFinite(slopeY) ? -slopeY : 0, 1]);
  }

  /** Where the last drop that came to rest above its floor touched the mesh. */
  contact(): Vec3 {
    const distance = Math.hypot(this.contactX - this.x, this.contactY - this.y);
    return [this.contactX, this.contactY, this.height + this.cutter.heightAt(distance)];
  }

  /** The unit normal of the triangle that it touched there. */
  touchedNormal(): Vec3 {
    const { corners } = this.tree;
    const first = vectorAt(corners, 3 * this.touched);
    const [second, third] = [
      vectorAt(corners, 3 * this.touched + 1),
      vectorAt(corners, 3 * this.touched + 2),
    ];
    return normalize(cross(subtract(second, first), subtract(third, first)));
  }

  /** The search ends as soon as the tip is held higher than `enough`. */
  private lower(x: number, y: number, floor: number, enough: number): number {
    const { first, size, bounds } = this.tree;
    const { waitingNodes, waitingGaps, falloff } = this;
    this.x = x;
    this.y = y;
    this.height = floor;
    const previous = this.touched;
    if (previous >= 0) this.restOnTriangle(previous);

    let node = 0;
    let waiting = 0;
    while (this.height <= enough) {
      const start = first[node];
      if (size[node] >= 0) {
        for (let triangle = start; triangle < start + size[node]; triangle++) {
          if (triangle !== previous) this.restOnTriangle(triangle);
        }
      } else {
        const at = 6 * start;
        const left =
          squaredGap(x, bounds[at], bounds[at + 3]) + squaredGap(y, bounds[at + 1], bounds[at + 4]);
        const right =
          squaredGap(x, bounds[at + 6], bounds[at + 9]) + squaredGap(y, bounds[at + 7], bounds[at + 10]);
        const wantsLeft = left <= this.squaredReachAt(bounds[at + 5]);
        const wantsRight = right <= this.squaredReachAt(bounds[at + 11]);
        if (wantsLeft && wantsRight) {
          const leftFirst = bounds[at + 5] - falloff * left > bounds[at + 11] - falloff * right;
          node = leftFirst ? start : start + 1;
          waitingNodes[waiting] = leftFirst ? start + 1 : start;
          waitingGaps[waiting++] = leftFirst ? right : left;
          continue;
        }
        node = wantsLeft ? start : start + 1;
        if (wantsLeft || wantsRight) continue;
      }
      do {
        if (waiting === 0) return this.height;
        node = waitingNodes[--waiting];
      } while (waitingGaps[waiting] > this.squaredReachAt(bounds[6 * node + 5]));
    }
    return this.height;
  }

  /** Of the cutter's section at a height, as the tip now stands. Negative at the tip and below. */
  private squaredReachAt(z: number): number {
    const rise = z - this.height;
    if (rise <= 0) return -1;
    if (rise >= this.shoulderHeight) return this.radius * this.radius;
    if (this.isBall) return rise * (2 * this.radius - rise);
    return this.cutter.radiusAt(rise) ** 2;
  }

  private restOnTriangle(triangle: number): void {
    const { corners } = this.tree;
    const { facets, cutter } = this;
    const a = 9 * triangle;
    const facet = PLANE_SIZE * triangle;
    const gradientX = facets[facet + GRADIENT_X];
    const gradientY = facets[facet + GRADIENT_Y];
    const slope = facets[facet + SLOPE];
    const secant = facets[facet + SECANT];
    const isOnRim = slope > this.rimSlope;
    const lift = isOnRim
      ? slope * this.radius - this.shoulderHeight
      : slope * cutter.flatRadius + (secant - 1) * cutter.cornerRadius;
    const onPlane =
      facets[facet + HEIGHT] +
      lift +
      gradientX * (this.x - corners[a]) +
      gradientY * (this.y - corners[a + 1]);
    if (onPlane <= this.height) return;

    const reach = isOnRim ? this.radius : cutter.flatRadius + (cutter.cornerRadius * slope) / secant;
    const uphill = slope > 0 ? reach / slope : 0;
    const x = this.x + uphill * gradientX;
    const y = this.y + uphill * gradientY;
    const winding = facets[facet + WINDING];
    let inside = true;
    for (let edge = 0; edge < 3; edge++) {
      const from = a + 3 * edge;
      const to = edge === 2 ? a : from + 3;
      const runX = corners[to] - corners[from];
      const runY = corners[to + 1] - corners[from + 1];
      if ((runX * (y - corners[from + 1]) - runY * (x - corners[from])) * winding > 0) continue;
      inside = false;
      const higher = corners[from + 2] > corners[to + 2] ? from : to;
      const squaredReach = this.squaredReachAt(corners[higher + 2]);
      const aside = runX * (this.y - corners[from + 1]) - runY * (this.x - corners[from]);
      if (squaredReach < 0 || aside * aside > SPARE * squaredReach * (runX * runX + runY * runY)) continue;
      if (this.isBall && corners[higher + 2] <= this.height + this.radius && this.ballMisses(from, to))
        continue;
      this.squaredReach = squaredReach;
      this.restOnEdge(triangle, from, to);
    }
    if (!inside) return;
    this.height = onPlane;
    this.contactX = x;
    this.contactY = y;
    this.touched = triangle;
  }

  /** Whether an edge is clear of the ball as it now stands. Most are, and this takes no root or quotient. */
  private ballMisses(from: number, to: number): boolean {
    const { corners } = this.tree;
    const runX = corners[to] - corners[from];
    const runY = corners[to + 1] - corners[from + 1];
    const runZ = corners[to + 2] - corners[from + 2];
    const x = this.x - corners[from];
    const y = this.y - corners[from + 1];
    const z = this.height + this.radius - corners[from + 2];
    const squaredLength = runX * runX + runY * runY + runZ * runZ;
    const along = x * runX + y * runY + z * runZ;
    const beyondStart = (x * x + y * y + z * z) * (2 - SPARE) - this.radius * this.radius;
    if (along <= 0) return beyondStart > 0;
    if (along >= squaredLength) return beyondStart + squaredLength > 2 * along;
    return beyondStart * squaredLength > along * along;
  }

  private restOnEdge(triangle: number, from: number, to: number): void {
    const { corners } = this.tree;
    const { cutter } = this;
    const runX = corners[to] - corners[from];
    const runY = corners[to + 1] - corners[from + 1];
    const run = Math.sqrt(runX * runX + runY * runY);
    const perRun = run < UPRIGHT_EDGE ? 0 : 1 / run;
    const headingX = run < UPRIGHT_EDGE ? 1 : runX * perRun;
    const headingY = runY * perRun;
    const offsetX = corners[from] - this.x;
    const offsetY = corners[from + 1] - this.y;
    const aside = Math.abs(offsetX * headingY - offsetY * headingX);
    const start = offsetX * headingX + offsetY * headingY;
    if (aside * aside + squaredGap(0, start, start + run) > this.squaredReach) return;

    const slope = (corners[to + 2] - corners[from + 2]) * perRun;
    const travelled = Math.min(Math.max(lineContact(cutter, aside, slope) - start, 0), run);
    const along = start + travelled;
    const height =
      corners[from + 2] + slope * travelled - cutter.heightAt(Math.sqrt(aside * aside + along * along));
    if (height <= this.height) return;
    this.height = height;
    this.contactX = corners[from] + headingX * travelled;
    this.contactY = corners[from + 1] + headingY * travelled;
    this.touched = triangle;
  }
}

/** Of how far a value lies outside a range. It has no branch, which the processor would often guess wrong. */
function squaredGap(value: number, low: number, high: number): number {
  const twice = low - value + Math.abs(low - value) + (value - high + Math.abs(value - high));
  return (twice * twice) / 4;
}
