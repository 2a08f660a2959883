import type { MoveAction, ProbeAction } from '../../src/gcode/action.ts';
import { pointAlong } from '../../src/gcode/arc.ts';
import { grblChordCount } from '../../src/gcode/look-ahead.ts';
import { lerp, type Vec3 } from '../../src/geometry/vector.ts';
import type { PlannedMove, Trip } from '../mill/planner.ts';
import type { Task } from '../mill/task.ts';
import { ALARM, AT_ONCE, type Board } from './board.ts';
import { probeResult } from './reports.ts';
import { SETTING } from './settings.ts';

type MoveOptions = Pick<PlannedMove, 'feed' | 'fixedFeed' | 'trips'>;

/** Queues a straight move to `target`, in machine coordinates, once the planner has room. */
export function* queueLine(board: Board, target: Vec3, { feed, fixedFeed, trips }: MoveOptions): Task {
  const { axes, cycle, drives, settings } = board;
  if (axes.breaksSoftLimits(target)) {
    // The firmware brakes first, so that the position is kept.
    cycle.cancelMotion();
    yield AT_ONCE;
    board.raiseAlarm(ALARM.softLimit);
    yield AT_ONCE;
  }
  if (cycle.state === 'Check') return;
  const { plannerBlocks } = board.personality;
  if (drives.queued >= plannerBlocks) yield () => drives.queued < plannerBlocks;
  const allTrips = settings.isOn(SETTING.hardLimits) ? [...(trips ?? []), limitSwitches(board)] : trips;
  drives.add(
    { to: axes.toMill(target), feed, fixedFeed, tool: board.tool, trips: allTrips },
    settings.axisLimits,
  );
}

/** An arc becomes chords, each of which takes a place in the planner. */
export function* queueMove(board: Board, move: MoveAction): Task {
  const feed = move.rapid ? undefined : move.feed;
  const chords = grblChordCount(move, board.settings.get(SETTING.arcTolerance));
  for (let chord = 1; chord <= chords; chord++) {
    yield* queueLine(board, pointAlong(move, chord / chords), { feed });
  }
}

function limitSwitches(board: Board): Trip {
  return {
    find: (from, to) => board.mill.switchMetOn(from, to),
    met: () => board.raiseAlarm(ALARM.hardLimit),
  };
}

/** G38. The contact is recorded on the step that makes it, and the machine brakes beyond. */
export function* probe(board: Board, { to, feed, away, alarmOnMiss }: ProbeAction): Task {
  const { axes, cycle, mill } = board;
  if (cycle.state === 'Check') return;
  yield* board.drain();
  board.lastProbe.touched = false;
  // Braking can end between two steps, where no real machine stands.
  const isMetAt = (point: Vec3): boolean =>
    mill.probeTouches(axes.toMill(axes.fromMill(point)), board.tool) !== away;
  const onStock = away ? undefined : mill.stylusMeets(mill.position, axes.toMill(to), board.tool);
  if (onStock === 0 || isMetAt(mill.position)) {
    board.syncPosition();
    board.raiseAlarm(ALARM.probeAlreadyMet);
    yield AT_ONCE;
    return;
  }

  const contact: Trip = {
    find(start, end) {
      const steps = axes.stepsBetween(start, end);
      for (let step = 1; step <= steps * (onStock ?? 1); step++) {
        if (isMetAt(lerp(start, end, step / steps))) return step / steps;
      }
      return onStock;
    },
    met() {
      board.lastProbe = { position: axes.position, touched: true };
      cycle.cancelMotion();
    },
  };
  yield* queueLine(board, to, { feed, fixedFeed: true, trips: [contact] });
  yield* board.drain();
  board.syncPosition();
  if (!board.lastProbe.touched) {
    if (alarmOnMiss) board.raiseAlarm(ALARM.probeMissed);
    else board.lastProbe.position = axes.position;
    yield AT_ONCE;
  }
  board.print(probeResult(board));
}

/** Z and then X and Y go to their upper switches, and back off. */
export function* home(board: Board): Task {
  const { drives, mill, settings } = board;
  const pulledOff = -settings.get(SETTING.homingPullOff);
  const [x, y] = mill.position;
  const path: Vec3[] = [
    [x, y, 0],
    [x, y, pulledOff],
    [0, 0, pulledOff],
    [pulledOff, pulledOff, pulledOff],
  ];
  const feed = settings.get(SETTING.homingSeekFeed);
  board.cycle.state = 'Home';
  board.homing = true;
  try {
    for (const to of path) drives.add({ to, feed, fixedFeed: true, tool: board.tool }, settings.axisLimits);
    drives.start();
    yield* board.drain();
  } finally {
    board.homing = false;
  }
  board.axes.zero = [0, 0, 0];
  board.homed = true;
  board.syncPosition();
  // A request for status that has been waiting is answered while the state is still Home.
  yield AT_ONCE;
  board.cycle.state = 'Idle';
}
