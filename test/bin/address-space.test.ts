import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { SCRIPT } from '../support/command-line.ts';
import { scratchFile, scratchFolder } from '../support/scratch-folder.ts';

const SETUP = resolve(import.meta.dirname, '../../examples/cover.yaml');
/** kB. */
const CAP = 'ulimit -v 3000000 &&';

function millbridgeAfter(prelude: string, ...words: string[]) {
  const command = [process.execPath, SCRIPT, ...words, '--json'];
  const options = { encoding: 'utf8', timeout: 120_000 };
  const { status, stdout } = spawnSync('sh', ['-c', `${prelude} exec "$@"`, 'sh', ...command], options);
  return { status, report: JSON.parse(stdout) };
}

function aliasBomb(): string {
  const level = (index) => `k${index}: &a${index} [${Array(9).fill(`*a${index - 1}`)}]`;
  return ['k0: &a0 [x]', ...Array.from({ length: 12 }, (_, index) => level(index + 1))].join('\n');
}

describe.runIf(process.platform === 'linux')('in 3 GB of address space', () => {
  it('gives the same report and the same stock', () => {
    const [free, capped] = ['', CAP].map((prelude) => {
      const stock = join(scratchFolder(), 'stock.stl');
      return { ...millbridgeAfter(prelude, 'verify', SETUP, '--stl', stock), stock: readFileSync(stock) };
    });
    expect(free.report.stock.removedVolume).toBeGreaterThan(1000);
    expect(capped.report).toEqual(free.report);
    expect(capped.stock.equals(free.stock)).toBe(true);
  });

  it.each([
    ['aliases that multiply', () => ['verify', scratchFile('job.yaml', aliasBomb())], 2, /past the limit/],
    ['too fine a grid', () => ['verify', SETUP, '--resolution', '0.001'], 2, /million rays/],
    [
      'a count of four thousand million triangles',
      () => ['features', scratchFile('part.stl', Buffer.alloc(134, 1).fill(0xff, 80, 84))],
      2,
      /triangles/,
    ],
    [
      'a loop with no end',
      () => [
        'verify',
        scratchFile('loop.nc', 'WHILE[1EQ1]DO1\n#1=#1+1\nEND1\nM30\n'),
        '--machine',
        'fanuc-vmc',
      ],
      1,
      /loop|limit/,
    ],
  ])('refuses %s', (_, words, expected, cause) => {
    const { status, report } = millbridgeAfter(CAP, ...words());
    expect(status).toBe(expected);
    expect(report.findings[0].message).toMatch(cause);
  });
});
