import { vectorAt } from '../../geometry/vector.ts';
import type { Run } from './run.ts';

/** Runs as they go from thread to thread: three numbers for each point. */
export type PackedRuns = Float64Array[];

export function packed(runs: Run[]): PackedRuns {
  return runs.map((run) => {
    const numbers = new Float64Array(3 * run.length);
    for (let index = 0; index < numbers.length; index++)
      numbers[index] = run[Math.floor(index / 3)][index % 3];
    return numbers;
  });
}

export function unpacked(runs: PackedRuns): Run[] {
  return runs.map((numbers) => {
    const run: Run = [];
    for (let point = 0; 3 * point < numbers.length; point++) run.push(vectorAt(numbers, point));
    return run;
  });
}
