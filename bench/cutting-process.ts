// Cuts finish-100k out of the stock model, and nothing else: cutting-process RESOLUTION
import { createHash } from 'node:crypto';
import { Cutter } from '../src/cutter/cutter.ts';
import { CutQueue } from '../src/stock/cut-queue.ts';
import { Stock } from '../src/stock/stock.ts';
import { threadCount } from '../src/threads/thread-count.ts';
import { FINISH_STOCK, FINISH_TOOL, finishPoints } from './finish-workload.ts';

const resolution = Number(process.argv[2]);
const points = [...finishPoints()];
const cutter = Cutter.of(FINISH_TOOL);
const cuts = new CutQueue(new Stock(FINISH_STOCK, resolution, undefined, threadCount()));

const start = performance.now();
for (let order = 1; order < points.length; order++) {
  cuts.add(cutter, { from: points[order - 1], to: points[order] }, order);
}
const { grids } = cuts.settled();
const seconds = (performance.now() - start) / 1000;

const hash = createHash('sha256');
for (const grid of grids) for (const array of Object.values(grid.savedEnds())) hash.update(array);
console.log(JSON.stringify({ seconds, digest: hash.digest('hex') }));
