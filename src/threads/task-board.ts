import type { MessagePort } from 'node:worker_threads';
import type { Thrown } from './thrown.ts';

/** Places in a board's counters. */
const CLAIMED = 0;
const DONE = 1;

/** The tasks of one job, which are numbered from 0. Any thread may claim the next. */
export interface TaskBoard<Job> {
  id: number;
  job: Job;
  tasks: number;
  counters: Int32Array;
}

export type TaskReply<Result> = { board: number; task: number } & ({ result: Result } | { error: Thrown });

/** What a helper is started with. */
export interface HelperData {
  port: MessagePort;
  /** Its one number is set when the helper leaves. */
  hasLeft: Int32Array;
}

export function newBoard<Job>(id: number, job: Job, tasks: number): TaskBoard<Job> {
  return { id, job, tasks, counters: new Int32Array(new SharedArrayBuffer(8)) };
}

/** Claims each task only when the one before it is done. */
export function* claimedTasks({ tasks, counters }: TaskBoard<unknown>): Generator<number, void> {
  for (let task = Atomics.add(counters, CLAIMED, 1); task < tasks; task = Atomics.add(counters, CLAIMED, 1)) {
    yield task;
  }
}

export function doneCount({ counters }: TaskBoard<unknown>): number {
  return Atomics.load(counters, DONE);
}

export function markDone({ counters }: TaskBoard<unknown>): void {
  Atomics.add(counters, DONE, 1);
  Atomics.notify(counters, DONE);
}

/** Blocks the thread until so many tasks are done. False if none has been for so many milliseconds. */
export function waitUntilDone({ counters }: TaskBoard<unknown>, tasks: number, patience = Infinity): boolean {
  for (let done = Atomics.load(counters, DONE); done < tasks; done = Atomics.load(counters, DONE)) {
    if (Atomics.wait(counters, DONE, done, patience) === 'timed-out') return false;
  }
  return true;
}
