import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import {
  claimedTasks,
  doneCount,
  type HelperData,
  markDone,
  newBoard,
  type TaskBoard,
  type TaskReply,
  waitUntilDone,
} from './task-board.ts';
import { unpackThrown } from './thrown.ts';

/** `.ts` when run from source, `.js` when built. */
const ENDING = extname(fileURLToPath(import.meta.url));

const PATIENCE_MILLISECONDS = 30_000;

type Helper = HelperData & { worker: Worker };

/**
 * Helper threads for code that is not asynchronous. The owner begins a job, does what else it has to do, and then
 * finishes the job: it takes the tasks that no helper has claimed, and waits for the rest. So it never waits for a
 * helper to start, and needs none. Helpers leave when they are idle, and keep no process alive.
 */
export class Crew<Job, Result> {
  private readonly module: URL;
  private readonly size: number;
  private helpers: Helper[] = [];
  /** By board and then by task, until they are asked for. */
  private readonly replies = new Map<number, Map<number, TaskReply<Result>>>();
  private boards = 0;

  /** The module `name`, beside the one at the URL `beside`, is to call `serveTasks`. */
  constructor(name: string, beside: string, size: number) {
    this.module = new URL(`./${name}${ENDING}`, beside);
    this.size = size;
  }

  /** Helpers get a copy of `job`, but for its shared buffers. They take jobs in the order in which they began. */
  begin(job: Job, tasks: number): TaskBoard<Job> {
    const board = newBoard(this.boards++, job, tasks);
    const staying = this.helpers.filter(({ hasLeft }) => Atomics.load(hasLeft, 0) === 0);
    this.replies.set(board.id, new Map());
    this.collectReplies();
    this.helpers = staying;
    while (this.helpers.length < this.size) this.helpers.push(this.newHelper());
    for (const { port } of this.helpers) port.postMessage(board);
    return board;
  }

  /** Returns the results of the tasks that helpers did, by task. */
  finish(board: TaskBoard<Job>, doTask: (task: number) => void): Map<number, Result> {
    for (const task of claimedTasks(board)) {
      doTask(task);
      markDone(board);
    }
    waitUntilDone(board, board.tasks);
    const replies = this.repliesTo(board);
    this.replies.delete(board.id);
    const results = new Map<number, Result>();
    for (const reply of replies.values()) {
      if ('error' in reply) throw unpackThrown(reply.error);
      results.set(reply.task, reply.result);
    }
    return results;
  }

  /**
   * In place of `finish`, for tasks that change nothing: every result in turn, as soon as it is there. Rather than
   * wait, the owner works ahead. A blocked thread cannot hear that a helper has died, as of lack of memory, so after
   * `patience` milliseconds it does the task itself.
   */
  *results(
    board: TaskBoard<Job>,
    doTask: (task: number) => Result,
    patience = PATIENCE_MILLISECONDS,
  ): Generator<Result, void> {
    const unclaimed = claimedTasks(board);
    for (let task = 0; task < board.tasks; ) {
      const done = doneCount(board);
      const replies = this.repliesTo(board);
      const reply = replies.get(task);
      if (reply) {
        replies.delete(task++);
        if ('error' in reply) throw unpackThrown(reply.error);
        yield reply.result;
        continue;
      }
      const { value: next } = unclaimed.next();
      if (next !== undefined) {
        replies.set(next, { board: board.id, task: next, result: doTask(next) });
        markDone(board);
      } else if (!waitUntilDone(board, done + 1, patience)) yield doTask(task++);
    }
    this.replies.delete(board.id);
  }

  /** Ends the helpers, whatever they are doing, and gives up the jobs that are not finished. */
  dismiss(): void {
    for (const { worker } of this.helpers.splice(0)) void worker.terminate();
    this.replies.clear();
  }

  private repliesTo({ id }: TaskBoard<Job>): Map<number, TaskReply<Result>> {
    this.collectReplies();
    const replies = this.replies.get(id);
    if (!replies) throw new Error('the job has been finished or given up');
    return replies;
  }

  private collectReplies(): void {
    for (const reply of this.helpers.flatMap(({ port }) => repliesOn<Result>(port))) {
      this.replies.get(reply.board)?.set(reply.task, reply);
    }
  }

  private newHelper(): Helper {
    const { port1, port2 } = new MessageChannel();
    const hasLeft = new Int32Array(new SharedArrayBuffer(4));
    const workerData: HelperData = { port: port2, hasLeft };
    const worker = new Worker(this.module, { workerData, transferList: [port2] });
    worker.on('error', (error) => process.emitWarning(`A helper thread failed: ${error.message}`));
    worker.unref();
    return { port: port1, hasLeft, worker };
  }
}

function repliesOn<Result>(port: MessagePort): TaskReply<Result>[] {
  const replies: TaskReply<Result>[] = [];
  for (let got = receiveMessageOnPort(port); got; got = receiveMessageOnPort(port)) replies.push(got.message);
  return replies;
}
