import { chordCount, FULL_TURN, type Stroke } from '../../gcode/arc.ts';
import { levelDistance, segmentsOf, startedNear } from '../../geometry/polyline.ts';
import { add, lerp, type Vec2, type Vec3 } from '../../geometry/vector.ts';
import type { Operation } from '../../setup/operation.ts';
import type { OperationContext } from '../operation-context.ts';
import { isClosed, type Run, sideways } from './run.ts';
import type { RunCutter } from './run-cutter.ts';
import type { TipSurface } from './tip-surface.ts';

/** In cutter radii. The first that has room is taken. */
const LEAD_RADII = [1, 0.5, 0.25, 0.125];
const QUARTER_TURN = FULL_TURN / 4;
/** Rise over run of a lead that is a helix. */
const STEEPEST = 0.1;

/** A quarter turn to the left, tangent to a run at one of its ends. */
interface Lead {
  centre: Vec2;
  /** The end that is away from the wall. It is higher than the run if a floor's allowance stands there. */
  clear: Vec3;
}

/** Takes the tool onto a wall and off it along arcs, so that it leaves no mark where it starts and stops. */
export class Leads {
  private readonly operation: Operation;
  private readonly context: OperationContext;
  private readonly surface: TipSurface;
  private readonly cutter: RunCutter;

  constructor(operation: Operation, context: OperationContext, surface: TipSurface, cutter: RunCutter) {
    this.operation = operation;
    this.context = context;
    this.surface = surface;
    this.cutter = cutter;
  }

  /** Cuts a run that has the wall on its right. Returns false, having made no move, if no lead-in starts in air. */
  cut(given: Run): boolean {
    const { path } = this.context;
    const { feed } = this.operation;
    for (const run of isClosed(given) ? [startedOnStraight(given), given] : [given]) {
      const heading = run.find((point) => levelDistance(point, run[0]) > this.surface.tolerance);
      const leadIn = heading && this.leadAt(run[0], run[0], heading, -1);
      if (!leadIn) continue;
      path.descendTo(leadIn.clear);
      path.arcTo(run[0], leadIn.centre, false, feed);
      this.cutter.follow(run);
      path.updateStock();
      const end = run[run.length - 1];
      const behind = run.findLast((point) => levelDistance(point, end) > this.surface.tolerance);
      const leadOut = behind && this.leadAt(end, behind, end, 1);
      if (leadOut) path.arcTo(leadOut.clear, leadOut.centre, false, feed);
      return true;
    }
    return false;
  }

  /** `sense` is 1 for the arc that leaves a point, and -1 for the one that comes to it. */
  private leadAt(point: Vec3, from: Vec3, to: Vec3, sense: number): Lead | undefined {
    const { path, limits } = this.context;
    for (const share of LEAD_RADII) {
      const radius = share * path.cutter.radius;
      const centre = sideways(point, from, to, -radius);
      const stroke: Stroke = {
        from: point,
        to: point,
        turn: { centre, axis: 2, angle: sense * QUARTER_TURN },
      };
      // It bulges beyond its chords, and towards the wall if that turns a corner just here.
      const chords = chordCount(stroke, this.surface.tolerance / 4);
      const [x, y, z] = centre;
      const start = Math.atan2(point[1] - y, point[0] - x);
      const arc = Array.from({ length: chords + 1 }, (_, chord): Vec3 => {
        const bearing = start + (sense * QUARTER_TURN * chord) / chords;
        return [x + radius * Math.cos(bearing), y + radius * Math.sin(bearing), z];
      });
      const clear = arc[chords];
      const fits =
        arc.every((tip) => limits.contains(tip) && this.surface.slim.isFree(...tip)) &&
        segmentsOf(arc).every(
          (chord) => this.surface.isFreeAlong(chord.from, chord.to) && this.cutter.isClear(chord),
        );
      const depth = fits ? path.depthAlong([{ from: clear, to: clear }]) : Infinity;
      if (depth <= STEEPEST * radius * QUARTER_TURN)
        return { centre: [x, y], clear: add(clear, [0, 0, depth]) };
    }
    return undefined;
  }
}

/** At the middle of its longest side, which is the same on each level and away from the corners. */
function startedOnStraight(loop: Run): Run {
  const { from, to } = segmentsOf(loop).reduce((longest, side) =>
    levelDistance(side.from, side.to) > 1.2 * levelDistance(longest.from, longest.to) ? side : longest,
  );
  return startedNear(loop, lerp(from, to, 0.5));
}
