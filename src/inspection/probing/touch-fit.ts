import { calibrated, type ProbeCalibration, USUAL_NOISE } from './calibration.ts';
import { type ErrorFit, type ErrorRow, type FitRules, fitErrors } from './error-fit.ts';
import { excessAt, fallAt, normalOf, type Touch } from './probe-line.ts';
import type { ProbePlan } from './probe-plan.ts';
import { displacementOn, ERROR_NAMES, effectsOn, NO_ERRORS, type ToolErrors } from './tool-errors.ts';

/** mm: the standard deviation of the model's own touch, with the rounding of programs and reports. */
const MODEL_NOISE = 0.0005;

export interface TouchRules extends FitRules {
  calibration?: ProbeCalibration;
  /** mm of uncertainty in the probe's own length. */
  heightDoubt?: number;
}

/** The errors of the plan's tool. A touch that was rejected may be made again and added: if it repeats, it stands. */
export function fitTouches(plan: ProbePlan, touches: readonly Touch[], rules: TouchRules = {}): ErrorFit {
  const { tool, features } = plan;
  const shared = { bias: rules.calibration?.uncertainty, heightDoubt: rules.heightDoubt };
  const fitAfter = (last?: ErrorFit): ErrorFit => {
    const rows = touchRows(plan, touches, rules, last);
    return fitErrors({ noun: 'touches', rows, tool, features, names: ERROR_NAMES, ...shared }, rules);
  };
  // The errors also move a curved face across the line of a touch, and must be known to allow for that.
  return fitAfter(fitAfter(fitAfter()));
}

export function touchRows(
  { tool, points }: ProbePlan,
  touches: readonly Touch[],
  { noise = USUAL_NOISE, calibration }: TouchRules,
  fit?: ErrorFit,
): ErrorRow[] {
  const errors = knownErrors(fit);
  return touches.map((touch) => {
    const point = points[touch.point];
    if (!point || !touch.centre.every(Number.isFinite))
      throw new RangeError('a touch is not one of the plan');
    const centre = calibrated(point, touch.centre, calibration);
    return {
      effects: effectsOn(tool, normalOf(point)),
      value: excessAt(point, centre) + fallAt(point, centre, displacementOn(tool, normalOf(point), errors)),
      // The real cusps need not lie where the model's do.
      noise: Math.hypot(noise, MODEL_NOISE, point.roughness / 2),
      uncut: point.removed,
    };
  });
}

function knownErrors(fit: ErrorFit | undefined): ToolErrors {
  const errors = { ...NO_ERRORS };
  if (!fit) return errors;
  for (const [index, name] of fit.solution.names.entries()) {
    if (!fit.inseparable.includes(name)) errors[name] = fit.solution.values[index];
  }
  return errors;
}
