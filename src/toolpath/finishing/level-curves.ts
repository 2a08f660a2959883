import { chainsOf, type Link } from '../../geometry/chains.ts';
import { levelDistance } from '../../geometry/polyline.ts';
import { clamp, lerp, type Vec3 } from '../../geometry/vector.ts';
import type { Extent } from './bands.ts';
import { type Run, sideways } from './run.ts';
import type { TipGrid } from './tip-grid.ts';
import { ON_FLOOR, type TipSurface } from './tip-surface.ts';

/** In pitches: how far a curve is looked for beside its chord, as in the point of a narrow wedge. */
const FURTHEST = 4;
const MOST_HALVINGS = 12;
/** In pitches. Where a side rises more, its ends do not tell where a level crosses it. */
const CLIFF = 6;

/**
 * The curves on which the tip's surface crosses a level: where the tool, at that height, just touches. They have
 * what it touches on their right, so with the spindle turning clockwise they are climb cuts.
 *
 * The grid tells which sides of its cells a curve crosses, and in what order (marching squares). Each crossing is
 * then found on the surface itself, and each chord is halved until its middle is on the curve too. Every point is on
 * the free side. Where a chord cannot be freed, the curve is broken.
 */
export class LevelCurves {
  private readonly grid: TipGrid;
  private readonly surface: TipSurface;
  /** mm. */
  private readonly precision: number;
  /** Lowest first, by their highest node. */
  private readonly waiting: number[];
  private active: number[] = [];
  /** By side, how far along it the last level crossed. On an upright wall the next does so too. */
  private lastShares = new Map<number, number>();

  /** Cells that rise less than `leastSlope` (rise over run) may be left out. No level lies outside `heights`. */
  constructor(grid: TipGrid, leastSlope: number, heights: Extent = { low: -Infinity, high: Infinity }) {
    const leastRise = (grid.pitch * Math.min(leastSlope, 1)) / 3;
    this.grid = grid;
    this.surface = grid.surface;
    this.precision = grid.surface.tolerance / 2;
    this.waiting = grid.cells
      .filter((cell) => grid.highest(cell) - grid.lowest(cell) > leastRise)
      .filter((cell) => grid.highest(cell) > heights.low && grid.lowest(cell) <= heights.high + ON_FLOOR)
      .sort((one, other) => grid.highest(one) - grid.highest(other));
  }

  /** Says that no level from now on is higher than `z`. It only saves time. */
  keepBelow(z: number): void {
    this.active = this.active.filter((cell) => this.grid.lowest(cell) <= z + ON_FLOOR);
  }

  /** With `cells`, only as far as they lie in those. */
  at(z: number, cells?: Set<number>): Run[] {
    const { grid, waiting } = this;
    const level = z + ON_FLOOR;
    while (waiting.length > 0 && grid.highest(waiting[waiting.length - 1]) > level) {
      this.active.push(...waiting.splice(-1));
    }
    const crossed = this.active.filter(
      (cell) => (cells?.has(cell) ?? true) && grid.lowest(cell) <= level && grid.highest(cell) > level,
    );
    const chains = chainsOf(
      crossed.flatMap((cell) => this.linksIn(cell, z)),
      false,
    );
    const shares = new Map<number, number>();
    const curves = chains.flatMap((sides) => {
      const crossings = sides.map((side) => this.crossing(side, z, shares));
      return this.refined(crossings);
    });
    if (!cells) this.lastShares = shares;
    return curves;
  }

  private linksIn(cell: number, z: number): Link[] {
    const { grid } = this;
    const nodes = grid.nodesOf(cell);
    const sides = grid.sidesOf(cell);
    const isHigh = nodes.map((node) => grid.heights[node] > z + ON_FLOOR);
    const isSaddle = isHigh[0] === isHigh[2] && isHigh[1] === isHigh[3];
    const [x, y] = lerp(grid.tipAt(nodes[0]), grid.tipAt(nodes[2]), 0.5);
    const turn = isSaddle && !this.surface.isFree(x, y, z) ? 3 : 1;
    const links: Link[] = [];
    for (let entry = 0; entry < 4; entry++) {
      if (isHigh[entry] || !isHigh[(entry + 1) % 4]) continue;
      let exit = (entry + turn) % 4;
      while (isHigh[exit] === isHigh[(exit + 1) % 4]) exit = (exit + turn) % 4;
      links.push([sides[entry], sides[exit]]);
    }
    return links;
  }

  private crossing(side: number, z: number, shares: Map<number, number>): Vec3 {
    const { grid } = this;
    const ends = grid.endsOf(side).map((node) => grid.tipAt(node));
    const [low, high] = ends[0][2] < ends[1][2] ? ends : ends.toReversed();
    const free: Vec3 = [low[0], low[1], z];
    const blocked: Vec3 = [high[0], high[1], z];
    const rise = high[2] - low[2];
    const guess = rise > CLIFF * grid.pitch ? this.lastShares.get(side) : clamp((z - low[2]) / rise, 0, 1);
    const share = shares.get(side) ?? this.lastFreeShare(free, blocked, guess);
    shares.set(side, share);
    return lerp(free, blocked, share);
  }

  /** How far the tip can go from a free place towards a blocked one. From a guess, it strides out and then halves. */
  private lastFreeShare(free: Vec3, blocked: Vec3, guess?: number): number {
    const [x, y, z] = free;
    const [runX, runY] = [blocked[0] - x, blocked[1] - y];
    const enough = this.precision / Math.sqrt(runX * runX + runY * runY);
    let [low, high] = [0, 1];
    let stride = guess === undefined ? 1 : 0.99 * enough;
    for (let share = guess ?? 0.5; high - low > enough; stride *= 4) {
      const isFree = this.surface.isFree(x + runX * share, y + runY * share, z);
      if (isFree) low = share;
      else high = share;
      share += (isFree ? 1 : -1) * Math.min(stride, (high - low) / 2);
    }
    return low;
  }

  private refined(crossings: Vec3[]): Run[] {
    const runs: Run[] = [[crossings[0]]];
    const goTo = (from: Vec3, to: Vec3, halvings: number): void => {
      const length = levelDistance(from, to);
      const found = length > 2 * this.precision ? this.nearMiddle(from, to) : 'on';
      const middle = found === 'on' && length > 2 * this.surface.safeChord ? lerp(from, to, 0.5) : found;
      if (middle === 'on') runs[runs.length - 1].push(to);
      else if (middle === 'blocked' || halvings === MOST_HALVINGS) runs.push([to]);
      else {
        goTo(from, middle, halvings + 1);
        goTo(middle, to, halvings + 1);
      }
    };
    for (let index = 1; index < crossings.length; index++) goTo(crossings[index - 1], crossings[index], 0);
    return runs.filter((run) => run.length > 1);
  }

  /** The point of the curve that is square to a chord's middle, unless that is `on` the curve or hopelessly `blocked`. */
  private nearMiddle(from: Vec3, to: Vec3): Vec3 | 'on' | 'blocked' {
    const { precision, surface } = this;
    const middle = lerp(from, to, 0.5);
    const beside = (distance: number): Vec3 => sideways(middle, from, to, distance);
    const isFreeAt = (distance: number): boolean => surface.isFree(...beside(distance));
    const isFree = isFreeAt(-precision / 2);
    if (isFree && !isFreeAt(1.5 * precision)) return 'on';
    const furthest = Math.min(FURTHEST * this.grid.pitch, 8 * levelDistance(from, to));
    for (let near = (isFree ? 1.5 : -0.5) * precision; Math.abs(near) < furthest; near *= 3) {
      if (isFreeAt(3 * near) === isFree) continue;
      const [free, blocked] = (isFree ? [near, 3 * near] : [3 * near, near]).map(beside);
      return lerp(free, blocked, this.lastFreeShare(free, blocked));
    }
    return isFree ? 'on' : 'blocked';
  }
}
