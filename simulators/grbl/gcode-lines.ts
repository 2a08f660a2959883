import type { Action } from '../../src/gcode/action.ts';
import { Interpreter } from '../../src/gcode/interpreter.ts';
import type { Task } from '../mill/task.ts';
import { AT_ONCE, type Board } from './board.ts';
import { type Answer, ERROR } from './errors.ts';
import { probe, queueLine, queueMove } from './motion.ts';

/** Returns once the line's last move is queued, not when it is made. */
export function* runGcode(board: Board, text: string): Task<Answer> {
  const refusal = board.interpreter.execute(text);
  for (const action of board.actions.splice(0)) yield* perform(board, action);
  if (refusal && board.personality.name === 'fluidnc') board.print(`[MSG:ERR: Bad GCode: ${text}]`);
  if (!refusal && /G0*(43\.1|49)/.test(text)) board.lastToolLength = board.interpreter.state.toolLength;
  return refusal?.code;
}

function* perform(board: Board, action: Action): Task {
  if (action.kind === 'move') yield* queueMove(board, action);
  else if (action.kind === 'probe') yield* probe(board, action);
  else if (action.kind === 'tool') board.tool = action.tool;
  else if (action.kind !== 'warning') {
    yield* board.drain();
    yield* performAtRest(board, action);
  }
}

function* performAtRest(board: Board, action: Action): Task {
  // Check mode moves and switches nothing, but does change offsets, and even stores them.
  const live = board.cycle.state !== 'Check';
  switch (action.kind) {
    case 'dwell':
      if (live && action.seconds > 0) yield* board.pause(action.seconds);
      break;
    case 'spindle':
      if (live) board.outputs.switch({ rpm: action.rpm });
      break;
    case 'coolant':
      if (live) board.outputs.switch({ flood: action.flood, mist: action.mist });
      break;
    case 'offset':
      board.publishWorkOffset();
      break;
    case 'redefine':
      if (action.stored) yield* board.writeEeprom();
      board.publishWorkOffset();
      break;
    case 'pause':
      if (!action.optional) board.cycle.hold();
      yield AT_ONCE;
      break;
    case 'end':
      board.outputs.reset();
      board.publishWorkOffset();
      board.print('[MSG:Pgm End]');
      break;
  }
}

const JOG_WORDS = /^(G0*(20|21|53|90|91)(?![\d.])|[FNXYZ][-+]?[\d.]+)*$/;

/** What follows `$J=`. It is read by an interpreter of its own, since a jog leaves the modes alone. */
export function* jog(board: Board, text: string): Task<Answer> {
  const actions: Action[] = [];
  const reader = new Interpreter(board.dialect, (action) => actions.push(action));
  reader.update({ ...board.interpreter.state, motion: 'line', inverseTime: false, feed: 0 });
  const refusal = reader.execute(text);
  if (refusal) return refusal.code;
  if (!JOG_WORDS.test(text)) return ERROR.badJog;
  const move = actions.find((action) => action.kind === 'move');
  if (!move) return undefined;
  const target = board.personality.name === 'fluidnc' ? board.axes.withinSoftLimits(move.to) : move.to;
  if (board.axes.breaksSoftLimits(target)) return ERROR.jogBeyondTravel;
  yield* queueLine(board, target, { feed: move.feed, fixedFeed: true });
  board.interpreter.update({ position: target });
  board.cycle.start('Jog');
  return undefined;
}
