import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { controllerModule } from '../postprocessors/controller-module.ts';
import { withScratchFolder } from '../src/files/scratch-folder.ts';
import { realClock } from '../src/link/clock.ts';
import { connectGrbl } from '../src/link/grbl/connect-grbl.ts';
import type { MachineStatus } from '../src/link/machine-link.ts';
import { memoryPair } from '../src/link/transports/memory.ts';
import { openTransport } from '../src/link/transports/open-transport.ts';
import { Journal } from '../src/session/folder/journal.ts';
import { Session } from '../src/session/session.ts';
import type { SessionState } from '../src/session/session-state.ts';
import { loadSetup } from '../src/setup/load-setup.ts';
import type { Figure } from './figure.ts';
import { writeFinishJob } from './finish-workload.ts';
import { COMMAND } from './whole-process.ts';

/** 115,200 baud, at ten bits each. */
const BYTES_PER_SECOND = 11_520;
const RATE_SECONDS = 20;
const HOLDS = 200;
const HOLD = '!'.charCodeAt(0);

/** A line of that speed on the real clock, between this process and a simulator in another. */
class SerialLine {
  bytesArrived = 0;
  isCut = false;
  onHold = (): void => {};

  async connect(port: string): ReturnType<typeof connectGrbl> {
    const socket = await openTransport(port);
    const [host, far] = memoryPair(realClock, 'the line', 1 / BYTES_PER_SECOND);
    socket.receive({ data: (bytes) => this.isCut || far.write(bytes), lost: () => void far.close() });
    far.receive({
      data: (bytes) => {
        this.bytesArrived += bytes.length;
        if (bytes.includes(HOLD)) this.onHold();
        socket.write(bytes);
      },
      lost: () => void socket.close(),
    });
    return connectGrbl(host, { byteSeconds: 1 / BYTES_PER_SECOND });
  }
}

/** A session by itself, or one in a console. */
export interface Driver {
  send(command: { type: 'start' | 'hold' | 'resume' }): unknown;
  status(): MachineStatus | undefined;
  until(wanted: SessionState): Promise<void>;
}

function driverOf(session: Session): Driver {
  return {
    send: (command) => session.send(command),
    status: () => session.view.status,
    until: (wanted) =>
      new Promise((resolve, reject) => {
        session.subscribe(({ state }) => state === wanted && resolve());
        session.finished.then(
          ({ state, error }) => reject(error ?? new Error(`the session ended as ${state}`)),
          reject,
        );
      }),
  };
}

/** Milliseconds from when a key is due to be pressed until the hold has crossed the line. */
async function holdDelays(session: Driver, line: SerialLine): Promise<number[]> {
  const delays: number[] = [];
  for (let count = 0; count < HOLDS; count++) {
    const wait = 300 + ((count * 37) % 100);
    const due = performance.now() + wait;
    await sleep(wait);
    await new Promise<void>((resolve) => {
      line.onHold = resolve;
      session.send({ type: 'hold' });
    });
    delays.push(performance.now() - due);
    while (session.status()?.state !== 'held') await sleep(5);
    session.send({ type: 'resume' });
  }
  return delays.sort((one, other) => one - other);
}

export async function measureStreaming(session: Driver, line: SerialLine): Promise<Figure[]> {
  await session.until('awaitingOperator');
  session.send({ type: 'start' });
  await session.until('streaming');
  await sleep(1000);
  const [start, before] = [performance.now(), line.bytesArrived];
  await sleep(RATE_SECONDS * 1000);
  const percent = (100_000 * (line.bytesArrived - before)) / (performance.now() - start) / BYTES_PER_SECOND;

  const hold = (await holdDelays(session, line))[Math.ceil(0.99 * HOLDS) - 1];
  await sleep(1000);
  const cutAt = performance.now();
  line.isCut = true;
  await session.until('disconnected');
  const noticed = (performance.now() - cutAt) / 1000;
  return [
    {
      work: 'streaming at 115,200 baud',
      result: `${percent.toFixed(1)} % of the line rate`,
      target: '95 %',
      met: percent >= 95,
    },
    {
      work: 'a hold crosses that line',
      result: `${hold.toFixed(1)} ms at the 99th percentile`,
      target: '10 ms',
      met: hold <= 10,
    },
    {
      work: 'a silent link is noticed',
      result: `after ${noticed.toFixed(2)} s`,
      target: '2 s',
      met: noticed <= 2,
    },
  ];
}

interface FinishJob {
  folder: string;
  files: { program: string; setup: string };
  /** The simulator's. It runs flat out, so the line is the limit. */
  port: string;
  line: SerialLine;
}

export function withFinishJob(work: (job: FinishJob) => Promise<Figure[]>): Promise<Figure[]> {
  return withScratchFolder(async (folder) => {
    const files = writeFinishJob(folder);
    const words = ['simulate', '--setup', files.setup, '--port', 'tcp://127.0.0.1:0', '--speed', 'max'];
    const simulator = spawn(process.execPath, [COMMAND, ...words], { stdio: ['ignore', 'pipe', 'inherit'] });
    try {
      const port = String(await once(simulator.stdout, 'data'))
        .trim()
        .replace('listening on ', '');
      return await work({ folder, files, port, line: new SerialLine() });
    } finally {
      simulator.kill();
    }
  });
}

/** The stock model and the journal keep up as in any job. */
export function streamingFigures(): Promise<Figure[]> {
  return withFinishJob(async ({ folder, files, port, line }) => {
    const setup = loadSetup(files.setup);
    const { machine } = setup;
    const session = new Session({
      job: { machine, controllerModule: controllerModule(machine), setup, program: files.program },
      folder,
      journal: new Journal(join(folder, 'journal.jsonl'), console.error),
      connect: () => line.connect(port),
    });
    const figures = await measureStreaming(driverOf(session), line).finally(() =>
      session.send({ type: 'stop' }),
    );
    await session.finished;
    return figures;
  });
}
