import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { isClosed, meshVolume } from '../../src/mesh/measure.ts';
import { readMesh } from '../../src/mesh/read-mesh.ts';
import { millbridge, millbridgeJson, startMillbridge } from '../support/command-line.ts';
import { scratchFile, scratchFolder } from '../support/scratch-folder.ts';
import { passAt, SMALL_JOB_REMOVES, smallSetup } from '../support/small-job.ts';

/** A user's post that writes every level 0.2 mm too deep. */
function faultyMachine(): string {
  const folder = scratchFolder();
  const builtIn = new URL('../../dist/postprocessors/grbl/index.js', import.meta.url);
  const module = `
    import { createController as grbl } from '${builtIn}';
    export function createController(machine) {
      const { dialect, postprocessor } = grbl(machine);
      const deeper = (line) => line.replace(/Z(-[\\d.]+)/, (_, z) => 'Z' + (z - 0.2).toFixed(3));
      return { dialect, postprocessor: { extension: '.nc', write: (job) => [...postprocessor.write(job)].map(deeper) } };
    }`;
  scratchFile('deep.mjs', module, folder);
  const profile = readFileSync('machines/grbl-router.yaml', 'utf8');
  return scratchFile('deep.yaml', profile.replace(/^controller:.*/m, 'controller: ./deep.mjs'), folder);
}

describe('post', () => {
  it.each(['grbl-router', 'fanuc-vmc', 'sinumerik-840d'])(
    'writes for %s what verify then passes',
    async (machine) => {
      const [setup, program] = [smallSetup(), join(scratchFolder(), 'block.nc')];
      const posted = await millbridgeJson('post', setup, '-o', program, '--machine', machine);
      expect(posted.status).toBe(0);
      expect(posted.report.stock.removedVolume / SMALL_JOB_REMOVES).toBeCloseTo(1, 2);
      expect(posted.report.program.lines).toBe(readFileSync(program, 'utf8').trimEnd().split('\n').length);
      const verified = await millbridgeJson('verify', program, '--setup', setup, '--machine', machine);
      expect(verified.report).toEqual(posted.report);
    },
  );

  it('splits by tool, and dry-runs the files one after another', async () => {
    const folder = scratchFolder();
    const { report } = await millbridgeJson('post', smallSetup(), '-o', join(folder, 'block.tap'), '--split');
    expect(readdirSync(folder)).toEqual(['block-1-T1.tap', 'block-2-T2.tap']);
    expect(report.stock.removedVolume / SMALL_JOB_REMOVES).toBeCloseTo(1, 2);
  });

  it('keeps the old file when the text fails its dry run, unless forced', async () => {
    const program = scratchFile('block.nc', 'old');
    const words = ['post', smallSetup(), '-o', program, '--machine', faultyMachine()];
    const refused = await millbridge(...words);
    expect(refused.status).toBe(1);
    expect(refused.stdout).toMatch(/error: gouge, line \d+, .*0\.200 mm[\s\S]*Nothing was written/);
    expect(readFileSync(program, 'utf8')).toBe('old');
    expect((await millbridge(...words, '--force')).status).toBe(1);
    expect(readFileSync(program, 'utf8')).toContain('Z-1.2');
  });
});

describe('verify', () => {
  it('only measures a program that has no setup', async () => {
    const program = scratchFile('square.NC', 'G21 G90\nS5000 M3\nG1 X-30 F600\nY-40\nG0 X0 Y0\nM30\n');
    const { status, report } = await millbridgeJson('verify', program);
    expect(status).toBe(0);
    expect(report.program).toMatchObject({ lines: 6, cutLength: 70, rapidLength: 50 });
    expect(report).not.toHaveProperty('stock');
  });

  it('writes the machined stock at the resolution asked for', async () => {
    const stl = join(scratchFolder(), 'cut.stl');
    const words = ['--setup', smallSetup(), '--stl', stl, '--resolution', '0.25'];
    const { report } = await millbridgeJson('verify', passAt(-0.5), ...words);
    const mesh = readMesh(stl);
    expect(report.stock.resolution).toBe(0.25);
    expect(isClosed(mesh)).toBe(true);
    expect(meshVolume(mesh)).toBeCloseTo(24 * 16 * 8 - 24 * 6 * 0.5, 1);
  });

  it('ends promptly on a signal, and leaves no output', async () => {
    const stl = join(scratchFolder(), 'cut.stl');
    const { child, prints, ended } = startMillbridge('verify', 'examples/mould.yaml', '--stl', stl);
    await prints(/Generating/);
    child.kill('SIGINT');
    expect((await ended).status).toBe(3);
    expect(readdirSync(dirname(stl))).toEqual([]);
  });
});

describe('run', () => {
  it('machines the mould within tolerance, with no gouge beyond the path tolerance', async () => {
    const out = join(scratchFolder(), 'new', 'job');
    const { status, report } = await millbridgeJson('run', 'examples/mould.yaml', '--out', out);
    expect(status).toBe(0);
    expect(report.findings).toEqual([]);
    expect(new Set(report.features.map(({ state }) => state))).toEqual(new Set(['in-tolerance']));
    expect(report.deviation.maxGouge).toBeLessThanOrEqual(0.01);
    expect(report.deviation.maxExcess).toBeLessThanOrEqual(0.05);
    const design = meshVolume(readMesh('examples/mould.stl'));
    expect(report.stock.volume / design).toBeCloseTo(1, 2);
    expect(JSON.parse(readFileSync(join(out, 'report.json'), 'utf8'))).toEqual(report);
    expect(readdirSync(out)).toEqual(expect.arrayContaining(['mould.nc', 'stock.stl']));
  });

  it.each(['fanuc-vmc', 'sinumerik-840d'])('runs a job for %s', async (machine) => {
    const { status, report } = await millbridgeJson('run', smallSetup(), '--machine', machine, '--yes');
    expect(status).toBe(0);
    expect(report.stock.removedVolume / SMALL_JOB_REMOVES).toBeCloseTo(1, 2);
  });

  it('exits 1 for material that is left, which verify only warns of', async () => {
    const words = [passAt(-0.5), '--setup', smallSetup()];
    expect((await millbridge('verify', ...words)).status).toBe(0);
    expect(await millbridge('run', ...words)).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/error: excess/),
    });
  });

  it('cuts nothing after a failed dry run', async () => {
    const { status, stdout, stderr } = await millbridge('run', passAt(-2), '--setup', smallSetup());
    expect(status).toBe(1);
    expect(stdout).toContain('Nothing was cut');
    expect(stderr).not.toContain('Cutting');
  });
});

describe('bad input', () => {
  const cases: Record<string, () => [string[], RegExp]> = {
    'an unknown key': () => [['verify', smallSetup({ tolerence: 0.1 })], /job\.yaml:\d+: .*tolerance/],
    'a missing program': () => [['verify', 'nowhere.nc'], /nowhere\.nc: .*no such file/],
    'a mesh for a program': () => [
      ['verify', scratchFile('a.nc', new Uint8Array(200).fill(1))],
      /a\.nc:1: .*binary/,
    ],
    'a broken part': () => {
      const setup = smallSetup();
      scratchFile('part.stl', 'solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 oops\n', dirname(setup));
      return [['run', setup], /part\.stl:4: /];
    },
    'no operations': () => [['run', smallSetup({ operations: [] })], /job\.yaml: .*no operations/],
    'an unknown machine': () => [['verify', smallSetup(), '--machine', 'lathe'], /no machine .*grbl-router/],
    'a grid too fine for memory': () => [
      ['verify', smallSetup(), '--resolution', '0.0001'],
      /resolution|grid/,
    ],
    'a resolution with a decimal comma': () => [
      ['verify', smallSetup(), '--resolution', '0,1'],
      /number of mm.*not a comma/,
    ],
    'an output in no folder': () => [['post', smallSetup(), '-o', 'no/such/a.nc'], /folder does not exist/],
    'an output over an input': () => {
      const setup = smallSetup();
      return [['post', setup, '-o', join(dirname(setup), 'part.stl')], /would overwrite the input/];
    },
    'a stock file without stock': () => [['verify', passAt(0), '--stl', 'a.stl'], /--setup/],
    'an unknown flag': () => [['verify', passAt(0), '--stll'], /unknown option/],
  };

  it.each(Object.keys(cases))('%s gets one message, exit status 2, and one JSON document', async (name) => {
    const [words, message] = cases[name]();
    const { status, stderr, report } = await millbridgeJson(...words);
    expect(status).toBe(2);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(report).toMatchObject({ ok: false, findings: [{ kind: 'bad-input', severity: 'error' }] });
    expect(existsSync('a.stl')).toBe(false);
  });

  it('cannot send escape sequences to the terminal', async () => {
    const { stderr } = await millbridge('verify', 'a\x1b[2Jb.nc');
    expect(stderr).toContain('a\ufffd[2Jb.nc');
  });
});
