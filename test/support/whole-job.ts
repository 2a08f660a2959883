import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { parseDocument } from 'yaml';
import { vectorAt } from '../../src/geometry/vector.ts';
import { meshVolume } from '../../src/mesh/measure.ts';
import { readMesh } from '../../src/mesh/read-mesh.ts';
import { surfaceDistance } from '../../src/mesh/surface-distance.ts';
import { buildTriangleTree } from '../../src/mesh/triangle-tree.ts';
import { loadMachine } from '../../src/setup/load-machine.ts';
import { startMillbridge } from './command-line.ts';
import { scratchFile, scratchFolder } from './scratch-folder.ts';
import { SMALL_JOB_REMOVES, smallSetup } from './small-job.ts';

/** A simulator that waits for a core is not a lost link. How soon silence is noticed is tested in virtual time. */
function patient(machine: string): string {
  const document = parseDocument(readFileSync(loadMachine(machine).file, 'utf8'));
  document.setIn(['link', 'silenceSeconds'], 60);
  return scratchFile(`${machine}.yaml`, String(document));
}

/** `simulate` with the small job's stock on its table, and the words that run that job. */
export async function machineWithJob(machine: string, listenOn: string, speed = 'max') {
  const [setup, folder] = [smallSetup({ machine: patient(machine) }), scratchFolder()];
  const [stl, out] = [join(folder, 'real.stl'), join(folder, 'job')];
  const simulator = startMillbridge(
    'simulate',
    '--setup',
    setup,
    '--port',
    listenOn,
    '--speed',
    speed,
    '--stl',
    stl,
  );
  const [, port] = await simulator.prints(/listening on (\S+)\n/);

  /** Switches the simulator off, and compares the part that it really cut with the session's model. */
  async function expectSamePart() {
    simulator.child.kill('SIGINT');
    expect(await simulator.ended).toMatchObject({
      status: 0,
      stderr: expect.not.stringMatching(/overflow|alarm 087/i),
    });
    const [real, model] = [readMesh(stl), readMesh(join(out, 'stock.stl'))];
    expect(Math.abs(meshVolume(real) - meshVolume(model))).toBeLessThan(SMALL_JOB_REMOVES / 1000);
    expect(Math.max(furthest(real, model), furthest(model, real))).toBeLessThan(0.01);
  }
  return { simulator, port, out, setup, expectSamePart };
}

/** mm from a mesh's vertices to another's surface. */
function furthest({ vertices }, other): number {
  const tree = buildTriangleTree(other);
  let most = 0;
  for (let vertex = 0; vertex < vertices.length / 3; vertex++) {
    most = Math.max(most, surfaceDistance(tree, vectorAt(vertices, vertex), 1));
  }
  return most;
}
