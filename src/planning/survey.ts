import type { Tool } from '../cutter/tool.ts';
import { HOLDER_CLEARANCE } from '../cutter/tool-drop.ts';
import type { Feature } from '../features/feature.ts';
import type { SurfaceRegion } from '../features/region.ts';
import type { Box } from '../geometry/box.ts';
import { length, lerp, normalize, type Vec3 } from '../geometry/vector.ts';
import type { Design } from '../inspection/design.ts';
import { Reach, SQUARE_SINE } from '../inspection/reach.ts';
import { SCULPTED_SHARE } from '../inspection/sculpted.ts';
import { areaVector, surfaceArea } from '../mesh/measure.ts';
import { type Mesh, triangleCorners, triangleCount } from '../mesh/mesh.ts';
import { pathTolerance } from '../setup/setup.ts';

/** Spread over the part by area, and added to each region so that no small one is missed. */
const SAMPLES = { byArea: 2500, byRegion: 2000, mostPerRegion: 8 };
/** A mill has room for a helix in a hole if it takes no more than this share of the diameter. */
const HELIX_SHARE = 0.8;
const NEEDLE: Tool = { number: 0, type: 'flat', diameter: 0.1 };
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** A point on the design, which stands for the surface around it. */
export interface Patch {
  region: number;
  triangle: number;
  point: Vec3;
  /** Of its facet. */
  normal: Vec3;
  /** mm². */
  area: number;
}

export function patchesOf(mesh: Mesh, regions: Pick<SurfaceRegion, 'id' | 'area' | 'triangles'>[]): Patch[] {
  const density = SAMPLES.byArea / regions.reduce((sum, { area }) => sum + area, 0);
  const least = Math.min(Math.ceil(SAMPLES.byRegion / regions.length), SAMPLES.mostPerRegion);
  const patches: Patch[] = [];
  for (const { id, area, triangles } of regions.filter((region) => region.area > 0)) {
    const share = area / (least + Math.round(density * area));
    let untilNext = share / 2;
    for (const triangle of triangles) {
      const facing = areaVector(mesh, triangle);
      const size = length(facing);
      for (; untilNext < size; untilNext += share) {
        const [a, b, c] = triangleCorners(mesh, triangle);
        const across = offEdges((patches.length * GOLDEN_RATIO) % 1);
        const point = lerp(a, lerp(b, c, across), offEdges(Math.sqrt(untilNext / size)));
        patches.push({ region: id, triangle, point, normal: normalize(facing), area: share });
      }
      untilNext -= size;
    }
  }
  return patches;
}

/** As if the mesh were one face. */
export function patchesOfWhole(mesh: Mesh): Patch[] {
  const triangles = new Uint32Array(triangleCount(mesh)).map((_, triangle) => triangle);
  return patchesOf(mesh, [{ id: 0, area: surfaceArea(mesh), triangles }]);
}

export function isSculpture(patches: Patch[]): boolean {
  const square = patches.filter((patch) => kindOf(patch) === 'flat' || kindOf(patch) === 'wall');
  return areaOf(square) < SCULPTED_SHARE * areaOf(patches);
}

function offEdges(fraction: number): number {
  return 0.05 + 0.9 * fraction;
}

/** From a tool above it. */
export function kindOf({ normal }: Patch): 'flat' | 'wall' | 'slope' | 'underside' {
  if (normal[2] < -SQUARE_SINE) return 'underside';
  if (normal[2] < SQUARE_SINE) return 'wall';
  return Math.hypot(normal[0], normal[1]) < SQUARE_SINE ? 'flat' : 'slope';
}

export function areaOf(patches: Patch[]): number {
  return patches.reduce((sum, { area }) => sum + area, 0);
}

/** Tells which patches a tool can finish, by the dry run's own rule. Each answer is worked out once. */
export class Survey {
  readonly design: Design;
  readonly blank: Box;
  readonly tolerance: number;
  /** By region. */
  private readonly holeDiameters = new Map<number, number>();
  private readonly known = new Map<Tool, { reach: Reach; answers: Map<Patch, boolean> }>();

  constructor(design: Design, blank: Box, tolerance: number, features: Feature[]) {
    for (const hole of features) {
      if (hole.type !== 'round_hole' || hole.taper) continue;
      for (const region of hole.regions) this.holeDiameters.set(region, hole.diameter);
    }
    this.design = design;
    this.blank = blank;
    this.tolerance = tolerance;
  }

  /** With its holder above the blank, as uncut stock may stand anywhere around it. */
  lowestTip({ stickout = Infinity }: Tool): number {
    return this.blank.max[2] - stickout + 2 * HOLDER_CLEARANCE;
  }

  isOnTop({ point }: Patch): boolean {
    return point[2] > this.design.bounds.max[2] - this.tolerance / 10;
  }

  isInHole(region: number): boolean {
    return this.holeDiameters.has(region);
  }

  /** Whether a tool as thin as a needle would reach it. */
  isInSight(patch: Patch): boolean {
    return this.reaches(NEEDLE, patch);
  }

  reaches(tool: Tool, patch: Patch): boolean {
    const { design, tolerance } = this;
    if (tool.diameter > HELIX_SHARE * (this.holeDiameters.get(patch.region) ?? Infinity)) return false;
    const known = this.known.get(tool) ?? {
      reach: new Reach(design, [tool], pathTolerance(this), tolerance),
      answers: new Map<Patch, boolean>(),
    };
    this.known.set(tool, known);
    const answer =
      known.answers.get(patch) ??
      (patch.point[2] >= this.lowestTip(tool) && known.reach.of(patch.point, patch.normal) !== 'not');
    known.answers.set(patch, answer);
    return answer;
  }

  /** The patches that none of the tools reaches. */
  beyond(tools: Tool[], patches: Patch[]): Patch[] {
    return patches.filter((patch) => !tools.some((tool) => this.reaches(tool, patch)));
  }

  within(tools: Tool[], patches: Patch[]): Patch[] {
    return patches.filter((patch) => tools.some((tool) => this.reaches(tool, patch)));
  }
}
