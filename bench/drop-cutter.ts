import { Cutter } from '../src/cutter/cutter.ts';
import { DropCutter } from '../src/cutter/drop-cutter.ts';
import type { Tool } from '../src/cutter/tool.ts';
import { type Box, boundsOf } from '../src/geometry/box.ts';
import { readMesh } from '../src/mesh/read-mesh.ts';
import { buildTriangleTree } from '../src/mesh/triangle-tree.ts';
import { sharedData } from '../test/support/shared-data.ts';
import type { Figure } from './figure.ts';
import { median, processorSeconds } from './timing.ts';

const GRID = 200;
const REPEATS = 5;
/** Of the geometric mean over the models. */
const TARGET_RATIO = 40;

const TOOLS: Tool[] = [
  { number: 1, type: 'ball', diameter: 6 },
  { number: 2, type: 'flat', diameter: 6 },
  { number: 3, type: 'bull', diameter: 6, cornerRadius: 1 },
];

/** Points a second for each of TOOLS, recorded with OpenCAMLib 95b036f (-O3, one AMD EPYC core). */
const OPENCAMLIB_RATES: Record<string, number[]> = {
  mount_rush: [9735, 11_532, 5255],
  carpet2: [16_670, 16_681, 14_798],
  wheel_in_box: [54_874, 58_831, 44_809],
};

export function* dropCutterFigures(): Generator<Figure> {
  const models = Object.entries(OPENCAMLIB_RATES).map(([model, recorded]) => {
    const mesh = readMesh(sharedData('parts', `ocl-${model}.stl`));
    return { tree: buildTriangleTree(mesh), bounds: boundsOf(mesh.vertices), recorded };
  });
  for (const [index, tool] of TOOLS.entries()) {
    const ratios = models.map(
      ({ tree, bounds, recorded }) =>
        medianRate(new DropCutter(tree, Cutter.of(tool)), bounds) / recorded[index],
    );
    const mean = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
    yield {
      work: `Drop-cutter, ${tool.type}`,
      result: `${mean.toFixed(0)} × OpenCAMLib (recorded): ${ratios.map(Math.round).join(', ')}`,
      target: `${TARGET_RATIO} ×`,
      met: mean >= TARGET_RATIO,
    };
  }
}

/** Points in a second of processor time. */
function medianRate(cutter: DropCutter, { min, max }: Box): number {
  const dropAll = (): void => {
    for (let row = 0; row < GRID; row++) {
      const y = min[1] + ((max[1] - min[1]) * row) / (GRID - 1);
      for (let column = 0; column < GRID; column++) {
        cutter.drop(min[0] + ((max[0] - min[0]) * column) / (GRID - 1), y);
      }
    }
  };
  return (GRID * GRID) / median(Array.from({ length: REPEATS }, () => processorSeconds(dropAll)));
}
