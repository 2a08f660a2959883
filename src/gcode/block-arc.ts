import {
  AXES,
  add,
  circumcentre,
  cross,
  length,
  normalize,
  radians,
  subtract,
  type Vec3,
} from '../geometry/vector.ts';
import {
  chordCount,
  FULL_TURN,
  planeAxes,
  pointAlong,
  radiusAbout,
  type Stroke,
  turnBetween,
} from './arc.ts';
import { type Block, centreLetter, IJK, OPENING, R, VIA, viaLetter, XYZ } from './block.ts';
import type { ControlState } from './control-state.ts';
import { inMachine, inProgram, lengthOf, stepTo } from './coordinates.ts';
import type { Dialect } from './dialect.ts';
import { type Frame, NO_FRAME, nested, pointInto, pointOutOf, senseAbout } from './frame.ts';

/** mm. Allows for the rounding of doubles, far below anything that a program can state. */
const SLACK = 1e-9;
/** mm. A refused arc that is further out than this says nothing of the path that was meant. */
const HOPELESS_MISMATCH = 0.5;
/** mm, for an arc that lies in none of the machine's planes. */
const CHORD_TOLERANCE = 0.001;
const MAX_CHORDS = 100_000;
/** A unit normal that is this close to 1 on an axis lies along it. */
const SQUARE_ON = 1e-14;

/**
 * The arc of a G2, G3 or CIP between the ends of `straight`, in machine coordinates. One that is tilted or
 * stretched comes as chords. Where the words make no arc, a lenient reader goes straight there, so that the lines
 * that follow start where they expect to.
 */
export function arcStrokes(block: Block, state: ControlState, straight: Stroke, dialect: Dialect): Stroke[] {
  const ends = { from: inProgram(state, straight.from), to: inProgram(state, straight.to) };
  const frame = { axes: (state.frame ?? NO_FRAME).axes, origin: inMachine(state, [0, 0, 0]) };
  if (block.has(VIA)) return arcThroughPoint(block, state, ends, frame, straight);
  const byOpening = block.has(OPENING) && !block.has(XYZ);
  const arc = byOpening ? arcFromOpening(block, state, ends.from) : arcToEnd(block, state, ends, dialect);
  if (!arc?.turn) return [straight];
  arc.turn.angle += Math.sign(arc.turn.angle) * block.extraTurns * FULL_TURN;
  const to = byOpening ? pointOutOf(frame, arc.to) : straight.to;
  return placed(block, arc, frame, state.frame ? senseAbout(frame, state.plane) : 1, {
    from: straight.from,
    to,
  });
}

function placed(block: Block, arc: Stroke, frame: Frame, sense: number, { from, to }: Stroke): Stroke[] {
  if (arc.turn && sense !== 0) {
    const { centre, axis, angle } = arc.turn;
    return [{ from, to, turn: { centre: pointOutOf(frame, centre), axis, angle: sense * angle } }];
  }
  const count = chordCount(arc, CHORD_TOLERANCE / Math.max(...frame.axes.map(length)));
  if (count > MAX_CHORDS) block.refuse('too-large', `this arc would take more than ${MAX_CHORDS} chords`);
  const pointAt = (index: number): Vec3 => {
    if (index === 0 || index === count) return index === 0 ? from : to;
    return pointOutOf(frame, pointAlong(arc, index / count));
  };
  return Array.from({ length: count }, (_, index) => ({ from: pointAt(index), to: pointAt(index + 1) }));
}

function arcToEnd(block: Block, state: ControlState, ends: Stroke, dialect: Dialect): Stroke | undefined {
  const { from, to } = ends;
  const centre = block.has(R | OPENING)
    ? centreFromRadius(block, state, ends, dialect)
    : centreFromOffsets(block, state, ends, dialect);
  return (
    centre && { from, to, turn: turnBetween(from, to, centre, state.plane, state.motion === 'clockwise') }
  );
}

function centreFromRadius(
  block: Block,
  state: ControlState,
  ends: Stroke,
  dialect: Dialect,
): Vec3 | undefined {
  const { from, to } = ends;
  const chord = radiusAbout(to, from, state.plane);
  const radius = block.has(R) ? lengthOf(block, state, R) : radiusFromOpening(block, chord);
  block.claim(R);
  if (chord < SLACK) {
    block.object('bad-target', 'an arc given by its radius cannot end where it starts: give its centre');
    return undefined;
  }
  const shortfall = chord / 2 - Math.abs(radius);
  if (shortfall > dialect.radiusShortfall + SLACK) {
    block.object('bad-radius', `the arc's radius is ${mm(shortfall)} too small to reach its end`);
    if (shortfall > HOPELESS_MISMATCH) return undefined;
  }
  // The centre of a short counter-clockwise arc lies to the left of its chord. A negative R is the long arc.
  const side = (state.motion === 'clockwise' ? -1 : 1) * Math.sign(radius);
  const lean = (side * Math.sqrt(Math.max(radius ** 2 - chord ** 2 / 4, 0))) / chord;
  const [u, v] = planeAxes(state.plane);
  const centre: [number, number, number] = [...from];
  centre[u] = (from[u] + to[u]) / 2 - lean * (to[v] - from[v]);
  centre[v] = (from[v] + to[v]) / 2 + lean * (to[u] - from[u]);
  return centre;
}

function radiusFromOpening(block: Block, chord: number): number {
  const angle = openingOf(block);
  return ((angle > Math.PI ? -1 : 1) * chord) / (2 * Math.sin(angle / 2));
}

function openingOf(block: Block): number {
  const degrees = block.take(OPENING);
  if (degrees <= 0 || degrees >= 360) block.refuse('bad-radius', 'AR must lie between 0 and 360 degrees');
  return radians(degrees);
}

function centreFromOffsets(
  block: Block,
  state: ControlState,
  ends: Stroke,
  dialect: Dialect,
): Vec3 | undefined {
  const centre = statedCentre(block, state, ends.from);
  if (!centre) return undefined;
  const radius = radiusAbout(ends.from, centre, state.plane);
  const mismatch = Math.abs(radiusAbout(ends.to, centre, state.plane) - radius);
  if (mismatch > dialect.radiusMismatch(radius) + SLACK) {
    block.object('bad-target', `the arc's end lies ${mm(mismatch)} off the circle through its start`);
  }
  return mismatch > HOPELESS_MISMATCH || radius < SLACK ? undefined : centre;
}

function statedCentre(block: Block, state: ControlState, from: Vec3): Vec3 | undefined {
  const [u, v] = planeAxes(state.plane);
  block.claim(IJK);
  if (!block.has(centreLetter(u) | centreLetter(v))) {
    block.object('no-centre', 'the arc has neither a radius nor a centre in its plane');
    return undefined;
  }
  const centre: [number, number, number] = [...from];
  for (const axis of [u, v]) {
    const letter = centreLetter(axis);
    const absolute = block.has(letter) && (state.absoluteCentres || block.absolute & letter);
    centre[axis] = lengthOf(block, state, letter) + (absolute ? 0 : from[axis]);
  }
  return centre;
}

/** A centre and an angle, with no end point. */
function arcFromOpening(block: Block, state: ControlState, from: Vec3): Stroke | undefined {
  const angle = (state.motion === 'clockwise' ? -1 : 1) * openingOf(block);
  const centre = statedCentre(block, state, from);
  if (!centre) return undefined;
  const circle = { centre, axis: state.plane, angle: Math.sign(angle) * FULL_TURN };
  const to = pointAlong({ from, to: from, turn: circle }, angle / circle.angle);
  return { from, to, turn: { ...circle, angle } };
}

/** CIP, in whatever plane its three points lie. */
function arcThroughPoint(
  block: Block,
  state: ControlState,
  ends: Stroke,
  frame: Frame,
  straight: Stroke,
): Stroke[] {
  const { from, to } = ends;
  const [via, chord] = [stepTo(block, state, viaLetter, from), subtract(to, from)];
  block.claim(VIA);
  const normal = cross(via, chord);
  if (length(normal) <= SLACK * (1 + length(chord))) {
    block.object('bad-target', "the arc's three points lie on one line");
    return [straight];
  }
  const centre = add(from, circumcentre([0, 0, 0], via, chord));
  const unitNormal = normalize(normal);
  const axis = AXES.find((candidate) => Math.abs(unitNormal[candidate]) > 1 - SQUARE_ON);
  if (axis !== undefined) {
    const turn = turnBetween(from, to, centre, axis, unitNormal[axis] < 0);
    return placed(block, { from, to, turn }, frame, senseAbout(frame, axis), straight);
  }
  const outward = normalize(subtract(from, centre));
  const tilted: Frame = { origin: centre, axes: [outward, cross(unitNormal, outward), unitNormal] };
  const [start, end] = [pointInto(tilted, from), pointInto(tilted, to)];
  const turn = turnBetween(start, end, [0, 0, 0], 2, false);
  return placed(block, { from: start, to: end, turn }, nested(frame, tilted), 0, straight);
}

function mm(size: number): string {
  return `${Number(size.toPrecision(3))} mm`;
}
