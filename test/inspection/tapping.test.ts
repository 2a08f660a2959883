import { expect, test } from 'vitest';
import { dryRun } from '../../src/inspection/dry-run.ts';
import { block, Manifold, meshOf } from '../support/solids.ts';
import { inputFor, verifyLines } from '../support/verify-text.ts';

const STOCK = { min: [0, 0, -8], max: [12, 12, 0] };
const JOB = {
  stock: { box: STOCK },
  tools: [
    { number: 1, type: 'drill', diameter: 5 },
    { number: 2, type: 'tap', diameter: 6, pitch: 1 },
    { number: 3, type: 'flat', diameter: 3 },
    { number: 4, type: 'reamer', diameter: 5.2, fluteLength: 4, shankDiameter: 4 },
  ],
};
const DRILLING = ['T1 G0 X6 Y6 Z5', 'G1 Z-11', 'G0 Z5'];
const TAPPING = ['T2 S1000', 'G1 Z-10 F1000', 'M4', 'G1 Z5'];

function withHole(diameter) {
  const hole = Manifold.cylinder(20, diameter / 2, diameter / 2, 96).translate([6, 6, -10]);
  return { ...JOB, design: meshOf(block(STOCK.min, STOCK.max).subtract(hole)) };
}

test.each([5, 6])('a tapped hole is clean in a design that shows it at %f mm', (diameter) => {
  expect(verifyLines(withHole(diameter), [...DRILLING, ...TAPPING])).toEqual([]);
});

test('a hole that is not tapped, or is larger than the thread, has excess', () => {
  expect(verifyLines(withHole(6), DRILLING)).toMatchObject([{ kind: 'excess' }]);
  expect(verifyLines(withHole(6.4), [...DRILLING, ...TAPPING])).toMatchObject([{ kind: 'excess' }]);
});

test('a tap cuts at its drill size, with a warning if nothing was drilled', () => {
  const lines = ['G21 G90 G0 X6 Y6 Z5 M3', ...TAPPING];
  const { stock, findings } = dryRun(inputFor({ ...JOB, resolution: 0.1 }, lines)).report('warning');
  expect(stock.removedVolume / (Math.PI * 2.5 ** 2 * 8)).toBeCloseTo(1, 2);
  expect(findings).toMatchObject([{ kind: 'tapping', severity: 'warning', line: 3 }]);
});

test.each([
  ['goes in standing still', ['T2 M5', 'G1 Z-6'], 'spindle-off', /standing still/],
  ['goes in backwards', ['T2 S1000 M4', 'G1 Z-6 F1000'], 'spindle-reversed', /wrong way/],
  ['is fed off its pitch', ['T2 S1000', 'G1 Z-6 F800'], 'tapping', /0.200 mm a turn/],
  ['comes out forwards', [...TAPPING.slice(0, 2), 'G1 Z5'], 'tapping', /not reversed/],
  ['comes out at rapid', [...TAPPING.slice(0, 3), 'G0 Z5'], 'rapid-cut', /rapid/],
  ['moves sideways', [...TAPPING.slice(0, 2), 'G1 X6.2'], 'tapping', /sideways/],
])('a tap that %s is an error', (_, lines, kind, message) => {
  expect(verifyLines(JOB, [...DRILLING, ...lines])).toMatchObject([
    { kind, severity: 'error', line: 3 + lines.length, message: expect.stringMatching(message) },
  ]);
});

test('an error is still told among more warnings of its kind than are listed', () => {
  const holes = Array.from({ length: 33 }, (_, hole) => [
    `G0 X${6 + 8 * hole} Y6 M3`,
    `G1 Z-3 F${hole === 31 ? 500 : 1000}`,
    'M4',
    'G1 Z5 F1000',
  ]);
  const job = { ...JOB, stock: { box: { ...STOCK, max: [270, 12, 0] } }, resolution: 0.5 };
  const findings = verifyLines(job, ['G0 Z5', 'T2 S1000', ...holes.flat()]);
  expect(findings.filter(({ severity }) => severity === 'error')).toMatchObject([{ line: 2 + 4 * 31 + 2 }]);
});

test('a reamer cuts at its diameter, and on a thin shank goes deeper than its flutes', () => {
  expect(verifyLines(withHole(5.2), [...DRILLING, 'T4', 'G1 Z-10', 'Z5'])).toEqual([]);
});

test.each([
  [
    'fanuc',
    [
      'T1 M6',
      'G43 H1 Z5. S900 M3',
      'G81 X6. Y6. Z-11. R2. F90.',
      'G80',
      'T2 M6',
      'G43 H2 Z5.',
      'M29 S500',
      'G84 X6. Y6. Z-10. R2. F500.',
      'G80',
    ],
  ],
  [
    'sinumerik',
    [
      'T1 M6',
      'D1 S900 M3 F90',
      'G0 X6 Y6 Z5',
      'CYCLE81(5,0,2,-11)',
      'T2 M6',
      'D1 S500 M3',
      'G0 Z5',
      'CYCLE84(5,0,2,-10,,0,3,,1,0,500,500)',
    ],
  ],
])('a tapping cycle for %s is clean', (dialect, lines) => {
  const input = inputFor(withHole(6), ['G90 G17 G54', ...lines, 'M30'], dialect);
  expect(dryRun(input).report('warning').findings).toEqual([]);
});
