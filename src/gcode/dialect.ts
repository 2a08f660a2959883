import type { Box } from '../geometry/box.ts';
import type { Vec3 } from '../geometry/vector.ts';
import type { Block } from './block.ts';
import type { ControlState } from './control-state.ts';
import type { MotionRules } from './motion-rules.ts';
import type { Note } from './notes.ts';
import type { PlainMoveRules } from './plain-move.ts';
import type { Fault } from './refusal.ts';
import type { Scanner } from './scanner.ts';
import type { ProgramSource } from './source.ts';
import type { SourcePlace } from './wire-line.ts';

/** Where a dialect puts what it makes of each source line. */
export interface WireOutput {
  /** The main program. */
  readonly source: ProgramSource;
  /** Adds a cleaned line to the wire program. An empty one is dropped. */
  send(text: string): void;
  /** Has the session stop and change the tool. */
  changeTool(tool: number): void;
  /** Tells the user of a way in which the wire program differs from the source. */
  mended(message: string): void;
  /** The source lines after the present one. */
  ahead(): Iterable<string>;
  /** Tells the user anything else about the present line. */
  note(kind: string, severity: Note['severity'], message: string): void;
  /** For a `ProgramFlow`: names the line that what follows comes from. */
  standAt(place: Readonly<SourcePlace>): void;
}

/** Makes the wire program where each source line runs once, in the file's order. */
export interface LineWire {
  translate(sourceLine: string): void;
  /**
   * A short cut for the body of a long program. If `translate` would do nothing with these lines but clean and send
   * them, it may take them all at once, and return what is sent for each.
   */
  translatePlain?(sourceLines: readonly string[]): string[] | undefined;
}

/** Makes the wire program where a language has jumps and calls, and so chooses the order of its lines. */
export interface ProgramFlow {
  /** Runs one source line. False once the program has ended. */
  step(): boolean;
  /** Of the main program's file. */
  lineCount(): number;
}

/** The blank that a program declares, in its work coordinates, mm. A cylinder stands on `base`, along Z. */
export type StatedStock = { box: Box } | { cylinder: { base: Vec3; diameter: number; height: number } };

/** How one control reads a program: all that the interpreter and the wire program do not share. */
export interface Dialect {
  /** Shown in messages. */
  readonly name: string;
}

/** @internal The rest of it: a user's controller module only passes a dialect on. */
export interface Dialect {
  /** Begins a wire program. */
  wire(output: WireOutput): LineWire | ProgramFlow;
  statedStock?(source: ProgramSource): StatedStock | undefined;
  /** Printable characters that act on the link itself, and so are never sent inside a line. */
  readonly reservedCharacters: string;
  /** A line as the control's parser sees it: no comments, and capital letters. */
  clean(text: string): string;
  /** Reads a cleaned line into the scanner's block. `state` is that before the line. */
  parse(scanner: Scanner, state: Readonly<ControlState>): void;
  /** The control's own checks, made before the line's motion. `state` already has the line's modes. */
  checkMotion?(block: Block, state: Readonly<ControlState>): void;
  /** By how many mm an arc's end may lie off the circle through its start. */
  radiusMismatch(radius: number): number;
  /** By how many mm an arc's stated radius may fall short of half its chord. */
  readonly radiusShortfall: number;
  /** Whether the control raises an alarm when a program runs out without M2 or M30. */
  readonly needsEnd: boolean;
  /** Finds the words of a cleaned line that switch look-ahead blending, which a restart repeats. */
  readonly blending?: RegExp;
  /** Lets the commonest line pass by `clean`, `parse` and `checkMotion`. */
  readonly plainMoves?: PlainMoveRules;
  /** By default those of RS274/NGC. */
  readonly rules?: MotionRules;
  errorNumber?(fault: Fault): number;
}
