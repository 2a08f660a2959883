import { type Feature, partsOf } from '../features/feature.ts';
import { heightAbove } from '../features/graph/surface-geometry.ts';
import type { Segmentation, SurfaceRegion } from '../features/region.ts';
import { lerp, type Vec3 } from '../geometry/vector.ts';
import { type Mesh, triangleCorners } from '../mesh/mesh.ts';
import type { Stock } from '../stock/stock.ts';
import type { DesignFeatures } from './design-features.ts';
import { type Dimension, dimensionsOf, medianDeviation, type ProbedFace } from './feature-dimensions.ts';
import { rounded } from './finding.ts';
import { probeRegion } from './region-probes.ts';

/** A share of a feature's surface that is smaller than this does not decide its state. The deviation has it. */
const SLIGHT = 0.1;
/** Of the tolerance: how far a design's triangles may lie from the surfaces that stand for them. */
const STRAY = { corners: 0.5, facets: 0.75 };
const UNDERSIDE_COSINE = 0.99;

/** One feature of the design, and what the stock has there. */
export interface FeatureComparison {
  /** Its id in the output of `features --direction 0,0,1` for the design as it is placed. */
  feature: number;
  type: Feature['type'];
  position: Vec3;
  /** `partly-cut`: within the tolerance where it is cut, but with material left on some of it. */
  state: 'in-tolerance' | 'out-of-tolerance' | 'partly-cut' | 'not-cut';
  dimensions: Dimension[];
}

/** Without those of its islands. A compound or a pattern has none: its holes have them. */
export function ownRegions(feature: Feature): number[] {
  if ('members' in feature || 'holes' in feature) return [];
  const ofParts = new Set(partsOf(feature).flatMap((part) => part.regions));
  return feature.regions.filter((id) => !ofParts.has(id));
}

/** Where the fitted surfaces stray from a rough design by much of the tolerance, its triangles are the truth. */
export function asJudged(
  region: SurfaceRegion,
  { mesh, noise }: Segmentation,
  tolerance: number,
): SurfaceRegion {
  const isTrue = noise < STRAY.corners * tolerance && facetSag(mesh, region) < STRAY.facets * tolerance;
  return isTrue ? region : { ...region, surface: { type: 'freeform' } };
}

/** mm by which the middles of its edges lie off a region's surface. Toolpaths follow the facets. */
function facetSag(mesh: Mesh, { surface, triangles }: SurfaceRegion): number {
  if (surface.type === 'freeform' || surface.type === 'plane') return 0;
  let sag = 0;
  for (const triangle of triangles) {
    const corners = triangleCorners(mesh, triangle);
    for (const [index, corner] of corners.entries()) {
      const middle = lerp(corner, corners[(index + 1) % 3], 0.5);
      sag = Math.max(sag, Math.abs(heightAbove(surface, middle)));
    }
  }
  return sag;
}

/**
 * Measures the stock at each feature of a design. `tolerance`, mm, is that of each face along its normal, so a
 * size between two faces may be out by twice as much. Compounds and patterns are given as their holes, and
 * the underside and faces that the blank already had are left out.
 */
export function compareFeatures(
  { segmentation, features }: DesignFeatures,
  stock: Stock,
  tolerance: number,
): FeatureComparison[] {
  const probed = (id: number): SurfaceRegion & ProbedFace => {
    const region = segmentation.regions[id];
    return {
      ...region,
      probes: probeRegion(stock, segmentation.mesh, asJudged(region, segmentation, tolerance)),
    };
  };
  return features.flatMap((feature, id) => {
    if (isUnderside(feature)) return [];
    const faces = ownRegions(feature)
      .map(probed)
      .filter(({ probes }) => probes.length > 0);
    const state = stateOf(faces, tolerance);
    if (!state) return [];
    const measured = state === 'not-cut' ? [] : faces;
    const dimensions = dimensionsOf(feature, measured);
    return [
      {
        feature: id,
        type: feature.type,
        position: feature.position,
        state,
        dimensions:
          state === 'out-of-tolerance'
            ? dimensions.map((each) => withFault(each, faces, tolerance))
            : dimensions,
      },
    ];
  });
}

/** A face can be level with the design in its median, and yet be out over much of it. It is then given by that part. */
function withFault(dimension: Dimension, faces: ProbedFace[], tolerance: number): Dimension {
  if (dimension.name !== 'surface' || Math.abs(dimension.asCut ?? Infinity) > tolerance) return dimension;
  const found = faces.flatMap(({ probes }) => probes).filter(({ point }) => point);
  const gouged = found.filter(({ deviation }) => deviation < -tolerance);
  const level = medianDeviation(
    gouged.length > 0 ? gouged : found.filter(({ deviation }) => deviation > tolerance),
  );
  return level === undefined
    ? dimension
    : { ...dimension, asCut: rounded(level), difference: rounded(level) };
}

function isUnderside({ type, axis }: Feature): boolean {
  return type === 'planar_face' && axis[2] < -UNDERSIDE_COSINE;
}

/** Nothing if there was nothing to cut, or if the feature is so small that it lies between the rays. */
function stateOf(
  faces: (ProbedFace & { area: number })[],
  tolerance: number,
): FeatureComparison['state'] | undefined {
  const probes = faces.flatMap((face) =>
    face.probes.map((probe) => ({ ...probe, area: face.area / face.probes.length })),
  );
  const areaOf = (some: typeof probes): number => some.reduce((sum, { area }) => sum + area, 0);
  const isMuch = (some: typeof probes): boolean => areaOf(some) > SLIGHT * areaOf(probes);
  const left = probes.filter(({ deviation }) => deviation > tolerance);
  if (isMuch(probes.filter(({ deviation }) => deviation < -tolerance))) return 'out-of-tolerance';
  if (!isMuch(probes.filter(({ cut }) => cut))) {
    if (isMuch(left)) return 'not-cut';
    if (!probes.some(({ cut }) => cut)) return undefined;
  }
  const levels = faces.map((face) => medianDeviation(face.probes) ?? 0);
  const isOut = (level: number): boolean => level < -tolerance || (level > tolerance && level < Infinity);
  if (levels.some(isOut)) return 'out-of-tolerance';
  if (isMuch(left.filter(({ cut }) => cut)) && !left.some(({ point }) => !point)) return 'out-of-tolerance';
  return isMuch(left) || levels.includes(Infinity) ? 'partly-cut' : 'in-tolerance';
}
