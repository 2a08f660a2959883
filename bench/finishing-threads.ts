import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import { withScratchFolder } from '../src/files/scratch-folder.ts';
import { loadSetup } from '../src/setup/load-setup.ts';
import type { Figure } from './figure.ts';
import { modelFile } from './opencamlib.ts';
import { bundled, twoThreadsAgainstOne } from './two-threads.ts';

const RUNS = 2;

export function finishingThreadFigures(): Promise<Figure[]> {
  return withScratchFolder(async (folder) => {
    const setup = {
      machine: 'grbl-router',
      part: { file: modelFile('mount_rush'), scale: 2 },
      stock: { margin: 1 },
      tools: [{ number: 1, type: 'ball', diameter: 3 }],
      operations: [{ type: 'raster', tool: 1, cusp: 0.002 }],
    };
    const [file, loaded] = [join(folder, 'job.json'), join(folder, 'job.v8')];
    writeFileSync(file, JSON.stringify(setup));
    writeFileSync(loaded, serialize(loadSetup(file)));
    const script = bundled('finishing-process', folder);
    return [
      twoThreadsAgainstOne('finishing passes', [script, loaded, 'passes'], RUNS),
      twoThreadsAgainstOne('with their linking', [script, loaded, 'operation'], RUNS),
    ];
  });
}
