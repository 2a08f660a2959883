import { triangleCount } from '../../mesh/mesh.ts';
import { Crew } from '../../threads/crew.ts';
import { sharedCopy } from '../../threads/shared-copy.ts';
import type { Terrain } from '../keep-out/terrain.ts';
import { type PathJob, TASKS, type TaskInput, type TaskName, type TaskResult } from './tasks.ts';

/** On a simpler design the work is done before a helper has got up to speed. */
const FEWEST_TRIANGLES = 2000;
/** With more, they would only wait for the thread that has the stock. */
const MOST_HELPERS = 3;

/** Works out what operations will need on other threads, while this one cuts the stock for those before them. */
export class PathCrew {
  private readonly terrain: Terrain;
  private readonly helpers: number;
  private readonly crew: Crew<PathJob, unknown>;
  private shared?: Terrain;

  constructor(terrain: Terrain, threads: number) {
    this.terrain = terrain;
    this.helpers =
      triangleCount(terrain.part.mesh) < FEWEST_TRIANGLES ? 0 : Math.min(threads - 1, MOST_HELPERS);
    this.crew = new Crew('path-worker', import.meta.url, this.helpers);
  }

  /** The results come in turn, and only once. A task that no helper has begun by then is done on this thread. */
  start<Name extends TaskName>(name: Name, inputs: TaskInput<Name>[]): Iterable<TaskResult<Name>> {
    if (inputs.length === 0) return [];
    this.shared ??= this.helpers > 0 ? sharedCopy(this.terrain) : this.terrain;
    const board = this.crew.begin({ terrain: this.shared, name, inputs }, inputs.length);
    const results = this.crew.results(board, (task) => TASKS[name](this.terrain, inputs[task]));
    return results as Iterable<TaskResult<Name>>;
  }

  dismiss(): void {
    this.crew.dismiss();
  }
}
