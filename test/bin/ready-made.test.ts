import { readdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeStl } from '../../src/mesh/stl.ts';
import { millbridge, millbridgeJson } from '../support/command-line.ts';
import { cuboid } from '../support/cuboid.ts';
import { scratchFile, scratchFolder } from '../support/scratch-folder.ts';
import { passAt, smallSetup } from '../support/small-job.ts';

const BARE = { part: undefined, operations: undefined };
const kindsIn = ({ report }) => report.findings.map(({ kind }) => kind);

describe('verify of a ready-made program', () => {
  it('points to plan when it is given a design', async () => {
    const design = join(scratchFolder(), 'Part.STL');
    writeStl(design, cuboid([0, 0, 0], [20, 14, 4]));
    const { status, stderr } = await millbridge('verify', design);
    expect(status).toBe(2);
    expect(stderr).toContain('"millbridge plan" writes a setup');
  });

  it("checks the machine's limits with no setup", async () => {
    const { status, report } = await millbridgeJson('verify', passAt(1, 'X500 F9000'));
    expect(status).toBe(1);
    expect(report.findings).toMatchObject([
      { kind: 'over-travel', line: 7, amount: 108 },
      { kind: 'feed-limit', line: 7 },
    ]);
  });

  it.each([
    ['"BOX",112,0,-8,,22,14,-2,-2', 24 * 16 * 8],
    ['"CYLINDER",64,0,-8,,30', Math.PI * 15 ** 2 * 8],
  ])('takes its stock from WORKPIECE(%s) if the setup has none', async (shape, volume) => {
    const program = scratchFile('a.mpf', `WORKPIECE(,"",,${shape})\nG0 X0 Y0 Z5\nM30\n`);
    const setup = smallSetup({ ...BARE, stock: undefined, machine: 'sinumerik-840d' });
    const { report } = await millbridgeJson('verify', program, '--setup', setup);
    expect(report.stock.volume / volume).toBeCloseTo(1, 3);
  });

  it('refines the grid until the volume settles', async () => {
    const { report } = await millbridgeJson(
      'verify',
      passAt(-0.5),
      '--setup',
      smallSetup(BARE),
      '--resolution',
      'auto',
    );
    expect(report.stock).toMatchObject({ converged: true, removedVolume: expect.closeTo(24 * 6 * 0.5, 1) });
  });

  it('does not call it a gouge where the part sticks out of a bar', async () => {
    const setup = smallSetup({ stock: { cylinder: { diameter: 21, length: 10 } }, operations: undefined });
    const result = await millbridgeJson('verify', passAt(5), '--setup', setup);
    expect(kindsIn(result)).toContain('stock-too-small');
    expect(result.report.deviation.maxGouge).toBe(0);
  });

  it('lets a piece be cut free only if the spoilboard holds all', async () => {
    const cutInTwo = async (holdsAll: boolean) => {
      const setup = smallSetup({ ...BARE, workholding: { spoilboard: { overcut: 0.3, holdsAll } } });
      const around = ['G0 X-8 Y0', 'Z-8.1', 'G1 X16 F300', 'Y12', 'X2', 'Y0', 'G0 Z5', 'M30'];
      return kindsIn(
        await millbridgeJson(
          'verify',
          scratchFile('a.nc', ['T1', 'S8000 M3', ...around].join('\n')),
          '--setup',
          setup,
        ),
      );
    };
    expect(await cutInTwo(false)).toContain('loose-stock');
    expect(await cutInTwo(true)).toEqual([]);
  });
});

it("a job folder keeps the program's subprograms and the setup's fixtures", async () => {
  const setup = smallSetup({ ...BARE, machine: 'fanuc-vmc', fixtures: [{ file: 'clamp.stl' }] });
  const inputs = dirname(setup);
  writeStl(join(inputs, 'clamp.stl'), cuboid([0, 14, -8], [10, 20, 3]));
  scratchFile('O2000.nc', 'O2000\nG1 X28. F600.\nM99\n', inputs);
  const main = ['T1 M6', 'S8000 M3', 'G0 X-8. Y6.', 'G43 Z5. H1', 'Z-1.', 'M98 P2000', 'G0 Z5.', 'M30'];
  const out = scratchFolder();
  const first = await millbridgeJson(
    'run',
    scratchFile('main.nc', main.join('\n'), inputs),
    '--setup',
    setup,
    '--out',
    out,
  );
  expect(first.report).toMatchObject({ ok: true, stock: { removedVolume: expect.closeTo(24 * 6, 1) } });
  expect(readdirSync(out)).toEqual(expect.arrayContaining(['O2000.nc', 'fixture-1.stl']));
  rmSync(inputs, { recursive: true });
  const again = await millbridgeJson('resume', out, '--from-line', '6');
  expect(again.report).toMatchObject({ ok: true, stock: first.report.stock });
});
