import { Cutter } from '../../../cutter/cutter.ts';
import type { Tool } from '../../../cutter/tool.ts';
import { clamp, radians } from '../../../geometry/vector.ts';
import type { Spacing } from '../../../setup/operation.ts';
import { furthest } from '../raster/stepover.ts';
import { GENTLEST } from '../slope.ts';

/** Steps are worked out for so many slopes in each degree. */
const SLOPES_PER_DEGREE = 4;

/** Heights of the tip, between which it cuts a face of some slope, in degrees. */
export interface Face {
  low: number;
  high: number;
  slope: number;
}

/** How far apart levels may be, to hold a cusp on the faces between them. */
export class LevelSpacing {
  /** mm. */
  readonly longest: number;
  /** mm between the levels at which an upright wall must be cut. */
  readonly onWalls: number;
  /** Absent if the step is fixed. */
  readonly cusp?: number;
  private readonly cutter: Cutter;
  private readonly steps = new Map<number, number>();
  /** Lowest first, by their tops. */
  private waiting: Face[] = [];
  private active: Face[] = [];

  /** `deepest` is the most that the tool's side may take at once, mm. */
  constructor({ tool, spacing, deepest }: { tool: Tool; spacing: Spacing; deepest: number }) {
    const cutter = Cutter.of(tool);
    this.cutter = cutter;
    this.cusp = 'cusp' in spacing ? spacing.cusp : undefined;
    // A ball's side would finish a wall in any step, but not its foot on a sloping floor.
    const forBall = cutter.flatRadius === 0 && cutter.cornerRadius === cutter.radius;
    const longest = forBall && this.cusp ? 2 * cutter.radiusAt(this.cusp) : Infinity;
    this.longest = 'stepover' in spacing ? spacing.stepover : Math.min(longest, deepest);
    this.onWalls = 'stepover' in spacing ? spacing.stepover : deepest;
  }

  /** mm in height, on a plane. */
  stepOn(slope: number): number {
    if (this.cusp === undefined) return this.longest;
    const key = Math.round(clamp(slope, GENTLEST, 90) * SLOPES_PER_DEGREE);
    const step = this.steps.get(key) ?? this.planeStep(radians(key / SLOPES_PER_DEGREE), this.cusp);
    this.steps.set(key, step);
    return step;
  }

  /** Sets the faces that `stepBelow` serves. */
  serve(faces: Face[]): void {
    this.waiting = faces.toSorted((one, other) => one.high - other.high);
    this.active = [];
  }

  /** From a level to the next, mm. Each level must be lower than the one before. */
  stepBelow(z: number): number {
    const { waiting, longest } = this;
    while (waiting.length > 0 && waiting[waiting.length - 1].high > z - longest) {
      this.active.push(...waiting.splice(-1));
    }
    this.active = this.active.filter(({ low }) => low < z);
    // A step may always end at the top of a face.
    return this.active.reduce(
      (step, { high, slope }) => Math.min(step, Math.max(this.stepOn(slope), z - high)),
      longest,
    );
  }

  /** Resting on the plane, the cutter's profile dips below the cusps' tops over this much of its height. */
  private planeStep(angle: number, cusp: number): number {
    const { cutter, longest } = this;
    const reach = (height: number): number =>
      cutter.radiusAt(height) * Math.sin(angle) - height * Math.cos(angle);
    const contact = cutter.heightAt(cutter.contactRadius(Math.sin(angle)));
    const dips = (height: number): boolean => reach(height) >= reach(contact) - cusp;
    return Math.min(furthest(dips, contact, contact + longest) - furthest(dips, contact, 0), longest);
  }
}
