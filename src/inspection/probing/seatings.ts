import { meanOf } from '../../geometry/averages.ts';
import { add } from '../../geometry/vector.ts';
import { USUAL_NOISE } from './calibration.ts';
import { excessAt, normalOf, type ProbeLine, type Touch } from './probe-line.ts';
import { type Estimate, estimateOf, robustFit } from './robust-fit.ts';

export interface Seatings {
  /** As a probe of the mean length would have made them. */
  touches: Touch[];
  /** The standard deviation of the probe's length, mm. Absent if it has repeated as far as the touches can show. */
  scatter?: number;
}

/**
 * Compares runs over the same points, between which the probe has been taken out and put back. `touches` has each run
 * in turn. The part has not changed, so whatever lifts all the touches of one run is the probe's length.
 */
export function compareSeatings(
  points: readonly ProbeLine[],
  touches: readonly Touch[],
  noise = USUAL_NOISE,
): Seatings {
  const runs = Array.from({ length: touches.length / points.length }, (_, run) =>
    touches.slice(run * points.length, (run + 1) * points.length),
  );
  const liftOf = (run: Touch[]): Estimate | undefined => {
    const rows = run.map(({ point, centre }, index) => ({
      effects: { lift: Math.max(normalOf(points[point])[2], 0) },
      value: excessAt(points[point], centre) - excessAt(points[point], runs[0][index].centre),
      noise: Math.SQRT2 * noise,
    }));
    const { solution, explained } = robustFit(rows, ['lift']);
    return explained ? estimateOf(solution, 'lift') : undefined;
  };
  const lifts = runs.map(liftOf).filter((lift) => lift !== undefined);
  // Runs that differ in some other way are for the fit of the tool to refuse.
  if (lifts.length < runs.length || lifts.every(({ value, uncertainty }) => Math.abs(value) <= uncertainty))
    return { touches: [...touches] };
  const mean = meanOf(lifts.map(({ value }) => value));
  const offMean = lifts.map(({ value }) => value - mean);
  return {
    touches: runs.flatMap((run, index) =>
      run.map((touch) => ({ ...touch, centre: add(touch.centre, [0, 0, -offMean[index]]) })),
    ),
    scatter: Math.hypot(...offMean) / Math.sqrt(runs.length - 1),
  };
}
