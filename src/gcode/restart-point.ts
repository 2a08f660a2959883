import { type ControlState, isArc } from './control-state.ts';
import { copyState } from './copy-state.ts';
import type { Dialect } from './dialect.ts';
import { firstExecution } from './first-execution.ts';
import { onlyShifts } from './frame.ts';
import { type Placement, ProgramReader } from './program-reader.ts';
import type { ProgramSource } from './source.ts';
import type { WireLine } from './wire-line.ts';

/** A place in a program at which the control can take it up. */
export interface RestartPoint {
  /** The first line to send, in the wire program. */
  wireLine: number;
  /** Its line in the main file; inside another file, or a subprogram that has run before, that of the call. */
  line: number;
  /** What the lines before it leave in force. */
  state: ControlState;
  /** The words that last switched blending. */
  blending?: string;
}

/** A line of the main file, at its first execution, or exactly this line of the wire program. */
export type RestartWish = { line: number } | { wireLine: number };

const NAMES_MOTION = /G0*[0-3](?![\d.])/;

/**
 * The last point at or before a source line at which the control's state can be put back. Returns undefined if
 * the program has ended by then.
 */
export function findRestartPoint(
  source: ProgramSource,
  dialect: Dialect,
  placement: Placement,
  wish: RestartWish,
): RestartPoint | undefined {
  const wanted = 'line' in wish ? (firstExecution(source, dialect, wish.line) ?? Infinity) : wish.wireLine;
  let point: RestartPoint | undefined;
  let blending: string | undefined;
  let previous: WireLine | undefined;
  let afterChange: RestartPoint | undefined;
  let reached = false;
  const mainFileLine = mainFileLines();

  function line(wireLine: WireLine, state: Readonly<ControlState>, settled: boolean): void {
    if (reached) return;
    reached = wireLine.index >= wanted;
    const inMainFile = mainFileLine(wireLine);
    // Going back past a tool change would undo it.
    if ((settled && isRestorable(state, wireLine)) || previous?.toolChange !== undefined) {
      point = { wireLine: wireLine.index, line: inMainFile, state: copyState(state), blending };
    }
    if (previous?.toolChange !== undefined && previous.line === wireLine.line) afterChange = point;
    blending = dialect.blending?.exec(wireLine.text)?.[0] ?? blending;
    previous = wireLine;
  }

  /** The line after a tool change stands for all that follows the change, on its own line too. */
  function move(): void {
    if (reached || !afterChange || !('line' in wish) || previous?.line !== afterChange.line) return;
    reached = wish.line === afterChange.line + 1;
    if (reached) point = afterChange;
  }

  new ProgramReader(source, dialect, placement, { line, move }).readUntil(() => reached);
  return reached ? point : undefined;
}

/** To be shown every wire line. A line stands for its first execution, so under a later call it is the call's. */
function mainFileLines(): (wireLine: WireLine) => number {
  const firstCalls = new Map<number, number>();
  let furthestInMain = 0;
  return ({ file, line, calledFrom }) => {
    if (calledFrom === undefined) {
      furthestInMain = Math.max(furthestInMain, line);
      return line;
    }
    // An 840D's REPEAT calls lines that the main program has passed.
    if (file !== undefined || line <= furthestInMain) return calledFrom;
    if (!firstCalls.has(line)) firstCalls.set(line, calledFrom);
    return firstCalls.get(line) === calledFrom ? line : calledFrom;
  };
}

function isRestorable(state: Readonly<ControlState>, next: WireLine): boolean {
  // These are set up by moves, or by lines whose words a way back cannot repeat.
  if (state.compensation || state.cycle || state.modalHole || state.modalCorner || state.rigidTapping)
    return false;
  if (state.workOffset === 0 || (state.frame && !onlyShifts(state.frame))) return false;
  // Taking up a tool length at home would drive past the end of the travel.
  if (state.lengthRegister !== 0 && state.position[2] === state.homes[0][2]) return false;
  // An arc's mode cannot be set without cutting an arc.
  return !isArc(state.motion) || NAMES_MOTION.test(next.text);
}
