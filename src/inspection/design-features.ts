import type { Feature } from '../features/feature.ts';
import { recognise } from '../features/recognise.ts';
import type { Segmentation } from '../features/region.ts';
import { segment } from '../features/regions/segment.ts';
import { type Mesh, triangleCount } from '../mesh/mesh.ts';
import { Crew } from '../threads/crew.ts';
import { repacked } from '../threads/repacked.ts';
import { threadCount } from '../threads/thread-count.ts';
import { isSculpted } from './sculpted.ts';

/** Fewer are analysed before a thread has started. */
const TRIANGLES_WORTH_THREAD = 5000;

export interface DesignFeatures {
  segmentation: Segmentation;
  features: Feature[];
}

const recognised = new WeakMap<Mesh, DesignFeatures>();
const begun = new WeakMap<Mesh, () => DesignFeatures>();

/** As a three-axis mill sees them. Each design is analysed only once. */
export function designFeatures(design: Mesh): DesignFeatures {
  const found = recognised.get(design) ?? begun.get(design)?.() ?? analyseDesign(design);
  recognised.set(design, found);
  begun.delete(design);
  return found;
}

/** Lets another thread find the features that a dry run's report will want, while this one does what comes first. */
export function beginDesignFeatures(design: Mesh): void {
  const isWorthThread = triangleCount(design) >= TRIANGLES_WORTH_THREAD && threadCount() > 1;
  if (!isWorthThread || recognised.has(design) || begun.has(design) || isSculpted(design)) return;
  const crew = new Crew<Mesh, DesignFeatures>('features-worker', import.meta.url, 1);
  const board = crew.begin(design, 1);
  begun.set(design, () => {
    const [{ segmentation, features }] = crew.results(board, () => analyseDesign(design));
    return repacked({ segmentation: { ...segmentation, mesh: design }, features });
  });
}

export function analyseDesign(design: Mesh): DesignFeatures {
  const segmentation = segment(design);
  return { segmentation, features: recognise(segmentation, { direction: [0, 0, 1] }) };
}
