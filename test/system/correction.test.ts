import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { vectorAt } from '../../src/geometry/vector.ts';
import { readMesh } from '../../src/mesh/read-mesh.ts';
import { millbridgeJson, passingRun, startMillbridge } from '../support/command-line.ts';
import { dishErrors, dishSetup, machinesFor, pocketErrors, pocketSetup } from '../support/corrected-jobs.ts';
import { ptyPair } from '../support/pty-pair.ts';
import { scratchFile, scratchFolder } from '../support/scratch-folder.ts';

const FAULTS = 'tools:\n  2: { diameterError: 0.15, lengthError: -0.15 }\nprobeNoise: 0.002\n';

/** Starts a simulator with a wrong tool at the end of a serial line. */
async function startFaultyMachine(setup: string) {
  const [folder, pty] = [scratchFolder(), await ptyPair()];
  const stl = join(folder, 'real.stl');
  const flags = [
    '--setup',
    setup,
    '--faults',
    scratchFile('faults.yaml', FAULTS),
    '--speed',
    'max',
    '--stl',
    stl,
  ];
  const simulator = startMillbridge('simulate', '--port', pty.machine, ...flags);
  await simulator.prints(/listening on/);
  const truePoints = async () => {
    simulator.child.kill('SIGINT');
    await simulator.ended;
    const { vertices } = readMesh(stl);
    return Array.from({ length: vertices.length / 3 }, (_, index) => vectorAt(vertices, index));
  };
  return { port: pty.host, out: join(folder, 'job'), truePoints };
}

it.each(machinesFor('fanuc-vmc'))(
  '%s in another process has its wrong tool corrected over the bridge',
  async (machine) => {
    const setup = pocketSetup({ machine });
    const { port, out, truePoints } = await startFaultyMachine(setup);
    const bridge = startMillbridge(
      'bridge',
      '--port',
      port,
      '--listen',
      'ws://127.0.0.1:0',
      '--machine',
      machine,
    );
    const [, url] = await bridge.prints(/listening on (\S+)\n/);
    const report = await passingRun(setup, url, out);
    expect(report.rounds).toMatchObject([{ tool: 2, after: { features: [{ state: 'in-tolerance' }] } }]);
    expect(readdirSync(out).filter((name) => /^job-\d/.test(name))).toHaveLength(5);
    expect(pocketErrors(await truePoints()).worst).toBeLessThan(0.01);
  },
);

it('goes on in the middle of a round, after its process was killed', async () => {
  const setup = pocketSetup();
  const { port, out, truePoints } = await startFaultyMachine(setup);
  const run = startMillbridge('run', setup, '--port', port, '--out', out, '--yes');
  const hasProbed = () => existsSync(out) && readdirSync(out).some((name) => name.includes('-finish-'));
  while (!hasProbed() && run.child.exitCode === null) await sleep(20);
  run.child.kill('SIGKILL');
  expect(await run.ended).toMatchObject({ status: null });
  const { status, stderr, report } = await millbridgeJson('resume', out, '--yes');
  expect(status, stderr).toBe(0);
  expect(report.rounds).toMatchObject([{ tool: 2, after: { features: [{ state: 'in-tolerance' }] } }]);
  expect(pocketErrors(await truePoints()).worst).toBeLessThan(0.01);
});

it.each(machinesFor())(
  '%s in another process has its wrong ball corrected on a freeform surface',
  async (machine) => {
    const setup = dishSetup({ machine });
    const { port, out, truePoints } = await startFaultyMachine(setup);
    await passingRun(setup, port, out);
    const errors = dishErrors((await truePoints()).filter(([x, y]) => x > 1 && x < 23 && y > 1 && y < 19));
    expect(errors.length).toBeGreaterThan(300);
    expect(Math.max(...errors)).toBeLessThan(0.01 + 0.005);
  },
);
