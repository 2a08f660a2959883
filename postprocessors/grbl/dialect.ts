import { planeAxes } from '../../src/gcode/arc.ts';
import {
  axisLetter,
  type Block,
  type Code,
  D,
  G,
  IJK,
  letters,
  M,
  N,
  P,
  T,
  XYZ,
} from '../../src/gcode/block.ts';
import { requireFeed } from '../../src/gcode/block-motion.ts';
import { type ControlState, isArc } from '../../src/gcode/control-state.ts';
import type { Dialect } from '../../src/gcode/dialect.ts';
import { GRBL_ERROR_NUMBERS } from '../../src/gcode/grbl-codes.ts';
import type { Scanner } from '../../src/gcode/scanner.ts';
import { clamp } from '../../src/geometry/vector.ts';
import type { Machine } from '../../src/setup/machine.ts';
import { cleanWords } from '../bracket-comments.ts';
import { type ControlMachine, PLAIN_CONTROL, unknownMCode } from '../common-codes.ts';
import { G_CODES, LACKING, mCodes } from './codes.ts';
import { GrblWire, MAX_TOOL_NUMBER } from './wire.ts';

/** Without spaces and comments. */
const MAX_LINE_LENGTH = 79;
const MAX_LINE_NUMBER = 10_000_000;
const MAX_EXTRA_TURNS = 999;
const WORDS = letters('FIJKLNPRSTXYZ');
/** They belong to codes that the firmware lacks, and do not move the tool. */
const FOREIGN_WORDS = letters('DHOQ');
/** GRBL has no M6: the tool that a T word names is the one in the spindle. */
const SELECT_TOOL: Code = { group: 'tool change', changesTool: true };

/** Reads as GRBL 1.1h does, and checks in the same order, so that a line gets the firmware's error number. */
export function grblDialect(machine: Pick<Machine, 'coolant' | 'spindle'> & ControlMachine): Dialect {
  const { control = PLAIN_CONTROL } = machine;
  const knownMCodes = mCodes(machine.coolant.includes('mist'));
  return {
    name: 'GRBL',
    wire: (output) => new GrblWire(output, machine.spindle.spinUpSeconds, control),
    reservedCharacters: '!?~',
    // The firmware has no block skip: it drops the slash and runs the line.
    clean: (text) => (text.includes('/') ? cleanWords(text).replaceAll('/', '') : cleanWords(text)),
    parse: (scanner) => parse(scanner, knownMCodes),
    checkMotion,
    radiusMismatch: (radius) => Math.max(0.005, Math.min(0.001 * radius, 0.5)),
    radiusShortfall: 0,
    needsEnd: false,
    plainMoves: { needsPoint: false },
    errorNumber: (fault) => GRBL_ERROR_NUMBERS[fault],
  };
}

function parse(scanner: Scanner, knownMCodes: Map<number, Code>): void {
  const { block, text } = scanner;
  if (text.length > MAX_LINE_LENGTH) {
    block.object(
      'line-too-long',
      `the line has ${text.length} characters, and GRBL takes ${MAX_LINE_LENGTH}`,
    );
  }
  if (text[0] === '$') block.refuse('letter-expected', 'a $ command has no place in a program');
  let axesClaimed = false;
  while (!scanner.done) {
    const letter = scanner.letter();
    const value = scanner.number();
    if (letter === G) {
      if (usesAxisWords(value)) {
        if (axesClaimed)
          block.object('axes-claimed-twice', `on GRBL, ${scanner.word} needs a line of its own`);
        axesClaimed = true;
      }
      scanner.addCode(G_CODES.get(value) ?? refuseGCode(scanner, value), 'refused');
    } else if (letter === M) {
      if (!Number.isInteger(value)) block.refuse('not-whole', `${scanner.word} ${LACKING}`);
      scanner.addCode(knownMCodes.get(value) ?? unknownMCode(LACKING), 'refused');
    } else {
      if (!(letter & WORDS)) objectToWord(scanner, letter);
      if (letter === T && value > MAX_TOOL_NUMBER) {
        block.object('too-large', `GRBL's tool numbers end at ${MAX_TOOL_NUMBER}`);
      }
      scanner.addWord(letter, value);
    }
  }

  if (block.value(N) > MAX_LINE_NUMBER)
    block.object('bad-line-number', `line numbers end at ${MAX_LINE_NUMBER}`);
  if (block.code('one-shot')?.command === 'dwell') {
    if (!block.has(P)) block.refuse('missing-word', 'G4 needs a P word, in seconds');
    block.dwellSeconds = block.take(P);
  }
  if (block.code('compensation')?.modes?.compensation) {
    block.change({ radiusRegister: block.has(D) ? block.take(D) : undefined });
  }
  if (block.has(T)) block.codes.push(SELECT_TOOL);
}

/** The firmware allows one such code on a line, whether or not the line has axis words. */
function usesAxisWords(code: number): boolean {
  const whole = Math.trunc(code);
  if ((whole >= 0 && whole <= 3) || whole === 38 || whole === 43 || whole === 49) return true;
  return code === 10 || code === 28 || code === 30 || code === 92;
}

/** The firmware looks a code up by the low byte of its whole part, and only then at what is left over. */
function refuseGCode(scanner: Scanner, code: number): never {
  const whole = Math.trunc(code) & 0xff;
  const known = G_CODES.get(whole);
  const hasNoVariants = known && !known.objection && ![28, 30, 61, 90, 91, 92].includes(whole);
  return scanner.block.refuse(hasNoVariants ? 'not-whole' : 'unsupported', `${scanner.word} ${LACKING}`);
}

function objectToWord(scanner: Scanner, letter: number): void {
  const message = `${scanner.word} is not a word that GRBL has`;
  if (letter & FOREIGN_WORDS) scanner.block.object('unsupported', message);
  else scanner.block.refuse('unsupported', message);
}

/** The firmware checks a motion code even on a line that does not move. */
function checkMotion(block: Block, state: Readonly<ControlState>): void {
  const { motion } = state;
  if (motion === 'none' && block.has(XYZ)) {
    block.object('axes-without-motion', 'after G80, GRBL takes axis words only with G0, G1, G2 or G3');
  }
  const namesMotion = motion !== 'none' && block.code('motion') !== undefined;
  // G49 swallows the axis words.
  if (!namesMotion && block.code('tool length')?.length === 'cancel') block.claim(XYZ);
  if (!namesMotion && !(block.unused & XYZ)) {
    if (block.has(IJK)) block.object('unused-word', 'GRBL needs an end point with an I, J or K word');
    return;
  }
  if (motion === 'rapid' || motion === 'none') return;
  requireFeed(block, state);
  if (motion === 'line') return;
  if (!block.has(XYZ)) block.object('no-axes', 'GRBL needs an end point for this move');
  if (!isArc(motion)) return;
  // LinuxCNC's count of turns. The word stays unused, and so is refused.
  if (block.unused & P) block.extraTurns = clamp(Math.trunc(block.value(P)) - 1, 0, MAX_EXTRA_TURNS);
  const [u, v] = planeAxes(state.plane);
  if (!block.has(axisLetter(u) | axisLetter(v))) {
    block.object('no-axes-in-plane', "GRBL needs an axis word in the arc's plane");
  }
}
