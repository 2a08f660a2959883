import { expect, onTestFinished, test } from 'vitest';
import { TableStock } from '../../simulators/mill/table-stock.ts';
import { SimulatedMachine } from '../../simulators/simulated-machine.ts';
import { memoryPair } from '../../src/link/transports/memory.ts';
import { VirtualClock } from '../../src/link/virtual-clock.ts';
import { loadMachine } from '../../src/setup/load-machine.ts';
import { stockVolume } from '../../src/stock/volume.ts';

const PLACEMENT = { machineZero: [150, 120, 50], start: [0, 0, 20] } as const;
const BLANK = { min: [10, -10, -10], max: [30, 10, 0] } as const;
const flat = (number: number, diameter: number) => ({ number, type: 'flat', diameter });
const STOCK = { blank: BLANK, tools: [flat(1, 4), flat(2, 6)], resolution: 0.1 };

/** A router, with a terminal in place of a link. */
function router(options = {}, changes = {}) {
  const clock = new VirtualClock();
  const machine = { ...loadMachine('grbl-router'), ...changes };
  const simulated = new SimulatedMachine(machine, clock, { placement: PLACEMENT, ...options });
  const messages: string[] = [];
  simulated.control.messages.add((message) => messages.push(message));
  function connect() {
    const [host, far] = memoryPair(clock, 'a terminal');
    onTestFinished(() => host.close());
    let heard = '';
    host.receive({ data: (chunk) => (heard += Buffer.from(chunk)), lost: () => (heard += 'hung up') });
    simulated.serve(far);
    return async (text: string, seconds = 60) => {
      host.write(Buffer.from(text));
      await clock.advance(seconds);
      const answer = heard;
      heard = '';
      return answer;
    };
  }
  const table = options.stock && new TableStock(options.stock);
  simulated.motions.add((motion) => table?.cut(motion));
  const removed = () => 4000 - stockVolume(table.stock);
  return { simulated, clock, messages, connect, type: connect(), removed };
}

test('the stock is cut by the tool last named, and a length that is not made up for cuts too deep', async () => {
  const { type, removed } = router({ stock: STOCK, toolLengths: { 2: 1.5 } });
  await type('G0Y-5\nZ-2\nG1X40F600\n');
  expect(removed()).toBeCloseTo(20 * 4 * 2, 0);
  await type('T2\nG0Y5\nG1X0\n');
  expect(removed()).toBeCloseTo(20 * 4 * 2 + 20 * 6 * 3.5, 0);
});

test('an interrupted move cuts as far as it came', async () => {
  const { simulated, type, removed } = router({ stock: STOCK });
  await type('G0Z-2\n');
  await type('G1X40F600\n', 2);
  simulated.control.pressReset();
  expect(await type('')).toContain('ALARM:3');
  // 10 mm/s for 2 s, less v²/2a for the start.
  expect(removed()).toBeCloseTo(2 * (4 * (20 - 0.125 - 10) + 2 * Math.PI), 0);
});

test('preset lengths count from the first tool that is used', async () => {
  const toolChange = { policy: 'preset', lengths: { 1: 50, 2: 42, 3: 45 } };
  const { simulated, type } = router({}, { toolChange });
  const heights: number[] = [];
  simulated.motions.add(({ to }) => heights.push(to[2]));
  await type('T2\nG0Z10\nT3\nX1\nT1\nX2\n');
  expect(heights).toEqual([10, 7, 2]);
});

test.each([
  [1, '-50.000'],
  [2, '-37.500'],
])('tool %s closes the setter at Z%s', async (tool, z) => {
  const setter = { x: -20, y: -30, fromZ: -20, toZ: -80, seekFeed: 300, touchFeed: 30 };
  const { type } = router({ toolLengths: { 2: 12.5 } }, { toolChange: { policy: 'setter', setter } });
  expect(await type(`T${tool}\nG53G0X-20Y-30Z-20\nG91G38.2Z-60F300\n`)).toContain(`-30.000,${z}:1]`);
  expect(await type('G90G53G0Z-20\nG53X-50\nG91G38.2Z-60\n')).toContain('ALARM:5');
});

test('a power cut loses the position and locks the machine, but keeps the work offset', async () => {
  const { simulated, type } = router();
  await type('G1X40F600\n', 2);
  simulated.control.cutPower();
  const answer = await type('?');
  expect(answer).toMatch(/^\r\nGrbl 1.1h.*<Alarm\|MPos:0.000,0.000,0.000.*WCO:-150.000,-120.000,-50.000/s);
  await type('$H\n', 600);
  await type('G0X5Y6Z7\n');
  expect(simulated.mill.position).toEqual([-145, -114, -43]);
});

test('a limit switch and an overflow are told of', async () => {
  const { simulated, type, messages } = router();
  await type('G4P5\n', 1);
  expect(simulated.control.overflowed).toBe(false);
  await type('G1X1F600\n'.repeat(20));
  expect(simulated.control.overflowed).toBe(true);
  simulated.control.hitLimit();
  expect(await type('')).toContain('ALARM:1');
  expect(messages).toEqual([
    expect.stringContaining('overflow: 52 bytes'),
    expect.stringMatching(/^ALARM:1: /),
  ]);
});

test("it plays the machine's firmware", async () => {
  const link = { ...loadMachine('grbl-router').link, firmware: 'grblhal' };
  expect(await router({}, { link }).type('$I\n')).toContain('[FIRMWARE:grblHAL]');
});

test('a new host displaces the old one, and the queue runs on', async () => {
  const { simulated, type, connect } = router();
  await type('G1X40F600\n', 1);
  const typeAgain = connect();
  expect(await type('!')).toBe('hung up');
  expect(await typeAgain('?')).toContain('<Idle');
  expect(simulated.mill.position[0]).toBe(-110);
});
