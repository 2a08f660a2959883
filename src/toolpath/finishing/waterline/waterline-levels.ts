import { radians, type Vec3 } from '../../../geometry/vector.ts';
import type { Terrain } from '../../keep-out/terrain.ts';
import { AT_EDGE } from '../bands.ts';
import { concaveNarrowing } from '../concavity.ts';
import { LevelCurves } from '../level-curves.ts';
import { levelPasses, type Touch } from '../level-passes.ts';
import { type PackedRuns, packed } from '../packed-runs.ts';
import type { Run } from '../run.ts';
import { GENTLEST, isWithin, slopeOf, UPRIGHT } from '../slope.ts';
import { TipGrid } from '../tip-grid.ts';
import { ON_FLOOR, TipSurface } from '../tip-surface.ts';
import { LevelSpacing } from './level-spacing.ts';
import type { WaterlinePlan } from './waterline-plan.ts';

/** In cutter radii. A shorter stretch of the wrong slope is cut as well. */
const BRIDGE = 4;
/** A step is taken again, shorter, if the level that it leads to asks for less than this part of it. */
const STEP_SLACK = 0.75;

/** Of a level's length. Hollows that make up less get passes of their own, and do not narrow the whole step. */
const LOCAL_SHARE = 0.2;

/** A place on a level where the surface curves up, so that the step must be shorter than on a plane. */
interface Hollow {
  at: Vec3;
  /** mm: along the level, across it to the next, and down to the next. */
  length: number;
  run: number;
  allowed: number;
}

interface Level {
  z: number;
  runs: Run[];
  hollows: Hollow[];
  /** mm of its runs that lie on slopes. */
  length: number;
  /** Whether it leaves upright walls to a lower level. */
  skipsWalls: boolean;
}

export function waterlineBand(terrain: Terrain, band: WaterlinePlan): PackedRuns[] {
  return Array.from(new WaterlineLevels(new TipGrid(new TipSurface(band, terrain)), band).all(), packed);
}

/** Chooses the levels of a waterline, and the passes on each. */
export class WaterlineLevels {
  private readonly grid: TipGrid;
  private readonly spacing: LevelSpacing;
  private readonly plan: WaterlinePlan;
  private readonly curves: LevelCurves;

  constructor(grid: TipGrid, plan: WaterlinePlan) {
    this.grid = grid;
    this.spacing = new LevelSpacing(plan);
    this.spacing.serve(plan.faces);
    this.plan = plan;
    this.curves = new LevelCurves(grid, Math.tan(radians(plan.slope[0])), plan.heights);
  }

  /** The runs of each level, from the top down. */
  *all(): Generator<Run[]> {
    const { spacing } = this;
    const { top, flats, heights } = this.plan;
    let lastOnWalls = heights.high;
    let above = heights.high < top ? this.levelAt(heights.high, Infinity) : emptyLevel(top);
    while (above.z > heights.low) {
      const from = above.z;
      const stepped = from - Math.min(spacing.stepBelow(from), commonStep(above));
      const next = stepped < heights.low + AT_EDGE ? heights.low : stepped;
      let level = this.levelAt(Math.max(next, ...flats.filter((z) => z < from)), lastOnWalls);
      while (commonStep(level) < STEP_SLACK * (from - level.z)) {
        level = this.levelAt(from - commonStep(level), lastOnWalls);
      }
      for (const { runs } of [...this.between(above, level), level]) yield runs;
      above = level;
      if (!level.skipsWalls) lastOnWalls = level.z;
      this.curves.keepBelow(level.z);
    }
  }

  private levelAt(z: number, lastOnWalls: number): Level {
    const { longest, onWalls } = this.spacing;
    const skipsWalls = z > this.plan.heights.low && lastOnWalls - z + longest <= onWalls;
    const level = { ...emptyLevel(z), skipsWalls };
    level.runs = this.passesOn(this.curves.at(z), (touch) =>
      touch.slope > UPRIGHT ? this.wantsWall(touch, level) : this.wantsSlope(touch, level),
    );
    return level;
  }

  /** The step between two levels is halved, and halved again, only around the hollows that it is too long for. */
  private between(upper: Level, lower: Level): Level[] {
    const step = upper.z - lower.z;
    const hollows = [
      ...upper.hollows.filter(({ allowed }) => allowed < step - ON_FLOOR),
      ...lower.hollows.filter(({ allowed }) => allowed < STEP_SLACK * step),
    ];
    if (hollows.length === 0) return [];
    const cells = new Set(hollows.flatMap(({ at, length, run }) => this.grid.cellsNear(at, run + length)));
    const middle = emptyLevel(upper.z - step / 2);
    middle.runs = this.passesOn(
      this.curves.at(middle.z, cells),
      (touch) => touch.slope <= UPRIGHT && this.wantsSlope(touch, middle),
    );
    return [...this.between(upper, middle), middle, ...this.between(middle, lower)];
  }

  private passesOn(curves: Run[], isWanted: (touch: Touch) => boolean): Run[] {
    const { surface, pitch } = this.grid;
    return levelPasses(curves, surface, isWanted, { overlap: pitch, bridge: BRIDGE * surface.cutter.radius });
  }

  /** The cutter's side finishes a wall in one deep step as well as in many. */
  private wantsWall(touch: Touch, { z, skipsWalls }: Level): boolean {
    const { surface } = this.grid;
    const [x, y] = touch.inwards(-surface.tolerance);
    const lower = z - this.spacing.longest;
    return (
      isWithin(touch.slope, this.plan.slope) &&
      !(skipsWalls && lower > this.plan.bottom && surface.isFree(x, y, lower))
    );
  }

  private wantsSlope(touch: Touch, level: Level): boolean {
    const { grid, spacing, plan } = this;
    const step = spacing.stepOn(touch.slope);
    const run = step / Math.tan(radians(Math.max(touch.slope, GENTLEST)));
    if (!isWithin(touch.slope, plan.slope)) {
      // A pass that is one step beyond the limit is cut too, so that no wider gap is left to the raster.
      return [-run, run].some((offset) => {
        const [x, y] = touch.inwards(offset);
        const { normal, on } = grid.surface.restAt(x, y);
        return on === 'part' && isWithin(slopeOf(normal), plan.slope);
      });
    }
    if (spacing.cusp === undefined) return true;
    level.length += touch.length;
    const { narrowing, end } = concaveNarrowing(
      grid.surface,
      touch.inside,
      touch.inwards(-run),
      spacing.cusp,
    );
    if (narrowing < 1) {
      const slope = Math.max((touch.slope + slopeOf(end.normal)) / 2, plan.slope[0]);
      const allowed = narrowing * spacing.stepOn(slope);
      level.hollows.push({ at: touch.inside.tip, length: touch.length, run, allowed });
    }
    return true;
  }
}

function emptyLevel(z: number): Level {
  return { z, runs: [], hollows: [], length: 0, skipsWalls: false };
}

/** The longest step down that suits all of a level but a few hollows, mm. */
function commonStep({ hollows, length }: Level): number {
  let spare = LOCAL_SHARE * length;
  for (const hollow of hollows.toSorted((one, other) => one.allowed - other.allowed)) {
    spare -= hollow.length;
    if (spare < 0) return hollow.allowed;
  }
  return Infinity;
}
