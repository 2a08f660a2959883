import { HOLDER_CLEARANCE } from '../../../cutter/tool-drop.ts';
import { FULL_TURN } from '../../../gcode/arc.ts';
import { levelDistance, segmentsOf } from '../../../geometry/polyline.ts';
import { add, distance, type Vec3 } from '../../../geometry/vector.ts';
import type { RestOperation } from '../../../setup/operation.ts';
import { pathTolerance } from '../../../setup/setup.ts';
import type { OperationContext } from '../../operation-context.ts';
import type { Run } from '../run.ts';
import { type Manner, RunCutter } from '../run-cutter.ts';
import { hasRoomForRamp, SKIN } from '../run-ramp.ts';
import { TipSurface } from '../tip-surface.ts';
import { keepsWithin, withinLimits } from '../trim.ts';
import type { RestMaterial, RestSpot } from './rest-material.ts';

/** Of what is worth cutting: how much may stay on a spot. The later are tried if no place is that good. */
const AIMS = [0.4, 0.9];
/** Of the furthest that the tool can move aside and still cut a spot: the circles on which places are tried. */
const CIRCLES = [0.02, 0.1, 0.3, 0.6, 0.85, 0.98];
const BEARINGS = 16;
/** Between a lip above and a slope below, the only way may be a few degrees wide. */
const FINE_BEARINGS = 96;
/** In cutter radii. A stroke is the first of these that has room. */
const STROKES = [1, 0.25, 0.11];
/** mm by which a cutter must take in a point, as the program's numbers are rounded. */
const ROUNDING = 0.002;
/** Of the flutes' length: the step in which they clear a way for the shank. */
const RELIEF_STEP = 0.8;
const ONE_BY_ONE: Manner = { isTwoWay: true, stepsOver: false };

/** Where the tip may go for a spot. */
interface Placing {
  surface: TipSurface;
  context: OperationContext;
  /** mm that the tip may go below where it just touches. */
  step: number;
}

interface Visit {
  spot: RestSpot;
  tip: Vec3;
  placing: Placing;
}

/**
 * Takes what passes have missed, such as the bottom of a pit or a slot of the tool's own width, with a short stroke
 * for each spot. What still stands then is cut from the very place by which the dry run holds it to be within reach.
 */
export class TouchUp {
  private readonly material: RestMaterial;
  private readonly operation: RestOperation;
  private readonly context: OperationContext;
  private readonly step: number;
  /** The dry run lets a tool go this far into the design, as it must in a faceted slot of its own width. */
  private readonly allowance: number;
  /** Spots under more than a skin. Going straight down to one after another would be drilling. */
  private readonly buried: Set<RestSpot>;

  constructor(material: RestMaterial, operation: RestOperation, context: OperationContext) {
    this.material = material;
    this.operation = operation;
    this.context = context;
    this.step = Math.min(operation.stepdown, context.path.cutter.radius) / 2;
    this.allowance = pathTolerance(context.work.setup);
    const { path } = context;
    const isBuried = ({ tip }: RestSpot): boolean =>
      path.cutsDeeperThan({ from: tip, to: tip }, 0, SKIN * path.cutter.radius);
    this.buried = new Set(material.spots.filter(isBuried));
  }

  withUsualGaps(surface: TipSurface, cutter: RunCutter): void {
    const { material, operation, context, step } = this;
    const tightest = new TipSurface(operation, context.terrain, this.allowance);
    const placings = [surface.slim, tightest].map((each) => ({ surface: each, context, step }));
    const visits = material.spots.flatMap((spot) => {
      const targets = AIMS.map((aim) => pointOver(spot, operation.leave + aim * material.limit));
      for (const placing of placings) {
        const tip = placeFor(spot, targets, placing);
        if (tip) return [{ spot, tip, placing }];
      }
      return [];
    });
    this.visit(visits, (run) => cutter.cut(run, ONE_BY_ONE));
  }

  /** The shank may touch a wall that the flutes have just cut, and the holder keeps half its gap from the stock. */
  withLeastGaps(): void {
    const { material, operation, context, step } = this;
    if (operation.leave !== 0 || material.spots.length === 0) return;
    const surface = new TipSurface(operation, context.terrain, this.allowance + ROUNDING, 0);
    const cutter = new RunCutter(operation, context, surface, HOLDER_CLEARANCE / 2);
    const visits = material.spots.flatMap((spot): Visit[] => {
      const touching = material.reach.tipFor(spot.at, spot.normal);
      if (!touching) return [];
      const [x, y, z] = touching;
      const tip: Vec3 = [x, y, surface.heightAt(x, y, Math.max(z - ROUNDING, surface.floor))];
      return context.limits.contains(tip) ? [{ spot, tip, placing: { surface, context, step } }] : [];
    });
    this.visit(visits, (run) => {
      for (const copy of this.relieving(run, cutter)) cutter.cut(copy, ONE_BY_ONE);
    });
  }

  /** The nearest first, but from the top down. A spot that an earlier stroke has taken is passed over. */
  private visit(visits: Visit[], cut: (run: Run) => void): void {
    const { material, step } = this;
    const { path } = this.context;
    for (let waiting = visits; waiting.length > 0; ) {
      const from = path.position ?? waiting[0].tip;
      const nearest = least(waiting, ({ tip }) => distance(tip, from));
      const near = waiting.filter(({ tip }) => levelDistance(tip, nearest.tip) < 2 * path.cutter.radius);
      const highest = least(near, ({ tip }) => -tip[2]);
      const next = highest.tip[2] > nearest.tip[2] + step ? highest : nearest;
      waiting = waiting.filter((visit) => visit !== next);
      if (!material.measure(next.spot)) continue;
      const stroke = strokeFrom(next.tip, next.spot.normal, next.placing);
      if (!hasRoomForRamp(stroke, path.cutter) && this.buried.has(next.spot)) continue;
      cut(stroke);
      path.updateStock();
      const isFar = (tip: Vec3): boolean => levelDistance(tip, next.tip) > 4 * path.cutter.radius;
      waiting = waiting.filter(({ tip, spot }) => isFar(tip) || material.mayBeThick(spot));
    }
    material.update();
  }

  /** A run, after the raised copies of it that take the stock out of its shank's way. */
  private relieving(run: Run, cutter: RunCutter): Run[] {
    const { limits } = this.context;
    const rise = RELIEF_STEP * (this.operation.tool.fluteLength ?? 0);
    const copies = [run];
    while (rise > 0 && !segmentsOf(copies[0]).every((stroke) => cutter.isClear(stroke))) {
      copies.unshift(copies[0].map((tip) => add(tip, [0, 0, rise])));
    }
    return copies.filter((copy) => keepsWithin(copy, limits));
  }
}

/** On the spot's ray, where the material would be so many mm thick. That is where the dry run measures it. */
function pointOver({ at, normal, rays: { axis } }: RestSpot, thickness: number): Vec3 {
  const [x, y, z] = at.with(axis, at[axis] + thickness / normal[axis]);
  return [x, y, z];
}

/** A safe place for the tip at which the cutter takes in one of the targets, the first if it can. */
function placeFor(spot: RestSpot, targets: Vec3[], { surface, context, step }: Placing): Vec3 | undefined {
  const { cutter } = surface;
  const [x, y, z] = spot.tip;
  for (const target of targets) {
    const rolling = Math.sqrt(2 * cutter.radius * distance(target, spot.at));
    const furthest = Math.max(rolling, spot.normal[2] > Math.SQRT1_2 ? cutter.flatRadius : 0);
    const offsets = CIRCLES.flatMap((share) => around(share * furthest, spot.normal));
    for (const [asideX, asideY] of [[0, 0], ...offsets]) {
      const height = surface.heightAt(x + asideX, y + asideY, Math.max(z - step, surface.floor));
      const tip: Vec3 = [x + asideX, y + asideY, height];
      const out = levelDistance(tip, target);
      const takesIn = out < cutter.radius - ROUNDING && target[2] > height + cutter.heightAt(out) + ROUNDING;
      if (takesIn && context.limits.contains(tip)) return tip;
    }
  }
  return undefined;
}

/** Level, along the face if there is room. It gives the tool something to ramp down along. */
function strokeFrom(tip: Vec3, normal: Vec3, { surface, context }: Placing): Run {
  const along: Vec3 = [-normal[1], normal[0], 0];
  const ends = STROKES.flatMap((radii) => {
    const offsets = around(radii * surface.cutter.radius, along);
    return [offsets[0], offsets[BEARINGS / 2], ...offsets].map((offset) => add(tip, offset));
  });
  const hasRoom = (place: Vec3): boolean => surface.slim.isFree(...place) && surface.isFreeAlong(tip, place);
  const shortest = STROKES[STROKES.length - 1] * surface.cutter.radius;
  const end =
    ends.find(hasRoom) ??
    around(shortest, along, FINE_BEARINGS)
      .map((offset) => add(tip, offset))
      .find(hasRoom);
  return (end && withinLimits([tip, end], context.limits)[0]) ?? [tip, tip];
}

/** Level offsets all round, the first in a given direction. */
function around(radius: number, [x, y]: Vec3, count = BEARINGS): Vec3[] {
  return Array.from({ length: count }, (_, index) => {
    const bearing = Math.atan2(y, x) + (FULL_TURN * index) / count;
    return [radius * Math.cos(bearing), radius * Math.sin(bearing), 0];
  });
}

function least<Entry>(entries: Entry[], measure: (entry: Entry) => number): Entry {
  return entries.reduce((best, entry) => (measure(entry) < measure(best) ? entry : best));
}
