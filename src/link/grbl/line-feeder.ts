import type { WireLine } from '../../gcode/wire-line.ts';
import { MachineError, type StreamEnd } from '../machine-link.ts';
import type { Channel, ChannelEvent } from './channel.ts';
import { hazardFault, lockedFault, lostTrackFault, refusalFault, stallFault } from './faults.ts';
import { wireHazard } from './line-traits.ts';
import type { StatusReport } from './replies.ts';
import { stateOf } from './report-reader.ts';
import { type OutgoingLine, outgoingLine } from './send-window.ts';
import { StallWatch } from './stall-watch.ts';

/**
 * Sends one stretch of a program, up to its end or a tool change. It is driven by the channel's events,
 * so an answer is followed by the next line with no promise or timer in between.
 */
export class LineFeeder {
  private readonly channel: Channel;
  private readonly lines: Iterator<WireLine>;
  private readonly stallWatch: StallWatch;
  /** GRBL answers a dwell only once all motion has ended. */
  private readonly closingDwell = outgoingLine('G4P0');
  private phase: 'checking' | 'sending' | 'draining' | 'settling' = 'checking';
  /** Read from the program, and waiting for room. */
  private next?: OutgoingLine;
  private end: StreamEnd = { reason: 'end' };

  constructor(channel: Channel, lines: Iterator<WireLine>) {
    this.channel = channel;
    this.lines = lines;
    this.stallWatch = new StallWatch(channel.window);
  }

  /** Whether any of the program has been read. */
  get started(): boolean {
    return this.phase !== 'checking';
  }

  /** Returns the end once the machine is at rest there. Throws on a fault, after which it must be halted. */
  take(event: ChannelEvent): StreamEnd | undefined {
    if (this.stallWatch.isStalled(event, this.channel.clock.now())) throw stallFault();
    if (event.kind === 'answer' && this.started) this.takeAnswer(event.line, event.error);
    if (event.kind === 'status' && this.phase === 'checking') {
      refuseUnlessReady(event.report);
      this.phase = 'sending';
    }
    if (this.phase === 'sending') this.fillWindow();
    const atRest = this.phase === 'settling' && event.kind === 'status' && stateOf(event.report) === 'idle';
    return atRest ? this.end : undefined;
  }

  private takeAnswer(line: OutgoingLine | undefined, error: number | undefined): void {
    if (!line) throw lostTrackFault('The controller answered a line that was not sent.');
    if (error !== undefined) throw refusalFault(this.channel.firmware, error, line);
    if (line !== this.closingDwell) return;
    this.phase = 'settling';
    this.channel.sendRealtime('status');
  }

  private fillWindow(): void {
    while (this.phase === 'sending') {
      this.next ??= this.readLine();
      if (!this.channel.hasRoomFor(this.next)) return;
      this.channel.sendLine(this.next);
      if (this.next === this.closingDwell) this.phase = 'draining';
      this.next = undefined;
    }
  }

  private readLine(): OutgoingLine {
    for (let read = this.lines.next(); !read.done; read = this.lines.next()) {
      const { text, line, toolChange } = read.value;
      if (toolChange !== undefined) {
        this.end = { reason: 'tool-change', tool: toolChange, line };
        break;
      }
      const hazard = wireHazard(text, this.channel.window.bufferBytes);
      if (hazard) throw hazardFault(hazard, read.value);
      // An empty line would lift grblHAL's guard against running on after an error.
      if (text.trim() !== '') return outgoingLine(text, read.value);
    }
    return this.closingDwell;
  }
}

function refuseUnlessReady(report: StatusReport): void {
  if (stateOf(report) === 'alarm') throw lockedFault();
  if (stateOf(report) === 'other') {
    throw new MachineError('refused', `The controller cannot run a program in its ${report.state} state.`);
  }
}
