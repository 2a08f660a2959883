import type { Vec3 } from '../geometry/vector.ts';
import type { CutoutOperation } from '../setup/operation.ts';
import type { RayGrid } from '../stock/ray-grid.ts';
import { Surroundings } from './surroundings.ts';
import type { Work } from './work.ts';

/** mm of stock that is left to hold the part, unless that is more than this share of its thickness. */
const HOLDING_SKIN = { thickness: 0.3, share: 0.25 };

/** @internal By tape or a vacuum, so that no piece can come loose. */
export function isHeldEverywhere({ workholding }: Work['setup']): boolean {
  return workholding !== undefined && 'spoilboard' in workholding && workholding.spoilboard.holdsAll;
}

/** @internal With the tip no lower than this, the part stays joined to the stock around it. */
export function holdingFloor({ setup, blank: { min, max } }: Work): number {
  if (isHeldEverywhere(setup)) return min[2];
  return min[2] + Math.min(HOLDING_SKIN.thickness, HOLDING_SKIN.share * (max[2] - min[2]));
}

/** What a setup's operations leave on purpose, to hold the part: a skin around it, or the tabs of a cutout. */
export class HeldStock {
  private readonly skin?: { top: number; around: Surroundings };
  private readonly tabs: { top: number; area: number }[];

  /** Takes the design's rays along Z. */
  constructor(work: Work, rays: RayGrid) {
    const { operations, tolerance } = work.setup;
    const cutouts = operations.filter((each): each is CutoutOperation => each.type === 'cutout');
    const top = holdingFloor(work) + tolerance;
    const hasSkin = operations.length > 0 && cutouts.length === 0 && top > (work.design?.floor ?? top);
    if (hasSkin) this.skin = { top, around: new Surroundings(rays, top) };
    const pitch = Math.max(...rays.lattice.pitch);
    this.tabs = cutouts
      .filter(({ tabs }) => tabs.count > 0)
      .map(({ tabs: { width, height }, tool }) => ({
        top: work.blank.min[2] + height + tolerance,
        // The cutter's round leaves a fillet at each end.
        area: (width + tool.diameter + 2 * pitch) * (height + 2 * pitch),
      }));
  }

  /** Whether the material from a point of the design out to `far` is of the skin. */
  isSkin(point: Vec3, far: Vec3): boolean {
    const { skin } = this;
    return skin !== undefined && Math.max(point[2], far[2]) <= skin.top && skin.around.adjoin(point);
  }

  /** Whether a point of a wall is low enough to be under a tab. */
  mayBeTab(point: Vec3): boolean {
    return this.tabs.some(({ top }) => point[2] <= top);
  }

  /** Whether so many mm² of such points, lying together, are no more than one tab. */
  isOneTab(area: number): boolean {
    return this.tabs.some((tab) => area <= tab.area);
  }
}
