import type { Stroke } from '../../gcode/arc.ts';
import { segmentsOf, subdivided } from '../../geometry/polyline.ts';
import { withoutCollinear } from '../../geometry/simplify.ts';
import { distance, lerp, type Vec3 } from '../../geometry/vector.ts';
import type { Limits } from '../limits/limits.ts';
import type { OperationContext } from '../operation-context.ts';
import { type Run, type Slack, stretchesOf } from './run.ts';

/** mm between the places at which a run is tested against its limits, and to which their edge is found. */
const LIMITS = { step: 0.25, precision: 1e-3 };

/** What is worth cutting of some runs: within the limits, and where they take more than `thickness` mm of stock. */
export function trimmed(runs: Run[], context: OperationContext, thickness = context.tolerance / 2): Run[] {
  const { path, limits } = context;
  const inset = Math.min(thickness, path.cutter.radius / 2);
  const cuts = (stroke: Stroke): boolean => path.cutsDeeperThan(stroke, 0, inset);
  // Material may stand unseen as far as the stock's next ray.
  const slack = {
    overlap: path.stock.resolution,
    bridge: Math.min(path.longestAirFeed, 8 * path.cutter.radius),
  };
  return runs
    .flatMap((run) => withinLimits(run, limits))
    .flatMap((run) => partsWhere(run, cuts, path.cutter.radius, slack));
}

/** The stretches of a run on which something holds, tested in pieces of at most `longest` mm. */
export function partsWhere(
  run: Run,
  holds: (stroke: Stroke) => boolean,
  longest: number,
  slack?: Slack,
): Run[] {
  const points = subdivided(run, longest);
  const stretches = stretchesOf(points, segmentsOf(points).map(holds), slack);
  return stretches.map((stretch) => (stretch === points ? run : withoutCollinear(stretch)));
}

export function keepsWithin(run: Run, limits: Limits): boolean {
  return (limits.area ? subdivided(run, LIMITS.step) : run).every((tip) => limits.contains(tip));
}

export function withinLimits(run: Run, limits: Limits): Run[] {
  if (keepsWithin(run, limits)) return [run];
  const samples = subdivided(run, LIMITS.step);
  const isInside = samples.map((tip) => limits.contains(tip));
  const points = [samples[0]];
  const isWanted: boolean[] = [];
  for (let index = 1; index < samples.length; index++) {
    const [from, to] = [samples[index - 1], samples[index]];
    if (isInside[index - 1] !== isInside[index]) {
      points.push(isInside[index] ? lastInside(to, from, limits) : lastInside(from, to, limits));
      isWanted.push(isInside[index - 1]);
    }
    points.push(to);
    isWanted.push(isInside[index]);
  }
  return stretchesOf(points, isWanted).map(withoutCollinear);
}

function lastInside(inside: Vec3, outside: Vec3, limits: Limits): Vec3 {
  if (distance(inside, outside) < LIMITS.precision) return inside;
  const middle = lerp(inside, outside, 0.5);
  return limits.contains(middle) ? lastInside(middle, outside, limits) : lastInside(inside, middle, limits);
}
