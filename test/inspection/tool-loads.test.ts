import { expect, test } from 'vitest';
import { dryRun } from '../../src/inspection/dry-run.ts';
import { inputFor } from '../support/verify-text.ts';

const JOB = {
  material: 'steel',
  stock: { box: { min: [0, 0, -10], max: [60, 40, 0] } },
  tools: [
    { number: 1, type: 'flat', diameter: 6 },
    { number: 2, type: 'flat', diameter: 8, flutes: 4 },
  ],
  resolution: 0.25,
};
// Tool 1 cuts a slot, at 0.1 mm a tooth. Tool 2 cuts into the edge by its radius.
const LINES = [
  'G21 G90 T1 M3 S3000',
  'G0 X-10 Y10',
  'Z-2',
  'G1 X70 F600',
  'G0 Z5',
  'T2',
  'X-10 Y40',
  'Z-1',
  'G1 X70 F300',
  'G0 Z5',
  'G4 P7',
  'M30',
];

function reportOf(job, power?) {
  const input = inputFor(job, LINES);
  const machine = { ...input.machine, spindle: { ...input.machine.spindle, power } };
  return dryRun({ ...input, machine }).report('warning');
}

const near = (value, share) => expect.toSatisfy((found) => Math.abs(found / value - 1) < share);

test('each tool has its own time, volume and peaks, with their lines', () => {
  const { tools, program, stock } = reportOf(JOB);
  expect(tools).toMatchObject([
    {
      number: 1,
      cuttingSeconds: near(6.3, 0.04),
      removedVolume: near(720, 0.005),
      peakRemovalRate: { rate: near(120, 0.04), line: 4 },
      peakEngagement: { angle: 180, width: 6, depth: 2, line: 4 },
      // The handbook's formula: depth × width × feed × 2200 MPa / 60e6.
      peakPower: { kilowatts: near((2 * 6 * 600 * 2200) / 60e6, 0.04), line: 4 },
    },
    {
      number: 2,
      removedVolume: near(240, 0.005),
      peakEngagement: { angle: near(90, 0.01), width: near(4, 0.01), depth: 1, line: 9 },
    },
  ]);
  expect(tools[1].seconds).toBeGreaterThan(16 + 7);
  expect(tools[0].seconds + tools[1].seconds).toBeCloseTo(program.seconds, 3);
  expect(tools[0].removedVolume + tools[1].removedVolume).toEqual(near(stock.removedVolume, 0.005));
});

test('a thin chip costs more energy', () => {
  const [thick, thin] = reportOf(JOB).tools.map(
    (tool) => tool.peakPower.kilowatts / tool.peakRemovalRate.rate,
  );
  // In the published table, a quarter of the feed per tooth takes 2200 / 1700 times the force.
  expect(thin / thick).toEqual(near(2200 / 1700, 0.02));
});

test('a cut that needs more power than the spindle has is a warning on its line', () => {
  const warnings = (job, power) =>
    reportOf(job, power).findings.filter(({ kind }) => kind === 'spindle-power');
  expect(warnings(JOB, 0.2)).toMatchObject([{ severity: 'warning', line: 4, amount: near(0.264, 0.04) }]);
  expect(warnings(JOB, 0.3)).toEqual([]);
  expect(warnings({ ...JOB, material: undefined }, 0.01)).toEqual([]);
});

test('a probe removes nothing, even where it is driven into the stock', () => {
  const probing = { ...JOB, tools: [{ number: 1, type: 'probe', diameter: 6 }, JOB.tools[1]] };
  expect(reportOf(probing).tools[0]).toEqual({ number: 1, seconds: reportOf(JOB).tools[0].seconds });
});

test('without a setup a tool has only its time', () => {
  const { tools } = dryRun({ ...inputFor(JOB, LINES), work: undefined }).report('warning');
  expect(tools).toEqual(reportOf(JOB).tools.map(({ number, seconds }) => ({ number, seconds })));
});
