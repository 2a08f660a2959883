import { concaveMaximum } from '../support/tools.ts';

/**
 * Where a level ray through `point`, along X or Y, enters and leaves what a cutter sweeps on a straight move. It is
 * found by search alone: the volume is convex, so how far each side reaches is concave in time.
 */
export function levelCrossing({ cutter, from, step }, axis, point) {
  const aside = (time) => Math.abs(point[1 - axis] - from[1 - axis] - step[1 - axis] * time);
  const height = (time) => point[2] - from[2] - step[2] * time;
  if (Math.max(height(0), height(1)) <= 0) return undefined;
  if (Math.min(aside(0), aside(1)) - Math.abs(step[1 - axis]) >= cutter.radius) return undefined;

  const atTip = height(0) / step[2];
  const [early, late] = [height(0) > 0 ? 0 : atTip, height(1) > 0 ? 1 : atTip];
  const radius = (time) => cutter.radiusAt(Math.max(height(time), 0));
  const overlap = (time) => radius(time) - aside(time);
  const deepest = timeOfMaximum(overlap, early, late);
  if (overlap(deepest) <= 0) return undefined;

  const [enters, leaves] = [early, late].map((outer) => lastPositive(overlap, deepest, outer));
  const reach = (side) => (time) =>
    side * (from[axis] + step[axis] * time) + Math.sqrt(Math.max(radius(time) ** 2 - aside(time) ** 2, 0));
  return [-concaveMaximum(reach(-1), enters, leaves), concaveMaximum(reach(1), enters, leaves)];
}

function timeOfMaximum(concave, early, late) {
  let [low, high] = [early, late];
  while (high - low > 1e-10) {
    const third = (high - low) / 3;
    if (concave(low + third) < concave(high - third)) low += third;
    else high -= third;
  }
  return (low + high) / 2;
}

/** Going from `inner`, where it is positive, towards `outer`. */
function lastPositive(value, inner, outer) {
  if (value(outer) > 0) return outer;
  let [inside, outside] = [inner, outer];
  for (let halving = 0; halving < 50; halving++) {
    const middle = (inside + outside) / 2;
    if (value(middle) > 0) inside = middle;
    else outside = middle;
  }
  return inside;
}
