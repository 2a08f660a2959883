import { workerData } from 'node:worker_threads';
import { claimedTasks, type HelperData, markDone, type TaskBoard, type TaskReply } from './task-board.ts';
import { packThrown } from './thrown.ts';

/** A helper that leaves lets go of the memory that it shares. */
const IDLE_MILLISECONDS = 3000;

/** Makes this thread a helper of a `Crew`. One that is sure to be dismissed may stay idle for longer. */
export function serveTasks<Job, Result>(
  doTask: (job: Job, task: number) => Result,
  idleMilliseconds = IDLE_MILLISECONDS,
): void {
  const { port, hasLeft }: HelperData = workerData;
  const reply = (message: TaskReply<Result>): void => port.postMessage(message);
  const idle = setTimeout(() => {
    Atomics.store(hasLeft, 0, 1);
    process.exit();
  }, idleMilliseconds);

  port.on('message', (board: TaskBoard<Job>) => {
    for (const task of claimedTasks(board)) {
      try {
        reply({ board: board.id, task, result: doTask(board.job, task) });
      } catch (error) {
        reply({ board: board.id, task, error: packThrown(error) });
      }
      markDone(board);
    }
    idle.refresh();
  });
}
