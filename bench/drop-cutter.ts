import { Cutter } from '../src/cutter/cutter.ts';
import { DropCutter } from '../src/cutter/drop-cutter.ts';
import { type Box, boundsOf } from '../src/geometry/box.ts';
import { readMesh } from '../src/mesh/read-mesh.ts';
import { buildTriangleTree } from '../src/mesh/triangle-tree.ts';
import type { Figure } from './figure.ts';
import { type Mill, type Model, modelFile, OPENCAMLIB_SOURCE, opencamlibRate } from './opencamlib.ts';
import { median, processorSeconds } from './timing.ts';

const GRID = 200;
const REPEATS = 5;
/** Of the geometric mean over the models. */
const TARGET_RATIO = 40;

const TOOLS: Mill[] = [
  { number: 1, type: 'ball', diameter: 6 },
  { number: 2, type: 'flat', diameter: 6 },
  { number: 3, type: 'bull', diameter: 6, cornerRadius: 1 },
];

const MODELS: Model[] = ['mount_rush', 'carpet2', 'wheel_in_box'];

export function* dropCutterFigures(): Generator<Figure> {
  const models = MODELS.map((model) => {
    const mesh = readMesh(modelFile(model));
    return { model, tree: buildTriangleTree(mesh), bounds: boundsOf(mesh.vertices) };
  });
  for (const tool of TOOLS) {
    const ratios = models.map(
      ({ model, tree, bounds }) =>
        medianRate(new DropCutter(tree, Cutter.of(tool)), bounds) / opencamlibRate(model, tool, GRID),
    );
    const mean = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
    yield {
      work: `Drop-cutter, ${tool.type}`,
      result: `${mean.toFixed(0)} × OpenCAMLib (${OPENCAMLIB_SOURCE}): ${ratios.map(Math.round).join(', ')}`,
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
