import type { Stroke } from '../../gcode/arc.ts';
import { levelDistance, segmentsOf, subdivided } from '../../geometry/polyline.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import type { OperationContext } from '../operation-context.ts';
import { traceSurface } from '../surface-trace.ts';
import type { TipSurface } from './tip-surface.ts';
import { keepsWithin } from './trim.ts';

/** Of the cutter's radius. What stands no further in from its side is a wall's allowance, not depth of cut. */
export const WALL_ALLOWANCE = 0.5;
/** In cutter radii. The next run is reached along the surface if it is this near, or further through air. */
const LINK_LENGTH = { cutting: 2, inAir: 10 };
/** In cutter radii: how far apart the places are at which a way is first glanced at. */
const GLANCE = 0.5;

/**
 * A way along the surface from where the tool is to a point near by. Unless it `isStepover`, it cuts no more than a
 * skin. `isClear` tells whether the shank and the holder miss the stock.
 */
export function surfaceLink(
  to: Vec3,
  isStepover: boolean,
  surface: TipSurface,
  { path, limits, tolerance }: OperationContext,
  isClear: (stroke: Stroke) => boolean,
): Vec3[] | undefined {
  const { position: from, cutter } = path;
  const radii = from ? levelDistance(from, to) / cutter.radius : Infinity;
  if (!from || radii > LINK_LENGTH.inAir) return undefined;
  const [lowest, highest] = [Math.min(from[2], to[2]), Math.max(from[2], to[2])];
  if (!isStepover && highest - lowest > cutter.radius) return undefined;
  const ceiling = Math.min(path.travelHeight, highest + cutter.radius);
  const straightAt = (x: number, y: number): number =>
    from[2] + ((to[2] - from[2]) * levelDistance(from, [x, y, 0])) / (levelDistance(from, to) || 1);
  const heightAt = (x: number, y: number): number =>
    surface.slim.heightAt(x, y, isStepover ? lowest : straightAt(x, y));

  // Most ways that are not straight fail, and a few places tell that sooner than tracing does.
  const isHopeless = ([x, y]: Vec3): boolean => {
    const tip: Vec3 = [x, y, heightAt(x, y)];
    if (tip[2] > ceiling + tolerance) return true;
    return (
      radii > LINK_LENGTH.cutting &&
      path.cutsDeeperThan({ from: tip, to: tip }, 0, Math.min(2 * tolerance, cutter.radius / 2))
    );
  };
  const isStraight = surface.isFreeAlong(from, to);
  if (
    !isStraight &&
    subdivided([from, to], GLANCE * cutter.radius)
      .slice(1, -1)
      .some(isHopeless)
  )
    return undefined;
  const link = isStraight
    ? [from, to]
    : [from, ...traceSurface(heightAt, cutter, [from[0], from[1]], [to[0], to[1]], tolerance / 2)[0], to];

  const mayCut = radii <= LINK_LENGTH.cutting && keepsWithin(link, limits);
  const isLight = (stroke: Stroke): boolean =>
    isStepover || !path.cutsDeeperThan(stroke, 0, WALL_ALLOWANCE * cutter.radius);
  const isSafe = (stroke: Stroke): boolean =>
    stroke.to[2] < ceiling && isClear(stroke) && (mayCut ? isLight(stroke) : path.isInAir(stroke));
  return segmentsOf(link).every(isSafe) ? link : undefined;
}
