// The stock's `Lattice`, and the bounds of its blank.

export let originX: f64 = 0;
export let originY: f64 = 0;
export let originZ: f64 = 0;
export let pitchX: f64 = 0;
export let pitchY: f64 = 0;
export let pitchZ: f64 = 0;
export let countX = 0;
export let countY = 0;
export let countZ = 0;
export let minX: f64 = 0;
export let minY: f64 = 0;
export let minZ: f64 = 0;
export let maxX: f64 = 0;
export let maxY: f64 = 0;
export let maxZ: f64 = 0;

export function useAxis(axis: i32, origin: f64, pitch: f64, count: i32, least: f64, greatest: f64): void {
  if (axis === 0) {
    originX = origin;
    pitchX = pitch;
    countX = count;
    minX = least;
    maxX = greatest;
  } else if (axis === 1) {
    originY = origin;
    pitchY = pitch;
    countY = count;
    minY = least;
    maxY = greatest;
  } else {
    originZ = origin;
    pitchZ = pitch;
    countZ = count;
    minZ = least;
    maxZ = greatest;
  }
}

/** The first node at or beyond a coordinate along X or Y; the count if there is none. */
export function nodeFrom(axis: i32, coordinate: f64): i32 {
  if (axis === 0) return nodeAfter((coordinate - originX) / pitchX, countX);
  return nodeAfter((coordinate - originY) / pitchY, countY);
}

/** The same along Z. */
export function levelFrom(z: f64): i32 {
  return nodeAfter((z - originZ) / pitchZ, countZ);
}

function nodeAfter(pitches: f64, count: i32): i32 {
  if (pitches <= 0) return 0;
  return pitches < count ? i32(ceil(pitches)) : count;
}
