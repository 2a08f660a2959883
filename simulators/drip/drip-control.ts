import type { CancelTimer, Clock } from '../../src/link/clock.ts';
import { Listeners } from '../../src/link/listeners.ts';
import type { Transport } from '../../src/link/transports/transport.ts';
import type { LinkSettings } from '../../src/setup/link-settings.ts';
import type { Task } from '../mill/task.ts';
import type { ControlParts, ProgramEnd, SimulatedControl } from '../simulated-control.ts';
import { BlockRunner } from './block-runner.ts';
import type { ControlModel } from './control-models.ts';
import { FlowControl } from './flow-control.ts';
import { type TapeEntry, TapeReader } from './tape-reader.ts';

/** Seconds of the host's time between the DC1s of a control that waits for a program. */
const TICK_SECONDS = 0.5;
/** A feed has broken off after so many ticks with nothing to do. Counted, so that our own stall is not blamed. */
const SILENT_TICKS = 10;

type Outcome = Pick<ProgramEnd, 'kind' | 'cause'>;

/**
 * A control that runs programs as they come over a serial line, with an operator who presses reset after
 * each and then cycle start. Only an alarm in mid-feed waits for more: for the host to leave, or for a reset.
 */
export class DripControl implements SimulatedControl {
  readonly messages = new Listeners<string>();
  readonly programEnds = new Listeners<ProgramEnd>();
  overflowed = false;

  private readonly link: LinkSettings;
  private readonly model: ControlModel;
  private readonly hostClock: Clock;
  private readonly tape: TapeReader;
  private readonly flow: FlowControl;
  private readonly runner: BlockRunner;
  private host?: Transport;
  private cancelTicks?: CancelTimer;
  private program?: { steps: Task<Outcome | undefined>; canGoOn: () => boolean };
  /** The program waits for its next block. */
  private starved = false;
  private inAlarm = false;
  private silentTicks = 0;
  /** Remarks that have been made since the last program ended. */
  private readonly remarked = new Set<string>();

  constructor(parts: ControlParts, model: ControlModel) {
    this.link = parts.machine.link;
    this.model = model;
    this.hostClock = parts.host.clock;
    // A half line must leave room for the buffer to reopen.
    this.tape = new TapeReader(this.link, model.bufferCharacters / 2);
    this.flow = new FlowControl(this.link, model.bufferCharacters, parts.host, (bytes) => {
      this.host?.write(bytes);
    });
    this.runner = new BlockRunner(parts, model, {
      wake: () => this.advance(),
      print: (line) => this.host?.write(Buffer.from(`${line}\r\n`, 'latin1')),
      store: (line) => this.messages.tell(`written to ${line}`),
    });
  }

  serve(host: Transport): void {
    this.host = host;
    this.cancelTicks = this.hostClock.every(TICK_SECONDS, () => this.tick());
    this.askForProgram();
    host.receive({
      data: (chunk) => this.take(chunk),
      lost: () => {
        this.host = undefined;
        this.cancelTicks?.();
        this.breakOff();
      },
    });
  }

  pressReset(): void {
    this.inAlarm = false;
    this.interrupt({ kind: 'reset', cause: 'the control was reset' });
  }

  /** Its encoders are absolute, so it keeps its position. */
  cutPower(): void {
    this.inAlarm = false;
    this.interrupt({ kind: 'reset', cause: 'the power was cut' });
  }

  hitLimit(): void {
    this.interrupt({ kind: 'alarm', cause: 'alarm: a limit switch was hit' });
  }

  private take(chunk: Uint8Array): void {
    const { tape, flow } = this;
    const mask = this.link.dataBits === 7 ? 0x7f : 0xff;
    this.silentTicks = 0;
    for (const [place, byte] of chunk.entries()) {
      const completed = tape.put(String.fromCharCode(byte & mask));
      if (tape.isFeeding && !flow.admit(tape.held, place)) this.overflow();
      if (completed === 'leader-line') this.remark(`text ahead of ${this.link.tapeStart} is skipped`);
      if (completed === 'end-mark') {
        flow.sayStop();
        this.inAlarm = false;
      }
      if (completed) this.advance();
    }
  }

  private overflow(): void {
    this.overflowed = true;
    const what = `more than ${this.link.charactersAfterStop} characters followed DC3`;
    this.interrupt({ kind: 'alarm', cause: `${this.model.overflowAlarm}: buffer overflow, as ${what}` });
  }

  private tick(): void {
    const hasWork = this.program !== undefined && (!this.starved || this.runner.moving);
    this.silentTicks = hasWork || this.inAlarm ? 0 : this.silentTicks + 1;
    if (this.silentTicks === SILENT_TICKS) this.breakOff();
    // A host flushes its serial port on opening it, and so misses an earlier DC1.
    this.askForProgram();
  }

  private askForProgram(): void {
    if (!this.program && this.tape.isEmpty && !this.tape.isFeeding) this.flow.sayReady();
  }

  private breakOff(): void {
    this.inAlarm = false;
    this.tape.breakOff();
    this.advance();
  }

  private advance(): void {
    while (this.program || !this.tape.isEmpty) {
      this.program ??= { steps: this.runProgram(), canGoOn: () => true };
      if (!this.program.canGoOn()) return;
      const step = this.program.steps.next();
      if (!step.done) this.program.canGoOn = step.value;
      else if (step.value) this.finish(step.value);
    }
  }

  private *runProgram(): Task<Outcome> {
    const { tape, runner } = this;
    // A sender that does not wait to be asked may have begun before the last tape's DC3 reached it.
    if (tape.isFeeding) this.flow.releaseSender();
    for (;;) {
      this.starved = true;
      if (tape.isEmpty) yield () => !tape.isEmpty;
      this.starved = false;
      const entry = tape.next as TapeEntry;
      if (entry.kind !== 'block') {
        yield* runner.drain();
        return this.outcomeOf(entry.kind);
      }
      tape.take();
      this.askForMore();
      const halt = yield* runner.run(entry);
      if (!halt) continue;
      yield* runner.drain();
      return halt === 'end' ? { kind: 'done', cause: 'the program has ended' } : alarm(halt.alarm);
    }
  }

  private outcomeOf(ending: 'end-mark' | 'broke-off'): Outcome {
    if (ending === 'broke-off') return { kind: 'broke-off', cause: 'the feed broke off' };
    if (this.model.dialect.needsEnd) return alarm('the tape ended without M30');
    return { kind: 'done', cause: 'the tape has ended' };
  }

  private askForMore(): void {
    const { tape, flow } = this;
    const { late } = flow;
    if (!flow.reopens(tape.held)) return;
    if (late > 0) this.remark('a real control might have refused the characters that came late after DC3');
    if (!tape.isFeeding) return;
    tape.mayStartAfresh();
    flow.sayReady();
  }

  private interrupt(outcome: Outcome): void {
    this.finish(outcome);
    this.advance();
  }

  private finish({ kind, cause }: Outcome): void {
    const { tape, flow, runner } = this;
    const { block } = runner;
    this.program?.steps.return(undefined);
    this.program = undefined;
    runner.reset();
    tape.skipRest();
    if (kind === 'done') this.askForMore();
    else {
      flow.reopens(0);
      if (tape.isSkipping) flow.sayStop();
      if (tape.isSkipping && kind === 'alarm') this.inAlarm = true;
    }
    this.silentTicks = 0;
    this.remarked.clear();
    this.askForProgram();
    this.messages.tell(block ? `${cause}, at block ${block.number}: ${block.text}` : cause);
    this.programEnds.tell({ kind, cause, block: block?.number ?? 0 });
  }

  private remark(message: string): void {
    if (this.remarked.has(message)) return;
    this.remarked.add(message);
    this.messages.tell(message);
  }
}

function alarm(reason: string): Outcome {
  return { kind: 'alarm', cause: `alarm: ${reason}` };
}
