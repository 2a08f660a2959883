import { chainsOf, type Link } from '../../geometry/chains.ts';
import { levelDistance, polylineLength, segmentsOf } from '../../geometry/polyline.ts';
import { segmentDistance, simplifyPolyline } from '../../geometry/simplify.ts';
import { distance, dot, lerp, radians, subtract, type Vec3 } from '../../geometry/vector.ts';
import { isClosed, type Run, sideways, stretchesOf } from './run.ts';
import { SKIN } from './run-ramp.ts';
import type { TipGrid } from './tip-grid.ts';
import type { Resting, TipSurface } from './tip-surface.ts';

/** A sine. A bend of twice this angle is always found, and one of less than this angle never is. */
const LEAST_BEND = Math.sin(radians(10));
/** A chord that runs nearly along a seam shows little of its bend. There the normals tell: a sine, and a cosine. */
const ASKEW = { bend: 1e-4, normals: Math.cos(radians(20)) };
/** In path tolerances. A jump in the tip's height of more than this is the foot of a wall. */
const CLIFF = 10;
/** A sine. Only a cliff bends the surface so much. */
const CLIFF_BEND = 0.85;
/** Fall over run. Where a seam drops off a step so steeply it is broken, and the tool comes down on a ramp. */
const PLUNGE = 10;
const MOST_HALVINGS = 7;
/** The end of a seam is found to about this fraction of the grid's pitch. */
const END_STEPS = 16;

type Sample = Pick<Resting, 'tip' | 'normal'>;

/** The tool on the two sides of a seam, a hair apart. */
export interface Seam {
  /** On the gentler side, or at the foot of the wall. */
  low: Resting;
  high: Resting;
  isAtWall: boolean;
}

/**
 * The curves along which the tool touches in two places at once: the inside corners of the tip's surface, and the
 * feet of its cliffs. Each has the steeper side mostly on its right, so it climbs there.
 *
 * Across a seam, the chord between two places rises above the tangent plane at one of them, however close they are.
 * On a smooth hollow that angle shrinks with the chord. So each side of the grid that shows it is halved, towards the
 * half that shows more, until it is gone or the seam is found.
 */
export function seamsOf(grid: TipGrid, isWanted: (seam: Seam) => boolean): Run[] {
  const lower = new SeamFinder(grid, isWanted, 'lower');
  const runs = lower.runsAcross(() => true);
  if (lower.sidesWithTwo.size === 0) return runs;
  return [
    ...runs,
    ...new SeamFinder(grid, isWanted, 'upper').runsAcross((side) => lower.sidesWithTwo.has(side)),
  ];
}

class SeamFinder {
  /** Those that cross two cliffs, as beside a ledge that is narrower than the grid's pitch. */
  readonly sidesWithTwo = new Set<number>();
  private readonly grid: TipGrid;
  private readonly surface: TipSurface;
  private readonly isWanted: (seam: Seam) => boolean;
  /** Which of two cliffs it follows. */
  private readonly cliff: 'lower' | 'upper';
  private readonly found = new Map<number, Seam | undefined>();
  private sawTwo = false;

  constructor(grid: TipGrid, isWanted: (seam: Seam) => boolean, cliff: SeamFinder['cliff']) {
    this.grid = grid;
    this.surface = grid.surface;
    this.isWanted = isWanted;
    this.cliff = cliff;
  }

  runsAcross(isSearched: (side: number) => boolean): Run[] {
    const { grid, surface } = this;
    const seamOn = (side: number): Seam => this.found.get(side) as Seam;
    const isCrossed = (side: number): boolean => isSearched(side) && this.crosses(side);
    const links = grid.cells.flatMap((cell) => linksAmong(grid.sidesOf(cell).filter(isCrossed), seamOn));
    return chainsOf(links, true).flatMap((sides) => {
      const seams = sides.map(seamOn);
      const tips = (rightness(seams) < 0 ? seams.toReversed() : seams).map(({ low }) => low.tip);
      const points = [tips[0], ...segmentsOf(tips).flatMap(({ from, to }) => this.refined(from, to, 0))];
      const isLooseEnd = (tip: Vec3): boolean => tips.indexOf(tip) === tips.lastIndexOf(tip);
      if (isLooseEnd(tips[tips.length - 1])) points.push(...this.onwards(points));
      if (isLooseEnd(tips[0])) points.unshift(...this.onwards(points.toReversed()).reverse());
      const curve = simplifyPolyline(points, surface.tolerance / 3);
      const isPlunge = (from: Vec3, to: Vec3): boolean =>
        from[2] - to[2] > Math.max(SKIN * surface.cutter.radius, PLUNGE * levelDistance(from, to));
      const isFree = segmentsOf(curve).map(
        ({ from, to }) => !isPlunge(from, to) && surface.isFreeAlong(from, to),
      );
      // Where seams meet, the grid leaves scraps that are not worth a ramp.
      return stretchesOf(curve, isFree).filter((run) => isClosed(run) || polylineLength(run) > grid.pitch);
    });
  }

  /** Whether a wanted seam crosses a side of the grid. */
  private crosses(side: number): boolean {
    const { grid, found } = this;
    const [one, other] = grid.endsOf(side);
    if (grid.heights[one] === grid.heights[other] && grid.normalAt(one)[2] === 1) return false;
    if (found.has(side)) return found.get(side) !== undefined;
    const [from, to] = [one, other].map(
      (node): Sample => ({ tip: grid.tipAt(node), normal: grid.normalAt(node) }),
    );
    if (!maySpanSeam(from, to)) return false;
    this.sawTwo = false;
    const seam = this.between(from.tip, to.tip);
    if (this.sawTwo) this.sidesWithTwo.add(side);
    found.set(side, seam && this.isWanted(seam) ? seam : undefined);
    return found.get(side) !== undefined;
  }

  /** A seam ends somewhere in the cell beyond its last crossing. This feels on into that, in ever shorter steps. */
  private onwards(points: Vec3[]): Vec3[] {
    const { pitch } = this.grid;
    const end = points[points.length - 1];
    const behind = points.findLast((point) => levelDistance(point, end) > pitch / 2);
    const further: Vec3[] = [];
    for (let step = 0.7 * pitch; behind && step > pitch / END_STEPS; step /= 2) {
      const from = further.at(-1) ?? end;
      const ahead = lerp(behind, from, 1 + step / levelDistance(behind, from));
      const seam = this.across(ahead, behind, from, step / 2);
      if (seam && this.isWanted(seam)) further.push(...this.refined(from, seam.low.tip, 0));
    }
    return further;
  }

  /** The points after `from`, up to `to`. */
  private refined(from: Vec3, to: Vec3, halvings: number): Vec3[] {
    const { tolerance } = this.surface;
    const length = levelDistance(from, to);
    if (length < 2 * tolerance || halvings === MOST_HALVINGS) return [to];
    const middle = lerp(from, to, 0.5);
    // What lies nearest from above may be another seam, on a ledge over this one.
    const within = (reach: number): Vec3 | undefined => {
      const tip = this.across(middle, from, to, reach)?.low.tip;
      return tip && distance(tip, middle) <= 2 * distance(from, to) ? tip : undefined;
    };
    const tip = within(tolerance) ?? within(length / 2) ?? within(2 * length);
    if (!tip) return [to];
    if (segmentDistance(tip, from, to) < tolerance) return [tip, to];
    return [...this.refined(from, tip, halvings + 1), ...this.refined(tip, to, halvings + 1)];
  }

  /** Within `reach` mm of a point, square to a heading. */
  private across(point: Vec3, from: Vec3, to: Vec3, reach: number): Seam | undefined {
    return this.between(sideways(point, from, to, -reach), sideways(point, from, to, reach));
  }

  private between(from: Vec3, to: Vec3): Seam | undefined {
    const { surface } = this;
    let [one, other] = [surface.restAt(from[0], from[1]), surface.restAt(to[0], to[1])];
    while (maySpanSeam(one, other)) {
      if (levelDistance(one.tip, other.tip) < surface.tolerance / 3) {
        const rise = other.tip[2] - one.tip[2];
        const isAtWall = Math.abs(rise) > CLIFF * surface.tolerance;
        const isOneLow = isAtWall ? rise > 0 : one.normal[2] > other.normal[2];
        return isOneLow ? { low: one, high: other, isAtWall } : { low: other, high: one, isAtWall };
      }
      const [x, y] = lerp(one.tip, other.tip, 0.5);
      const middle = surface.restAt(x, y);
      if (this.liesInFirstHalf(one, middle, other)) other = middle;
      else one = middle;
    }
    return undefined;
  }

  private liesInFirstHalf(one: Sample, middle: Sample, other: Sample): boolean {
    const [first, second] = [bendBetween(one, middle), bendBetween(middle, other)];
    const [rise, next] = [middle.tip[2] - one.tip[2], other.tip[2] - middle.tip[2]];
    const isOnLedge = Math.min(first, second) > CLIFF_BEND && rise * next > 0;
    if (!isOnLedge) return first > second;
    this.sawTwo = true;
    return rise > 0 === (this.cliff === 'lower');
  }
}

/**
 * Joins the nearest two of a cell's crossings, and then the others: to each other, or a third to its nearest. A
 * wall's foot goes on past a corner that runs into it.
 */
function linksAmong(sides: number[], seamOn: (side: number) => Seam): Link[] {
  if (sides.length < 2) return [];
  const isAlike = ([one, other]: Link): boolean => seamOn(one).isAtWall === seamOn(other).isAtWall;
  const lengthOf = ([one, other]: Link): number => distance(seamOn(one).low.tip, seamOn(other).low.tip);
  const pairs = sides
    .flatMap((one, index) => sides.slice(index + 1).map((other): Link => [one, other]))
    .filter((pair) => sides.length !== 3 || isAlike(pair))
    .sort((one, other) => lengthOf(one) - lengthOf(other));
  const others = sides.filter((side) => !pairs[0].includes(side));
  const second = others.length > 0 && pairs.find((pair) => others.every((side) => pair.includes(side)));
  return second ? [pairs[0], second] : [pairs[0]];
}

function rightness(seams: Seam[]): number {
  return seams.slice(1).reduce((sum, { low, high }, index) => {
    const [alongX, alongY] = subtract(low.tip, seams[index].low.tip);
    const [acrossX, acrossY] = subtract(high.tip, low.tip);
    return sum + alongY * acrossX - alongX * acrossY;
  }, 0);
}

function maySpanSeam(one: Sample, other: Sample): boolean {
  const bend = bendBetween(one, other);
  return bend >= LEAST_BEND || (bend > ASKEW.bend && dot(one.normal, other.normal) <= ASKEW.normals);
}

/** The sine of the greater angle by which their chord rises above the surface at two places. */
function bendBetween(one: Sample, other: Sample): number {
  const chord = subtract(other.tip, one.tip);
  return Math.max(dot(one.normal, chord), -dot(other.normal, chord)) / distance(one.tip, other.tip);
}
