import type { ChannelEvent } from './channel.ts';
import { dwellSeconds } from './line-traits.ts';
import { stateOf } from './report-reader.ts';
import type { SendWindow } from './send-window.ts';

/** With neither motion nor an answer for this long, dwells aside, a controller counts as stalled. */
const STALL_SECONDS = 20;

/** Notices a controller that still reports but neither moves nor answers, as after a lost `ok`. */
export class StallWatch {
  private readonly window: SendWindow;
  private position = '';
  private lastProgress?: number;

  constructor(window: SendWindow) {
    this.window = window;
  }

  /** To be given every event. */
  isStalled(event: ChannelEvent, now: number): boolean {
    if (event.kind === 'answer') this.lastProgress = undefined;
    if (event.kind !== 'status') return false;
    const state = stateOf(event.report);
    const position = String(event.report.position);
    const shouldProgress = state === 'idle' || state === 'running' || state === 'alarm';
    if (!shouldProgress || position !== this.position) this.lastProgress = undefined;
    this.position = position;
    if (this.lastProgress === undefined) {
      // Counted from a report, so that a stall of our own process is not blamed on the controller.
      this.lastProgress = now;
      return false;
    }
    const dwell = this.window.unanswered.reduce((sum, line) => sum + dwellSeconds(line.text), 0);
    return now - this.lastProgress > STALL_SECONDS + dwell;
  }
}
