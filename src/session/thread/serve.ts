import { parentPort } from 'node:worker_threads';
import { repacked } from '../../threads/repacked.ts';
import { packThrown } from '../../threads/thrown.ts';
import type { ThreadReply, ThreadRequest } from './messages.ts';

/** Progress is told in steps no smaller than this. */
const PROGRESS_STEP = 0.005;

const reply = (message: ThreadReply): void => parentPort?.postMessage(message);

/** In a worker: makes the object of an `ObjectThread`, and answers its calls. */
export function serve(create: (onProgress: (fraction: number) => void) => object): void {
  let toldFraction = 0;
  const served = create((fraction) => {
    if (Math.abs(fraction - toldFraction) < PROGRESS_STEP) return;
    toldFraction = fraction;
    reply({ kind: 'progress', fraction });
  });
  let answered = Promise.resolve();
  parentPort?.on('message', (request: ThreadRequest) => {
    answered = answered.then(() => answer(served, request));
  });
}

async function answer(served: object, { method, values }: ThreadRequest): Promise<void> {
  try {
    reply({
      kind: 'result',
      value: await Reflect.apply(Reflect.get(served, method), served, repacked(values)),
    });
  } catch (error) {
    reply({ kind: 'error', error: packThrown(error) });
  }
}
