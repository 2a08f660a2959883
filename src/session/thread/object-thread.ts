import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { Listeners } from '../../link/listeners.ts';
import { unpackThrown } from '../../threads/thrown.ts';
import type { ThreadReply, ThreadRequest } from './messages.ts';

/** `.ts` when run from source, `.js` when built. */
const ENDING = extname(fileURLToPath(import.meta.url));

export type Methods<Served> = Record<keyof Served, (...values: never[]) => unknown>;

/** An object that lives on a thread of its own. Its methods are called one at a time, in order. */
export class ObjectThread<Served extends Methods<Served>> {
  /** Told how far the running call has come, from 0 to 1. */
  readonly progress = new Listeners<number>();
  private readonly worker: Worker;
  private readonly unanswered: { resolve(value: unknown): void; reject(error: unknown): void }[] = [];
  private failure?: unknown;

  /** The module `worker`, beside the one at the URL `beside`, is to call `serve`. `name` is for messages. */
  constructor(name: string, beside: string) {
    this.worker = new Worker(new URL(`./worker${ENDING}`, beside));
    this.worker.on('message', (reply: ThreadReply) => this.take(reply));
    this.worker.on('error', (error) => this.fail(error));
    this.worker.on('exit', () => this.fail(new Error(`The thread of ${name} has ended`)));
  }

  call<Method extends keyof Served & string>(
    method: Method,
    ...values: Parameters<Served[Method]>
  ): Promise<Awaited<ReturnType<Served[Method]>>> {
    if (this.failure) return Promise.reject(this.failure);
    this.worker.postMessage({ method, values } satisfies ThreadRequest);
    return new Promise((resolve, reject) => this.unanswered.push({ resolve, reject }));
  }

  /** It does at first. */
  keepProcessAlive(keeps: boolean): void {
    if (keeps) this.worker.ref();
    else this.worker.unref();
  }

  /** Cancels whatever is running. */
  async close(): Promise<void> {
    await this.worker.terminate();
  }

  private take(reply: ThreadReply): void {
    if (reply.kind === 'progress') this.progress.tell(reply.fraction);
    else if (reply.kind === 'result') this.unanswered.shift()?.resolve(reply.value);
    else this.unanswered.shift()?.reject(unpackThrown(reply.error));
  }

  private fail(error: unknown): void {
    this.failure ??= error;
    for (const { reject } of this.unanswered.splice(0)) reject(this.failure);
  }
}
