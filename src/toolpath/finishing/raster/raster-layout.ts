import { Cutter } from '../../../cutter/cutter.ts';
import type { RasterOperation } from '../../../setup/operation.ts';
import type { Terrain } from '../../keep-out/terrain.ts';
import { bandEdges, type Extent } from '../bands.ts';
import { RasterFrame } from './raster-frame.ts';
import { adaptiveStepover } from './stepover.ts';

/** In widest steps. On slopes each band costs half a pass more, on average. */
const BAND_WIDTH = 64;

type RasterPlan = Pick<RasterOperation, 'tool' | 'leave' | 'angle' | 'spacing' | 'slope'>;

/** Where a raster's passes lie. */
export interface RasterLayout extends RasterPlan {
  along: Extent;
  across: Extent;
  /** mm. */
  widestStep: number;
  /** Where the part stands this far above the stock, there is nothing to cut. */
  ceiling: number;
  /** Whether the pass at `across.low` is that of a band before. */
  followsOn?: boolean;
}

export function rasterLayout(plan: RasterPlan, { part, blank }: Terrain, travelHeight: number): RasterLayout {
  const { tool, leave, angle, spacing, slope } = plan;
  const cutter = Cutter.of(tool);
  const [along, across] = new RasterFrame(angle).extents(part.mesh, cutter, blank);
  const widestStep = 'cusp' in spacing ? adaptiveStepover(cutter, spacing.cusp, [0, 0]) : spacing.stepover;
  const ceiling = (blank.max[2] + travelHeight) / 2;
  return { tool, leave, angle, spacing, slope, along, across, widestStep, ceiling };
}

export function rasterBands(layout: RasterLayout): RasterLayout[] {
  const { across, widestStep } = layout;
  if (across.low > across.high) return [];
  const edges = bandEdges(across.low, across.high, BAND_WIDTH * widestStep);
  return edges
    .slice(1)
    .map((high, band) => ({ ...layout, across: { low: edges[band], high }, followsOn: band > 0 }));
}
