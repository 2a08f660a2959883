import type { Feature } from '../../features/feature.ts';
import { recognise } from '../../features/recognise.ts';
import { segment } from '../../features/regions/segment.ts';
import { type Box, boundsOf } from '../../geometry/box.ts';
import { add, distance } from '../../geometry/vector.ts';
import type { DesignFeatures } from '../../inspection/design-features.ts';
import type { Work } from '../../inspection/work.ts';
import { readMesh } from '../../mesh/read-mesh.ts';
import { transformMesh } from '../../mesh/transform.ts';
import { trianglesOf } from './feature-zone.ts';

/** mm. A feature of another type must be this much nearer to be taken instead. */
const OTHER_TYPE = 0.01;

/**
 * The design's features under the numbers that `millbridge features` gives them. That command sees the part as
 * its file has it, so each of its features is matched to the one that fills the same place in the setup.
 */
export function listedFeatures({ setup, modelShift = [0, 0, 0] }: Work, placed: DesignFeatures): Feature[] {
  const { part } = setup;
  if (!part || placed.features.length === 0) return placed.features;
  const filed = segment(readMesh(part.file, { scale: part.scale }));
  const mesh = transformMesh(filed.mesh, { rotate: part.rotate, translate: add(part.translate, modelShift) });
  const boxes = placed.features.map((feature) => boundsOf(trianglesOf(feature, placed.segmentation).flat(2)));
  return recognise(filed).map((listed) => {
    const { min, max } = boundsOf(trianglesOf(listed, { ...filed, mesh }).flat(2));
    const gap = (box: Box, index: number): number =>
      distance(box.min, min) +
      distance(box.max, max) +
      (placed.features[index].type === listed.type ? 0 : OTHER_TYPE);
    const gaps = boxes.map(gap);
    return placed.features[gaps.indexOf(Math.min(...gaps))];
  });
}
