import { withScratchFolder } from '../src/files/scratch-folder.ts';
import type { Figure } from './figure.ts';
import { bundled, twoThreadsAgainstOne } from './two-threads.ts';

const RUNS = 5;
/** mm. */
const RESOLUTION = 0.1;

export function cuttingThreadFigures(): Promise<Figure[]> {
  return withScratchFolder(async (folder) => [
    twoThreadsAgainstOne('cutting', [bundled('cutting-process', folder), String(RESOLUTION)], RUNS),
  ]);
}
