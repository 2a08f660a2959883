import { join } from 'node:path';
import { analyse } from '../src/features/analysis.ts';
import { recognise } from '../src/features/recognise.ts';
import { segment } from '../src/features/regions/segment.ts';
import { SetupFinder } from '../src/features/setups/find-setups.ts';
import { withScratchFolder } from '../src/files/scratch-folder.ts';
import type { Vec3 } from '../src/geometry/vector.ts';
import { loadMesh } from '../src/mesh/read-mesh.ts';
import { sharedData } from '../test/support/shared-data.ts';
import { DOME_CUSP, errorsOf, writeFeatureJob } from './cut-features.ts';
import type { Figure } from './figure.ts';
import { modelsIn, type Score, scoreFaces, scoreHoles } from './labelled-parts.ts';
import { median } from './timing.ts';
import { wholeProcess } from './whole-process.ts';

const WARM_RUNS = 60;
/** mm. On this grid the cut stock of the feature program has over a million triangles. */
const FINE_GRID = 0.07;
const FURTHER_DIRECTIONS: Vec3[] = [
  [1, 2, 3],
  [-2, 1, 1],
  [1, -1, -2],
  [3, 1, -1],
  [-1, -3, 2],
];

/** The rules were settled on the first, third, fifth… model of each set, so the others are also given alone. */
export function recognitionFigures(): Figure[] {
  const { found, real } = scoreHoles(modelsIn('cad-parts'));
  const faceFigures = (set: string, target: number): Figure[] => {
    const [seen, unseen] = [0, 1].map((half) =>
      scoreFaces(modelsIn(set).filter((_, index) => index % 2 === half)),
    );
    const all = { right: seen.right + unseen.right, total: seen.total + unseen.total };
    return [
      share(`${set}: faces right`, all, target),
      share(`${set}: in the half held back`, unseen, target),
    ];
  };
  return [
    share('cad-parts: hole walls found, to 0.01 mm', found, 97),
    share('cad-parts: holes that are real', real, 97),
    ...faceFigures('mfcad', 97),
    ...faceFigures('mfcad-plus', 90),
  ];
}

export function cutFeatureFigures(): Promise<Figure[]> {
  return withScratchFolder(async (folder) => {
    const errors = errorsOf(recognise(segment(loadMesh(cutStock(folder, 0.2)).mesh)));
    const figure = (work: string, error: number, limit: number): Figure => ({
      work,
      result: `${error.toFixed(4)} mm`,
      target: `${Number(limit.toFixed(4))} mm`,
      met: error <= limit,
    });
    return [
      figure('features of cut stock, 0.2 mm: diameters and widths', errors.size, 0.005),
      figure('their depths', errors.depth, 0.005),
      figure('their positions', errors.position, 0.005),
      figure('the radius of a ball-finished dome', errors.domeRadius, DOME_CUSP),
    ];
  });
}

export function featureSpeedFigures(): Promise<Figure[]> {
  const small = loadMesh(sharedData('parts', 'trimesh-featuretype.STL'));
  const recognising = medianMilliseconds(() => recognise(segment(small.mesh)));
  const analysing = medianMilliseconds(() => analyse(small));
  const finder = new SetupFinder(segment(small.mesh));
  finder.rank();
  const further = medianMilliseconds((run) =>
    finder.along(FURTHER_DIRECTIONS[run % FURTHER_DIRECTIONS.length]),
  );
  return withScratchFolder(async (folder) => {
    const { seconds, megabytes, stdout } = wholeProcess('features', cutStock(folder, FINE_GRID));
    const triangles = Number(stdout.match(/([\d,]+) triangles/)?.[1].replaceAll(',', ''));
    return [
      {
        work: 'regions and features of featuretype, warm',
        result: `${recognising.toFixed(1)} ms`,
        target: '30 ms',
        met: recognising < 30,
      },
      {
        work: 'a further setup direction',
        result: `${further.toFixed(1)} ms; the first analysis, with ranked setups, ${analysing.toFixed(1)} ms`,
        target: 'a tenth',
        met: further <= analysing / 10,
      },
      {
        work: `features of cut stock, ${(triangles / 1e6).toFixed(2)} million triangles`,
        result: `${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`,
        target: '10 s',
        met: triangles >= 1e6 && seconds < 10,
      },
    ];
  });
}

function cutStock(folder: string, resolution: number): string {
  const { program, setup } = writeFeatureJob(folder);
  const stock = join(folder, 'stock.stl');
  wholeProcess('verify', program, '--setup', setup, '--resolution', String(resolution), '--stl', stock);
  return stock;
}

function share(work: string, { right, total }: Score, target: number): Figure {
  const percent = (100 * right) / total;
  return {
    work,
    result: `${percent.toFixed(1)} %, ${right} of ${total}`,
    target: `${target} %`,
    met: percent >= target,
  };
}

/** Of the later half of the runs. */
function medianMilliseconds(work: (run: number) => void): number {
  const times = Array.from({ length: WARM_RUNS }, (_, run) => {
    const start = performance.now();
    work(run);
    return performance.now() - start;
  });
  return median(times.slice(WARM_RUNS / 2));
}
