import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { browserFigures, consoleFigures } from './console-streaming.ts';
import { cuttingThreadFigures } from './cutting-threads.ts';
import { dropCutterFigures } from './drop-cutter.ts';
import { dryRunFigures, scalingFigures } from './dry-run.ts';
import { cutFeatureFigures, featureSpeedFigures, recognitionFigures } from './features.ts';
import type { Figure } from './figure.ts';
import { finishingThreadFigures } from './finishing-threads.ts';
import { longProgramFigures } from './long-program.ts';
import { plannedPartFigures } from './planned-part.ts';
import { readingFigures, startUpFigures } from './reading.ts';
import { reliefFigures } from './relief.ts';
import { sceneFigures } from './scene.ts';
import { stepoverFigures } from './stepover.ts';
import { streamingFigures } from './streaming.ts';
import { surfaceTypeFigures } from './surface-types.ts';
import { toolpathFigures } from './toolpaths.ts';

const BENCHMARKS: Record<string, () => Iterable<Figure> | Promise<Figure[]>> = {
  'drop-cutter': dropCutterFigures,
  'dry-run': dryRunFigures,
  scaling: scalingFigures,
  'cutting-threads': cuttingThreadFigures,
  'finishing-threads': finishingThreadFigures,
  'planned-part': plannedPartFigures,
  relief: reliefFigures,
  reading: readingFigures,
  'start-up': startUpFigures,
  streaming: streamingFigures,
  console: consoleFigures,
  'console-browser': browserFigures,
  scene: sceneFigures,
  'surface-types': surfaceTypeFigures,
  recognition: recognitionFigures,
  'cut-features': cutFeatureFigures,
  'feature-speed': featureSpeedFigures,
  stepover: stepoverFigures,
  toolpaths: toolpathFigures,
  'long-program': longProgramFigures,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = chosen.find((name) => !(name in BENCHMARKS));
if (unknown) throw new Error(`no benchmark "${unknown}"; there are: ${Object.keys(BENCHMARKS).join(', ')}`);

// Every `run` keeps its report, and that must not be in the user's home.
const stateFolder = mkdtempSync(join(tmpdir(), 'millbridge-bench-'));
process.env.XDG_STATE_HOME = stateFolder;
process.on('exit', () => rmSync(stateFolder, { recursive: true, force: true }));

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
for (const name of chosen) {
  for (const { work, result, target, met } of await BENCHMARKS[name]()) {
    console.log(`${work.padEnd(36)} ${result.padEnd(50)} ${met ? 'meets' : 'MISSES'} ${target}`);
    if (!met) process.exitCode = 1;
  }
}
