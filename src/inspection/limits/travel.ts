import { arcExtremes, type Stroke } from '../../gcode/arc.ts';
import type { Box } from '../../geometry/box.ts';
import { AXES, type Axis, type Vec3 } from '../../geometry/vector.ts';
import { type Finding, millimetres, rounded } from '../finding.ts';

/** mm. The rounding of a controller's reports. */
export const SLACK = 0.002;

interface Extreme {
  value: number;
  line: number;
}

/** How far a program's moves reach on each axis, in machine coordinates, and on which lines. */
export class TravelReach {
  private readonly lows: Extreme[] = AXES.map(() => ({ value: Infinity, line: 0 }));
  private readonly highs: Extreme[] = AXES.map(() => ({ value: -Infinity, line: 0 }));

  /** -Infinity if there are no moves. */
  get highestZ(): number {
    return this.highs[2].value;
  }

  add(move: Stroke, line: number): void {
    this.include(move.to, line);
    for (const point of arcExtremes(move)) this.include(point, line);
  }

  /** For a machine that has been homed. */
  beyond({ min, max }: Box): Finding[] {
    return AXES.flatMap((axis) => [
      ...overTravel(
        lineOf(this.lows[axis].line),
        min[axis] - this.lows[axis].value,
        `past the end of -${nameOf(axis)}`,
      ),
      ...overTravel(
        lineOf(this.highs[axis].line),
        this.highs[axis].value - max[axis],
        `past the end of +${nameOf(axis)}`,
      ),
    ]);
  }

  /** For a machine that does not know where its ends are. */
  widerThan(travel: Vec3): Finding[] {
    return AXES.flatMap((axis) => {
      const [low, high] = [this.lows[axis], this.highs[axis]];
      const where = `further in ${nameOf(axis)} than the machine can travel`;
      return overTravel(lineOf(Math.max(low.line, high.line)), high.value - low.value - travel[axis], where);
    });
  }

  private include(point: Vec3, line: number): void {
    for (const axis of AXES) {
      const value = point[axis];
      if (value < this.lows[axis].value) this.lows[axis] = { value, line };
      if (value > this.highs[axis].value) this.highs[axis] = { value, line };
    }
  }
}

/** A finding, if `amount` is more than rounding. */
export function overTravel(
  place: Pick<Finding, 'line' | 'file' | 'at'>,
  amount: number,
  where: string,
): Finding[] {
  if (!(amount > SLACK)) return [];
  const message = `the program goes ${millimetres(amount)} ${where}`;
  return [{ kind: 'over-travel', severity: 'error', ...place, amount: rounded(amount), message }];
}

function lineOf(line: number): Pick<Finding, 'line'> {
  return { line: line || undefined };
}

function nameOf(axis: Axis): string {
  return 'XYZ'[axis];
}
