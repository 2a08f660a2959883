import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { JobFolder } from '../../src/session/folder/job-folder.ts';
import { millbridge, passingRun, startMillbridge } from '../support/command-line.ts';
import { ptyPair } from '../support/pty-pair.ts';
import { machineWithJob } from '../support/whole-job.ts';

/** Fast enough for a short test, and slow enough to be caught in mid-cut. */
const SPEED = '8';

async function startBridge(device: string, machine: string, listen = 'ws://127.0.0.1:0') {
  const bridge = startMillbridge('bridge', '--port', device, '--listen', listen, '--machine', machine);
  const [, url] = await bridge.prints(/listening on (\S+)\n/);
  return { ...bridge, url };
}

const checkpointIn = (out: string) => JobFolder.open(out).lastRecord()?.checkpoint;
const untilLine = (out: string, line: number) =>
  vi.waitFor(() => expect(checkpointIn(out).line).toBeGreaterThan(line), { timeout: 120_000, interval: 100 });

describe("a whole job leaves the simulator's part equal to the session's model", () => {
  async function expectWholeJob({ setup, out, expectSamePart }, port: string, progress: string) {
    const report = await passingRun(setup, port, out);
    expect(report).toMatchObject({ ok: true, run: { ending: 'done', progress } });
    await expectSamePart();
  }

  it.each([
    ['grbl-router', 'cut'],
    ['fanuc-vmc', 'sent'],
    ['sinumerik-840d', 'sent'],
  ])('%s over a serial line', async (machine, progress) => {
    const pty = await ptyPair();
    await expectWholeJob(await machineWithJob(machine, pty.machine), pty.host, progress);
  });

  it.each([
    ['grbl-router', 'ws'],
    ['grbl-router', 'tcp'],
    ['grblhal-router', 'ws'],
    ['fluidnc-router', 'ws'],
  ])('%s over %s', async (machine, scheme) => {
    const bench = await machineWithJob(machine, `${scheme}://127.0.0.1:0`);
    await expectWholeJob(bench, bench.port, 'cut');
  });

  it('a controller that is silent for a while, within what its machine file allows', async () => {
    const machine = 'fluidnc-router';
    const { setup, out, port, simulator, expectSamePart } = await machineWithJob(
      machine,
      'tcp://127.0.0.1:0',
    );
    const run = startMillbridge('run', setup, '--port', port, '--out', out, '--yes');
    await run.prints(/Cutting/);
    simulator.child.kill('SIGSTOP');
    await sleep(2500);
    simulator.child.kill('SIGCONT');
    const { status, stderr } = await run.ended;
    expect(status, stderr).toBe(0);
    await expectSamePart();
  });

  it.each([
    ['grbl-router', 'cut'],
    ['fanuc-vmc', 'sent'],
  ])('%s through the bridge', async (machine, progress) => {
    const pty = await ptyPair();
    const bench = await machineWithJob(machine, pty.machine);
    await expectWholeJob(bench, (await startBridge(pty.host, machine)).url, progress);
  });
});

describe('an interrupted job ends as the same part after resume', () => {
  it('GRBL, stopped by Ctrl-C and then killed', async () => {
    const pty = await ptyPair();
    const { setup, out, expectSamePart } = await machineWithJob('grbl-router', pty.machine, SPEED);
    const first = startMillbridge('run', setup, '--port', pty.host, '--out', out, '--yes');
    await first.prints(/Cutting/);
    await untilLine(out, 20);
    first.child.kill('SIGINT');
    expect(await first.ended).toMatchObject({
      status: 3,
      stderr: expect.stringContaining(`millbridge resume ${out}`),
    });
    expect((await millbridge('run', setup, '--out', out)).stderr).toMatch(/not finished/);

    const second = startMillbridge('resume', out, '--yes');
    await vi.waitFor(() => expect(checkpointIn(out)).toMatchObject({ tool: 2, changingTool: false }), {
      timeout: 120_000,
    });
    second.child.kill('SIGKILL');
    await second.ended;

    const { status, stderr } = await millbridge('resume', out, '--port', pty.host, '--yes');
    expect(status, stderr).toBe(0);
    await expectSamePart();
    expect(await millbridge('resume', out)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/is finished/),
    });
  });

  it('GRBL behind a bridge that is killed', async () => {
    const pty = await ptyPair();
    const { setup, out, expectSamePart } = await machineWithJob('grbl-router', pty.machine, SPEED);
    const bridge = await startBridge(pty.host, 'grbl-router');
    const first = startMillbridge('run', setup, '--port', bridge.url, '--out', out, '--yes', '--json');
    await first.prints(/Cutting/);
    await untilLine(out, 20);
    bridge.child.kill('SIGKILL');
    const { status, stdout } = await first.ended;
    expect([status, JSON.parse(stdout).run.ending]).toEqual([3, 'disconnected']);

    await startBridge(pty.host, 'grbl-router', bridge.url);
    expect(await millbridge('resume', out, '--yes')).toMatchObject({ status: 0 });
    await expectSamePart();
  });

  it('a Fanuc, from the line that the operator gives', async () => {
    const bench = await machineWithJob('fanuc-vmc', 'tcp://127.0.0.1:0');
    const { setup, out, port } = bench;
    const first = startMillbridge('run', setup, '--port', port, '--out', out, '--yes');
    await first.prints(/own panel/);
    await untilLine(out, 30);
    first.child.kill('SIGINT');
    expect(await first.ended).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(/run on through its buffer/),
    });
    expect(await millbridge('resume', out, '--yes')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/--from-line/),
    });

    const fromLine = String(checkpointIn(out).line - 3);
    const { status, stderr } = await millbridge('resume', out, '--from-line', fromLine, '--yes');
    expect(status, stderr).toBe(0);
    await bench.expectSamePart();
    expect(JSON.parse(readFileSync(join(out, 'report.json'), 'utf8')).run).toMatchObject({ ending: 'done' });
  });
});
