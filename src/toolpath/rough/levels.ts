import type { OperationContext } from '../operation-context.ts';

/** mm². The flats at one height get a level of their own if they are this large, or large for the cutter. */
const LEAST_FLAT = 4;

/** The heights of the design's flats that are worth a level, with `leave` on them. Highest first. */
export function flatLevels({ clearance, path }: OperationContext, leave: number): number[] {
  return clearance.site.part.flats
    .filter(({ area }) => area >= Math.min(LEAST_FLAT, path.cutter.radius ** 2))
    .map(({ z }) => z + leave);
}

/**
 * The heights at which to cut, from below `top` down to `bottom`. Each of `required` that lies between them is
 * one, and the steps between those are equal and no more than `stepdown`.
 */
export function cuttingLevels(top: number, bottom: number, required: number[], stepdown: number): number[] {
  const stops = [...required.filter((z) => z > bottom), bottom].sort((one, other) => other - one);
  const levels: number[] = [];
  let above = top;
  for (const stop of stops) {
    const steps = Math.ceil((above - stop) / stepdown - 1e-4);
    for (let step = steps - 1; step >= 0; step--) levels.push(stop + ((above - stop) * step) / steps);
    if (steps > 0) above = stop;
  }
  return levels;
}
