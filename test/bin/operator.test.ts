import { existsSync, readdirSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { parseCommand } from '../../bin/terminal/typed-command.ts';
import { millbridge, millbridgeJson, startMillbridge } from '../support/command-line.ts';
import { scratchFile, scratchFolder } from '../support/scratch-folder.ts';
import { passAt, smallSetup } from '../support/small-job.ts';
import { machineWithJob } from '../support/whole-job.ts';

const LOOPBACK = 'tcp://127.0.0.1:0';

describe('a typed command', () => {
  it.each([
    ['Jog X10 y-.5', 'mm', { type: 'jog', by: [10, -0.5, undefined] }],
    ['jog z-0.1f2', 'inch', { type: 'jog', by: [undefined, undefined, -2.54], feed: 50.8 }],
    ['zero x y', 'mm', { type: 'setZero', position: [0, 0, undefined] }],
    ['zero z 0.1', 'mm', { type: 'setZero', position: [undefined, undefined, 0.1] }],
    ['feed 80%', 'mm', { type: 'override', percent: { feed: 80 } }],
  ])('%s in %s is understood', (line, units, command) => {
    expect(parseCommand(line, units)).toEqual(command);
  });

  it.each([
    'jog z',
    'jog z-0,5',
    'jog x1 x2',
    'jog z1e3',
    'jog x1 f0',
    'zero',
    'zero a',
    'feed 500',
    'rapid 30',
    'G0 Z-5',
    'goo',
  ])('%s is refused, and not half understood', (line) =>
    expect(() => parseCommand(line, 'mm')).toThrow(/takes|not a command/),
  );
});

describe('run with a port', () => {
  it('asks before the first motion and at the tool change', async () => {
    const { setup, out, port, expectSamePart } = await machineWithJob('grbl-router', LOOPBACK);
    const { child, prints, ended } = startMillbridge('run', setup, '--port', port, '--out', out);
    await prints(/must be tool 1 \(6 mm flat\)[\s\S]*Type go/);
    child.stdin.write('\nnonsense\njog x2\n');
    await prints(/"nonsense" is not a command[\s\S]*The tip is at X2\.000 Y0\.000/);
    expect(existsSync(join(out, 'journal.jsonl'))).toBe(false);
    child.stdin.write('y\n');
    await prints(/put in tool 2 \(5 mm flat\)/);
    child.stdin.write('zero x\ngo\n');
    expect(await ended).toMatchObject({ status: 0, stderr: expect.stringContaining('zero Z alone') });
    await expectSamePart();
  });

  it('takes no answer for no, and keeps no folder of a job that never began', async () => {
    const state = scratchFolder();
    vi.stubEnv('XDG_STATE_HOME', state);
    const { setup, port } = await machineWithJob('grbl-router', LOOPBACK);
    const { status, report } = await millbridgeJson('run', setup, '--port', port).finally(() =>
      vi.unstubAllEnvs(),
    );
    expect([status, report.run]).toEqual([3, { ending: 'aborted', progress: 'cut', line: 0 }]);
    expect(readdirSync(join(state, 'millbridge'))).toEqual(['reports']);
  });

  it("waits, with nobody to ask, while the machine's own hold button is in force", async () => {
    const { setup, out, port } = await machineWithJob('grbl-router', LOOPBACK, '4');
    const machine = connect(Number(new URL(port).port), '127.0.0.1').setNoDelay();
    // The buttons have the effect of these two bytes.
    const panel = createServer((host) => host.setNoDelay().pipe(machine).pipe(host));
    onTestFinished(() => void [machine.destroy(), panel.close()]);
    await new Promise((listening) => panel.listen(0, '127.0.0.1', listening));
    const through = `tcp://127.0.0.1:${panel.address().port}`;
    const { child, prints, ended } = startMillbridge(
      'run',
      passAt(1),
      '--setup',
      setup,
      '--port',
      through,
      '--out',
      out,
      '--yes',
    );
    child.stdin.end();
    await prints(/Cutting/);
    machine.write('!');
    await prints(/Held\. Press cycle start/);
    const pressing = setInterval(() => machine.write('~'), 300);
    const { stdout } = await ended.finally(() => clearInterval(pressing));
    expect(stdout).toMatch(/^Cut, and .* the part was not measured/m);
  });

  it('exits 1 with --yes if the job does not fit the travel', async () => {
    const { setup, out, port } = await machineWithJob('grbl-router', LOOPBACK);
    const { ended } = startMillbridge(
      'run',
      passAt(1, 'X300'),
      '--setup',
      setup,
      '--port',
      port,
      '--out',
      out,
      '--yes',
    );
    expect(await ended).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/over-travel, line 7: .*\+X/),
    });
  });

  it('exits 3 if the port is not there, and 2 for a control that takes files', async () => {
    const words = [
      'run',
      smallSetup(),
      '--port',
      join(scratchFolder(), 'tty'),
      '--out',
      scratchFolder(),
      '--yes',
    ];
    expect(await millbridge(...words)).toMatchObject({
      status: 3,
      stdout: expect.stringMatching(/no such port/),
    });
    const text =
      'controller: sinumerik\ntravel: [500, 500, 500]\nmaxFeed: 9000\nspindle: { maxRpm: 20000 }\nlink: { protocol: file }';
    const refused = await millbridge(...words, '--machine', scratchFile('sl.yaml', text));
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/write one with post/) });
  });
});

describe('resume', () => {
  it('takes a line beyond the end for bad input, and keeps the job', async () => {
    const out = scratchFolder();
    expect((await millbridge('run', passAt(1), '--out', out)).stderr).toMatch(/as for grbl-router/);
    const { status, report } = await millbridgeJson('resume', out, '--from-line', '99');
    expect([status, report.findings]).toMatchObject([2, [{ kind: 'bad-input', line: 99 }]]);
    expect((await millbridge('resume', out, '--from-line', '8')).status).toBe(0);
  });
});

describe('run of a ready-made program with no setup', () => {
  it.each(['grbl-router', 'fanuc-vmc'])('takes what plain files hold, on %s', async (machine) => {
    const lines = [
      '\ufeff%',
      '(hello! ~ Ä?)',
      'g20 g90 g55 ; inches',
      's5000 m3',
      'g0 x1. y1. z.2',
      'g91 g1 z-.3 f20.',
      'x2. (on) y0.',
      'm30',
      '%',
    ];
    const { status, report } = await millbridgeJson(
      'run',
      scratchFile('a.tap', lines.join('\r\n')),
      '--machine',
      machine,
    );
    expect([status, report.run.ending]).toEqual([0, 'done']);
    expect(report.program.cutLength).toBeCloseTo(2.3 * 25.4, 3);
  });
});
