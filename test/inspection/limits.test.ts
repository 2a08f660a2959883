import { describe, expect, test } from 'vitest';
import { assumedPlacement } from '../../src/inspection/placement.ts';
import { inputFor, readingFindings } from '../support/verify-text.ts';

const JOB = {
  tools: [
    { number: 1, type: 'flat', diameter: 6 },
    { number: 2, type: 'tap', diameter: 6 },
  ],
};

// The router travels 400 by 400 by 100 mm, cuts at up to 3,000 mm/min, and turns at 1,000 to 24,000 rpm.
describe.each(['with a setup', 'bare'])('a program %s', (way) => {
  const read = (...lines) => {
    const input = inputFor(JOB, lines);
    const bare = { work: undefined, placement: assumedPlacement(input.machine) };
    return readingFindings(way === 'bare' ? { ...input, ...bare } : input);
  };

  test.each([
    ['is as large as the travel', ['G0 X0 Y0 Z0', 'X400 Y-400 Z-100']],
    ['lies far from its zero', ['G0 X5000 Y5000 Z900', 'X5100 Z880']],
    ['goes home between its cuts', ['G0 X0 Y0 Z0', 'G53 G0 X-400 Y-400 Z0', 'G0 X390 Z-95', 'G28']],
    ['is incremental', ['G91 G0 X390 Z50', 'X-390 Z-99']],
  ])('that %s has no over-travel', (_, lines) => {
    expect(read(...lines)).toEqual([]);
  });

  test.each([
    ['a first move', ['G0 X900 Y0', 'X0', 'X-5'], 1, 505],
    ['a depth', ['G0 X0 Y0 Z5', 'G1 Z-120 F100', 'G0 Z6'], 2, 26],
    ['the bulge of an arc', ['G0 X0 Y0', 'G3 X0 Y10 I201 J5 F100'], 2, 201 + Math.hypot(201, 5) - 400],
    ['steps that add up', ['G91 G0 X300', 'X150'], 2, 50],
    ['machine coordinates', ['G0 X0', 'G53 G0 Y-401'], 2, 1],
    ['a step on from machine zero', ['G53 G0 Z0', 'G91 G0 Z2'], 2, 2],
  ])('over-travels in %s', (_, lines, line, amount) => {
    const findings = read(...lines).filter(({ message }) => !message.includes('in Y'));
    expect(findings).toMatchObject([{ kind: 'over-travel', line, amount: expect.closeTo(amount, 1) }]);
  });

  test('is told once of each feed that is too high', () => {
    const findings = read('G1 X1 F3000', 'X2 F4000', 'X3', 'Z1 F100', 'X4 F4000', 'G0 X0', 'G1 X1 F5000');
    expect(findings).toMatchObject([
      { kind: 'feed-limit', severity: 'warning', line: 2, amount: 1000 },
      { kind: 'feed-limit', line: 7, amount: 2000 },
    ]);
  });

  test('is told once of moves in a row in inverse time', () => {
    expect(read('G0 X0', 'G93 G1 X10 F400', 'X20 F600', 'X30 F500')).toMatchObject([
      { line: 2, amount: 3000 },
    ]);
  });

  test('is told of a speed on its very last line', () => {
    expect(read('S9000 M3', 'G1 X1 F100 S30000')).toMatchObject([{ kind: 'speed-limit', line: 2 }]);
  });

  test('is told of a speed only if the spindle turns at it', () => {
    expect(read('S30000', 'S24000 M3', 'G0 X1', 'S600', 'G0 X2')).toMatchObject([
      { kind: 'speed-limit', severity: 'warning', line: 4, amount: 400 },
    ]);
  });
});

test('work offsets that lie further apart than the travel over-travel', () => {
  const lines = ['G54 G0 X0 Y0', 'G55 G0 X50'];
  const withOffset = (x) => readingFindings(inputFor({ ...JOB, workOffsets: { G55: [x, 0, 0] } }, lines));
  expect(withOffset(350)).toEqual([]);
  expect(withOffset(360)).toMatchObject([{ kind: 'over-travel', line: 2, amount: 10 }]);
});

test('the corner of a dog-leg from home is no over-travel', () => {
  const lines = ['G21 G90 G54', 'G0 X0. Y0. Z400.', 'G53 G0 X-700. Y-400. Z-5.', 'G0 X700. Y300. Z0.', 'M30'];
  expect(readingFindings(inputFor(JOB, lines, 'fanuc')).filter(({ kind }) => kind === 'over-travel')).toEqual(
    [],
  );
});

test('a speed that the machine lacks is an error with a tap', () => {
  const findings = readingFindings(inputFor(JOB, ['T2', 'S300 M3', 'G0 Z5']));
  expect(findings).toMatchObject([{ kind: 'speed-limit', severity: 'error', line: 2 }]);
});
