import type { SurfaceRegion } from '../../features/region.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import { UNCUT } from '../../stock/ray-grid.ts';
import type { Stock } from '../../stock/stock.ts';
import type { DesignFeatures } from '../design-features.ts';
import { asJudged, ownRegions } from '../feature-comparison.ts';
import { probeRegion } from '../region-probes.ts';
import { boxAround, endsWithin } from './ray-ends.ts';

/** Whether the move of this order was made by the tool in question. It is never asked about UNCUT. */
export type CutBy = (order: number) => boolean;

/** An exact point of the stock model, over a face of the design. */
export interface Spot {
  point: Vec3;
  /** Of the design. */
  normal: Vec3;
  /** mm of material over the design. */
  deviation: number;
  maker: number;
}

/** A region of the design, with what the stock model has there. */
export interface Face {
  region: SurfaceRegion;
  /** The id of the feature whose own face it is. A sculpted one has none. */
  feature?: number;
  spots: Spot[];
  /** Those that the tool made. */
  cut: Spot[];
}

/** One for each region. */
export function facesOf(
  { segmentation, features }: DesignFeatures,
  stock: Stock,
  tolerance: number,
  cutBy: CutBy,
): Face[] {
  const { mesh, regions } = segmentation;
  const owners = new Map(
    features.flatMap((feature, id) => ownRegions(feature).map((region) => [region, id])),
  );
  return regions.map((fitted) => {
    const region = asJudged(fitted, segmentation, tolerance);
    const spots = probeRegion(stock, mesh, region).flatMap(({ point, normal, deviation }) => {
      if (!point) return [];
      const [end] = endsWithin(stock, boxAround([point], 1e-9));
      return [{ point, normal, deviation, maker: end?.maker ?? UNCUT }];
    });
    const cut = spots.filter(({ maker }) => maker !== UNCUT && cutBy(maker));
    return { region, feature: owners.get(region.id), spots, cut };
  });
}
