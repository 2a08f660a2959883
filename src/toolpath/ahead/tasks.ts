import { rasterBand } from '../finishing/raster/raster-passes.ts';
import { seamRuns } from '../finishing/seam-runs.ts';
import { waterlineBand } from '../finishing/waterline/waterline-levels.ts';
import { partKeepOuts } from '../keep-out/level-keep-out.ts';
import type { Terrain } from '../keep-out/terrain.ts';

const BY_NAME = { partKeepOuts, rasterBand, waterlineBand, seamRuns };

export type TaskName = keyof typeof BY_NAME;
export type TaskInput<Name extends TaskName> = Parameters<(typeof BY_NAME)[Name]>[1];
export type TaskResult<Name extends TaskName> = ReturnType<(typeof BY_NAME)[Name]>;

/**
 * The geometry that needs no stock. Each task takes and gives plain data, and starts afresh: a drop-cutter or a
 * shadow remembers what it was last asked, and that would make a result depend on which thread had which task.
 */
export const TASKS: { [Name in TaskName]: (terrain: Terrain, input: TaskInput<Name>) => TaskResult<Name> } =
  BY_NAME;

export interface PathJob<Name extends TaskName = TaskName> {
  terrain: Terrain;
  name: Name;
  /** One for each task. */
  inputs: TaskInput<Name>[];
}
