import { Cutter } from '../src/cutter/cutter.ts';
import { normalize } from '../src/geometry/vector.ts';
import { dryRun } from '../src/inspection/dry-run.ts';
import { loadWork } from '../src/inspection/work.ts';
import { areaVector } from '../src/mesh/measure.ts';
import { type Mesh, triangleCount } from '../src/mesh/mesh.ts';
import type { RasterOperation } from '../src/setup/operation.ts';
import type { Setup } from '../src/setup/setup.ts';
import { adaptiveStepover } from '../src/toolpath/finishing/raster/stepover.ts';
import { isWithin, slopeOf } from '../src/toolpath/finishing/slope.ts';
import { example, postedProgram } from './example-program.ts';
import type { Figure } from './figure.ts';

const CUSP = 0.02;
/** Degrees: a raster that shares the part with a waterline, and one that takes nearly all of it. */
const STEEPEST = [45, 75];

/** The raster of the mould example, with each step as wide as it may be, and with all as narrow as the narrowest. */
export async function stepoverFigures(): Promise<Figure[]> {
  const setup = example('mould');
  const stated = setup.operations.find((operation) => operation.type === 'raster');
  const { design } = loadWork(setup);
  if (!stated || !design) throw new Error(`${setup.file} has no raster`);
  const figures: Figure[] = [];
  for (const most of STEEPEST) {
    const raster: RasterOperation = { ...stated, angle: 0, slope: [0, most], spacing: { cusp: CUSP } };
    const stepover = narrowestStep(design.mesh, raster);
    const adaptive = await rasterSeconds(setup, raster);
    const constant = await rasterSeconds(setup, { ...raster, spacing: { stepover } });
    figures.push({
      work: `mould, raster to ${most}°, cusp ${CUSP}`,
      result: `adaptive ${adaptive.toFixed(0)} s, constant ${constant.toFixed(0)} s at ${stepover.toFixed(3)} mm`,
      target: 'quicker',
      met: adaptive < constant,
    });
  }
  return figures;
}

/** What the worst facet allows as a plane. That is kind to the constant step: in hollows it leaves more. */
function narrowestStep(mesh: Mesh, { tool, slope }: RasterOperation): number {
  let step = Infinity;
  for (let triangle = 0; triangle < triangleCount(mesh); triangle++) {
    const normal = normalize(areaVector(mesh, triangle));
    if (normal[2] <= 0 || !isWithin(slopeOf(normal), slope)) continue;
    step = Math.min(step, adaptiveStepover(Cutter.of(tool), CUSP, [normal[0], normal[1]]));
  }
  return step;
}

/** Of the raster's own program, after the setup's first operation has roughed. */
async function rasterSeconds(setup: Setup, raster: RasterOperation): Promise<number> {
  const roughing = setup.operations.filter(({ type }) => type === 'rough' || type === 'adaptive').slice(0, 1);
  const { input } = await postedProgram({ ...setup, operations: [...roughing, raster] }, { last: 1 });
  return dryRun({ ...input, work: undefined }).report('warning').program.seconds;
}
