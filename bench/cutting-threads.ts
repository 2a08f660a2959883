import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { withScratchFolder } from '../src/files/scratch-folder.ts';
import type { Figure } from './figure.ts';

const RUNS = 5;
/** mm. */
const RESOLUTION = 0.1;
const BUNDLER = resolve(import.meta.dirname, '../scripts/bundle-node.mjs');

/**
 * As in a command, each run is a new process of bundled code, and starting the helper counts. From source, the helper
 * would spend a third of the time on loading TypeScript.
 */
export function cuttingThreadFigures(): Promise<Figure[]> {
  return withScratchFolder(async (folder) => {
    execFileSync(process.execPath, [BUNDLER, folder, 'bench/cutting-process.ts']);
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ type: 'module' }));
    const cutOn = (threads: number): { seconds: number; digest: string } => {
      const words = [join(folder, 'bench/cutting-process.js'), String(RESOLUTION), String(threads)];
      return JSON.parse(execFileSync(process.execPath, words, { encoding: 'utf8' }));
    };
    const runs = Array.from({ length: RUNS }, () => [cutOn(1), cutOn(2)]);
    const [one, two] = [0, 1].map((index) => Math.min(...runs.map((run) => run[index].seconds)));
    const isSame = new Set(runs.flat().map(({ digest }) => digest)).size === 1;
    return [
      {
        work: 'cutting on two threads against one',
        result: `${two.toFixed(2)} s against ${one.toFixed(2)} s: ${(one / two).toFixed(2)} times`,
        target: '1.6 times, and the same stock',
        met: one / two >= 1.6 && isSame,
      },
    ];
  });
}
