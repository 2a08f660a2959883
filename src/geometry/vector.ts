export type Vec2 = readonly [x: number, y: number];
export type Vec3 = readonly [x: number, y: number, z: number];

/** A length on some of X, Y and Z. */
export type SomeAxes = readonly [x?: number, y?: number, z?: number];

/** X, Y or Z, as an index into a vector. */
export type Axis = 0 | 1 | 2;
export const AXES: readonly Axis[] = [0, 1, 2];

export function add(a: Vec3, b: Vec3): Vec3 {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vec3, b: Vec3): Vec3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vec3, factor: number): Vec3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function length(a: Vec3): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Vec3, b: Vec3): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

/** The zero vector stays zero. */
export function normalize(a: Vec3): Vec3 {
  const size = length(a);
  return size > 0 ? scale(a, 1 / size) : a;
}

/** The point `fraction` of the way from `a` to `b`. */
export function lerp(a: Vec3, b: Vec3, fraction: number): Vec3 {
  return [a[0] + (b[0] - a[0]) * fraction, a[1] + (b[1] - a[1]) * fraction, a[2] + (b[2] - a[2]) * fraction];
}

/** The vector at `index` in an array of packed x, y, z triples. */
export function vectorAt(packed: ArrayLike<number>, index: number): Vec3 {
  return [packed[3 * index], packed[3 * index + 1], packed[3 * index + 2]];
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

export function radians(degrees: number): number {
  return (degrees * Math.PI) / 180;
}

export function degrees(radians: number): number {
  return (radians * 180) / Math.PI;
}

/** The centre of the circle through three points that are not on one line. */
export function circumcentre(a: Vec3, b: Vec3, c: Vec3): Vec3 {
  const [u, v] = [subtract(b, a), subtract(c, a)];
  const normal = cross(u, v);
  const toCentre = cross(subtract(scale(v, dot(u, u)), scale(u, dot(v, v))), normal);
  return add(a, scale(toCentre, 1 / (2 * dot(normal, normal))));
}
