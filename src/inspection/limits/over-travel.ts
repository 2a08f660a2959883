import type { MoveAction } from '../../gcode/action.ts';
import { arcExtremes } from '../../gcode/arc.ts';
import type { Dialect } from '../../gcode/dialect.ts';
import { type Placement, ProgramReader } from '../../gcode/program-reader.ts';
import type { ProgramSource } from '../../gcode/source.ts';
import type { WireLine } from '../../gcode/wire-line.ts';
import { AXES, type Axis, add, type Vec3 } from '../../geometry/vector.ts';
import { type Finding, type ProgramPlace, roundedPoint } from '../finding.ts';
import { overTravel, SLACK } from './travel.ts';

/** mm. Further than any program moves. */
const FAR = 1e7;
/** What a machine coordinate hangs on, by the multiple of FAR that is nearest to it. */
const ANCHOR = { machine: 0, work: 1, start: 2 };

/** Rules out over-travel during the one reading that a dry run makes anyway. It rarely fails to. */
export class TravelScreen {
  mayOverTravel = false;
  private readonly travel: Vec3;
  private readonly lows = [Infinity, Infinity, Infinity];
  private readonly highs = [-Infinity, -Infinity, -Infinity];

  constructor(travel: Vec3) {
    this.travel = travel;
  }

  add(move: MoveAction): void {
    if (this.mayOverTravel) return;
    this.include(move.from, move);
    this.include(move.to, move);
    if (move.turn) for (const point of arcExtremes(move)) this.include(point, move);
  }

  private include(point: Vec3, { from, workOffset }: MoveAction): void {
    const { lows, highs, travel } = this;
    for (let axis = 0; axis < 3; axis++) {
      const value = point[axis];
      if (value < lows[axis]) lows[axis] = value;
      if (value > highs[axis]) highs[axis] = value;
      const isOutside = workOffset === 0 && value !== from[axis] && (value > 0 || value < -travel[axis]);
      if (isOutside || highs[axis] - lows[axis] > travel[axis]) this.mayOverTravel = true;
    }
  }
}

export interface TravelQuestion {
  source: ProgramSource;
  dialect: Dialect;
  placement: Placement;
  travel: Vec3;
  /** In work coordinates. Of the two ends of a span that is too long, the one further from here is blamed. */
  middle: Vec3;
  placeOf(wireLine: WireLine): ProgramPlace;
}

interface Stop {
  /** In machine coordinates. */
  point: Vec3;
  wireLine: WireLine;
  /** A work offset placed it. */
  isPlaced: boolean;
  tool: number;
}

interface Span {
  axis: Axis;
  anchor: number;
  /** Its machine coordinates are known. */
  isFixed: boolean;
  low: Stop;
  high: Stop;
}

/**
 * The over-travel that is certain wherever the work lies and the tool starts. The program is read with machine zero,
 * work zero and the start absurdly far apart, so that each coordinate shows which of them it hangs on. Those on machine
 * zero must be within the travel. Of the others only the span is known, and in Z only for one tool at a time.
 */
export function certainOverTravel(question: TravelQuestion): Finding[] {
  const spans = spansOf(question);
  return spans.flatMap(({ axis, anchor, isFixed, low, high }) => {
    const travel = question.travel[axis];
    const name = 'XYZ'[axis];
    const told = (stop: Stop, amount: number, where: string): Finding[] =>
      overTravel(
        { ...question.placeOf(stop.wireLine), at: inWork(stop.point, question.placement) },
        amount,
        where,
      );
    if (isFixed) {
      return [
        ...told(low, -travel - low.point[axis], `past the end of -${name}`),
        ...told(high, high.point[axis], `past the end of +${name}`),
      ];
    }
    const middle = anchor * FAR + (anchor === ANCHOR.work ? question.middle[axis] : 0);
    const outlier = high.point[axis] - middle >= middle - low.point[axis] ? high : low;
    return told(
      outlier,
      high.point[axis] - low.point[axis] - travel,
      `further in ${name} than the machine can travel`,
    );
  });
}

function spansOf({ source, dialect, placement }: TravelQuestion): Span[] {
  const spans = new Map<string, Span>();
  const include = (stop: Stop, axis: Axis): void => {
    const value = stop.point[axis];
    const anchor = Math.round(value / FAR);
    const isFixed = anchor === ANCHOR.machine && !stop.isPlaced;
    const key = `${axis} ${anchor} ${isFixed} ${axis === 2 && !isFixed ? stop.tool : ''}`;
    const span = spans.get(key) ?? { axis, anchor, isFixed, low: stop, high: stop };
    if (value < span.low.point[axis] - SLACK) span.low = stop;
    if (value > span.high.point[axis] + SLACK) span.high = stop;
    spans.set(key, span);
  };

  // Only where an axis turns or its line ends: the corner of a dog-leg between two anchors is nowhere.
  const latest: ({ stop: Stop; heading: number } | undefined)[] = [];
  const move = (action: MoveAction, wireLine: WireLine): void => {
    const stopAt = (point: Vec3): Stop => ({
      point,
      wireLine,
      isPlaced: action.workOffset > 0,
      tool: reader.state.tool,
    });
    let { from } = action;
    for (const point of [...arcExtremes(action), action.to]) {
      for (const axis of AXES) {
        if (Math.abs(point[axis] - from[axis]) < SLACK / 100) continue;
        const heading = Math.sign(point[axis] - from[axis]);
        const last = latest[axis];
        if (!last) include(stopAt(from), axis);
        else if (last.heading !== heading || last.stop.wireLine !== wireLine) include(last.stop, axis);
        latest[axis] = { stop: stopAt(point), heading };
      }
      from = point;
    }
  };
  const reader: ProgramReader = new ProgramReader(source, dialect, farApart(placement), { move });
  reader.readUntil();
  for (const axis of AXES) if (latest[axis]) include(latest[axis].stop, axis);
  return [...spans.values()];
}

function farApart({ machineZero, control }: Placement): Placement {
  const moved = (zero: Vec3): Vec3 => add(add(zero, machineZero), all(ANCHOR.work * FAR));
  const tables = { ...control };
  if (tables.workOffsets) tables.workOffsets = tables.workOffsets.map(moved);
  if (tables.extendedOffsets) {
    const offsets = Object.entries(tables.extendedOffsets);
    tables.extendedOffsets = Object.fromEntries(offsets.map(([number, zero]) => [number, moved(zero)]));
  }
  return {
    machineZero: all(-ANCHOR.work * FAR),
    start: all((ANCHOR.start - ANCHOR.work) * FAR),
    control: tables,
  };
}

/** Where the dry run shows a point of that reading. */
function inWork(point: Vec3, { machineZero, start }: Placement): Vec3 {
  const [x, y, z] = AXES.map((axis) => {
    const anchor = Math.round(point[axis] / FAR);
    const zero = { [ANCHOR.machine]: machineZero[axis], [ANCHOR.start]: start[axis] }[anchor] ?? 0;
    return point[axis] - anchor * FAR + zero;
  });
  return roundedPoint([x, y, z]);
}

function all(length: number): Vec3 {
  return [length, length, length];
}
