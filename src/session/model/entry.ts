import { type ControlState, isArc, ORIGIN, workZero } from '../../gcode/control-state.ts';
import { type Placement, ProgramReader } from '../../gcode/program-reader.ts';
import { findRestartPoint, type RestartPoint } from '../../gcode/restart-point.ts';
import { textSource } from '../../gcode/source.ts';
import { wireLines } from '../../gcode/wire-program.ts';
import type { Box } from '../../geometry/box.ts';
import {
  AXES,
  add,
  clamp,
  distance,
  type SomeAxes,
  scale,
  subtract,
  type Vec3,
} from '../../geometry/vector.ts';
import type { Finding } from '../../inspection/finding.ts';
import { TravelReach } from '../../inspection/limits/travel.ts';
import type { Machining } from '../../inspection/machining.ts';
import type { PlaybackInput } from '../../inspection/playback.ts';
import type { Postprocessor, Reentry } from '../../toolpath/postprocessor.ts';
import { ready } from '../ready.ts';
import { entryCollisions } from './entry-collisions.ts';

/** mm above the work from which the tool comes down at feed. */
const APPROACH_GAP = 1;
/** mm. The rounding of a program's numbers, on all axes together. */
const ROUNDING = 0.004;
/** Any shift will do that moves every axis. */
const ELSEWHERE: Vec3 = [1, 1, 1];
const LOCAL_SHIFT = /G0*52(?![\d.])/;
const RESTORED_MODES = [
  'plane',
  'units',
  'feedUnits',
  'incremental',
  'inverseTime',
  'workOffset',
  'spindle',
  'flood',
  'mist',
  'feedPerTurn',
  'exactStop',
  'returnsToStart',
  'outsideCorners',
  'dogLegRapids',
] as const;

export interface EntryRequest {
  placement: Placement;
  /** Where to go on, in the wire program. */
  wireLine: number;
  /** What the controller says, with the session's tool length in force. Absent on a drip feed. */
  now?: { control: ControlState; travelZ: number; envelope?: Box };
}

/** What is sent before the rest of the program, unless there are findings. */
export interface Entry {
  lines: string[];
  findings: Finding[];
}

export interface EntryScene {
  input: PlaybackInput;
  postprocessor: Postprocessor;
  /** The stock as far as it has been cut. */
  machining?: Machining;
  /** Above this height, in work coordinates, there is no material. */
  workTop: number;
}

/** Writes the way back into a program, and dry-runs that text as the control will read it. */
export function planEntry(scene: EntryScene, request: EntryRequest): Entry {
  const { sources, dialect } = scene.input;
  const point = findRestartPoint(sources[0], dialect, request.placement, { wireLine: request.wireLine });
  if (!point) return { lines: [], findings: [] };
  const refusal = (message: string): Finding => ({
    kind: 'restart',
    severity: 'error',
    line: point.line,
    message,
  });
  if (!scene.postprocessor.reenter) {
    return { lines: [], findings: [refusal("this machine's post cannot write a way back into a program")] };
  }

  const reentry = reentryTo(point, scene, request);
  const source = textSource(scene.postprocessor.reenter(reentry).join('\n'));
  const reach = new TravelReach();
  const reader = new ProgramReader(source, dialect, startingPlacement(request, point.state), {
    move: (move) => reach.add(move, point.line),
  });
  const moves = [...reader.moves()];
  const findings = scene.machining ? entryCollisions(moves, scene.machining, point) : [];
  if (request.now?.envelope) findings.push(...reach.beyond(request.now.envelope));
  const refused = reader.notes.filter(({ kind }) => kind === 'program-error').map(({ message }) => message);
  const missed = unrestored(reader.state, reentry).map((what) => `it cannot put back the program's ${what}`);
  findings.push(
    ...[...refused, ...missed].map((cause) => refusal(`the way back to this line fails: ${cause}`)),
  );
  return { lines: Array.from(wireLines(source, dialect), ({ text }) => text), findings };
}

function reentryTo(point: RestartPoint, scene: EntryScene, { placement, now }: EntryRequest): Reentry {
  const { state, blending } = point;
  const { machine } = scene.input;
  const zero = unshiftedZero(state);
  const fromWork = (z: number): number => z - placement.machineZero[2] + state.toolLength - zero[2];
  const [x, y, z] = subtract(offTheEdge(state.position, now?.envelope), zero);
  const approachZ = Math.max(z, fromWork(scene.workTop)) + APPROACH_GAP;
  if (!now) {
    const placed = placedAxes(point, scene.input, placement);
    const target: SomeAxes = [
      placed[0] ? x : undefined,
      placed[1] ? y : undefined,
      placed[2] ? z : undefined,
    ];
    // The way back must also clear a G52 that the program had come to later, which a reset may leave in force.
    const localShift = state.localShift ?? (shiftsLocally(scene.input) ? ORIGIN : undefined);
    return { machine, state: { ...state, localShift }, blending, target, approachZ, shifted: false };
  }
  // Never down before it has crossed: the operator may have raised it over a clamp.
  const lowest = Math.max(z, offTheEdge(now.control.position, now.envelope)[2] - zero[2]);
  const travelZ = Math.max(now.travelZ - zero[2], lowest);
  const shifted = now.control.shift.some((length) => length !== 0);
  return {
    machine,
    state,
    blending,
    target: [x, y, z],
    travelZ,
    approachZ: Math.min(approachZ, travelZ),
    shifted,
  };
}

function shiftsLocally({ sources, dialect }: PlaybackInput): boolean {
  for (const { text } of wireLines(sources[0], dialect)) if (LOCAL_SHIFT.test(text)) return true;
  return false;
}

/** A point at the very end of the travel could round to one beyond it, which is an alarm. */
function offTheEdge(point: Vec3, envelope: Box | undefined): Vec3 {
  if (!envelope) return point;
  const [x, y, z] = AXES.map((axis) => {
    const inside = clamp(point[axis], envelope.min[axis] + ROUNDING / 2, envelope.max[axis] - ROUNDING / 2);
    return Math.abs(inside - point[axis]) <= ROUNDING ? inside : point[axis];
  });
  return [x, y, z];
}

/** The machine coordinates at which the program would read zero without its shifts. */
function unshiftedZero(state: ControlState): Vec3 {
  return add(workZero(state, state.workOffset), [0, 0, state.toolLength]);
}

/** An axis that the program has left at home, or not moved yet, is elsewhere once the placement is. */
function placedAxes(
  point: RestartPoint,
  { sources, dialect }: PlaybackInput,
  placement: Placement,
): boolean[] {
  const moved = {
    machineZero: add(placement.machineZero, ELSEWHERE),
    start: add(placement.start, ELSEWHERE),
    control: placement.control && withZerosMoved(placement.control, scale(ELSEWHERE, -1)),
  };
  const { state } = ready(findRestartPoint(sources[0], dialect, moved, { wireLine: point.wireLine }));
  const [here, there] = [point.state, state].map((at) => subtract(at.position, unshiftedZero(at)));
  return AXES.map((axis) => Math.abs(here[axis] - there[axis]) < ROUNDING);
}

function withZerosMoved(control: NonNullable<Placement['control']>, by: Vec3): Placement['control'] {
  const { workOffsets, extendedOffsets = {} } = control;
  const extended = Object.entries(extendedOffsets).map(([number, zero]) => [number, add(zero, by)]);
  return {
    ...control,
    ...(workOffsets && { workOffsets: workOffsets.map((zero) => add(zero, by)) }),
    extendedOffsets: Object.fromEntries(extended),
  };
}

function startingPlacement({ placement, now }: EntryRequest, reached: ControlState): Placement {
  if (!now) {
    // What the program has stored in the control is still there.
    const { workOffsets, extendedOffsets, written, placeAssumed, toolNames } = reached;
    const stored = { workOffsets, extendedOffsets, written, placeAssumed, toolNames };
    return { ...placement, control: { ...placement.control, ...stored } };
  }
  const { position, ...control } = now.control;
  const workOffsets = placement.control?.workOffsets ?? control.workOffsets;
  const start = add(position, placement.machineZero);
  return { machineZero: placement.machineZero, start, control: { ...control, workOffsets, toolLength: 0 } };
}

/** The names of what the control would not have as the program left it. */
function unrestored(reached: ControlState, { state, target }: Reentry): string[] {
  const tip = subtract(reached.position, unshiftedZero(reached));
  const localShift = (at: ControlState): Vec3 => add(at.localShift ?? ORIGIN, at.frame?.origin ?? ORIGIN);
  const holds = {
    position: AXES.every((axis) => Math.abs((target[axis] ?? tip[axis]) - tip[axis]) < ROUNDING),
    shift: distance(reached.shift, state.shift) < ROUNDING,
    'local shift': distance(localShift(reached), localShift(state)) < ROUNDING,
    'radius register': reached.radiusRegister === state.radiusRegister,
    'tool length': Math.abs(reached.toolLength - state.toolLength) < ROUNDING,
    tool: state.tool === 0 || reached.tool === state.tool,
    'next tool': state.nextTool === 0 || reached.nextTool === state.nextTool,
    'length register': reached.lengthRegister === state.lengthRegister,
    motion: reached.motion === state.motion || isArc(state.motion) || state.motion === 'none',
    feed: state.feed === 0 || state.inverseTime || Math.abs(reached.feed - state.feed) < 0.2,
    speed: Math.abs(reached.speed - state.speed) < 0.01 || state.speed === 0,
  };
  const numbers = Object.entries(holds).flatMap(([name, held]) => (held ? [] : [name]));
  return [
    ...RESTORED_MODES.filter((mode) => (reached[mode] || false) !== (state[mode] || false)),
    ...numbers,
  ];
}
