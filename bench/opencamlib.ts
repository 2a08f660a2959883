import { spawnSync } from 'node:child_process';
import { Cutter } from '../src/cutter/cutter.ts';
import type { Tool } from '../src/cutter/tool.ts';
import { sharedData } from '../test/support/shared-data.ts';

/** Points a second with 6 mm cutters on 200 × 200 points: OpenCAMLib 95b036f, -O3, on one AMD EPYC core. */
const RECORDED = {
  mount_rush: { ball: 9735, flat: 11_532, bull: 5255 },
  carpet2: { ball: 16_670, flat: 16_681, bull: 14_798 },
  wheel_in_box: { ball: 54_874, flat: 58_831, bull: 44_809 },
};
const PROGRAM = process.env.MILLBRIDGE_OPENCAMLIB;

export type Model = keyof typeof RECORDED;
export type Mill = Tool & { type: 'ball' | 'flat' | 'bull' };

export const OPENCAMLIB_SOURCE = PROGRAM ? 'measured' : 'recorded';

export function modelFile(model: Model): string {
  return sharedData('parts', `ocl-${model}.stl`);
}

/** Points a second, as the program that MILLBRIDGE_OPENCAMLIB names prints it. Without one it is the recorded rate. */
export function opencamlibRate(model: Model, tool: Mill, grid: number): number {
  if (!PROGRAM) return RECORDED[model][tool.type];
  const words = [modelFile(model), tool.type, tool.diameter, Cutter.of(tool).cornerRadius, grid].map(String);
  const { status, error, stdout, stderr } = spawnSync(PROGRAM, words, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${PROGRAM} failed: ${error?.message ?? stderr}`);
  // The library prints its own progress.
  const lastLine = stdout.trim().split('\n').at(-1);
  const rate = Number(lastLine);
  if (rate > 0 && rate < Infinity) return rate;
  throw new Error(`${PROGRAM} must end with a line of the points a second, and not with "${lastLine}"`);
}
