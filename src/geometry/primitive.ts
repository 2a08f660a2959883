import { cross, normalize, type Vec3 } from './vector.ts';

export type PrimitiveKind = 'plane' | 'cylinder' | 'cone' | 'sphere' | 'torus';

/** From the simplest. */
export const PRIMITIVE_KINDS: readonly PrimitiveKind[] = ['plane', 'cylinder', 'cone', 'sphere', 'torus'];

/**
 * A line or a circle, turned about an axis. Distances are positive on the side away from the axis, the centre or
 * the tube's core, and for a plane on the side that the axis points to.
 */
export class Primitive {
  readonly kind: PrimitiveKind;
  /** On the axis. The centre of a sphere or a torus. */
  readonly origin: Vec3;
  readonly axis: Vec3;
  /** Of a cone at its origin; of a torus's core. */
  readonly radius: number;
  /** A cone's half angle in radians, positive if it widens along the axis; the radius of a torus's tube. */
  readonly profile: number;

  // What the last call of `distance` found: it is called too often to return an object.
  // Each starts as a fraction, so that V8 keeps the field as a double.
  /** The point's height along the axis, and its distance from it. */
  height = 0.5;
  reach = 0.5;
  /** The unit direction from the axis to the point. */
  awayX = 0.5;
  awayY = 0.5;
  awayZ = 0.5;
  /** The surface's normal, away from the axis and along it. */
  normalAway = 0.5;
  normalAlong = 0.5;

  constructor(kind: PrimitiveKind, origin: Vec3, axis: Vec3, radius = 0, profile = 0) {
    this.kind = kind;
    this.origin = origin;
    this.axis = axis;
    this.radius = radius;
    this.profile = profile;
    this.normalAway = kind === 'plane' ? 0 : Math.cos(profile);
    this.normalAlong = kind === 'plane' ? 1 : -Math.sin(profile);
  }

  /** The signed distance of the point at `index` among packed x, y, z triples. */
  distance(points: Float64Array, index: number): number {
    const { origin, axis, kind } = this;
    const x = points[3 * index] - origin[0];
    const y = points[3 * index + 1] - origin[1];
    const z = points[3 * index + 2] - origin[2];
    const height = x * axis[0] + y * axis[1] + z * axis[2];
    const awayX = x - height * axis[0];
    const awayY = y - height * axis[1];
    const awayZ = z - height * axis[2];
    const reach = Math.sqrt(awayX * awayX + awayY * awayY + awayZ * awayZ);
    const perReach = reach > 0 ? 1 / reach : 0;
    this.height = height;
    this.reach = reach;
    this.awayX = awayX * perReach;
    this.awayY = awayY * perReach;
    this.awayZ = awayZ * perReach;
    if (kind !== 'sphere' && kind !== 'torus') {
      return (reach - this.radius) * this.normalAway + height * this.normalAlong;
    }
    const fromCore = kind === 'torus' ? reach - this.radius : reach;
    const span = Math.sqrt(fromCore * fromCore + height * height) || Number.MIN_VALUE;
    this.normalAway = fromCore / span;
    this.normalAlong = height / span;
    return span - (kind === 'torus' ? this.profile : this.radius);
  }

  /** The cosine between the normal at the point last measured and the unit vector at `index`. */
  cosineTo(vectors: Float64Array, index: number): number {
    const { axis } = this;
    const x = vectors[3 * index];
    const y = vectors[3 * index + 1];
    const z = vectors[3 * index + 2];
    const away = x * this.awayX + y * this.awayY + z * this.awayZ;
    return this.normalAway * away + this.normalAlong * (x * axis[0] + y * axis[1] + z * axis[2]);
  }

  /** The principal curvatures at the point last measured, 1/mm: along the profile, and round the axis. */
  curvatures(): [profile: number, round: number] {
    if (this.kind === 'sphere') return [1 / this.radius, 1 / this.radius];
    return [this.kind === 'torus' ? 1 / this.profile : 0, this.reach > 0 ? this.normalAway / this.reach : 0];
  }
}

/** Two unit vectors that make a right-handed frame with a unit axis. */
export function squareTo(axis: Vec3): [Vec3, Vec3] {
  const first = normalize(cross(axis, Math.abs(axis[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0]));
  return [first, cross(axis, first)];
}
