import { powerOnState } from '../../src/gcode/control-state.ts';
import type { Task } from '../mill/task.ts';
import type { Board } from './board.ts';
import { type Answer, answerText, ERROR } from './errors.ts';
import { jog, runGcode } from './gcode-lines.ts';
import { home } from './motion.ts';
import { buildInfo, HELP, parameters, parserState } from './reports.ts';
import { configurationItem, settingsList } from './setting-lists.ts';
import { SETTING } from './settings.ts';

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)/;

/** `command` is what follows the `$`. */
export function* runSystemCommand(board: Board, command: string): Task<Answer> {
  const { cycle } = board;
  if (command === '') return printAll(board, [HELP]);
  if (board.personality.name === 'fluidnc' && /^(\/[^=]*|\d+)$/.test(command)) {
    const item = configurationItem(board, command);
    return item === undefined ? ERROR.unknownCommand : printAll(board, [item]);
  }
  if (board.criticalAlarm !== undefined && !/^[$#GI]$/.test(command)) {
    // FluidNC agrees to unlock, and does not.
    if (board.personality.name === 'fluidnc') return command === 'X' ? undefined : ERROR.notIdle;
    return ERROR.needsReset;
  }
  if (command.startsWith('J')) {
    if (!cycle.is('Idle', 'Jog')) return ERROR.notIdle;
    return command.startsWith('J=') ? yield* jog(board, command.slice(2)) : ERROR.unknownCommand;
  }
  if ('$GCX'.includes(command[0])) return runInAnyState(board, command);
  if (!cycle.is('Idle', 'Alarm')) return ERROR.notIdle;
  return yield* runAtRest(board, command);
}

export function* runStartupLines(board: Board): Task {
  for (const line of board.startupLines) {
    if (line !== '') board.print(`>${line}:${answerText(yield* runGcode(board, line))}`);
  }
}

function runInAnyState(board: Board, command: string): Answer {
  const { cycle } = board;
  switch (command) {
    case '$':
      return cycle.state === 'Run' ? ERROR.notIdle : printAll(board, settingsList(board));
    case 'G':
      return printAll(board, [parserState(board)]);
    case 'C':
      return toggleCheckMode(board);
    case 'X':
      if (cycle.state !== 'Alarm') return undefined;
      cycle.state = 'Idle';
      board.homed = true;
      return printAll(board, ['[MSG:Caution: Unlocked]']);
    default:
      return ERROR.unknownCommand;
  }
}

function toggleCheckMode(board: Board): Answer {
  if (board.cycle.state === 'Check') {
    board.requestReset();
    return printAll(board, ['[MSG:Disabled]']);
  }
  if (board.cycle.state !== 'Idle') return ERROR.notIdle;
  board.cycle.state = 'Check';
  return printAll(board, ['[MSG:Enabled]']);
}

function* runAtRest(board: Board, command: string): Task<Answer> {
  if (command === '#') return printAll(board, parameters(board));
  if (command === 'I') return printAll(board, buildInfo(board));
  if (command === 'N') {
    const lines = board.startupLines.map((line, index) => `$N${index}=${line}`);
    return printAll(board, lines);
  }
  if (command.startsWith('H') && !board.settings.isOn(SETTING.homing)) return ERROR.homingOff;
  if (command === 'H') {
    yield* home(board);
    yield* runStartupLines(board);
    return undefined;
  }
  if (command === 'SLP') {
    board.cycle.kill();
    board.cycle.state = 'Sleep';
    return undefined;
  }
  const refusal = yield* store(board, command);
  if (refusal === undefined) yield* board.writeEeprom();
  return refusal;
}

/** The commands that change what the EEPROM holds. */
function* store(board: Board, command: string): Task<Answer> {
  if (/^RST=[$#*]$/.test(command)) return restoreDefaults(board, command[4]);
  if (command.startsWith('I=')) {
    board.buildNote = command.slice(2);
    return undefined;
  }
  if (/^N[01]=/.test(command)) {
    if (board.cycle.state !== 'Idle') return ERROR.notIdle;
    // The firmware checks the line by running it.
    const refusal = yield* runGcode(board, command.slice(3));
    if (refusal === undefined) board.startupLines[Number(command[1])] = command.slice(3);
    return refusal;
  }
  return '#HINRS'.includes(command[0]) ? ERROR.unknownCommand : changeSetting(board, command);
}

function changeSetting(board: Board, command: string): Answer {
  const name = NUMBER.exec(command)?.[0];
  if (name === undefined) return ERROR.badNumber;
  if (command[name.length] !== '=') return ERROR.unknownCommand;
  const value = command.slice(name.length + 1);
  const digits = NUMBER.exec(value)?.[0];
  if (digits === undefined) return ERROR.badNumber;
  if (digits !== value) return ERROR.unknownCommand;
  const number = Math.trunc(Number(name));
  if (number === SETTING.reportInches) board.publishWorkOffset();
  return board.settings.set(number, Number(value));
}

/** `$` stands for the settings, `#` for the offsets and `*` for everything. */
function restoreDefaults(board: Board, what: string): Answer {
  const { workOffsets, homes } = powerOnState();
  if (what !== '#') board.settings.restore();
  if (what !== '$') board.interpreter.update({ workOffsets, homes });
  if (what === '*') board.startupLines = ['', ''];
  board.requestReset();
  return printAll(board, ['[MSG:Restoring defaults]']);
}

function printAll(board: Board, lines: readonly string[]): Answer {
  for (const line of lines) board.print(line);
  return undefined;
}
