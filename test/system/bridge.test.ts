import { once } from 'node:events';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { GrblSimulator } from '../../simulators/grbl/grbl-simulator.ts';
import { settingsFor } from '../../simulators/grbl/machine-settings.ts';
import { VirtualMill } from '../../simulators/mill/virtual-mill.ts';
import { realClock } from '../../src/link/clock.ts';
import { connectMachine } from '../../src/link/connect-machine.ts';
import { openSerial } from '../../src/link/transports/serial.ts';
import { loadMachine } from '../../src/setup/load-machine.ts';
import { millbridge, millbridgeJson, startMillbridge } from '../support/command-line.ts';
import { DC1, DC3, moves } from '../support/drip-control.ts';
import { program, WORK_ZERO } from '../support/grbl-bench.ts';
import { ptyPair } from '../support/pty-pair.ts';

const [router, fanuc] = [loadMachine('grbl-router'), loadMachine('fanuc-vmc')];
const soon = (check: () => void) => vi.waitFor(check, { timeout: 30_000, interval: 10 });

async function openPort(path: string) {
  const port = await openSerial(path);
  onTestFinished(() => port.close());
  return port;
}

async function startBridge(...flags: string[]) {
  const pair = await ptyPair();
  const bridge = startMillbridge('bridge', '--port', pair.host, '--listen', 'ws://127.0.0.1:0', ...flags);
  const [, url] = await bridge.prints(/listening on (ws:\/\/127\.0\.0\.1:[1-9]\d*)\n/);
  return { ...pair, ...bridge, url, port: await openPort(pair.machine) };
}

async function bridgedGrbl(...flags: string[]) {
  const bridge = await startBridge(...flags);
  const mill = new VirtualMill(router.travel, WORK_ZERO);
  const workOffset = { number: 1, zero: WORK_ZERO };
  const simulator = new GrblSimulator(mill, realClock, {
    settings: settingsFor(router),
    homed: true,
    workOffset,
  });
  simulator.serve(bridge.port);
  async function startCut() {
    const socket = new WebSocket(bridge.url);
    await once(socket, 'open');
    socket.send('M3S10000\nG1X150F300\n');
    await soon(() => expect(simulator.state).toBe('Run'));
    return socket;
  }
  return { ...bridge, mill, simulator, startCut };
}

describe('a bridge to a GRBL', () => {
  test('carries a program', async () => {
    const { url, mill } = await bridgedGrbl('--token', 'secret');
    await expect(connectMachine(`${url}?token=wrong`, router)).rejects.toThrow(/token is missing or wrong/);
    const link = await connectMachine(`${url}?token=secret`, router);
    const steps = Array.from({ length: 100 }, (_, step) => `X${(step + 1) / 10}`);
    expect(await link.stream(program('G1F3000', ...steps))).toEqual({ reason: 'end' });
    await link.close();
    expect(mill.position[0]).toBeCloseTo(WORK_ZERO[0] + 10, 2);
  });

  test('holds it when the client vanishes, and then stops it with no alarm', async () => {
    const { simulator, startCut, prints } = await bridgedGrbl('--spindle-timeout', '1');
    (await startCut()).terminate();
    await soon(() => expect(simulator.state).toBe('Hold:0'));
    await prints(/Stopped the spindle/);
    expect(simulator.state).toBe('Idle');
  });

  test('stops it before the bridge ends', async () => {
    const { simulator, startCut, child, ended, mill } = await bridgedGrbl();
    await startCut();
    child.kill('SIGTERM');
    expect(await ended).toMatchObject({ status: 0, stderr: expect.stringMatching(/Stopped the spindle/) });
    expect(simulator.state).toBe('Idle');
    expect(mill.position[0]).toBeLessThan(WORK_ZERO[0] + 100);
  });
});

describe('a bridge to a Fanuc', () => {
  test('feeds a whole tape, and keeps still during a DC3', async () => {
    const { url, port } = await startBridge('--machine', 'fanuc-vmc');
    let tape = '';
    port.receive({
      data(chunk) {
        if (tape === '') port.write(Uint8Array.of(DC3 | 0x80));
        tape += chunk;
      },
      lost() {},
    });
    const link = await connectMachine(url, fanuc);
    const lines = [...moves(40), 'M30'];
    const streamed = link.stream(program(...lines));
    port.write(Uint8Array.of(DC1));
    // Longer than either end lets the other be silent.
    await new Promise((resolve) => setTimeout(resolve, 2000));
    expect(tape.length).toBeLessThan(400);
    port.write(Uint8Array.of(DC1));
    expect(await streamed).toEqual({ reason: 'end' });
    await link.close();
    await soon(() => expect(tape).toBe(`%\n${lines.join('\n')}\n%`));
  });

  test('tells its client when the port goes, and exits with 3', async () => {
    const { url, unplug, ended } = await startBridge('--machine', 'fanuc-vmc');
    const streamed = (await connectMachine(url, fanuc)).stream(program('M30'));
    unplug();
    await expect(streamed).rejects.toThrow(/the bridge lost its serial port/);
    expect((await ended).status).toBe(3);
  });
});

test('a serial port that hangs up amid input is noticed without a write', async () => {
  for (let round = 0; round < 6; round++) {
    const { host, machine, unplug } = await ptyPair();
    const [near, far] = [await openPort(host), await openPort(machine)];
    const chatter = setInterval(() => far.write(Buffer.alloc(4096, DC3)), 1);
    let chunks = 0;
    const reason = await new Promise((lost) =>
      near.receive({ data: () => ++chunks === 20 && unplug(), lost }),
    );
    clearInterval(chatter);
    expect(reason).toEqual(expect.any(String));
  }
}, 30_000);

test.each([
  [['--listen', 'ws://0.0.0.0:0'], 2, /token is needed/],
  [['--listen', 'nowhere'], 2, /not an address/],
  [['--listen', '0', '--spindle-timeout', 'soon'], 2, /spindle-timeout/],
  [['--listen', '0'], 3, /no such port/],
])('bridge %j on a missing port exits with %i', async (flags, status, message) => {
  vi.stubEnv('MILLBRIDGE_TOKEN', '');
  onTestFinished(() => void vi.unstubAllEnvs());
  const result = await millbridge('bridge', '--port', 'no-such-port', ...flags);
  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
});

test('the token can come from the environment', async () => {
  vi.stubEnv('MILLBRIDGE_TOKEN', 'secret');
  onTestFinished(() => void vi.unstubAllEnvs());
  const { url } = await startBridge('--machine', 'fanuc-vmc');
  await expect(connectMachine(url, fanuc)).rejects.toThrow(/token/);
  await (await connectMachine(`${url}?token=secret`, fanuc)).close();
});

test('ports needs no other program', async () => {
  vi.stubEnv('PATH', '');
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await millbridgeJson('ports')).toMatchObject({
    status: 0,
    report: { ok: true, ports: expect.any(Array) },
  });
});
