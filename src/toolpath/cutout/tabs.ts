import { levelDistance, polylineLength } from '../../geometry/polyline.ts';
import type { Region } from '../../geometry/region.ts';
import type { Vec2, Vec3 } from '../../geometry/vector.ts';

/** mm of waste that must stand beyond the slot for a tab to hold on to. */
const ANCHOR = 0.4;
/** mm of chord that a tab gives up to be one mm nearer its even place. Corners shorten the chord. */
const EVENNESS = 0.02;

export interface TabPlan {
  count: number;
  /** mm of the loop that the tool stays above for each: the tab's width and the tool's. */
  span: number;
  /** Of the tool. */
  radius: number;
}

/** Puts tabs where they hold the part to the waste, and sees that no piece of the waste is left without one. */
export class TabPlacer {
  private readonly plan: TabPlan;
  private readonly pieces: Region[];
  private readonly tied = new Set<Region>();

  /** `waste` is the stock that stands once all the slots are cut. Pieces smaller than the tool are chips. */
  constructor(plan: TabPlan, waste: Region) {
    this.plan = plan;
    this.pieces = waste.pieces().filter((piece) => piece.area() > (Math.PI * plan.radius ** 2) / 2);
  }

  /** The middles of the tabs, as indices into a closed loop of close points that has the waste on its left. */
  place(loop: Vec3[]): number[] {
    const { count, span, radius } = this.plan;
    const slot = new SlotLine(loop, span);
    const anchors = loop.slice(1).map((_, index) => {
      const beyond = slot.leftOf(index, radius + ANCHOR);
      return this.pieces.find((piece) => piece.contains(beyond));
    });
    const anchored = [...anchors.keys()].filter((index) => anchors[index]);
    // Tabs that took more than half of their room would run into one another.
    const room = Math.max(Math.floor((anchored.length * slot.pitch) / (2 * span)), 1);
    const tabs = slot.spread(anchored, Math.min(count, room));
    for (const piece of this.pieces) {
      const isOnPiece = (index: number): boolean => anchors[index] === piece;
      if (!this.tied.has(piece) && !tabs.some(isOnPiece))
        tabs.push(...slot.spread(anchored.filter(isOnPiece), 1));
      if (tabs.some(isOnPiece)) this.tied.add(piece);
    }
    return tabs;
  }
}

/** A slot's closed loop, by the indices of its points. */
class SlotLine {
  /** mm between them. */
  readonly pitch: number;
  private readonly points: Vec3[];
  private readonly span: number;

  constructor(loop: Vec3[], span: number) {
    this.points = loop.slice(0, -1);
    this.pitch = polylineLength(loop) / this.points.length;
    this.span = span;
  }

  leftOf(index: number, distance: number): Vec2 {
    const [from, to] = [this.at(index), this.at(index + 1)];
    const scale = distance / levelDistance(from, to);
    return [from[0] - scale * (to[1] - from[1]), from[1] + scale * (to[0] - from[0])];
  }

  /** In each of so many equal shares of some places, the straightest near its middle. */
  spread(places: number[], shares: number): number[] {
    if (places.length === 0) return [];
    const slack = places.length / shares / 4 + 1;
    return Array.from({ length: shares }, (_, share) => {
      const middle = ((share + 0.5) * places.length) / shares;
      const merit = (rank: number): number =>
        this.span * this.straightness(places[rank]) - EVENNESS * this.pitch * Math.abs(rank - middle);
      const near = [...places.keys()].filter((rank) => Math.abs(rank - middle) <= slack);
      return places[near.reduce((best, rank) => (merit(rank) > merit(best) ? rank : best))];
    });
  }

  /** The chord of a tab at a point, over its length. */
  private straightness(index: number): number {
    const half = Math.round(this.span / this.pitch / 2);
    const tab = Array.from({ length: 2 * half + 1 }, (_, step) => this.at(index - half + step));
    return levelDistance(tab[0], tab[2 * half]) / polylineLength(tab);
  }

  private at(index: number): Vec3 {
    const { length } = this.points;
    return this.points[((index % length) + length) % length];
  }
}
