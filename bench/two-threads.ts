import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Figure } from './figure.ts';

const TARGET_RATIO = 1.6;
const BUNDLER = resolve(import.meta.dirname, '../scripts/bundle-node.mjs');

/**
 * Bundles a script of this folder, as a command's code is. From source, a helper would spend much of its time on
 * loading TypeScript. Returns the bundle's file.
 */
export function bundled(script: string, folder: string): string {
  execFileSync(process.execPath, [BUNDLER, folder, `bench/${script}.ts`]);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type: 'module' }));
  return join(folder, `bench/${script}.js`);
}

/** The best of some runs of a script that prints its `seconds` and a `digest` of its result. Starting helpers counts. */
export function twoThreadsAgainstOne(work: string, words: string[], count: number): Figure {
  const runOn = (threads: number): { seconds: number; digest: string } => {
    const env = { ...process.env, MILLBRIDGE_THREADS: String(threads) };
    return JSON.parse(execFileSync(process.execPath, words, { encoding: 'utf8', env }));
  };
  const runs = Array.from({ length: count }, () => [runOn(1), runOn(2)]);
  const [one, two] = [0, 1].map((index) => Math.min(...runs.map((run) => run[index].seconds)));
  const isSame = new Set(runs.flat().map(({ digest }) => digest)).size === 1;
  return {
    work: `${work}, two threads against one`,
    result: `${two.toFixed(2)} s against ${one.toFixed(2)} s: ${(one / two).toFixed(2)} times`,
    target: `${TARGET_RATIO} times, and the same result`,
    met: one / two >= TARGET_RATIO && isSame,
  };
}
