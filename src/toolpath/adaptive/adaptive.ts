import type { Vec3 } from '../../geometry/vector.ts';
import type { AdaptiveOperation } from '../../setup/operation.ts';
import type { OperationContext } from '../operation-context.ts';
import { LevelBounds } from '../rough/level-bounds.ts';
import { flatLevels } from '../rough/levels.ts';
import { TightSpots } from '../rough/tight-spots.ts';
import { AdaptiveLevel } from './adaptive-level.ts';

/** mm. Heights that are closer are one level. */
const SAME_LEVEL = 1e-3;
/** In path tolerances. Thinner stock beside the part is only the imprecision of outlines. */
const SKIM = 4;

/** Clears the stock in deep cuts with the side of the tool, of which no more than `engagement` is in material. */
export function adaptive(operation: AdaptiveOperation, context: OperationContext): void {
  const bounds = new LevelBounds(operation, context);
  const tightSpots = new TightSpots(
    context,
    'leaves a place that is too tight to clear within its engagement',
  );
  const levels = levelsInOrder(operation, context, bounds);
  const passes: Vec3[][] = [];
  for (const [index, z] of levels.entries()) {
    const material = bounds.materialAbove(z);
    const progress = (fraction: number): void => context.progress((index + fraction) / levels.length);
    if (!material.isEmpty) {
      new AdaptiveLevel(operation, { ...context, progress }, { z, material, bounds, passes }).clear(
        tightSpots,
      );
    }
    progress(1);
  }
}

/** Each full step down comes first, and then the flats that it passed, upwards. So every cut is as deep as it can be. */
function levelsInOrder(
  { leave }: AdaptiveOperation,
  context: OperationContext,
  bounds: LevelBounds,
): number[] {
  const { design, clearance, work, path, tolerance } = context;
  const flats = flatLevels(context, leave);
  // Where the part fills the stock's outline, nothing lies below its lowest flat but slopes.
  const lowestFlat = flats.at(-1) ?? Infinity;
  const hasMoreBelow = (z: number): boolean => {
    const blank = bounds.blankAbove(work.blank.min[2]);
    const touching = blank.offset(path.cutter.radius - SKIM * tolerance, tolerance);
    return !touching.without(clearance.keepOutAt(z - SAME_LEVEL - tolerance)).isEmpty;
  };
  const bottom = lowestFlat < bounds.top && !hasMoreBelow(lowestFlat) ? lowestFlat : design.floor + leave;
  const steps = bounds.levelsTo(bottom);
  return steps.flatMap((z, index) => {
    const above = steps[index - 1] ?? bounds.top;
    const passed = [...flats, clearance.floor].filter(
      (flat) => flat > z + SAME_LEVEL && flat < above - SAME_LEVEL,
    );
    return [z, ...new Set(passed.sort((one, other) => one - other))];
  });
}
