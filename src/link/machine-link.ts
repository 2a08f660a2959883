import type { WireLine } from '../gcode/wire-line.ts';
import type { Vec3 } from '../geometry/vector.ts';
import type { MachineControls } from './machine-controls.ts';

/** What the controller last said of itself. */
export interface MachineStatus {
  /** `waiting` is a drip feed that the control has not yet asked for. */
  state: 'idle' | 'waiting' | 'running' | 'holding' | 'held' | 'alarm' | 'other';
  /** Of the tool tip, in the active work coordinates, mm. Absent until the controller has told its offset. */
  position?: Vec3;
  /**
   * The index of the last wire line that the controller had accepted by then, or -1. Queued is not cut.
   * The tool can also be on the next line: a long arc or a probe is accepted only near its end. On a drip feed
   * it is the last line that was sent.
   */
  accepted: number;
  /**
   * While the machine is held with the program's own M0 or M1 next to be accepted: that source line. It
   * waits for `resume`. A hold in the last moves before the pause looks the same, and the pause follows it.
   */
  pausedAtLine?: number;
}

/** Why `stream` returned. In each case the machine has come to rest, or a drip feed has sent all. */
export type StreamEnd = { reason: 'end' } | { reason: 'tool-change'; tool: number; line: number };

/** The machine or the link failed. The message is complete and fit to show. */
export class MachineError extends Error {
  override readonly name = 'MachineError';
  /** A reset that we did not ask for is an 'alarm'. 'stopped' is how `stream` rejects after `stop`. */
  readonly kind: 'alarm' | 'refused' | 'disconnected' | 'stopped';
  /** The source line that the controller refused. */
  readonly line?: number;

  constructor(kind: MachineError['kind'], message: string, line?: number) {
    super(message);
    this.kind = kind;
    this.line = line;
  }
}

/** A connected controller, as the session sees it. Lines go straight from the program to the wire. */
export interface MachineLink {
  /** @internal How many accepted moves may still be waiting to be cut. */
  readonly queuedMoves: number;
  /** Whether the controller has made itself known as our own simulator. */
  readonly simulated: boolean;
  /**
   * Absent on a drip feed, which only sends: it knows no position, `hold` and `resume` do nothing, and after
   * `stop` the control runs on through its buffer.
   * @internal
   */
  readonly controls?: MachineControls;
  /**
   * Sends lines up to the end or the next tool change, and waits until they are cut. Call it again with
   * the same iterator to go on. On a fault it stops the machine if it can, and rejects with a MachineError.
   */
  stream(lines: Iterator<WireLine>): Promise<StreamEnd>;
  hold(): void;
  resume(): void;
  /** Brings the machine to rest, keeping its position, and discards what is queued. `stream` then rejects. */
  stop(): Promise<void>;
  /** Returns a function that ends the subscription. */
  onStatus(listener: (status: MachineStatus) => void): () => void;
  /** Tells of each line that the controller prints, such as a probe's result. */
  onPrint(listener: (line: string) => void): () => void;
  /** Tells of an alarm, a reset or a lost link, also while nothing is streaming. */
  onFault(listener: (fault: MachineError) => void): () => void;
  close(): Promise<void>;
}
