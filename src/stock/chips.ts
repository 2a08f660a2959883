import type { Cutter } from '../cutter/cutter.ts';
import type { Kernel } from './kernel.ts';

/** How the side of a cutter lies in the material. */
export interface Engagement {
  /** Degrees of its circumference: 180 in a slot. */
  angle: number;
  /** Radial, mm. */
  width: number;
  /** Axial, mm. */
  depth: number;
}

/** Where the cut is measured across, as shares of its depth, from the top down. */
const LEVELS = [0.99, 0.7, 0.35, 0.05];
/** In mean gaps between the sampled points: the widest that occurs. A cut that comes so near an edge reaches it. */
const WIDEST_GAP = 8;

/** The columns of material that a cutter took over a short stretch, which assembly/chips.ts gathers. */
export class Chips {
  private readonly kernel: Kernel;

  constructor(kernel: Kernel) {
    this.kernel = kernel;
  }

  /** Of those that were more than rubbed. */
  get count(): number {
    return this.kernel.chipCount();
  }

  /** mm. */
  get tallest(): number {
    return this.kernel.tallestChip();
  }

  clear(): void {
    this.kernel.clearChips();
  }

  /**
   * At the level where the cut is widest; of levels that are about as wide, the highest. `gap` is the mean
   * distance, across the path, between the points that were sampled.
   */
  engagement(cutter: Cutter, gap: number): Engagement | undefined {
    const lowest = this.kernel.lowestChip();
    if (lowest === Infinity) return undefined;
    const depth = this.kernel.highestChip() - lowest;
    let widest: Engagement | undefined;
    for (const share of LEVELS) {
      const level = lowest + share * depth;
      const { angle, width } = this.across(level, cutter.radiusAt(level), gap);
      if (width > (widest ? widest.width + (WIDEST_GAP / 2) * gap : 0)) widest = { angle, width, depth };
    }
    return widest;
  }

  /** The two sides of the path are measured apart, as a cutter may touch two walls and nothing between them. */
  private across(level: number, radius: number, gap: number): Omit<Engagement, 'depth'> {
    const { kernel } = this;
    kernel.measureChips(level);
    let angle = 0;
    let width = 0;
    const spansPath = kernel.innerChip(0) + kernel.innerChip(1) < WIDEST_GAP * gap;
    for (let side = 0; side < 2; side++) {
      const inner = kernel.innerChip(side);
      const outer = kernel.outerChip(side);
      if (inner === Infinity) continue;
      const far = outer > radius - WIDEST_GAP * gap ? radius : outer + gap / 2;
      const near = spansPath ? 0 : Math.max(Math.min(inner, radius) - gap / 2, 0);
      angle += Math.asin(far / radius) - Math.asin(near / radius);
      width += far - near;
    }
    return { angle: (180 * angle) / Math.PI, width };
  }
}
