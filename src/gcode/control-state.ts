import type { Units } from '../geometry/units.ts';
import type { Axis, Vec3 } from '../geometry/vector.ts';
import type { Corner } from './action.ts';
import type { CannedCycle } from './cycles/canned-cycle.ts';
import type { Hole } from './cycles/hole.ts';
import type { Frame } from './frame.ts';
import type { ControlRegisters } from './registers.ts';

/** G38.2 to G38.5: towards or away from contact, and whether a miss is an alarm. */
export type ProbeMotion = 'probe-toward' | 'try-toward' | 'probe-away' | 'try-away';
export type Motion = 'none' | 'rapid' | 'line' | 'clockwise' | 'counter-clockwise' | ProbeMotion;

/** The choices that G and M codes make, each of which holds until another is made. GRBL lacks the optional ones. */
export interface Modes {
  motion: Motion;
  /** The axis that arcs turn about: Z for G17, Y for G18, X for G19. */
  plane: Axis;
  units: Units;
  /** Differs from `units` only after the 840D's G70 and G71. */
  feedUnits: Units;
  incremental: boolean;
  /** G93: F is one over the minutes that its move takes. */
  inverseTime: boolean;
  /** 1 to 6 for G54 to G59, more for the extended ones, and 0 for none. */
  workOffset: number;
  spindle: 'off' | 'forward' | 'reverse';
  flood: boolean;
  mist: boolean;
  /** G95: F is mm for each turn of the spindle. */
  feedPerTurn?: boolean;
  /** Every move ends at rest. */
  exactStop?: boolean;
  /** Each axis makes a rapid at its own top speed. */
  dogLegRapids?: boolean;
  /** G90.1: I, J and K count from zero. */
  absoluteCentres?: boolean;
  /** G41 and G42: the side of the contour that the tool keeps to. */
  compensation?: 'left' | 'right';
  /** How it then rounds an outside corner: on an arc, by a point, or by a point that is cut off where it is sharp. */
  outsideCorners?: 'arc' | 'point' | 'blunted';
  /** G99: a canned cycle returns to its R height. */
  returnsToStart?: boolean;
  /** From M29 until its cycle has ended. */
  rigidTapping?: boolean;
}

/** What a program has put into the control's tables. */
export interface Written {
  /** Of each work offset that it has stated: where that lay before. */
  formerZeros: Readonly<Record<number, Vec3>>;
  /** From the machine coordinates that it states to ours, where the work's place is only assumed. */
  tableShift: Vec3;
  /** By D register. */
  radii: Readonly<Record<number, number>>;
  radiusWear: Readonly<Record<number, number>>;
}

/** All that a control remembers between lines, in mm. Plain data, so it can be stored and put back. */
export interface ControlState extends Modes {
  /** In machine coordinates: where the last move ends. */
  position: Vec3;
  /** mm/min, or 1/min under G93, or mm a turn under G95; 0 until one is given. */
  feed: number;
  /** The last S word, whether or not the spindle turns. */
  speed: number;
  /** In the spindle; 0 until the program names one. */
  tool: number;
  /** The last T word. */
  nextTool: number;
  /** Where each work zero lies in machine coordinates, from G54 on. */
  workOffsets: readonly Vec3[];
  /** G92. */
  shift: Vec3;
  /** G43.1. */
  toolLength: number;
  /** The H or D number whose tool length applies, or 0. That length is taken to be the tool's own. */
  lengthRegister: number;
  /** Where G28 and G30 go, in machine coordinates. */
  homes: readonly [Vec3, Vec3];
  /** The zeros past G59, by number. One that is not listed is taken to be G54's. */
  extendedOffsets?: Readonly<Record<number, Vec3>>;
  /** No machine has said where the work lies, and the program has not yet moved in a work offset. */
  placeAssumed?: boolean;
  /** G52. */
  localShift?: Vec3;
  frame?: Frame;
  /** The last D word, where that is not the length's register too. */
  radiusRegister?: number;
  /** A tool change has selected the first cutting edge, and no D word has confirmed it. */
  edgeAssumed?: boolean;
  /** Absent with no setup. */
  registers?: ControlRegisters;
  written?: Written;
  /** Of the tools that the program has called by name. */
  toolNames?: Readonly<Record<number, string>>;
  cycle?: CannedCycle;
  /** MCALL: made after every move. */
  modalHole?: Hole;
  /** RNDM. */
  modalCorner?: Corner;
}

export const WORK_OFFSET_COUNT = 6;
export const ORIGIN: Vec3 = [0, 0, 0];

export function powerOnState(): ControlState {
  return {
    motion: 'rapid',
    plane: 2,
    units: 'mm',
    feedUnits: 'mm',
    incremental: false,
    inverseTime: false,
    workOffset: 1,
    spindle: 'off',
    flood: false,
    mist: false,
    position: ORIGIN,
    feed: 0,
    speed: 0,
    tool: 0,
    nextTool: 0,
    workOffsets: Array.from({ length: WORK_OFFSET_COUNT }, () => ORIGIN),
    shift: ORIGIN,
    toolLength: 0,
    lengthRegister: 0,
    homes: [ORIGIN, ORIGIN],
  };
}

/** In machine coordinates. */
export function workZero({ workOffsets, extendedOffsets }: ControlState, number: number): Vec3 {
  if (number === 0) return ORIGIN;
  return number <= WORK_OFFSET_COUNT
    ? workOffsets[number - 1]
    : (extendedOffsets?.[number] ?? workOffsets[0]);
}

/** The machine coordinate minus the programmed one, frames aside: work offset, G52, G92 and tool length. */
export function totalOffset(state: ControlState, axis: Axis): number {
  const length = axis === 2 ? state.toolLength : 0;
  return (
    workZero(state, state.workOffset)[axis] + state.shift[axis] + (state.localShift?.[axis] ?? 0) + length
  );
}

/** `totalOffset` on each axis: where the program's zero lies in the machine. */
export function programZero(state: ControlState): Vec3 {
  return [totalOffset(state, 0), totalOffset(state, 1), totalOffset(state, 2)];
}

/** 0 when the spindle is off, negative when it turns backwards. */
export function spindleRpm({ spindle, speed }: ControlState): number {
  if (spindle === 'off' || speed === 0) return 0;
  return spindle === 'forward' ? speed : -speed;
}

export function isArc(motion: Motion): motion is 'clockwise' | 'counter-clockwise' {
  return motion === 'clockwise' || motion === 'counter-clockwise';
}
