import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeStl } from '../../src/mesh/stl.ts';
import { millbridge, millbridgeJson } from '../support/command-line.ts';
import { about, bore, plate } from '../support/feature-parts.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { meshOf } from '../support/solids.ts';

const PART = meshOf(
  plate()
    .subtract(bore(6, -21, [30, 20]))
    .subtract(bore(11, -5, [30, 20])),
);
const TRIANGLES = PART.triangles.length / 3;

function partFile(mesh = PART) {
  const file = join(scratchFolder(), 'part.stl');
  writeStl(file, mesh);
  return file;
}

describe('features', () => {
  it('prints JSON whose triangles are counted as in the file', async () => {
    const withCollapsed = { ...PART, triangles: Uint32Array.of(0, 0, 1, ...PART.triangles) };
    const { report } = await millbridgeJson('features', partFile(withCollapsed));
    expect(report).toMatchObject({
      version: 1,
      ok: true,
      mesh: { triangles: TRIANGLES + 1, watertight: true, genus: 1 },
    });
    const listed = report.regions.flatMap(({ triangles }) => triangles).sort((a, b) => a - b);
    expect(listed).toEqual(Array.from({ length: TRIANGLES }, (_, index) => index + 1));
    const [, narrow, compound] = report.features;
    expect(report.regions[narrow.regions[0]]).toMatchObject(about({ surface: 'cylinder', radius: 3 }));
    expect(compound).toMatchObject({ id: 2, type: 'counterbore_hole', holes: [1, 0] });
  });

  it('prints a table in millimetres for one direction, and writes STEP-NC', async () => {
    const output = join(scratchFolder(), 'part.stp');
    const flags = ['--units', 'inch', '--direction', '0,0,-1', '--step-nc', output];
    const { status, stdout } = await millbridge('features', partFile(), ...flags);
    expect(status).toBe(0);
    expect(stdout).toMatch(/counterbore_hole +X762 Y508 Z0 +\+Z +Ø152.4, through 508, Ø279.4 × 127/);
    expect(stdout).toMatch(/Regions\n1 +-Z .*\n\nWrote/);
    expect(readFileSync(output, 'utf8')).toContain('=COUNTERBORE_HOLE(');
  });

  it('will not write over the part', async () => {
    const file = partFile();
    const { status, stderr } = await millbridge('features', file, '--step-nc', file);
    expect([status, stderr]).toEqual([2, expect.stringContaining('would overwrite the input')]);
  });
});
