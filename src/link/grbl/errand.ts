import { MachineError } from '../machine-link.ts';
import type { Channel, ChannelEvent } from './channel.ts';
import { hazardFault, refusalFault, stallFault } from './faults.ts';
import { wireHazard } from './line-traits.ts';
import type { StatusReport } from './replies.ts';
import { outgoingLine } from './send-window.ts';
import { StallWatch } from './stall-watch.ts';

interface Answer {
  error?: number;
  /** What the controller printed ahead of it. */
  lines: string[];
}

/**
 * A short exchange with the controller outside a program, one line at a time. The link sees to faults: it
 * abandons the errand, which from then on sends nothing, so that no jog or homing can follow a stop.
 */
export class Errand {
  readonly channel: Channel;
  /** What the present step waits for. */
  private awaited?: { stallWatch: StallWatch; take(event: ChannelEvent): void };
  private abandoned = false;

  constructor(channel: Channel) {
    this.channel = channel;
  }

  /** To be given every event. Throws on a fault, after which the controller must be halted. */
  take(event: ChannelEvent): void {
    // Between two steps it waits for nothing, however much time a fast simulator's clock makes of that.
    if (this.awaited?.stallWatch.isStalled(event, this.channel.clock.now())) throw stallFault();
    this.awaited?.take(event);
  }

  abandon(): void {
    this.abandoned = true;
  }

  /** Resolves with what was printed before the `ok`, and rejects on `error:N`. */
  async command(text: string): Promise<string[]> {
    const { error, lines } = await this.exchange(text);
    if (error !== undefined) throw refusalFault(this.channel.firmware, error, outgoingLine(text));
    return lines;
  }

  /** For what the controller may not have. Resolves with no lines if it refuses. */
  async enquire(text: string): Promise<string[]> {
    const { error, lines } = await this.exchange(text);
    return error === undefined ? lines : [];
  }

  /** Asks for a report now, and then goes by the regular ones until `accept` takes one. */
  report(accept: (report: StatusReport) => boolean = () => true): Promise<StatusReport> {
    const report = this.next((event) =>
      event.kind === 'status' && accept(event.report) ? event.report : undefined,
    );
    this.channel.sendRealtime('status');
    return report;
  }

  private async exchange(text: string): Promise<Answer> {
    const hazard = wireHazard(text, this.channel.window.bufferBytes);
    if (hazard) throw hazardFault(hazard);
    const answer = await this.send(text);
    // Otherwise the next program would be refused for this line's mistake.
    if (answer.error !== undefined && this.channel.firmware.errorsStick) await this.send('');
    return answer;
  }

  private send(text: string): Promise<Answer> {
    const line = outgoingLine(text);
    const lines: string[] = [];
    const answer = this.next((event) => {
      if (event.kind === 'text') lines.push(event.text);
      return event.kind === 'answer' && event.line === line ? { error: event.error, lines } : undefined;
    });
    this.channel.sendLine(line);
    return answer;
  }

  private next<Value>(pick: (event: ChannelEvent) => Value | undefined): Promise<Value> {
    if (this.abandoned) throw new MachineError('stopped', 'The command was broken off.');
    const stallWatch = new StallWatch(this.channel.window);
    return new Promise((resolve) => {
      const take = (event: ChannelEvent): void => {
        const value = pick(event);
        if (value === undefined) return;
        this.awaited = undefined;
        resolve(value);
      };
      this.awaited = { stallWatch, take };
    });
  }
}
