import { basename } from 'node:path';
import { type Analysis, analyse } from '../../src/features/analysis.ts';
import { type Feature, partsOf } from '../../src/features/feature.ts';
import { stepNcText } from '../../src/features/step-nc/step-nc.ts';
import { writeOutput } from '../../src/files/write-output.ts';
import { boundsOf, boxSize } from '../../src/geometry/box.ts';
import { scale, type Vec3 } from '../../src/geometry/vector.ts';
import { needlessUnits, type PartUnits, statesUnit, unitScale } from '../../src/mesh/mesh-format.ts';
import { oddSizeWarning } from '../../src/mesh/part-size.ts';
import { loadMesh } from '../../src/mesh/read-mesh.ts';
import { checkOutput } from '../../src/session/folder/check-output.ts';
import { EXIT } from '../failure.ts';
import { analysisTable } from '../terminal/feature-table.ts';
import { printJson, printMessage, printResult } from '../terminal/print.ts';

interface FeaturesFlags {
  direction?: Vec3;
  stepNc?: string;
  units?: PartUnits;
  json?: boolean;
}

/** Of the largest piece's volume. A smaller loose piece is a chip that the cut left behind. */
const OFFCUT_SHARE = 0.01;

export async function features(file: string, flags: FeaturesFlags): Promise<number> {
  const { direction, stepNc } = flags;
  if (stepNc !== undefined) checkOutput(stepNc, [file]);
  const loaded = loadMesh(
    file,
    { scale: scale([1, 1, 1], unitScale(file, flags.units)) },
    { offcutShare: OFFCUT_SHARE },
  );
  const bounds = boundsOf(loaded.mesh.vertices);
  const oddSize = flags.units || statesUnit(file) ? undefined : oddSizeWarning(boxSize(bounds), '--units');
  const warnings = [oddSize, needlessUnits(file, flags.units)].filter((warning) => warning !== undefined);
  for (const warning of warnings) printMessage(`warning: ${warning}`);
  const analysis = analyse(loaded, direction);
  if (stepNc !== undefined) {
    writeOutput(stepNc, [
      stepNcText({ name: basename(file), bounds, features: analysis.features, date: new Date() }),
    ]);
  }
  if (flags.json) printJson({ ...jsonOf(analysis), warnings });
  else printResult(analysisTable(analysis) + (stepNc === undefined ? '' : `\n\nWrote ${stepNc}`));
  return EXIT.done;
}

/** Each feature has its place in the list as its id, and names its parts by theirs. */
function jsonOf(analysis: Analysis): object {
  const ids = new Map(analysis.features.map((feature, id) => [feature, id]));
  const listed = (feature: Feature, id: number): object => {
    const key = ['members', 'holes', 'bosses'].find((each) => each in feature);
    return { id, ...feature, ...(key && { [key]: partsOf(feature).map((part) => ids.get(part)) }) };
  };
  return { version: 1, ok: true, ...analysis, features: analysis.features.map(listed) };
}
