// As in src/stock/packed-normal.ts, for the upper half of the sphere: a cutter leaves no face that looks down.

const STEPS = 32_767;

export const UP = 0;
/** No direction is packed to this. */
export const NO_NORMAL = 0x8000;

export function packNormal(x: f64, y: f64, z: f64): i32 {
  const size = abs(x) + abs(y) + abs(z);
  const perSize = size > 0 ? 1 / size : 1;
  return (toSteps(x * perSize) << 16) | (toSteps(y * perSize) & 0xffff);
}

function toSteps(part: f64): i32 {
  return i32(part * STEPS + (f64(STEPS) + 0.5)) - STEPS;
}
