import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withScratchFolder } from '../src/files/scratch-folder.ts';
import type { Figure } from './figure.ts';
import { modelFile } from './opencamlib.ts';
import { costOf, wholeProcess } from './whole-process.ts';

/** mm. */
const CUSP = 0.01;
const TARGET_SECONDS = 10;

/** As a user would: `plan`, a finer cusp in the file that it writes, and `post`. */
export function plannedPartFigures(): Promise<Figure[]> {
  return withScratchFolder(async (folder) => {
    const setup = join(folder, 'job.yaml');
    const plan = wholeProcess('plan', modelFile('mount_rush'), '-o', setup);
    const planned = readFileSync(setup, 'utf8');
    if (!planned.includes('cusp: ')) throw new Error('the plan has no cusp to set');
    writeFileSync(setup, planned.replaceAll(/cusp: [\d.]+/g, `cusp: ${CUSP}`));
    const post = wholeProcess('post', setup, '-o', join(folder, 'job.nc'), '--json');
    const seconds = plan.seconds + post.seconds;
    const { lines } = JSON.parse(post.stdout).program;
    return [
      {
        work: 'plan and post of mount_rush',
        result: `${seconds.toFixed(1)} s: ${plan.seconds.toFixed(1)} s, then ${costOf(post)}; ${lines} lines`,
        target: `${TARGET_SECONDS} s`,
        met: seconds < TARGET_SECONDS,
      },
    ];
  });
}
