import { asPlainFeed } from '../../postprocessors/skeleton/measuring-writer.ts';
import type { Action, MoveAction } from '../../src/gcode/action.ts';
import { chordCount, pointAlong } from '../../src/gcode/arc.ts';
import type { AxisLimits } from '../../src/gcode/axis-limits.ts';
import { type ControlState, ORIGIN, totalOffset } from '../../src/gcode/control-state.ts';
import { copyState } from '../../src/gcode/copy-state.ts';
import { dogLeg } from '../../src/gcode/dog-leg.ts';
import { Interpreter } from '../../src/gcode/interpreter.ts';
import { MM_PER_UNIT } from '../../src/geometry/units.ts';
import { AXES, clamp, type Vec3 } from '../../src/geometry/vector.ts';
import { characterSeconds } from '../../src/setup/link-settings.ts';
import type { Machine } from '../../src/setup/machine.ts';
import { Drives } from '../mill/drives.ts';
import type { Trip } from '../mill/planner.ts';
import { pause, type Task } from '../mill/task.ts';
import type { ControlParts } from '../simulated-control.ts';
import type { ControlModel } from './control-models.ts';
import type { Latch, StatementEffect, StatementRunner } from './measuring-statements.ts';
import type { TapeBlock } from './tape-reader.ts';

const LOOK_AHEAD_MOVES = 20;
/** CR and LF, and a pause as long as one more. */
const LINE_END_CHARACTERS = 3;
/** All three in mm. */
const JUNCTION_DEVIATION = 0.02;
const ARC_TOLERANCE = 0.001;
const TRAVEL_SLACK = 1e-6;

/** Why a program goes no further than a block: its M30, or an alarm with this cause. */
export type Halt = 'end' | { alarm: string };

/** An action, which may be that of an earlier block if that was held for a corner. */
interface Pending {
  action: Action;
  state: Readonly<ControlState>;
  block: TapeBlock;
}

/** What a runner tells its control. */
export interface RunnerEvents {
  /** A task may be able to go on. */
  wake(): void;
  /** A line for the host. */
  print(line: string): void;
  /** A line for a file. */
  store(line: string): void;
}

/** Runs a drip-fed control's blocks on the mill. Its registers hold the tools' true lengths, and the setup's radii. */
export class BlockRunner {
  private readonly parts: ControlParts;
  private readonly machine: Machine;
  private readonly model: ControlModel;
  private readonly events: RunnerEvents;
  private readonly limits: AxisLimits;
  private readonly drives: Drives;
  private readonly interpreter: Interpreter<TapeBlock>;
  private readonly pending: Pending[] = [];
  /** The block of each move that is queued. */
  private readonly queuedBlocks: TapeBlock[] = [];
  private lastRead?: TapeBlock;
  private statements?: StatementRunner;
  private latch: Latch = { position: ORIGIN, toolLength: 0, triggered: false };

  constructor(parts: ControlParts, model: ControlModel, events: RunnerEvents) {
    const { machine, mill, clock, workOffset, tables, lengthOf } = parts;
    this.parts = parts;
    this.machine = machine;
    this.model = model;
    this.events = events;
    this.statements = model.measuring?.statements();
    const { rapidFeed, acceleration } = machine;
    this.limits = { rapidFeed, acceleration, junctionDeviation: JUNCTION_DEVIATION };
    this.drives = new Drives(mill, clock, () => {
      this.queuedBlocks.shift();
      events.wake();
    });
    this.interpreter = new Interpreter<TapeBlock>(
      model.dialect,
      (action, state, block) => this.pending.push({ action, state: copyState(state), block }),
      { lengthOf },
    );
    this.interpreter.update({
      ...tables,
      position: mill.position,
      workOffset: workOffset.number,
      workOffsets: (tables?.workOffsets ?? this.interpreter.state.workOffsets).with(
        workOffset.number - 1,
        workOffset.zero,
      ),
    });
  }

  /** The one that the panel would show: where the tool is, or else the last that was read. */
  get block(): TapeBlock | undefined {
    return this.queuedBlocks[0] ?? this.lastRead;
  }

  get moving(): boolean {
    return this.drives.queued > 0;
  }

  /** Returns once the block's last move is queued, not when it is made. */
  *run(block: TapeBlock): Task<Halt | undefined> {
    this.lastRead = block;
    if (block.tooLong) return { alarm: 'the block does not fit in the buffer' };
    const { dialect, measuring } = this.model;
    const text = dialect.clean(block.text);
    const effect = this.statements?.(text, this.latch);
    if (effect) return yield* this.obey(effect);
    const probing = measuring && asPlainFeed(text, measuring.style);
    if (probing) yield* this.drain();
    const refusal = this.interpreter.execute(probing ?? block.text, block);
    if (refusal) return { alarm: refusal.message };
    return yield* probing ? this.probe() : this.performPending();
  }

  /** The program goes on once a printed line has left. */
  private *obey({ print, store, alarm }: StatementEffect): Task<Halt | undefined> {
    if (print !== undefined) {
      this.events.print(print);
      const seconds = (print.length + LINE_END_CHARACTERS) * characterSeconds(this.machine.link);
      yield* pause(this.parts.clock, seconds, this.events.wake);
    }
    if (store !== undefined) this.events.store(store);
    return alarm === undefined ? undefined : { alarm };
  }

  /** The contact is latched, and the machine brakes beyond it. A miss is no alarm. */
  private *probe(): Task<Halt | undefined> {
    const { drives, interpreter } = this;
    const { mill } = this.parts;
    let contact: Vec3 | undefined;
    const trip: Trip = {
      find: (from, to) => mill.stylusMeets(from, to, mill.tool),
      met() {
        contact = drives.position;
        drives.brake();
      },
    };
    const halt = yield* this.performPending([trip]);
    if (halt) return halt;
    yield () => !drives.moving;
    drives.abort();
    this.queuedBlocks.length = 0;
    interpreter.update({ position: mill.position });
    const { state } = interpreter;
    const unit = MM_PER_UNIT[state.units];
    const [x, y, z] = AXES.map(
      (axis) => ((contact ?? mill.position)[axis] - totalOffset(state, axis)) / unit,
    );
    this.latch = {
      position: [x, y, z],
      toolLength: state.toolLength / unit,
      triggered: contact !== undefined,
    };
    return undefined;
  }

  private *performPending(trips?: Trip[]): Task<Halt | undefined> {
    for (const { action, state, block: owner } of this.pending.splice(0)) {
      const halt =
        action.kind === 'move' ? yield* this.queue(action, state, owner, trips) : yield* this.perform(action);
      if (!halt) continue;
      this.lastRead = owner;
      return halt;
    }
    return undefined;
  }

  /** Waits for the end of all queued motion. */
  *drain(): Task {
    yield () => !this.moving;
  }

  /** As the panel's reset: stops dead, and forgets all but the position, the offsets and the tool. */
  reset(): void {
    const { mill } = this.parts;
    this.drives.abort();
    this.queuedBlocks.length = 0;
    this.lastRead = undefined;
    this.statements = this.model.measuring?.statements();
    mill.rpm = 0;
    mill.flood = false;
    mill.mist = false;
    this.interpreter.reset();
    this.interpreter.update({ position: mill.position, tool: mill.tool, nextTool: mill.tool });
  }

  private *queue(
    move: MoveAction,
    state: Readonly<ControlState>,
    block: TapeBlock,
    trips?: Trip[],
  ): Task<Halt | undefined> {
    const { drives, machine } = this;
    const path = this.pathOf(move, state);
    const beyond = AXES.find((axis) =>
      path.some((point) => point[axis] > TRAVEL_SLACK || point[axis] < -machine.travel[axis] - TRAVEL_SLACK),
    );
    if (beyond !== undefined) return { alarm: `over-travel in ${'XYZ'[beyond]}` };
    const feed = move.rapid ? undefined : Math.min(move.feed, machine.maxFeed);
    for (const to of path) {
      if (drives.queued >= LOOK_AHEAD_MOVES) yield () => drives.queued < LOOK_AHEAD_MOVES;
      drives.add({ to, feed, tool: this.parts.mill.tool, trips }, this.limits);
      if (drives.queued > this.queuedBlocks.length) this.queuedBlocks.push(block);
      drives.start();
    }
    return undefined;
  }

  private pathOf(move: MoveAction, { dogLegRapids }: Readonly<ControlState>): Vec3[] {
    if (!move.turn)
      return move.rapid && dogLegRapids ? dogLeg(move.from, move.to, this.machine.rapidFeed) : [move.to];
    const chords = chordCount(move, ARC_TOLERANCE);
    return Array.from({ length: chords }, (_, chord) => pointAlong(move, (chord + 1) / chords));
  }

  /** At M0 and M1 the machine comes to rest, and its operator lets it go on at once. */
  private *perform(action: Action): Task<Halt | undefined> {
    if (action.kind === 'warning' || action.kind === 'offset') return undefined;
    if (action.kind === 'alarm') return { alarm: action.message };
    if (action.kind === 'probe') return { alarm: 'this probing move is not simulated' };
    const { mill, clock } = this.parts;
    yield* this.drain();
    switch (action.kind) {
      case 'dwell':
        yield* pause(clock, action.seconds, this.events.wake);
        break;
      case 'spindle': {
        const { minRpm, maxRpm } = this.machine.spindle;
        mill.rpm = Math.sign(action.rpm) * clamp(Math.abs(action.rpm), minRpm, maxRpm);
        break;
      }
      case 'coolant':
        mill.flood = action.flood;
        mill.mist = action.mist;
        break;
      case 'tool':
        mill.tool = action.tool;
        break;
    }
    return action.kind === 'end' ? 'end' : undefined;
  }
}
