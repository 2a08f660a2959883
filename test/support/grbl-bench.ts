import { GrblSimulator, type GrblSimulatorOptions } from '../../simulators/grbl/grbl-simulator.ts';
import { settingsFor } from '../../simulators/grbl/machine-settings.ts';
import { type ExecutedMotion, VirtualMill } from '../../simulators/mill/virtual-mill.ts';
import type { WireLine } from '../../src/gcode/wire-line.ts';
import { add, scale, subtract, type Vec3 } from '../../src/geometry/vector.ts';
import { connectGrbl } from '../../src/link/grbl/connect-grbl.ts';
import type { MachineError, MachineStatus } from '../../src/link/machine-link.ts';
import { Inbox, type Transport } from '../../src/link/transports/transport.ts';
import { VirtualClock } from '../../src/link/virtual-clock.ts';
import type { Machine } from '../../src/setup/machine.ts';

export const FIRMWARE_NAMES = ['grbl', 'grblhal', 'fluidnc'] as const;

export const ROUTER: Machine = {
  name: 'router',
  controller: 'grbl',
  travel: [400, 400, 100],
  maxFeed: 3000,
  rapidFeed: [6000, 6000, 3000],
  acceleration: [400, 400, 200],
  spindle: { minRpm: 1000, maxRpm: 24000, spinUpSeconds: 1 },
  coolant: ['flood'],
  post: { blending: false, arcs: true, lineNumbers: false, programNumber: 1, retract: 'home', clearance: 5 },
};

/** In machine coordinates. The tool starts there. */
export const WORK_ZERO: Vec3 = [-200, -150, -50];

/** One direction of a cable, which a test can tap, slow down, corrupt or cut. */
class Lane {
  /** All that was written to it. */
  text = '';
  /** What arrives in place of what was written. */
  tamper = (text: string) => text;
  private freeAt = 0;
  private readonly waiting: Uint8Array[] = [];
  private turn = 0;
  private readonly clock: VirtualClock;
  private readonly far: Inbox;
  private readonly shape: CableShape;

  constructor(clock: VirtualClock, far: Inbox, shape: CableShape) {
    this.clock = clock;
    this.far = far;
    this.shape = shape;
  }

  write(bytes: Uint8Array) {
    const text = Buffer.from(bytes).toString('latin1');
    this.text += text;
    this.inject(this.tamper(text));
  }

  inject(text: string) {
    const { chunkSizes = [Infinity], delays = [0.001] } = this.shape;
    for (let rest = text; rest !== ''; this.turn++) {
      const size = chunkSizes[this.turn % chunkSizes.length];
      this.waiting.push(Buffer.from(rest.slice(0, size), 'latin1'));
      rest = rest.slice(size);
      this.freeAt = Math.max(this.freeAt, this.clock.now() + delays[this.turn % delays.length]);
      this.clock.after(this.freeAt - this.clock.now(), () =>
        this.far.data(this.waiting.shift() as Uint8Array),
      );
    }
  }
}

/** Both lists are gone through again and again. Delays are in seconds. */
interface CableShape {
  chunkSizes?: number[];
  delays?: number[];
}

export interface BenchOptions extends GrblSimulatorOptions, CableShape {
  /** Makes the controller look like another from the start. */
  rewriteReplies?: (text: string) => string;
}

/** A simulated router on the end of a cable, with time standing still until the test moves it. */
export function grblBench(options: BenchOptions = {}) {
  const clock = new VirtualClock();
  const mill = new VirtualMill(ROUTER.travel, WORK_ZERO);
  const toWork = (point: Vec3) => add(subtract(point, WORK_ZERO), [0, 0, 0]);
  const motions: ExecutedMotion[] = [];
  mill.motions.add((motion) => motions.push({ ...motion, from: toWork(motion.from), to: toWork(motion.to) }));

  const [hostInbox, controllerInbox] = [new Inbox(), new Inbox()];
  const sent = new Lane(clock, controllerInbox, options);
  const replies = new Lane(clock, hostInbox, options);
  replies.tamper = options.rewriteReplies ?? replies.tamper;
  const end = (inbox: Inbox, lane: Lane): Transport => ({
    name: 'the bench',
    receive: (receiver) => inbox.attach(receiver),
    write: (bytes) => inbox.open && lane.write(bytes),
    close: async () => inbox.close(),
  });
  const simulator = new GrblSimulator(mill, clock, {
    homed: true,
    pushSeconds: options.firmware === 'fluidnc' ? 0.13 : undefined,
    workOffset: { number: 1, zero: WORK_ZERO },
    ...options,
    settings: { ...settingsFor(ROUTER), ...options.settings },
  });

  async function until(condition: () => unknown, seconds = 3600) {
    const deadline = clock.now() + seconds;
    while (!condition()) {
      if (clock.now() > deadline) throw new Error(`Still waiting after ${seconds} simulated seconds`);
      await clock.advance(0.05);
    }
  }

  /** Lets time pass until the promise has settled. */
  async function finish<Value>(promise: Promise<Value>): Promise<Value> {
    let settled = false;
    const settle = () => {
      settled = true;
    };
    promise.then(settle, settle);
    await until(() => settled);
    return promise;
  }

  return {
    clock,
    mill,
    simulator,
    motions,
    sent,
    replies,
    host: end(hostInbox, sent),
    hostInbox,
    until,
    finish,
    powerOn: () => simulator.serve(end(controllerInbox, replies)),
    /** Of the mill, in work coordinates, to the micrometre. */
    position: () => scale(toWork(mill.position), 1000).map((length) => Math.round(length) / 1000 + 0),
  };
}

/** The same, with the link connected and what it tells recorded. */
export async function linkedBench(options: BenchOptions = {}) {
  const bench = grblBench(options);
  bench.powerOn();
  const link = await bench.finish(connectGrbl(bench.host, { clock: bench.clock }));
  const statuses: MachineStatus[] = [];
  const faults: MachineError[] = [];
  link.onStatus((status) => statuses.push(status));
  link.onFault((fault) => faults.push(fault));
  bench.sent.text = '';
  return {
    ...bench,
    link,
    statuses,
    faults,
    /** Starts a program. Its rejection is the test's to look at, whenever it gets there. */
    start(lines: Iterator<WireLine>) {
      const streamed = link.stream(lines);
      streamed.catch(() => {});
      return streamed;
    },
    /** Without the real-time bytes. */
    sentLines: () =>
      [...bench.sent.text.replace(/[^ -}\n]|[?!]/g, '').matchAll(/(.*)\n/g)].map(([, line]) => line),
  };
}

/** The benches, for tests that run against each firmware. */
export function benchesFor(firmware: BenchOptions['firmware']) {
  return {
    grblBench: (options: BenchOptions = {}) => grblBench({ firmware, ...options }),
    linkedBench: (options: BenchOptions = {}) => linkedBench({ firmware, ...options }),
  };
}

/** A wire program. A number is a change to that tool. Source lines count from 1. */
export function* program(...lines: (string | number)[]): Generator<WireLine> {
  for (const [index, text] of lines.entries()) {
    const place = { index, line: index + 1 };
    yield typeof text === 'number' ? { ...place, text: '', toolChange: text } : { ...place, text };
  }
}

/** Feeds along X in steps of 1 mm, at 10 mm/s, with the spindle on. */
export function longCut(steps = 100): string[] {
  return ['M3S10000', 'G1F600', ...Array.from({ length: steps }, (_, step) => `X${step + 1}`)];
}
