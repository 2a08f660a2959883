import type { Vec3 } from '../geometry/vector.ts';
import type { ErrorFit } from './probing/error-fit.ts';
import type { MeasuredFeature } from './probing/measured-feature.ts';
import type { ToolErrors } from './probing/tool-errors.ts';

/** What was found on the real part. None of it is simulated. Lengths are in mm. */
export interface Measurement {
  by: 'probe' | 'hand';
  /** `deviation` is the material over the design there: negative where too much is gone. */
  touches: { at: Vec3; deviation: number; rejected: boolean }[];
  /** What the operator read. */
  sizes?: { name: string; expected: number; measured: number }[];
  /** The furthest that a face is from where the pass was meant to leave it: positive if material is left. */
  deviation: number;
  /** Of the errors that the pass did not yet allow for. */
  fit: Pick<ErrorFit, 'verdict' | 'message' | 'errors' | 'scatter'>;
  /** Empty after a trial pass, which is not meant to be within the tolerance. */
  features: MeasuredFeature[];
}

/** A measurement, and the corrected pass that follows from it. */
export interface Round {
  tool: number;
  /** From 1 for each finishing pass. */
  round: number;
  /** What the pass before was meant to leave, mm: 0 unless it was the trial. */
  allowance: number;
  before: Measurement;
  /** All that the corrected pass allows for. Absent if the job stopped instead. */
  correction?: ToolErrors;
  /** False where a tool change does not repeat the length, or not well enough for the error that was found. */
  correctsLength: boolean;
  after?: Measurement;
}

/** For each finishing pass, its last round. */
export function lastRounds(rounds: readonly Round[]): Round[] {
  return rounds.filter((_, index) => (rounds[index + 1]?.round ?? 1) === 1);
}
