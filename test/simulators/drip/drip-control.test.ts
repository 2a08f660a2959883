import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SimulatedMachine } from '../../../simulators/simulated-machine.ts';
import { memoryPair } from '../../../src/link/transports/memory.ts';
import type { Transport } from '../../../src/link/transports/transport.ts';
import { VirtualClock } from '../../../src/link/virtual-clock.ts';
import { loadMachine } from '../../../src/setup/load-machine.ts';

const [DC1, DC3] = ['\x11', '\x13'];
const near = (point: number[]) => point.map((length) => expect.closeTo(length, 6));
/** A dwell that keeps what follows in the buffer, and then exactly the 1,024 characters that fill it. */
const FULL = `%\nG4X10.\n${'G91X0.1\n'.repeat(127)}G91X0.10`;

/** A control with a terminal on an instant wire. */
function bench(name = 'fanuc-vmc', settings = {}, options = {}) {
  const clock = new VirtualClock();
  const machine = loadMachine(name);
  const simulated = new SimulatedMachine({ ...machine, link: { ...machine.link, ...settings } }, clock, {
    placement: { machineZero: [300, 200, 100], start: [0, 0, 0] },
    ...options,
  });
  const points = [];
  const messages: string[] = [];
  const ends = [];
  simulated.motions.add(({ to }) => points.push(to));
  simulated.control.messages.add((message) => messages.push(message));
  simulated.control.programEnds.add(({ kind, block }) => ends.push(`${kind} ${block}`));
  let host: Transport;
  let heard = '';
  function connect() {
    const pair = memoryPair(clock, 'a terminal');
    host = pair[0];
    host.receive({ data: (chunk) => (heard += Buffer.from(chunk)), lost() {} });
    simulated.serve(pair[1]);
  }
  /** Returns what the control has said since the last call. */
  async function send(text: string, seconds = 0) {
    host.write(Buffer.from(text, 'latin1'));
    await clock.advance(seconds);
    const answer = heard;
    heard = '';
    return answer;
  }
  connect();
  const { control, mill } = simulated;
  return { clock, control, mill, points, messages, ends, send, connect, leave: () => host.close() };
}

test('it repeats DC1 while it waits, says DC3 at the closing mark, and asks again once it has cut', async () => {
  const { send, ends, points } = bench();
  expect(await send('', 1.2)).toBe(DC1.repeat(3));
  expect(await send('%\nO1\nG1X10.F60\nM30\n', 2)).toBe('');
  expect(await send('%\n', 7)).toBe(DC3);
  expect(await send('', 1.1)).toBe(DC1);
  expect(ends).toEqual(['done 3']);
  expect(points).toEqual([near([10, 0, 0])]);
});

test('ten characters may follow DC3, and the eleventh is alarm 087', async () => {
  const { send, control, messages } = bench();
  expect(await send(FULL.slice(0, -1))).toBe(DC1);
  expect(await send('0')).toBe(DC3);
  await send('\nG91X0.1\nG');
  expect(control.overflowed).toBe(false);
  await send('9');
  expect(control.overflowed).toBe(true);
  expect(messages).toEqual([expect.stringMatching(/^alarm 087.*10 characters.*block 1: G4X10/)]);
});

test('a host in another process is allowed its lag, and told of it', async () => {
  const { send, control, messages } = bench(
    'fanuc-vmc',
    {},
    { host: { clock: new VirtualClock(), lag: 0.1 } },
  );
  // 9600 baud at 11 bits is 87 characters in 0.1 s.
  await send(FULL + '\0'.repeat(97), 20);
  expect(control.overflowed).toBe(false);
  expect(messages).toEqual([expect.stringContaining('late')]);
  await send(`\n${FULL.slice(2)}${'\0'.repeat(98)}`);
  expect(control.overflowed).toBe(true);
});

test.each([
  ['a heap that took its time on the way', 1, 2, 1500, false],
  ['a heap that no line could have carried', 1, 0.5, 1500, true],
  ['a sender that goes on at the pace of the line', 100, 0.02, 15, true],
  ['a slow sender that goes on in heaps', 25, 1, 100, true],
])('from a host in another process, %s', async (_what, reads, seconds, characters, overflows) => {
  const hostClock = new VirtualClock();
  const { send, control } = bench('fanuc-vmc', {}, { host: { clock: hostClock, lag: 0.25 } });
  await send('%\nG4X10.\n');
  const text = 'X0.1\n'.repeat(characters / 5);
  for (let read = 0; read < reads; read++) {
    await hostClock.advance(seconds);
    await send(text);
  }
  expect(control.overflowed).toBe(overflows);
});

test('under RTS/CTS it never says DC3, and loses nothing', async () => {
  const { send, points, ends } = bench('fanuc-vmc', { flowControl: 'rts-cts' });
  expect(await send(`${FULL}\n${'X0.1\n'.repeat(500)}M30\n%`, 60)).not.toContain(DC3);
  expect(points.at(-1)).toEqual(near([62.8, 0, 0]));
  expect(ends).toEqual(['done 630']);
});

test.each([
  ['fanuc-vmc', '\0\0X9.\r\n%\r\nO1 (A)\r\n\r\nG0X1.\r\nG1Y2.F900\r\nM30\r\nX7.\r\n%\r\n'],
  ['sinumerik-840d', 'X9\n%_N_OTHER_MPF\r\nMSG("50%")\r\nG0 X1\r\nG1 Y2 F900\r\nM30\x1a'],
])('%s reads only what lies between the start mark and M30, however it is split', async (name, tape) => {
  const splits = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1 });
  const property = fc.asyncProperty(splits, fc.constantFrom(0, 0.3), async (sizes, gap) => {
    const { send, points, ends } = bench(name);
    for (let at = 0, turn = 0; at < tape.length; turn++) {
      const size = sizes[turn % sizes.length];
      await send(tape.slice(at, at + size), gap);
      at += size;
    }
    await send('', 10);
    expect(points).toEqual([near([1, 0, 0]), near([1, 2, 0])]);
    expect(ends).toEqual(['done 4']);
  });
  await fc.assert(property, { seed: 3, numRuns: 20 });
});

test.each([
  ['fanuc-vmc', '%\n', '%'],
  ['sinumerik-840d', '%_N_A_MPF\n', '\x1a'],
])('%s takes tapes back to back, an empty one among them', async (name, start, end) => {
  const { send, points, ends } = bench(name);
  await send(`${start}${end}${start}G1X1.F60\nM30\n`);
  expect(await send(`${end}${start}G0X2.\n`, 2)).toBe(DC3 + DC1);
  await send(`M30\n${end}`, 1);
  expect(points.map(([x]) => x)).toEqual(near([1, 2]));
  expect(ends).toEqual(['done 2', 'done 2']);
});

test('a parity bit is dropped', async () => {
  const { send, points } = bench();
  await send('\xa5\nG0\xd85.\n', 1);
  expect(points).toEqual([near([5, 0, 0])]);
});

test.each([
  ['fanuc-vmc', [near([12, 12, 10]), near([20, 20, 10]), near([50, 20, 10])]],
  ['sinumerik-840d', [near([50, 20, 10])]],
])('a rapid on %s', async (name, path) => {
  const { send, points } = bench(name);
  await send('%\nG0X50.Y20.Z10.\n', 2);
  expect(points).toEqual(path);
});

test('an arc is cut as chords within a micrometre of it', async () => {
  const { send, points } = bench();
  await send('%\nG2I10.F6000\n', 3);
  expect(points.at(-1)).toEqual(near([0, 0, 0]));
  expect(points.length).toBeGreaterThan(100);
  for (const [index, [x, y]] of points.slice(1).entries()) {
    expect(Math.hypot((x + points[index][0]) / 2 - 10, (y + points[index][1]) / 2)).toBeGreaterThan(9.999);
  }
});

test.each(['leaves', 'falls silent'])(
  'when the host %s, the buffer is run and the half line dropped',
  async (how) => {
    const { send, points, ends, mill, leave, connect } = bench();
    await send('%\nM3S1000\nG91G1X10.F60\nX5');
    if (how === 'leaves') {
      await leave();
      connect();
    }
    expect(await send('', 9)).toBe('');
    expect(mill.rpm).toBe(1000);
    expect(await send('', 7)).toContain(DC1);
    expect(mill.rpm).toBe(0);
    await send('%\nX3.\nM30\n%', 1);
    expect(points.map(([x]) => x)).toEqual(near([10, 3]));
    expect(ends).toEqual(['broke-off 2', 'done 2']);
  },
);

test('a new tape in answer to a request for more is not joined to the old one', async () => {
  const { send, points, ends } = bench();
  await send(FULL);
  expect(await send('', 12)).toBe(DC1);
  await send('%\nX3.\nM30\n%', 5);
  expect(points.slice(-2).map(([x]) => x)).toEqual(near([12.7, 3]));
  expect(ends).toEqual(['broke-off 128', 'done 2']);
});

test.each(['reset', 'new host'])(
  'an alarm in mid-feed stops the sender, and lasts until a %s',
  async (cure) => {
    const { send, points, ends, control, connect } = bench();
    expect(await send('%\nG1X1.F600\nG33\nX2.\n', 1)).toBe(DC1 + DC3);
    expect(await send('X3.\n', 60)).toBe('');
    if (cure === 'reset') control.pressReset();
    else connect();
    expect(await send('', 6)).toContain(DC1);
    await send('%\nX4.\nM30\n%', 1);
    expect(points.map(([x]) => x)).toEqual(near([1, 4]));
    expect(ends[0]).toBe('alarm 2');
  },
);

test.each(['pressReset', 'cutPower', 'hitLimit'])('%s stops it dead, at the block in hand', async (fault) => {
  const { send, points, ends, control } = bench();
  await send('%\nG1X1.F60\nX2.\nX3.\nM30\n%', 1.5);
  control[fault]();
  expect(await send('', 10)).toContain(DC1);
  expect(points.at(-1)[0]).toBeCloseTo(1.5, 2);
  expect(ends).toEqual([fault === 'hitLimit' ? 'alarm 2' : 'reset 2']);
});

test('an endless line is an alarm', async () => {
  const { send, messages, points } = bench();
  await send(`%\n${'X1.'.repeat(2000)}\n`, 1);
  expect(messages).toEqual([expect.stringContaining('does not fit')]);
  expect(points).toEqual([]);
});
