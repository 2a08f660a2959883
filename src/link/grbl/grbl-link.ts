import type { WireLine } from '../../gcode/wire-line.ts';
import { Listeners } from '../listeners.ts';
import type { MachineControls } from '../machine-controls.ts';
import { MachineError, type MachineLink, type MachineStatus, type StreamEnd } from '../machine-link.ts';
import type { Channel, ChannelEvent } from './channel.ts';
import type { ControllerFacts } from './controller-facts.ts';
import { Errand } from './errand.ts';
import { alarmFault, resetFault } from './faults.ts';
import { FeedHold } from './feed-hold.ts';
import type { FirmwareName } from './firmware.ts';
import { GrblControls } from './grbl-controls.ts';
import { halt } from './halt.ts';
import { LineFeeder } from './line-feeder.ts';
import type { StatusReport } from './replies.ts';
import { StatusFeed } from './status-feed.ts';

/** What connecting has found out. */
interface Connection extends ControllerFacts {
  restarted: boolean;
  firstReport?: StatusReport;
}

/** What has the controller to itself: a stretch of a program, or an errand. */
interface Activity {
  /** As a message names it. */
  name: 'program' | 'command';
  /** Throws on a fault. */
  take(event: ChannelEvent): void;
  /** Returns whether it may have sent anything. */
  abandon(): boolean;
  reject(error: unknown): void;
}

/** A connected GRBL 1.1, grblHAL or FluidNC. Made by `connectGrbl`. */
export class GrblLink implements MachineLink {
  readonly firmware: FirmwareName;
  readonly queuedMoves: number;
  readonly simulated: boolean;
  readonly controls: MachineControls;
  private readonly channel: Channel;
  private readonly feedHold: FeedHold;
  private readonly status: StatusFeed;
  private readonly faults = new Listeners<MachineError>();
  /** Programs that were broken off. Lines of theirs were discarded, so going on would skip moves. */
  private readonly brokenOff = new WeakSet<Iterator<WireLine>>();
  /** Programs that wait at a tool change. They count on the modes and offsets that a reset clears. */
  private readonly resetsAtToolChange = new WeakMap<Iterator<WireLine>, number>();
  private resets = 0;
  private stops = 0;
  private active?: Activity;
  private halting?: Promise<void>;
  private closing = false;

  constructor(channel: Channel, connection: Connection) {
    this.channel = channel;
    this.firmware = connection.firmware;
    this.queuedMoves = connection.plannerBlocks + channel.firmware.stepSegments;
    this.simulated = connection.simulated;
    this.feedHold = new FeedHold(channel);
    this.status = new StatusFeed(channel, this.feedHold, connection.reportUnits);
    if (connection.firstReport) this.status.take({ kind: 'status', report: connection.firstReport });
    this.controls = new GrblControls(channel, connection, {
      run: (work) => this.runErrand(work),
      recover: (work) => this.recoverAndRun(work),
    });
    channel.events.add((event) => this.take(event));
  }

  async stream(lines: Iterator<WireLine>): Promise<StreamEnd> {
    this.refuseUnlessFree();
    if (this.brokenOff.has(lines) || (this.resetsAtToolChange.get(lines) ?? this.resets) !== this.resets) {
      throw new MachineError('refused', 'This program was broken off, and cannot simply go on.');
    }
    this.status.follow(lines);
    const feeder = new LineFeeder(this.channel, lines);
    return new Promise((resolve, reject) => {
      this.active = {
        name: 'program',
        take: (event) => {
          const end = feeder.take(event);
          if (!end) return;
          this.active = undefined;
          if (end.reason === 'tool-change') this.resetsAtToolChange.set(lines, this.resets);
          resolve(end);
        },
        abandon: () => {
          if (feeder.started) this.brokenOff.add(lines);
          return feeder.started;
        },
        reject,
      };
      this.channel.sendRealtime('status');
    });
  }

  /** Sends one line outside a program, such as a setting. Resolves with what was printed before its `ok`. */
  command(text: string): Promise<string[]> {
    return this.runErrand((errand) => errand.command(text));
  }

  hold(): void {
    if (!this.halting) this.feedHold.hold();
  }

  resume(): void {
    if (!this.halting) this.feedHold.resume();
  }

  /** The reset that ends it also stops spindle and coolant. Except on grblHAL it clears G92 and the tool length. */
  stop(): Promise<void> {
    this.stops++;
    const activity = this.active;
    this.active = undefined;
    activity?.abandon();
    const halted = this.halt();
    halted.then(() => activity?.reject(stoppedFault(activity.name)), activity?.reject ?? ignore);
    return halted;
  }

  onStatus(listener: (status: MachineStatus) => void): () => void {
    return this.status.listeners.add(listener);
  }

  onPrint(listener: (line: string) => void): () => void {
    return this.channel.events.add((event) => {
      if (event.kind === 'text') listener(event.text);
    });
  }

  onFault(listener: (fault: MachineError) => void): () => void {
    return this.faults.add(listener);
  }

  /** Stops the machine first if a program, a jog or homing is under way. */
  async close(): Promise<void> {
    await (this.active ? this.stop() : this.halting)?.catch(ignore);
    this.closing = true;
    await this.channel.close();
  }

  private async runErrand<Result>(work: (errand: Errand) => Promise<Result>): Promise<Result> {
    this.refuseUnlessFree();
    const errand = new Errand(this.channel);
    return new Promise((resolve, reject) => {
      const activity: Activity = {
        name: 'command',
        take: (event) => errand.take(event),
        abandon: () => {
          errand.abandon();
          return true;
        },
        reject,
      };
      this.active = activity;
      const outcome = work(errand);
      const settle = (): void => {
        // An abandoned errand is rejected by whatever broke it off, once the machine is at rest.
        if (this.active !== activity) return;
        this.active = undefined;
        resolve(outcome);
      };
      outcome.then(settle, settle);
    });
  }

  private async recoverAndRun<Result>(work: (errand: Errand) => Promise<Result>): Promise<Result> {
    const { stops } = this;
    if (this.halting || (this.channel.needsReset && !this.channel.loss)) await this.halt();
    if (this.stops !== stops) throw stoppedFault('command');
    return this.runErrand(work);
  }

  private refuseUnlessFree(): void {
    if (this.channel.loss) throw this.channel.loss;
    if (this.channel.needsReset && !this.halting) {
      const advice = 'Clear its cause, then home or unlock the machine.';
      throw new MachineError('alarm', `The controller has raised an alarm that only a reset ends. ${advice}`);
    }
    if (this.active || this.halting || this.channel.window.unanswered.length > 0) {
      throw new MachineError('refused', 'The controller is still busy with what it was last sent.');
    }
  }

  private take(event: ChannelEvent): void {
    const fault = this.faultIn(event);
    // The machine is seen to first, and only then are listeners told.
    if (fault) this.breakOff(fault, event.kind === 'lost' ? 'never' : 'always');
    else this.feed(event);
    if (event.kind === 'banner') this.resets++;
    try {
      this.status.take(event, this.halting !== undefined);
      if (fault) this.faults.tell(fault);
    } catch (error) {
      // A listener that throws must not leave the machine cutting unwatched, nor cut a halt short.
      if (this.active) this.breakOff(error, 'always');
      else if (!this.halting) throw error;
    }
  }

  private faultIn(event: ChannelEvent): MachineError | undefined {
    if (event.kind === 'alarm') return alarmFault(this.channel.firmware, event.code);
    if (event.kind === 'banner' && !this.channel.resetting) return resetFault();
    return event.kind === 'lost' && !this.closing ? event.fault : undefined;
  }

  private feed(event: ChannelEvent): void {
    try {
      this.active?.take(event);
    } catch (error) {
      this.breakOff(error, 'if-started');
    }
  }

  /**
   * The halt is needed after every fault that leaves us a link: buffered lines run on after an error, the
   * spindle turns on after a probe alarm, and lines that cross a reset on the wire run as rapids.
   */
  private breakOff(fault: unknown, halts: 'always' | 'if-started' | 'never'): void {
    const activity = this.active;
    if (!activity) return;
    this.active = undefined;
    const started = activity.abandon();
    if (halts === 'never' || (halts === 'if-started' && !started)) {
      activity.reject(fault);
      return;
    }
    this.halt().then(
      () => activity.reject(fault),
      (failure) => activity.reject(bothFaults(fault, failure)),
    );
  }

  private halt(): Promise<void> {
    this.feedHold.forget();
    this.halting ??= halt(this.channel).finally(() => {
      this.halting = undefined;
    });
    return this.halting;
  }
}

function stoppedFault(what: Activity['name']): MachineError {
  return new MachineError('stopped', `The ${what} was stopped.`);
}

/** A machine that could not be stopped matters more than why it had to be. */
function bothFaults(fault: unknown, haltFailure: MachineError): MachineError {
  const cause = fault instanceof Error ? fault.message : String(fault);
  return new MachineError(haltFailure.kind, `${cause} ${haltFailure.message}`);
}

function ignore(): void {}
