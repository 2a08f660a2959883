import { ObjectThread } from '../thread/object-thread.ts';
import type { JobModel } from './job-model.ts';

let spare: ModelThread | undefined;

/** A JobModel on a thread of its own, so that the wire never waits for geometry. */
export class ModelThread extends ObjectThread<JobModel> {
  constructor() {
    super('the stock model', import.meta.url);
  }
}

/** Lets the next session's thread load its code while this one loads its own, which takes about as long. */
export function startModelThreadEarly(): void {
  spare ??= new ModelThread();
  spare.keepProcessAlive(false);
}

export function takeModelThread(): ModelThread {
  const thread = spare ?? new ModelThread();
  spare = undefined;
  thread.keepProcessAlive(true);
  return thread;
}
