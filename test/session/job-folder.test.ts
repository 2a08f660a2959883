import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkOutput } from '../../src/session/folder/check-output.ts';
import { JobFolder } from '../../src/session/folder/job-folder.ts';
import { Journal } from '../../src/session/folder/journal.ts';
import { formatRecord, lastRecord } from '../../src/session/folder/journal-format.ts';
import { scratchFile, scratchFolder } from '../support/scratch-folder.ts';
import { jobOf, passAt, smallSetup } from '../support/small-job.ts';

const at = (line: number, further = {}) => ({
  line,
  skipped: [],
  tool: 1,
  changingTool: false,
  toolLength: 0,
  ...further,
});
const program = { name: 'a.nc', sha256: 'f00' };
const recordAt = (line: number, further = {}) => formatRecord({ program, checkpoint: at(line, further) });

describe('the journal', () => {
  it('gives the last whole record wherever it is torn, and takes further ones after that', () => {
    const records = [recordAt(10), recordAt(200), recordAt(3000)];
    const whole = records.join('');
    const property = fc.property(fc.nat(whole.length), fc.constantFrom('', '\0\0\0\0'), (length, padding) => {
      const torn = whole.slice(0, length) + padding;
      const intact = records.filter((_, index) => records.slice(0, index + 1).join('').length <= length);
      expect(lastRecord(torn, 'j')?.checkpoint.line).toBe([undefined, 10, 200, 3000][intact.length]);
      expect(lastRecord(torn + recordAt(7), 'j').checkpoint).toEqual(at(7));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('names a record of a later version, and never falls back on an older one', () => {
    const text = recordAt(10) + recordAt(20).replace('"version":1', '"version":2');
    expect(() => lastRecord(text, 'j')).toThrow(/^j:3: a later millbridge/);
  });

  it('tells once that it cannot write, and catches up when it can', async () => {
    const file = join(scratchFolder(), 'later', 'journal.jsonl');
    const failures = [];
    const journal = new Journal(file, (error) => failures.push(error));
    const source = scratchFile('a.nc', 'abc');
    for (const line of [1, 2]) {
      journal.record(at(line), source);
      await journal.flush();
    }
    expect(failures).toHaveLength(1);
    mkdirSync(dirname(file));
    await journal.flush();
    // The hash is the standard's own example.
    const sha256 = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad';
    expect(lastRecord(readFileSync(file, 'utf8'), file)).toEqual({
      program: { name: 'a.nc', sha256 },
      checkpoint: at(2),
    });
  });
});

describe('a job folder', () => {
  it('gives the same job after its inputs are gone', () => {
    const job = { ...jobOf(smallSetup({ origin: 'top-centre' }), passAt(0)), resolution: 0.3 };
    const [text, part] = [readFileSync(job.program, 'utf8'), readFileSync(job.setup.part.file)];
    const { path } = JobFolder.create(join(scratchFolder(), 'job'), job, '/dev/ttyUSB0');
    for (const file of [job.setup.file, job.program]) rmSync(dirname(file), { recursive: true });

    const folder = JobFolder.open(path);
    const loaded = folder.loadJob();
    const withoutPaths = (setup) =>
      JSON.parse(JSON.stringify(setup, (key, value) => (['file', 'line'].includes(key) ? undefined : value)));
    expect(withoutPaths(loaded.setup)).toEqual(withoutPaths(job.setup));
    expect([folder.port, loaded.resolution]).toEqual(['/dev/ttyUSB0', 0.3]);
    expect(readFileSync(loaded.program, 'utf8')).toBe(text);
    expect(readFileSync(loaded.setup.part.file)).toEqual(part);
  });

  it('keeps the mesh of the stock', () => {
    const job = jobOf(smallSetup({ stock: { file: 'part.stl', scale: 1.1 } }));
    const mesh = readFileSync(job.setup.stock.mesh.file);
    const { path } = JobFolder.create(join(scratchFolder(), 'job'), job);
    rmSync(dirname(job.setup.file), { recursive: true });
    const { file, scale } = JobFolder.open(path).loadJob().setup.stock.mesh;
    expect([readFileSync(file), scale]).toEqual([mesh, [1.1, 1.1, 1.1]]);
  });

  it('is used again after a finished job, but never over an unfinished one', () => {
    const job = jobOf(smallSetup());
    const folder = JobFolder.create(scratchFolder(), job);
    writeFileSync(folder.file('journal'), recordAt(5));
    expect(() => JobFolder.create(folder.path, job)).toThrow(/not finished: go on with it by resume/);
    writeFileSync(folder.file('journal'), recordAt(5, { ending: 'done' }));
    JobFolder.create(folder.path, job);
    expect(existsSync(folder.file('journal'))).toBe(false);
  });

  it("keeps other commands' outputs off an unfinished job's files, under any name", () => {
    const folder = JobFolder.create(scratchFolder(), jobOf(smallSetup()));
    const link = join(scratchFolder(), 'link.yaml');
    symlinkSync(folder.file('setup'), link);
    checkOutput(link, []);
    writeFileSync(folder.file('journal'), recordAt(5));
    for (const file of [link, folder.file('journal'), `${folder.path}/./design.stl`])
      expect(() => checkOutput(file, [])).toThrow('a job that was not finished');
    checkOutput(join(folder.path, 'new.stl'), []);
  });

  it('does not post over a program that the user keeps there, nor take a file for a folder', () => {
    const job = jobOf(smallSetup());
    const file = scratchFile(`${job.setup.name}.nc`, 'mine');
    expect(() => JobFolder.create(dirname(file), job)).toThrow(/\.nc: a job folder needs this name/);
    expect(() => JobFolder.create(file, job)).toThrow(/this is a file/);
  });

  it.each(['machine.yaml', 'job.json'])("does not replace the user's own %s", (name) => {
    const file = scratchFile(name, '{ "mine": 1 }');
    expect(() => JobFolder.create(dirname(file), jobOf(smallSetup()))).toThrow(
      `${name}: a job folder needs this name`,
    );
    expect(readFileSync(file, 'utf8')).toBe('{ "mine": 1 }');
  });

  it('is not seen where a setup has the name of its index', () => {
    const setup = scratchFile('job.json', '{ "machine": "grbl-router" }');
    expect(() => checkOutput(scratchFile('job.nc', 'old', dirname(setup)), [setup])).not.toThrow();
  });
});
