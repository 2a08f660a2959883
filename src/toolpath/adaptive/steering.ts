import type { Region } from '../../geometry/region.ts';
import { radians, type Vec3 } from '../../geometry/vector.ts';
import { Fence } from '../keep-out/fence.ts';
import type { LevelStock } from './level-stock.ts';
import type { OverheadStock } from './overhead-stock.ts';

/** Of the cutter's radius. The shorter step is taken where the longer cannot turn tightly enough. */
export const STEPS = [1 / 8, 1 / 24];
/** From one step to the next. In a tighter turn to the right, the cutter's side would run backwards into the material. */
const TURN = { right: radians(8), left: radians(24), atWall: radians(120), tried: radians(6), halvings: 9 };
/** Of a step: where else it feels for a pin that its end would have passed. */
const ON_THE_WAY = [1 / 3, 2 / 3];
/** Of the engagement. If those places steered as well, the path would weave. */
const SLACK_ON_THE_WAY = 1.06;
/** Material is looked for this far ahead of and behind the cutter's side: a tight turn leaves a cusp there. */
const BESIDE = radians(20);
/** Of the cutter's radius. A pass ends after this much air, and what is thinner is not worth one. */
const LONGEST_AIR = 0.5;
const LEAST_BITE = 0.02;
/** Of the square of its radius. A pass that takes less has found the end of what can be reached. */
const LEAST_AREA = 0.015;
const CHIP_SAMPLES = 12;
const HEAD_ON_PARTS = 6;

/** A place of the tool's axis, and its direction of travel in radians from +X. */
export interface Pose {
  at: Vec3;
  heading: number;
}

interface Step {
  pose: Pose;
  length: number;
}

export interface Pass {
  points: Vec3[];
  /** Whether it took enough for another pass beside it to be worth trying. */
  bites: boolean;
}

/**
 * Steers a cutter along the material's edge, which it keeps on its right, and so climbs. Each step turns as far
 * into the material as it can while all contact stays within the engagement angle of the cutter's right side, and
 * the axis stays out of the keep-out area. So a pass spirals in the open, follows a wall where it meets one, and
 * turns away before a corner.
 */
export class Steering {
  private readonly stock: LevelStock;
  private readonly fence: Fence;
  private readonly overhead?: OverheadStock;
  private readonly radius: number;
  private readonly engagement: number;
  private readonly gap: number;

  /** `engagement` is in radians. The rest of the cutter's front keeps `gap` mm from material. */
  constructor(
    stock: LevelStock,
    keepOut: Region,
    radius: number,
    engagement: number,
    gap: number,
    overhead?: OverheadStock,
  ) {
    this.overhead = overhead;
    this.stock = stock;
    this.fence = new Fence(keepOut, STEPS[0] * radius);
    this.radius = radius;
    this.engagement = engagement;
    this.gap = gap;
  }

  /** Whether there is material on the right of a place in air, and room to move into it. */
  isWorthStarting({ at, heading }: Pose): boolean {
    const right = heading - Math.PI / 2;
    const bite = LEAST_BITE * this.radius;
    return (
      !this.fence.stops(at, stepped(at, right, bite)) &&
      this.stock.meetsArc(at, this.radius + bite, right - BESIDE, right + BESIDE)
    );
  }

  /** Cuts on from a place in air for as long as it finds material. */
  pass(start: Pose): Pass {
    const { stock, radius } = this;
    const poses = [start];
    let [cut, air, area] = [0, 0, 0];
    while (air < LONGEST_AIR * radius) {
      const step = this.step(poses[poses.length - 1]);
      if (!step) break;
      const { at, heading } = step.pose;
      poses.push(step.pose);
      air += step.length;
      if (!stock.meetsArc(at, radius, heading - Math.PI / 2, heading + Math.PI / 2)) continue;
      area += this.chipArea(step.pose);
      for (; cut + 1 < poses.length; cut++) stock.cut(poses[cut].at, poses[cut + 1].at);
      air = 0;
    }
    return { points: poses.slice(0, cut + 1).map(({ at }) => at), bites: area > LEAST_AREA * radius ** 2 };
  }

  /** The end of the longest step straight ahead, of up to `most` mm, on which only the middle of the front cuts. */
  headOn({ at, heading }: Pose, most: number): Vec3 | undefined {
    const { stock, radius, fence, overhead } = this;
    const [side, middle] = [Math.PI / 2, this.engagement / 2];
    let reached: Vec3 | undefined;
    for (let part = 1; part <= HEAD_ON_PARTS; part++) {
      const to = stepped(at, heading, (most * part) / HEAD_ON_PARTS);
      const isBarred =
        fence.stops(reached ?? at, to) ||
        overhead?.stops(to, heading) ||
        stock.meetsArc(to, radius, heading - side, heading - middle) ||
        stock.meetsArc(to, radius, heading + middle, heading + side);
      if (isBarred) break;
      reached = to;
    }
    return reached;
  }

  private step(from: Pose): Step | undefined {
    const [long, short] = STEPS.map((share) => share * this.radius);
    const stepOf = (length: number, mostLeft: number): Step | undefined => {
      const heading = rightmost(from.heading, mostLeft, (way) => this.allows(from, way, length));
      return heading === undefined
        ? undefined
        : { pose: { at: stepped(from.at, heading, length), heading }, length };
    };
    const step = stepOf(long, TURN.left) ?? stepOf(short, TURN.left);
    // A pass that meets a wall head on turns along it, and takes the scallop between itself and the last.
    const isAtWall = !step && this.fence.stops(from.at, stepped(from.at, from.heading, short));
    return isAtWall ? stepOf(short, TURN.atWall) : step;
  }

  private allows(from: Pose, heading: number, length: number): boolean {
    const { stock, radius, gap, engagement } = this;
    const isIdleFrom = (angle: number, share: number): boolean => {
      const at = stepped(from.at, heading, share * length);
      return !stock.meetsArc(at, radius + gap, heading - Math.PI / 2 + angle, heading + Math.PI / 2);
    };
    // A path that bends to the right goes on turning into the material at the end of the step.
    const bend = Math.max(from.heading - heading, 0);
    // The tip of a cusp can pass between the places that are felt, but not without crossing this point's track.
    const edge = stepped(from.at, heading - Math.PI / 2 + SLACK_ON_THE_WAY * engagement, radius);
    return (
      isIdleFrom(engagement - Math.min(bend, engagement / 2), 1) &&
      !this.fence.stops(from.at, stepped(from.at, heading, length)) &&
      !this.overhead?.stops(stepped(from.at, heading, length), heading) &&
      !stock.meetsLine(edge, heading, length) &&
      ON_THE_WAY.every((share) => isIdleFrom(SLACK_ON_THE_WAY * engagement, share))
    );
  }

  /** mm², roughly, that the cutter has come into with its last step. */
  private chipArea({ at, heading }: Pose): number {
    const spacing = this.engagement / CHIP_SAMPLES;
    let depths = 0;
    for (let sample = 0.5; sample < CHIP_SAMPLES; sample++) {
      const [x, y] = stepped(at, heading - Math.PI / 2 + sample * spacing, this.radius);
      depths += Math.max(this.stock.depthAt(x, y), 0);
    }
    return depths * spacing * this.radius;
  }
}

/** Of the headings that are within one step's turn. */
function rightmost(
  heading: number,
  mostLeft: number,
  allows: (heading: number) => boolean,
): number | undefined {
  let good = heading - TURN.right;
  if (allows(good)) return good;
  do {
    good += TURN.tried;
    if (good > heading + mostLeft + TURN.tried / 2) return undefined;
  } while (!allows(good));
  let bad = good - TURN.tried;
  for (let halving = 0; halving < TURN.halvings; halving++) {
    const middle = (good + bad) / 2;
    if (allows(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

export function stepped(from: Vec3, heading: number, length: number): Vec3 {
  return [from[0] + length * Math.cos(heading), from[1] + length * Math.sin(heading), from[2]];
}
