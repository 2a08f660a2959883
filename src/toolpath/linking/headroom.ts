import { Cutter, type ResizedCutter } from '../../cutter/cutter.ts';
import { sweepStrikes } from '../../cutter/swept-contact.ts';
import type { Tool } from '../../cutter/tool.ts';
import { widerParts } from '../../cutter/tool-parts.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import type { Stock } from '../../stock/stock.ts';
import type { Body } from '../keep-out/body.ts';
import { FIXTURE_GAP } from '../keep-out/fixture-drop.ts';
import type { Site } from '../keep-out/site.ts';

/** mm that a rapid keeps from the material, below the tool and beside it. */
export const RAPID_GAP = 1;
/** mm. Heights for rapids are found this closely, erring upwards. */
const PRECISION = 0.1;

/** How high a whole tool must be to pass over the stock, the part and the fixtures. */
export class Headroom {
  /** mm. More than `RAPID_GAP` if material could stand unseen between the stock's rays. */
  readonly margin: number;
  /** Nothing is in the way of a tip that is this high. */
  readonly free: number;
  private readonly stock: Stock;
  private readonly site: Site;
  private readonly tool: Tool;
  private readonly atRapid: ResizedCutter[];

  constructor(stock: Stock, site: Site, tool: Tool) {
    this.stock = stock;
    this.site = site;
    this.tool = tool;
    this.margin = Math.max(RAPID_GAP, stock.resolution);
    this.free = site.top + this.margin;
    this.atRapid = this.shapes(this.margin);
  }

  /** The lowest height, from `least` up, for a straight and level rapid between two places seen from above. */
  over(from: Vec3, to: Vec3, least: number): number {
    if (least >= this.free || this.isClear(from, to, least)) return least;
    let [low, high] = [least, this.free];
    while (high - low > PRECISION) {
      const middle = (low + high) / 2;
      if (this.isClear(from, to, middle)) high = middle;
      else low = middle;
    }
    return high;
  }

  /** The same for a rapid that may take any way within the rectangle of its ends. It is above all the stock. */
  overRectangle(from: Vec3, to: Vec3, least: number): number {
    const reach = Math.max(...this.atRapid.map(({ cutter }) => cutter.radius));
    const isNear = ({ box }: Body): boolean =>
      [0, 1].every(
        (axis) =>
          box.min[axis] < Math.max(from[axis], to[axis]) + reach &&
          box.max[axis] > Math.min(from[axis], to[axis]) - reach,
      );
    const tops = [this.stock, ...this.site.fixtures.filter(isNear)].map(({ box }) => box.max[2]);
    return Math.max(least, Math.max(...tops) + this.margin);
  }

  /** Whether a move at feed keeps off the fixtures, and `gap` mm off the part. A negative gap is slack. */
  spares(from: Vec3, to: Vec3, gap: number): boolean {
    const { part, fixtures } = this.site;
    const offFixtures = this.shapes(FIXTURE_GAP / 2);
    const cutter = Cutter.of(this.tool);
    const offPart = [gap < 0 ? cutter.shrunk(-gap) : cutter.grown(gap), ...offFixtures.slice(1)];
    return (
      !strikes(part, offPart, from, to) && !fixtures.some((body) => strikes(body, offFixtures, from, to))
    );
  }

  private isClear([fromX, fromY]: Vec3, [toX, toY]: Vec3, z: number): boolean {
    const { stock, site, atRapid } = this;
    const from: Vec3 = [fromX, fromY, z];
    const to: Vec3 = [toX, toY, z];
    const meetsStock = ({ cutter, lift }: ResizedCutter): boolean =>
      stock.obstacle(cutter, { from: raised(from, lift), to: raised(to, lift) }) !== undefined;
    return !atRapid.some(meetsStock) && !site.fixtures.some((body) => strikes(body, atRapid, from, to));
  }

  /** The cutter, then what is wider above it, all grown by `gap`. */
  private shapes(gap: number): ResizedCutter[] {
    const above = widerParts(this.tool).map(({ shape, height }) => ({
      cutter: Cutter.cylinder(shape.radius + gap),
      lift: height - gap,
    }));
    return [Cutter.of(this.tool).grown(gap), ...above];
  }
}

function strikes({ tree, box }: Body, shapes: ResizedCutter[], from: Vec3, to: Vec3): boolean {
  const lowest = Math.min(from[2], to[2]);
  return shapes.some(
    ({ cutter, lift }) =>
      lowest + lift < box.max[2] && sweepStrikes(tree, cutter, raised(from, lift), raised(to, lift)),
  );
}

function raised([x, y, z]: Vec3, lift: number): Vec3 {
  return [x, y, z + lift];
}
