import { MM_PER_UNIT } from '../geometry/units.ts';
import { AXES, type Axis, type Vec3 } from '../geometry/vector.ts';
import type { MoveAction } from './action.ts';
import { type ControlState, totalOffset } from './control-state.ts';
import { POWERS_OF_TEN } from './flow/arithmetic.ts';
import { LENGTH_LIMIT } from './scanner.ts';

/** A dialect's word that it reads a straight feed of N, G1, X, Y, Z and F words as RS274/NGC does. */
export interface PlainMoveRules {
  /** A length without a decimal point is a matter for the dialect. */
  needsPoint: boolean;
}

/** Within what any control takes. */
const MAX_LENGTH = 79;
const MAX_BLOCK_NUMBER = 9_999_999;
const MAX_DIGITS = 15;

const [SPACE, MINUS, POINT, ZERO, NINE, F, G, N, X, Z] = [...' -.09FGNXZ'].map((c) => c.charCodeAt(0));
const END = -1;
const FEED = 3;
const AXIS_WORDS = 0b111;

/**
 * A short cut for the line that makes up nearly all of a long program: one more straight feed in unchanged modes.
 * It gives exactly what the full interpreter would, and leaves to that any line that is in the least unusual.
 */
export class PlainMove {
  private readonly needsPoint: boolean;
  /** Of X, Y, Z and F. */
  private readonly values = new Float64Array(4);
  private words = 0;
  /** What the modes make of a length: mm in its unit, and what an absolute one counts from. */
  private scale = 1;
  private readonly offsets = new Float64Array(3);

  constructor({ needsPoint }: PlainMoveRules) {
    this.needsPoint = needsPoint;
  }

  /** Whether plain moves can follow in these modes, which they then leave as they are. */
  enter(state: Readonly<ControlState>): boolean {
    if (!isFeedingPlainly(state)) return false;
    this.scale = MM_PER_UNIT[state.units];
    for (const axis of AXES) this.offsets[axis] = totalOffset(state, axis);
    return true;
  }

  /** Takes the state to the end of the line that has been read. */
  advance(state: ControlState): MoveAction {
    const { position: from, incremental } = state;
    const to: Vec3 = [
      this.coordinate(from, 0, incremental),
      this.coordinate(from, 1, incremental),
      this.coordinate(from, 2, incremental),
    ];
    state.position = to;
    if (this.words & (1 << FEED)) state.feed = this.values[FEED] * MM_PER_UNIT[state.feedUnits];
    return {
      kind: 'move',
      from,
      to,
      rapid: false,
      turn: undefined,
      feed: state.feed,
      workOffset: incremental ? 0 : state.workOffset,
      stops: state.exactStop === true,
      onContour: true,
      corner: undefined,
    };
  }

  private coordinate(from: Vec3, axis: Axis, incremental: boolean): number {
    if (!(this.words & (1 << axis))) return from[axis];
    return this.values[axis] * this.scale + (incremental ? from[axis] : this.offsets[axis]);
  }

  /** Whether the line is such a move. */
  read(text: string): boolean {
    if (text.length > MAX_LENGTH) return false;
    let words = 0;
    let at = 0;
    let character = codeAt(text, at);
    while (character !== END) {
      const letter = character;
      character = codeAt(text, ++at);
      if (letter === SPACE) continue;
      const isNegative = character === MINUS;
      if (isNegative) character = codeAt(text, ++at);
      const start = at;
      let digits = 0;
      let point = -1;
      for (; ; character = codeAt(text, ++at)) {
        if (character >= ZERO && character <= NINE) digits = digits * 10 + (character - ZERO);
        else if (character === POINT && point < 0) point = at;
        else break;
      }
      const count = point < 0 ? at - start : at - start - 1;
      if (count === 0 || count > MAX_DIGITS) return false;
      const size = point < 0 ? digits : digits / POWERS_OF_TEN[at - point - 1];
      const slot = this.slotOf(letter, size, isNegative, point >= 0);
      if (slot < 0 || words & (1 << slot)) return false;
      words |= 1 << slot;
      if (slot <= FEED) this.values[slot] = isNegative && size > 0 ? -size : size;
    }
    this.words = words;
    return (words & AXIS_WORDS) !== 0;
  }

  /** The word's bit in `words`, or -1 if it is not a plain one. */
  private slotOf(letter: number, size: number, isNegative: boolean, hasPoint: boolean): number {
    if (letter >= X && letter <= Z)
      return size < LENGTH_LIMIT && (hasPoint || !this.needsPoint) ? letter - X : -1;
    if (isNegative) return -1;
    if (letter === F) return size > 0 && size < LENGTH_LIMIT ? FEED : -1;
    if (letter === G) return size === 1 && !hasPoint ? FEED + 1 : -1;
    return letter === N && size <= MAX_BLOCK_NUMBER && !hasPoint ? FEED + 2 : -1;
  }
}

function codeAt(text: string, at: number): number {
  return at < text.length ? text.charCodeAt(at) : END;
}

function isFeedingPlainly(state: Readonly<ControlState>): boolean {
  if (state.motion !== 'line' || state.feed === 0 || state.inverseTime || state.feedPerTurn) return false;
  if (state.cycle || state.modalHole || state.modalCorner || state.compensation) return false;
  return !state.frame && !state.placeAssumed;
}
