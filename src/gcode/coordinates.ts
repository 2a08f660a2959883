import { MM_PER_UNIT } from '../geometry/units.ts';
import { AXES, type Axis, add, subtract, type Vec3 } from '../geometry/vector.ts';
import { axisLetter, type Block, type Letters, XYZ } from './block.ts';
import { type ControlState, programZero, totalOffset } from './control-state.ts';
import { pointInto, pointOutOf, stepOutOf } from './frame.ts';

// Between the machine's coordinates and the program's, both in mm.

export function inProgram(state: ControlState, machine: Vec3): Vec3 {
  const point = subtract(machine, programZero(state));
  return state.frame ? pointInto(state.frame, point) : point;
}

export function inMachine(state: ControlState, point: Vec3): Vec3 {
  return add(programZero(state), state.frame ? pointOutOf(state.frame, point) : point);
}

/** Where the machine is once the tool has gone so far along the program's axes. */
export function afterStep({ position, frame }: ControlState, step: Vec3): Vec3 {
  return add(position, frame ? stepOutOf(frame, step) : step);
}

/** A word's value in mm. */
export function lengthOf(block: Block, state: ControlState, letter: Letters): number {
  return block.value(letter) * MM_PER_UNIT[state.units];
}

/** Whether a word counts from where the tool is. */
function isIncremental(block: Block, state: ControlState, letter: Letters): boolean {
  return state.incremental ? !(block.absolute & letter) : (block.incremental & letter) !== 0;
}

/** The point that the block's axis words name, in machine coordinates. */
export function targetOf(block: Block, state: ControlState, byMachine = false): Vec3 {
  block.claim(XYZ);
  if (state.frame && !byMachine) return framedTarget(block, state);
  return [
    coordinate(block, state, 0, byMachine),
    coordinate(block, state, 1, byMachine),
    coordinate(block, state, 2, byMachine),
  ];
}

function coordinate(block: Block, state: ControlState, axis: Axis, byMachine: boolean): number {
  const letter = axisLetter(axis);
  if (!block.has(letter)) return state.position[axis];
  const length = lengthOf(block, state, letter);
  if (byMachine) return length;
  return length + (isIncremental(block, state, letter) ? state.position[axis] : totalOffset(state, axis));
}

/** Worked out as a step, so that an axis which is not to move stays exactly where it is. */
function framedTarget(block: Block, state: ControlState): Vec3 {
  return afterStep(state, stepTo(block, state, axisLetter, inProgram(state, state.position)));
}

/** From `from`, in the program's coordinates, to the point that the block's words with these letters name. */
export function stepTo(
  block: Block,
  state: ControlState,
  letterOf: (axis: Axis) => Letters,
  from: Vec3,
): Vec3 {
  const [x, y, z] = AXES.map((axis) => {
    const letter = letterOf(axis);
    if (!block.has(letter)) return 0;
    return lengthOf(block, state, letter) - (isIncremental(block, state, letter) ? 0 : from[axis]);
  });
  return [x, y, z];
}

/** `base`, with a new value on each axis for which the block has a word. It claims those words. */
export function withAxisWords(
  block: Block,
  state: ControlState,
  base: Vec3,
  replacement: (axis: Axis, length: number) => number,
): Vec3 {
  const result: [number, number, number] = [...base];
  for (const axis of AXES) {
    const letter = axisLetter(axis);
    if (block.has(letter)) result[axis] = replacement(axis, lengthOf(block, state, letter));
  }
  block.claim(XYZ);
  return result;
}
