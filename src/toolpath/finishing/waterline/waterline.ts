import type { Cutter } from '../../../cutter/cutter.ts';
import { length, scale } from '../../../geometry/vector.ts';
import { areaVector } from '../../../mesh/measure.ts';
import { type Mesh, triangleCorners, triangleCount } from '../../../mesh/mesh.ts';
import type { WaterlineOperation } from '../../../setup/operation.ts';
import type { OperationContext, Prepared } from '../../operation-context.ts';
import { trimmedLayers } from '../bands.ts';
import { cornerPasses } from '../corner-passes.ts';
import { climbing, RunCutter } from '../run-cutter.ts';
import { GENTLEST, isWithin, slopeOf } from '../slope.ts';
import { TipSurface } from '../tip-surface.ts';
import type { Face } from './level-spacing.ts';
import { waterlineBands, waterlinePlan } from './waterline-plan.ts';

/** mm². Less than this of faces that are too gentle is not worth a warning. */
const LEAST_AREA = 4;

/** Finishes steep faces level by level, in climb cuts. */
export function waterline(operation: WaterlineOperation, context: OperationContext): Prepared {
  const { design, terrain, path, ahead, progress } = context;
  const { tool, leave, spacing, slope } = operation;
  const deepest = Math.min(tool.diameter, tool.fluteLength ?? Infinity) / 2;
  const own = facesOf(design.mesh, path.cutter, leave).filter((face) => isWithin(face.slope, slope));
  const gentle = own.filter((face) => face.slope < GENTLEST).reduce((sum, { area }) => sum + area, 0);
  const faces = own.filter((face) => face.high > face.low);
  const bands = waterlineBands(waterlinePlan({ tool, leave, spacing, slope, deepest, faces }, context));
  const levels = ahead.start('waterlineBand', bands);
  const cutCorners = cornerPasses(operation, context);
  return () => {
    const layers = trimmedLayers(levels, bands.length, context, (done) => progress(0.6 * done));
    const cutter = new RunCutter(operation, context, new TipSurface(operation, terrain));
    cutter.cutLayers(layers, climbing(tool), (done) => progress(0.6 + 0.4 * done));
    cutCorners(cutter);
    cutter.report();
    if (gentle <= LEAST_AREA) return;
    const message = `does not finish ${Math.round(gentle)} mm² that slope less than ${GENTLEST}°; a raster would`;
    context.warn({ kind: 'not-cut', message });
  };
}

/** The facets that look up, each with the heights of the tip as it cuts them. */
function facesOf(mesh: Mesh, cutter: Cutter, leave: number): (Face & { area: number })[] {
  return Array.from({ length: triangleCount(mesh) }, (_, triangle) => triangle).flatMap((triangle) => {
    const vector = areaVector(mesh, triangle);
    const area = length(vector);
    if (!(vector[2] > 0)) return [];
    const normal = scale(vector, 1 / area);
    const contact = cutter.heightAt(cutter.contactRadius(Math.hypot(normal[0], normal[1])));
    const tips = triangleCorners(mesh, triangle).map(([, , z]) => z + leave * normal[2] - contact);
    return [{ low: Math.min(...tips), high: Math.max(...tips), slope: slopeOf(normal), area }];
  });
}
