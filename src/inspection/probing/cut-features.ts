import type { Feature } from '../../features/feature.ts';
import { medianOf } from '../../geometry/averages.ts';
import { AXES, type Vec3 } from '../../geometry/vector.ts';
import type { DesignFeatures } from '../design-features.ts';
import type { Face } from './cut-faces.ts';
import { type Size, sizesOf } from './feature-sizes.ts';

/** A face of which the tool made less than this share is another tool's. */
const LEAST_SHARE = 0.1;

/** A feature, or a sculpted face, as far as one tool has cut it. */
export interface CutFeature {
  /** Its id in the output of `features --direction 0,0,1`. A face that belongs to none has no id. */
  feature?: number;
  type: Feature['type'] | 'surface';
  position: Vec3;
  sizes: Size[];
  faces: CutFace[];
}

export interface CutFace {
  region: number;
  /** mm of material that the model has over the design there: the median. */
  modelled: number;
  /** Those that lean furthest along each axis. */
  normals: Vec3[];
}

export function isCut({ spots, cut }: Face): boolean {
  return cut.length > LEAST_SHARE * spots.length;
}

export function cutFeatures(
  { segmentation, features }: DesignFeatures,
  faces: readonly Face[],
): CutFeature[] {
  const whole = features.flatMap((feature, id): CutFeature[] => {
    const own = faces.filter((face) => face.feature === id);
    if (!own.some(isCut)) return [];
    const regions = own.map(({ region }) => segmentation.regions[region.id]);
    const { type, position } = feature;
    return [
      {
        feature: id,
        type,
        position,
        sizes: sizesOf(feature, regions),
        faces: own.filter(isCut).map(cutFace),
      },
    ];
  });
  const loose = faces.filter((face) => face.feature === undefined && isCut(face));
  return [
    ...whole,
    ...loose.map(
      (face): CutFeature => ({
        type: 'surface',
        position: face.cut[0].point,
        sizes: [],
        faces: [cutFace(face)],
      }),
    ),
  ];
}

function cutFace({ region, cut }: Face): CutFace {
  const extremes = AXES.flatMap((axis) => {
    const sorted = cut.toSorted((a, b) => a.normal[axis] - b.normal[axis]);
    return [sorted[0].normal, sorted[sorted.length - 1].normal];
  });
  const modelled = medianOf(cut.map(({ deviation }) => deviation));
  return { region: region.id, modelled, normals: [...new Set(extremes)] };
}
