import { repacked } from '../../threads/repacked.ts';
import { serveTasks } from '../../threads/serve-tasks.ts';
import type { Terrain } from '../keep-out/terrain.ts';
import { type PathJob, TASKS, type TaskName, type TaskResult } from './tasks.ts';

/** A helper serves one terrain. What is worked out from it is remembered by its first copy. */
let terrain: Terrain | undefined;

serveTasks<PathJob, unknown>(doTask);

function doTask<Name extends TaskName>(job: PathJob<Name>, task: number): TaskResult<Name> {
  terrain ??= repacked(job.terrain);
  return TASKS[job.name](terrain, repacked(job.inputs[task]));
}
