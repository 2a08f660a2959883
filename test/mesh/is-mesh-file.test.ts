import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { isMeshFile } from '../../src/mesh/is-mesh-file.ts';
import { scratchFile } from '../support/scratch-folder.ts';

it.each([
  ['a.STL', readFileSync('examples/mould.stl'), true],
  ['a.stl', 'solid a\nfacet normal 0 0 1\n', true],
  ['a.off', '# a cube\nOFF\n8 6 0\n', true],
  ['a.obj', 'o cube\nv 0 0 0\n', true],
  ['a.stp', 'ISO-10303-21;\nHEADER;\n', true],
  ['a.3mf', 'PK\x03\x04', true],
  ['a.stl', '\0\0\0%\n(SOLID BLOCK, COOLANT OFF)\nG0 X1\n', false],
  ['a.obj', Buffer.from('\ufeffG0 X1\r\n', 'utf16le'), false],
  ['a.nc', 'solid a\n', false],
])('tells a part from a program that is named %s (%#)', (name, content, isMesh) => {
  expect(isMeshFile(scratchFile(name, content))).toBe(isMesh);
});
