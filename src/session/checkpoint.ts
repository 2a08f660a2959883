import type { Vec3 } from '../geometry/vector.ts';
import type { Loop } from './loop/loop.ts';

export const ENDINGS = ['done', 'aborted', 'alarmed', 'disconnected', 'failed'] as const;

/** From the first source line up to, and not including, the second. */
export type LineRange = readonly [from: number, to: number];

/** How the work lay in the machine when the job began, mm. */
export interface Origin {
  /** The work offset that the job is in, from 1. */
  workOffset: number;
  /** Its stored value, in machine coordinates. */
  workZero: Vec3;
  /** The work offset that was selected. */
  activeOffset: number;
  /** The G92 shift, which a reset clears. */
  shift: Vec3;
  /** Where the tip stood, in work coordinates. */
  start: Vec3;
  /** The zero was set on a machine that had been unlocked and not homed, so homing will not find it. */
  unhomed?: boolean;
}

/** All that it takes to go on with a job after anything has gone wrong. */
export interface Checkpoint {
  /**
   * The source line at which to go on: that of the last move known to be cut, or the one after a tool change.
   * On a drip feed, that of the last move sent, or of the call that led to it. 0 before the first.
   */
  line: number;
  /** What the operator chose to leave out. */
  skipped: LineRange[];
  /** The tool that `toolLength` belongs to. */
  tool: number;
  /** While this is set, nobody knows what is in the spindle. */
  changingTool: boolean;
  /** mm. The length offset that the session keeps in force. A reset clears it in the controller. */
  toolLength: number;
  /** The machine Z at which a tool with no length offset would touch the tool setter. */
  setterZ?: number;
  /** Absent on a drip feed. */
  origin?: Origin;
  /** There has been an alarm, a reset or a restart of the controller, and the job has not gone on since. */
  positionInDoubt?: boolean;
  /** In a job with `correction:`. The lines above are those of its last program. */
  loop?: Loop;
  /** Why the job is not running. Absent while it is, and so also after a crash. */
  ending?: (typeof ENDINGS)[number];
}

export function isSkipped(skipped: readonly LineRange[], line: number): boolean {
  return skipped.some(([from, to]) => line >= from && line < to);
}

/** What stays left out when the job goes on at `line`. */
export function skippedBefore({ skipped, line: reached, ending }: Checkpoint, line: number): LineRange[] {
  const ranges: LineRange[] = ending === 'done' ? skipped : [...skipped, [reached + 1, line]];
  return ranges.map(([from, to]): LineRange => [from, Math.min(to, line)]).filter(([from, to]) => from < to);
}
