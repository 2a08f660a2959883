import type { Tool } from '../../src/cutter/tool.ts';
import type { ControlState } from '../../src/gcode/control-state.ts';
import type { PostJob } from '../../src/toolpath/postprocessor.ts';
import type { DrillMove, Toolpath } from '../../src/toolpath/toolpath.ts';
import type { NumberStyle } from './number-format.ts';

/** The job, and the means to write its lengths. */
export interface PostContext {
  job: PostJob;
  /** Millimetres as a number in the program's unit. */
  length(mm: number): string;
}

/** `calledAs` is the name by which a ready-made program selects it. */
export type CalledTool = Pick<Tool, 'number'> & { calledAs?: string };

export function toolWord({ number, calledAs }: CalledTool): string {
  return calledAs === undefined ? `T${number}` : `T="${calledAs}"`;
}

/** The means to write a canned cycle. */
export interface CycleContext extends PostContext {
  /** mm/min as a number in the program's unit. */
  feed(mmPerMinute: number): string;
}

/** All that differs between the controls' programs. The skeleton decides what comes when. */
export interface PostStyle extends NumberStyle {
  /** The usual file ending, with its dot. */
  extension: string;
  /** Each axis may finish a rapid in its own time, off the straight line. The machine's `control` overrides it. */
  dogLegRapids: boolean;
  /** Retract to machine Z zero whatever the machine's `retract` setting says. */
  alwaysHome: boolean;
  /** After this one, line numbers begin again. */
  maxLineNumber: number;
  /** One line. `text` is the user's, and may hold anything. */
  comment(text: string): string;
  /** What stands before the header's comments. */
  opening(context: PostContext): string[];
  /** Sets every mode that the program relies on, and the work offset. It moves nothing. */
  safeStart(context: PostContext): string[];
  /** Straight up to the top of the travel. */
  goHome(context: PostContext): string[];
  /** The spindle is stopped and clear of the work. `previous` is absent for the program's first tool. */
  changeTool(context: PostContext, tool: CalledTool, previous?: Tool): string[];
  /** Turns the first Z move of a tool, `words`, into one that takes up its length. */
  withToolLength?(words: string, tool: Pick<Tool, 'number'>): string;
  /** For a restart, where a length register is chosen on a line of its own. 0 is none. */
  lengthRegister?(number: number): string;
  /** For a restart, where a control can take lengths in inches while feeds stay in mm. */
  inchLengths?: string;
  /** @internal For a restart, once the tool is in place: puts back what only this control has, and moves nothing. */
  restore?(context: PostContext, state: ControlState): string[];
  /** For a restart, where a reset may leave a local shift in force. */
  clearLocalShift?: string;
  /** Begins an operation. */
  announce?(title: string): string[];
  dwell(seconds: number): string;
  /**
   * A canned cycle for holes that differ only in X and Y, and have at most one of a peck, a dwell and a feed out.
   * The tool is at their height `to[2]`, and no cycle stays in force. Without it, holes are plain moves.
   */
  cycle?(context: CycleContext, holes: DrillMove[]): string[];
  /**
   * Used if the machine's `blending` is set, but not for a tool that drills. `on` is written again only if it
   * changes, or after `off`.
   */
  blending?: {
    on(context: PostContext, toolpath: Toolpath): string[];
    off: string[];
  };
  /** From the end code on. */
  closing: string[];
}
