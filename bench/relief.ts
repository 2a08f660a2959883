import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withScratchFolder } from '../src/files/scratch-folder.ts';
import { writeStl } from '../src/mesh/stl.ts';
import type { Figure } from './figure.ts';
import { heightField } from './height-field.ts';
import { costOf, wholeProcess } from './whole-process.ts';

export function reliefFigures(): Promise<Figure[]> {
  return withScratchFolder(async (folder) => {
    const cost = wholeProcess('post', writeReliefJob(folder), '-o', join(folder, 'relief.nc'), '--json');
    const { program, stock } = JSON.parse(cost.stdout);
    return [
      {
        work: 'post of a 600 × 400 mm relief',
        result: `${costOf(cost)}; ${program.lines} lines, ${stock.resolution} mm grid`,
        target: '2 min, 2 GB',
        met: cost.seconds < 120 && cost.megabytes < 2048,
      },
    ];
  });
}

/** Hills with ripples on them, 600 × 400 × 30 mm in a million triangles, to be roughed and finished. */
function writeReliefJob(folder: string): string {
  const heightAt = (x: number, y: number): number =>
    -15 +
    10 * Math.sin(x / 40) * Math.cos(y / 33) +
    4 * Math.sin(x / 9 + y / 13) +
    Math.sin(x / 3.1) * Math.cos(y / 3.7);
  writeStl(join(folder, 'relief.stl'), heightField([600, 400], [866, 578], heightAt));
  const holder = { fluteLength: 32, stickout: 40, holderDiameter: 25 };
  const setup = {
    machine: 'grblhal-router',
    tolerance: 0.05,
    part: { file: 'relief.stl' },
    stock: { box: { min: [0, 0, -35], max: [600, 400, 0] } },
    tools: [
      { number: 1, type: 'flat', diameter: 12, ...holder },
      { number: 2, type: 'ball', diameter: 6, ...holder },
    ],
    operations: [
      { type: 'rough', tool: 1, stepdown: 5, leave: 0.5 },
      { type: 'raster', tool: 2, cusp: 0.02 },
    ],
  };
  const file = join(folder, 'relief.json');
  writeFileSync(file, JSON.stringify(setup));
  return file;
}
