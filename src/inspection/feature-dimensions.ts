import type { Feature, Profile, RoundHole } from '../features/feature.ts';
import { frameAround, parallel, sameDirection } from '../features/graph/directions.ts';
import type { Surface } from '../features/region.ts';
import { medianOf } from '../geometry/averages.ts';
import { LeastSquares } from '../geometry/least-squares.ts';
import { cross, dot, radians, scale, subtract, type Vec3 } from '../geometry/vector.ts';
import type { Probe } from './region-probes.ts';

/** A circle or a sphere is not fitted to fewer points. */
const LEAST_POINTS = 8;
/** A point this many times further from the first fit than the median one is left out of the second. */
const OUTLIER = 5;

/** mm. `asCut` and `difference` are absent if the stock has no such faces. */
export interface Dimension {
  /** `position` is the distance from the nominal centre; `surface` the material on the face that is furthest out. */
  name: 'diameter' | 'radius' | 'length' | 'width' | 'depth' | 'position' | 'surface';
  nominal: number;
  asCut?: number;
  difference?: number;
}

export interface ProbedFace {
  surface: Surface;
  probes: Probe[];
}

/** The sizes by which a drawing would give a feature, measured from the design's own datums. */
export function dimensionsOf(feature: Feature, faces: ProbedFace[]): Dimension[] {
  const { axis, position } = feature;
  const floor = (nominal: number): Dimension =>
    dimension('depth', nominal, difference(nominal, levelOf(faces, axis)));
  const sideways = faces.filter(
    ({ surface }) => surface.type !== 'plane' || !sameDirection(surface.normal, axis),
  );
  switch (feature.type) {
    case 'round_hole':
      return holeDimensions(feature, faces);
    case 'closed_pocket':
    case 'open_pocket':
      return [
        ...profileDimensions(feature, sideways, -1),
        ...(feature.through ? [] : [floor(feature.depth)]),
      ];
    case 'boss':
    case 'outside_profile':
      return profileDimensions(feature, faces, 1);
    case 'slot':
      if (feature.section !== 'square' || feature.wallAngles.some((angle) => angle !== 0))
        return [worstSurface(faces)];
      return [
        sizeAcross('width', feature.width, faces, cross(axis, feature.direction), -1),
        floor(feature.depth),
      ];
    case 'step':
      return [floor(feature.depth), worstSurface(sideways)];
    case 'spherical_cap': {
      const ball = fitRound(faces, position, [axis, ...frameAround(axis)]);
      return [dimension('radius', feature.radius, ball?.radius), worstSurface(faces)];
    }
    default:
      return [worstSurface(faces)];
  }
}

export function medianDeviation(probes: Probe[]): number | undefined {
  return medianOf(probes.map(({ deviation }) => deviation));
}

function holeDimensions(hole: RoundHole, faces: ProbedFace[]): Dimension[] {
  if (hole.taper) {
    const excess = finite(
      medianDeviation(faces.flatMap(({ surface, probes }) => (surface.type === 'cone' ? probes : []))),
    );
    return [
      dimension(
        'diameter',
        hole.diameter,
        difference(hole.diameter, excess && (2 * excess) / Math.cos(radians(hole.taper.angle))),
      ),
    ];
  }
  const round = roundDimensions(hole.diameter, faces, hole);
  if (hole.through) return round;
  // How far the bottom lies higher, along the axis.
  const bottom = faces.flatMap(({ probes }) => probes).filter(({ normal }) => dot(normal, hole.axis) > 0.5);
  const rise = finite(medianOf(bottom.map(({ deviation, normal }) => deviation / dot(normal, hole.axis))));
  return [...round, dimension('depth', hole.depth, difference(hole.depth, rise))];
}

/** `grows` is +1 if material on the walls makes the feature larger, and -1 if smaller. */
function profileDimensions(
  feature: { profile: Profile; position: Vec3; axis: Vec3 },
  faces: ProbedFace[],
  grows: number,
): Dimension[] {
  const { shape, length, width, direction } = feature.profile;
  if (shape === 'general') return [worstSurface(faces)];
  if (shape === 'circle') return roundDimensions(width, faces, feature);
  const across = sizeAcross('width', width, faces, cross(feature.axis, direction), grows);
  return shape === 'obround'
    ? [across, worstSurface(faces)]
    : [sizeAcross('length', length, faces, direction, grows), across];
}

function roundDimensions(
  diameter: number,
  faces: ProbedFace[],
  { position, axis }: { position: Vec3; axis: Vec3 },
): Dimension[] {
  const walls = faces.filter(({ surface }) => surface.type === 'cylinder' && parallel(surface.axis, axis));
  const circle = fitRound(walls, position, frameAround(axis));
  return [
    dimension('diameter', diameter, circle && 2 * circle.radius),
    dimension('position', 0, circle?.offset),
  ];
}

function sizeAcross(
  name: Dimension['name'],
  nominal: number,
  faces: ProbedFace[],
  direction: Vec3,
  grows: number,
): Dimension {
  const [one, other] = [direction, scale(direction, -1)].map((normal) => levelOf(faces, normal));
  return dimension(
    name,
    nominal,
    one === undefined || other === undefined ? undefined : nominal + grows * (one + other),
  );
}

/** The material on the planes that face one way. */
function levelOf(faces: ProbedFace[], normal: Vec3): number | undefined {
  const planes = faces.filter(
    ({ surface }) => surface.type === 'plane' && sameDirection(surface.normal, normal),
  );
  return finite(medianDeviation(planes.flatMap(({ probes }) => probes)));
}

function worstSurface(faces: ProbedFace[]): Dimension {
  const levels = faces.flatMap(({ probes }) => finite(medianDeviation(probes)) ?? []);
  return dimension('surface', 0, levels.sort((a, b) => Math.abs(b) - Math.abs(a))[0]);
}

/** A circle in two of a frame's directions, or a sphere in all three, with its centre's distance from `nominal`. */
function fitRound(
  faces: ProbedFace[],
  nominal: Vec3,
  frame: Vec3[],
): { radius: number; offset: number } | undefined {
  const probes = faces.flatMap((face) => face.probes);
  const points = probes.flatMap(({ point }) =>
    point ? [frame.map((axis) => dot(subtract(point, nominal), axis))] : [],
  );
  if (points.length < Math.max(LEAST_POINTS, probes.length / 4)) return undefined;
  const first = algebraicFit(points);
  const errors = points.map((point) =>
    Math.abs(Math.hypot(...point.map((value, index) => value - first.centre[index])) - first.radius),
  );
  const limit = OUTLIER * medianOf(errors);
  const { centre, radius } = algebraicFit(points.filter((_, index) => errors[index] <= limit));
  return Number.isFinite(radius) ? { radius, offset: Math.hypot(...centre) } : undefined;
}

/** |p|² = 2 p·c + r² − |c|² is linear in the centre and in what is left. */
function algebraicFit(points: number[][]): { centre: number[]; radius: number } {
  const dimensions = points[0].length;
  const system = new LeastSquares(dimensions + 1);
  for (const point of points) {
    for (const [index, value] of [...point.map((each) => 2 * each), 1].entries()) system.row[index] = value;
    system.add(Math.hypot(...point) ** 2);
  }
  const solution = system.solve();
  const centre = solution.slice(0, dimensions);
  return { centre, radius: Math.sqrt(solution[dimensions] + Math.hypot(...centre) ** 2) };
}

function dimension(name: Dimension['name'], nominal: number, asCut: number | undefined): Dimension {
  return asCut === undefined ? { name, nominal } : { name, nominal, asCut, difference: asCut - nominal };
}

function difference(nominal: number, less: number | undefined): number | undefined {
  return less === undefined ? undefined : nominal - less;
}

function finite(value: number | undefined): number | undefined {
  return Number.isFinite(value) ? value : undefined;
}
