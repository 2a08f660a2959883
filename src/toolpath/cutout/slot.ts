import { leadingPart, polylineLength, segmentsOf, startedNear } from '../../geometry/polyline.ts';
import type { Region } from '../../geometry/region.ts';
import { withoutCollinear } from '../../geometry/simplify.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import type { CutoutOperation } from '../../setup/operation.ts';
import type { OperationContext } from '../operation-context.ts';
import { LEAD, LEAST_RAMP, rampDown } from '../ramp.ts';
import { cutStretch, cuttingStretches, openStretches } from '../rough/cutting-stretches.ts';
import { cutDown, descentOf } from '../rough/entry.ts';
import type { TightSpots } from '../rough/tight-spots.ts';

/** One closed slot, cut level by level, over its tabs and around what is in its way. */
export class Slot {
  /** A place that a fixture, the limits or the tool's length kept it from. */
  blockedAt?: Vec3;
  private readonly operation: CutoutOperation;
  private readonly context: OperationContext;
  private readonly tightSpots: TightSpots;
  /** Closed, with close points. */
  private readonly loop: Vec3[];
  /** For each of its segments. */
  private readonly isOnTab: boolean[];

  constructor(
    operation: CutoutOperation,
    context: OperationContext,
    tightSpots: TightSpots,
    loop: Vec3[],
    tabs: number[],
  ) {
    this.operation = operation;
    this.context = context;
    this.tightSpots = tightSpots;
    this.loop = loop;
    const along = [0];
    for (const stroke of segmentsOf(loop))
      along.push(along[along.length - 1] + polylineLength([stroke.from, stroke.to]));
    const total = along[along.length - 1];
    const reach = operation.tabs.width / 2 + context.path.cutter.radius;
    const gap = (one: number, other: number): number =>
      Math.min(Math.abs(one - other), total - Math.abs(one - other));
    this.isOnTab = along
      .slice(1)
      .map((end, index) => tabs.some((tab) => gap((along[index] + end) / 2, along[tab]) < reach));
  }

  cutAt(z: number, obstacles: Region, sparesTabs: boolean): void {
    const { path } = this.context;
    const loop = this.loop.map(([x, y]): Vec3 => [x, y, z]);
    const isOpen = segmentsOf(loop).map(({ from, to }, index) => {
      const isBlocked = obstacles.contains(from) || obstacles.edgeCrosses(from, to);
      if (isBlocked && !path.isInAir({ from, to })) this.blockedAt ??= from;
      return !isBlocked && !(sparesTabs && this.isOnTab[index]);
    });
    if (isOpen.every(Boolean)) this.cutAround(withoutCollinear(loop));
    else
      for (const run of openRuns(loop, isOpen))
        for (const stretch of openStretches(path, run)) this.cutAlong(stretch);
  }

  /** The ramp begins where the last level ended. */
  private cutAround(loop: Vec3[]): void {
    const { path } = this.context;
    const fromHere = startedNear(loop, path.position ?? loop[0]);
    const stretches = cuttingStretches(path, fromHere);
    if (stretches[0] !== fromHere) {
      for (const stretch of stretches) this.cutAlong(stretch);
      return;
    }
    const length = (path.depthAlong(segmentsOf(loop)) + LEAD) / descentOf(this.operation).slope;
    const ramp = leadingPart(fromHere, length % polylineLength(loop));
    const lap = startedNear(loop, ramp[ramp.length - 1]);
    if (cutDown(path, this.operation, lap, 0)) cutStretch(path, lap);
    else this.tightSpots.add(lap[0]);
  }

  /** Into material it ramps along the stretch, to and fro if that is short, and arrives at its start. */
  private cutAlong(stretch: Vec3[]): void {
    const { path } = this.context;
    const [start] = stretch;
    if (path.isInAir({ from: start, to: start })) path.descendTo(start);
    else if (polylineLength(stretch) < LEAST_RAMP * path.cutter.radius) return;
    else {
      const { slope, feed } = descentOf(this.operation);
      const height = path.depthAlong(segmentsOf(stretch)) + LEAD;
      const trips = Math.ceil(height / slope / 2 / polylineLength(stretch));
      const leg = withoutCollinear(leadingPart(stretch, height / slope / 2 / trips));
      rampDown(path, Array.from({ length: trips }, () => [...leg, ...leg.toReversed()]).flat(), height, feed);
    }
    cutStretch(path, stretch);
  }
}

/** The unbroken runs of a closed loop's open segments. At least one segment is not open. */
function openRuns(loop: Vec3[], isOpen: boolean[]): Vec3[][] {
  const first = isOpen.indexOf(false);
  const runs: Vec3[][] = [];
  for (let step = 1; step < isOpen.length; step++) {
    const index = (first + step) % isOpen.length;
    if (!isOpen[index]) continue;
    if (!isOpen.at(index - 1)) runs.push([loop[index]]);
    runs[runs.length - 1].push(loop[index + 1]);
  }
  return runs;
}
