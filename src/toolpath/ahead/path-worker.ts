import { repacked } from '../../threads/repacked.ts';
import { serveTasks } from '../../threads/serve-tasks.ts';
import type { Terrain } from '../keep-out/terrain.ts';
import { type PathJob, TASKS, type TaskName, type TaskResult } from './tasks.ts';

/** A `rest` has tasks long after the others, and a new helper would have to compile its code anew. */
const IDLE_MILLISECONDS = 60_000;

/** A helper serves one terrain. What is worked out from it is remembered by its first copy. */
let terrain: Terrain | undefined;

serveTasks<PathJob, unknown>(doTask, IDLE_MILLISECONDS);

function doTask<Name extends TaskName>(job: PathJob<Name>, task: number): TaskResult<Name> {
  terrain ??= repacked(job.terrain);
  return TASKS[job.name](terrain, repacked(job.inputs[task]));
}
