// Times a setup's one raster: finishing-process SERIALIZED_SETUP passes|operation
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { deserialize } from 'node:v8';
import type { Design } from '../src/inspection/design.ts';
import { loadWork, type Work } from '../src/inspection/work.ts';
import type { RasterOperation } from '../src/setup/operation.ts';
import { repacked } from '../src/threads/repacked.ts';
import { threadCount } from '../src/threads/thread-count.ts';
import { PathCrew } from '../src/toolpath/ahead/path-crew.ts';
import { unpacked } from '../src/toolpath/finishing/packed-runs.ts';
import { rasterBands, rasterLayout } from '../src/toolpath/finishing/raster/raster-layout.ts';
import type { Run } from '../src/toolpath/finishing/run.ts';
import { generateToolpaths } from '../src/toolpath/generate.ts';
import { Site } from '../src/toolpath/keep-out/site.ts';
import { toleranceShares } from '../src/toolpath/tolerance-shares.ts';

const [file, stage] = process.argv.slice(2);
const work = loadWork(repacked(deserialize(readFileSync(file)))) as Work & { design: Design };

function passes(): Run[][] {
  const { operations, machine } = work.setup;
  const { terrain, top } = new Site(work, toleranceShares(work.setup).path);
  const layout = rasterLayout(operations[0] as RasterOperation, terrain, top + machine.post.clearance);
  const crew = new PathCrew(terrain, threadCount());
  return [...crew.start('rasterBand', rasterBands(layout))].flat().map(unpacked);
}

const start = performance.now();
const result = stage === 'passes' ? passes() : generateToolpaths(work);
const seconds = (performance.now() - start) / 1000;
const digest = createHash('sha256').update(JSON.stringify(result)).digest('hex');
console.log(JSON.stringify({ seconds, digest }));
