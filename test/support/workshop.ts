import { basename, dirname, join } from 'node:path';
import { createActor, waitFor } from 'xstate';
import { trueStock } from '../../simulators/faults/true-stock.ts';
import { stockOf, TableStock } from '../../simulators/mill/table-stock.ts';
import { SimulatedMachine } from '../../simulators/simulated-machine.ts';
import { add } from '../../src/geometry/vector.ts';
import { assumedPlacement } from '../../src/inspection/placement.ts';
import { connectDripFeed } from '../../src/link/drip/connect-drip-feed.ts';
import { connectGrbl } from '../../src/link/grbl/connect-grbl.ts';
import { Listeners } from '../../src/link/listeners.ts';
import { VirtualClock } from '../../src/link/virtual-clock.ts';
import { statechart } from '../../src/session/chart/statechart.ts';
import { viewOf } from '../../src/session/chart/view.ts';
import { formatRecord, lastRecord } from '../../src/session/folder/journal-format.ts';
import { JobModel } from '../../src/session/model/job-model.ts';
import { characterSeconds } from '../../src/setup/link-settings.ts';
import { roughWire } from './rough-wire.ts';

/** Virtual seconds. */
const TICK = 0.25;
const PATIENCE = 3000;
const QUESTIONS = ['awaitingOperator', 'changingTool', 'awaitingSizes', 'offeringRest'];

/** The job's model on this thread, so that a run takes no real time and repeats exactly. */
function inlineModel() {
  const model = new JobModel(() => {});
  return { progress: new Listeners(), call: async (method, ...values) => model[method](...values) };
}

/** A simulated machine with a stock on its table and a journal beside it, and any number of sessions in turn. */
export class Workshop {
  readonly clock = new VirtualClock();
  readonly machine: SimulatedMachine;
  /** Of the real tip, in work coordinates. */
  readonly motions = [];
  /** All that the hosts have written. */
  sent = '';
  /** As on the disk. */
  journal = '';
  wire: ReturnType<typeof roughWire>;
  private readonly table: TableStock;
  private readonly job;
  private readonly options;

  constructor(job, options = {}) {
    this.job = job;
    this.options = options;
    const stock = stockOf(job.setup, 0.5);
    this.placement = { ...assumedPlacement(job.machine, stock.blank, job.setup), ...options.placement };
    this.machine = new SimulatedMachine(job.machine, this.clock, {
      placement: this.placement,
      workOffset: job.setup.workOffset,
      stock,
      faults: options.faults,
      toolLengths: options.toolLengths,
    });
    this.table = new TableStock(trueStock(stock, options.faults));
    this.machine.motions.add((motion) => {
      this.motions.push(motion);
      this.table.cut(motion);
    });
  }

  /** As the motions so far have really left it. */
  get stock() {
    return this.table.stock;
  }

  get checkpoint() {
    return lastRecord(this.journal, 'journal')?.checkpoint;
  }

  /** Where the tip really is, as the operator would find by touching it off. */
  get tip() {
    const { position, tool } = this.machine.mill;
    return add(add(position, this.placement.machineZero), [0, 0, -(this.options.toolLengths?.[tool] ?? 0)]);
  }

  get tipZ(): number {
    return this.tip[2];
  }

  /** How deep a tool has been while it turned. */
  lowestWith(tool: number): number {
    const turning = this.motions.filter((motion) => motion.tool === tool && motion.rpm !== 0);
    return Math.min(...turning.map(({ to }) => to[2]));
  }

  /** Connects a link of one's own, as another sender would. */
  connect(options = {}) {
    const { link } = this.job.machine;
    const { clock } = this;
    this.wire = roughWire(clock, characterSeconds(link), this.options.random, (text) => {
      this.sent += text;
    });
    this.machine.serve(this.wire.controllerEnd);
    const { hostEnd } = this.wire;
    return link.protocol === 'grbl'
      ? connectGrbl(hostEnd, { clock, byteSeconds: characterSeconds(link), ...options })
      : connectDripFeed(hostEnd, link, { clock });
  }

  /** Sends lines or settings as another sender would, between sessions. */
  async sendAside(...lines: string[]): Promise<void> {
    const link = await this.settle(this.connect());
    for (const line of lines) await this.settle(link.command(line));
    await this.settle(link.command('G4P0'));
    await this.settle(link.close());
  }

  /** Has a session stopped once a motion of the tip is as wanted. */
  stopWhen(session, isDue): void {
    this.machine.motions.add((motion) => {
      if (isDue(motion)) this.clock.after(0, () => session.hasEnded || session.send({ type: 'stop' }));
    });
  }

  /** Begins a session: afresh, or with `resume` from the journal. */
  begin(resume?: { fromLine?: number }) {
    const { checkpoint } = this;
    let isAlive = true;
    let writtenLoop: unknown;
    const folder = dirname(this.job.setup.file);
    const posted = resume &&
      checkpoint?.loop && { program: join(folder, checkpoint.loop.programs.at(-1).name) };
    const journal = {
      record: (recorded, program) => {
        if (isAlive)
          this.journal += formatRecord(
            { program: { name: basename(program), sha256: '' }, checkpoint: recorded },
            writtenLoop,
          );
        writtenLoop = recorded.loop;
      },
      flush: async () => {},
    };
    const options = {
      folder,
      job: {
        ...this.job,
        ...posted,
        resolution: 0.5,
        ...(this.options.withoutSetup && { setup: undefined }),
      },
      journal,
      resume: resume && checkpoint && { ...resume, checkpoint },
      connect: async () => this.connect({ takeOver: resume !== undefined }),
    };
    const clock = {
      setTimeout: (action, ms) => this.clock.after(ms / 1000, action),
      clearTimeout: (cancel) => cancel(),
    };
    const actor = createActor(statechart, { input: { options, model: inlineModel() }, clock }).start();
    const workshop = this;
    return {
      get view() {
        return viewOf(actor.getSnapshot());
      },
      get hasEnded() {
        return actor.getSnapshot().status !== 'active';
      },
      get link() {
        return actor.getSnapshot().context.link;
      },
      send: (command) => actor.send(command),
      subscribe: (listener) => actor.subscribe(listener),
      /** As SIGKILL: nothing more is written, to the wire or the disk. */
      kill() {
        isAlive = false;
        workshop.wire.cut();
        actor.stop();
      },
      /** Lets time pass until the view is as wanted, or in one of some states, or the session ends. */
      async until(wanted) {
        const holds = typeof wanted === 'function' ? wanted : ({ state }) => [wanted].flat().includes(state);
        // Loading takes real time, in which no virtual time may pass.
        await waitFor(actor, (snapshot) => !snapshot.matches('loading')).catch(() => {});
        await workshop.pass(() => this.hasEnded || holds(this.view));
        if (this.hasEnded) await workshop.settle(this.link?.close());
        return this.view;
      },
      /** Sends a command, and waits for the next question or the end. */
      answer(command) {
        this.send(command);
        return this.until(QUESTIONS);
      },
    };
  }

  /** Answers a session as a good operator would, to its end. */
  async attend(session) {
    let view = await session.until(QUESTIONS);
    for (let answers = 0; !session.hasEnded; answers++) {
      if (answers > 60) throw new Error(`the session keeps asking: ${JSON.stringify(view.obstacles)}`);
      view = await session.answer(this.answerTo(view));
    }
    return view;
  }

  answerTo({ state, obstacles, toolChange, wantedSizes }) {
    if (state === 'offeringRest') return { type: 'rest', wanted: this.options.wantsRest ?? false };
    if (state === 'awaitingSizes')
      return { type: 'sizes', readings: this.options.gauge(wantedSizes.plan, this) };
    if (state === 'awaitingOperator')
      return { type: /home it/.test(obstacles[0]?.message) ? 'home' : 'start' };
    this.machine.mill.tool = toolChange.tool;
    return toolChange.needsTouchOff ? { type: 'touchOff', z: this.tipZ } : { type: 'toolChanged' };
  }

  async pass(isDone: () => boolean): Promise<void> {
    const end = this.clock.now() + PATIENCE;
    while (!isDone()) {
      if (this.clock.now() > end) throw new Error('waited in vain');
      await this.clock.advance(TICK);
    }
  }

  async settle<Value>(promise: Promise<Value>): Promise<Value> {
    let isSettled = false;
    const settled = Promise.allSettled([promise]).then(() => {
      isSettled = true;
    });
    await this.pass(() => isSettled);
    await settled;
    return promise;
  }
}
