import type { ControlState } from '../gcode/control-state.ts';
import type { Box } from '../geometry/box.ts';
import type { Units } from '../geometry/units.ts';
import type { SomeAxes } from '../geometry/vector.ts';
import type { Machine } from '../setup/machine.ts';
import type { Toolpath } from './toolpath.ts';

/** All that a post is told. Lengths are in mm; `units` is what it writes. */
export interface PostJob {
  /** The user's text: it may hold anything. */
  name: string;
  units: Units;
  machine: Machine;
  /** 1 to 6, for G54 to G59. */
  workOffset: number;
  stock: Box;
  /** How far the control may stray from the path when it blends, or the post when it splits an arc. */
  pathTolerance: number;
  toolpaths: Toolpath[];
}

/** The way back into the middle of a program. Points are mm in the work offset of `state`, without a G92 shift. */
export interface Reentry {
  machine: Machine;
  /** What the control must have in force at the end. */
  state: ControlState;
  /** The words that last switched blending, if any did. */
  blending?: string;
  /** Where the program has the tip. An axis on which it has not yet placed it is left out. */
  target: SomeAxes;
  /** The height at which to cross to it. Absent if nobody knows where the tool is: then it goes home first. */
  travelZ?: number;
  /** From here down the tool goes at feed. */
  approachZ: number;
  /** Whether the control has a G92 shift in force now. */
  shifted: boolean;
}

/** Writes toolpaths in one control's language. */
export interface Postprocessor {
  /** The usual file ending, with its dot. */
  readonly extension: string;
  /** The program's lines, without line ends. */
  write(job: PostJob): Iterable<string>;
  /** @internal Without this, a job can neither be resumed nor go on after a manual tool change. */
  reenter?(reentry: Reentry): string[];
}
