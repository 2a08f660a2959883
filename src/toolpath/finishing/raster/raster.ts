import type { RasterOperation } from '../../../setup/operation.ts';
import type { OperationContext, Prepared } from '../../operation-context.ts';
import { trimmedLayers } from '../bands.ts';
import { cornerPasses } from '../corner-passes.ts';
import { RunCutter } from '../run-cutter.ts';
import { TipSurface } from '../tip-surface.ts';
import { rasterBands, rasterLayout } from './raster-layout.ts';

/** Finishes the design in parallel passes, back and forth. */
export function raster(operation: RasterOperation, context: OperationContext): Prepared {
  const { terrain, path, ahead, progress } = context;
  const layout = rasterLayout(operation, terrain, path.travelHeight);
  const bands = rasterBands(layout);
  const passes = ahead.start('rasterBand', bands);
  const cutCorners = cornerPasses(operation, context);
  return () => {
    const layers = trimmedLayers(passes, bands.length, context, (done) => progress(0.6 * done));
    const cutter = new RunCutter(operation, context, new TipSurface(operation, terrain));
    const manner = { isTwoWay: true, stepsOver: true, spacing: layout.widestStep };
    cutter.cutLayers(layers, manner, (done) => progress(0.6 + 0.4 * done));
    cutCorners(cutter);
    cutter.report();
  };
}
