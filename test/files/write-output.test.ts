import { chmodSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { withFileErrors } from '../../src/files/file-error.ts';
import { checkWritable, refuseToOverwrite, writeOutput, writeOutputs } from '../../src/files/write-output.ts';
import { scratchFile, scratchFolder } from '../support/scratch-folder.ts';

describe('writeOutput', () => {
  it('writes text and bytes of any size in order', () => {
    const file = join(scratchFolder(), 'out');
    const size = fc.integer({ min: 0, max: 80_000 });
    const chunk = fc.oneof(
      size.map((count) => 'a€'.repeat(count >> 2)),
      size.map((count) => new Uint8Array(count).fill(count)),
    );
    const inOrder = fc.property(fc.array(chunk), (chunks) => {
      writeOutput(file, chunks);
      return readFileSync(file).equals(Buffer.concat(chunks.map((part) => Buffer.from(part))));
    });
    fc.assert(inOrder, { seed: 1, numRuns: 25 });
  });

  it('keeps the old file, and leaves nothing else, when the source fails half way', () => {
    const file = scratchFile('a.nc', 'old');
    function* failing() {
      yield 'x'.repeat(200_000);
      throw new Error('no more');
    }
    expect(() => writeOutput(file, failing())).toThrow('no more');
    expect(readFileSync(file, 'utf8')).toBe('old');
    expect(readdirSync(dirname(file))).toEqual(['a.nc']);
  });

  it('writes through a link', () => {
    const file = scratchFile('a.nc', 'old');
    symlinkSync(file, `${file}.link`);
    writeOutput(`${file}.link`, ['new']);
    expect(readFileSync(file, 'utf8')).toBe('new');
    expect(lstatSync(`${file}.link`).isSymbolicLink()).toBe(true);
  });

  it('names a missing folder, and a folder in place of the file', () => {
    const folder = scratchFolder();
    expect(() => writeOutput(join(folder, 'no', 'a.nc'), [])).toThrow(/a\.nc: .*folder does not exist/);
    expect(() => writeOutput(folder, [])).toThrow(/it is a folder/);
    expect(() => checkWritable(`${folder}/new/`, [])).toThrow(/the name of a folder/);
  });

  it('keeps the mode of the file that it replaces', () => {
    const file = scratchFile('a.nc', 'old');
    chmodSync(file, 0o666);
    writeOutput(file, ['new']);
    expect(statSync(file).mode & 0o777).toBe(0o666);
  });
});

it.each([
  ['ENOSPC', 'the disk is full'],
  ['EACCES', 'permission denied'],
])('puts %s into words', (code, cause) => {
  const fail = () => {
    throw Object.assign(new Error(code), { code, syscall: 'write' });
  };
  expect(() => withFileErrors('write', 'a.nc', fail)).toThrow(`a.nc: cannot write it: ${cause}`);
});

it('refuses to overwrite an input under any of its names', () => {
  const input = scratchFile('part.stl', 'solid');
  symlinkSync(input, `${input}.soft`);
  linkSync(input, `${input}.hard`);
  for (const output of [`${dirname(input)}/./part.stl`, `${input}.soft`, `${input}.hard`]) {
    expect(() => refuseToOverwrite(output, ['missing', input])).toThrow(/would overwrite the input/);
  }
  expect(() => refuseToOverwrite(scratchFile('part.stl', 'solid'), [input])).not.toThrow();
  expect(() => refuseToOverwrite(`${input}.new`, [input])).not.toThrow();
});

it('replaces none of a set of files unless all can be written', () => {
  const folder = scratchFolder();
  const first = scratchFile('a.nc', 'old', folder);
  const outputs = [first, join(folder, 'gone', 'b.nc')].map((file) => ({ file, chunks: ['new'] }));
  expect(() => writeOutputs(outputs)).toThrow('its folder does not exist');
  expect([readdirSync(folder), readFileSync(first, 'utf8')]).toEqual([['a.nc'], 'old']);
});
