import { expect, test } from 'vitest';
import { cuboid } from '../support/cuboid.ts';
import { findingsOf, inspect, kindsOf, pass, playLines } from '../support/inspect.ts';
import { block, CrossSection, Manifold, meshOf } from '../support/solids.ts';
import { TOOLS } from '../support/tools.ts';

const BLANK = { min: [-10, -10, -6], max: [10, 10, 0] };
const whole = block(BLANK.min, BLANK.max);
const IDLE = ['G0 X0 Y0 Z5'];

function jobOf(solid, more = {}) {
  return { blank: BLANK, design: meshOf(solid), tools: [TOOLS.flat], ...more };
}

/** A pocket 10 mm square and 3 mm deep, with the corners of a 6 mm cutter. */
const roundedPocket = whole.subtract(
  CrossSection.square(4, true).offset(3, 'Round', 2, 256).extrude(4).translate([0, 0, -3]),
);

function pocketing({ half = 2, z = -3, degrees = 0 } = {}) {
  const corners = [0, 1, 2, 3, 4].map((corner) => ((degrees + 45 + 90 * corner) * Math.PI) / 180);
  return pass(
    corners.map((angle) => [half * Math.SQRT2 * Math.cos(angle), half * Math.SQRT2 * Math.sin(angle), z]),
  );
}

test('a pocket that is cut as designed has no findings', () => {
  const report = inspect(jobOf(roundedPocket), pocketing());
  expect(report).toMatchObject({ ok: true, findings: [], deviation: { unreachableArea: 0 } });
  expect(report.deviation.maxGouge).toBeLessThan(0.001);
  expect(report.deviation.maxExcess).toBeLessThan(0.001);
  expect(report.stock.removedVolume / (3 * (64 + 9 * Math.PI))).toBeCloseTo(1, 3);
});

test.each([
  ['floor', { z: -2.8 }, 0.2],
  ['walls', { half: 1.9 }, 0.1 * Math.SQRT2],
])('material on the %s is excess: a warning, or an error when asked', (_, path, thickness) => {
  const playback = playLines(jobOf(roundedPocket), pocketing(path));
  const report = playback.report('warning');
  expect(report).toMatchObject({ ok: true, findings: [{ kind: 'excess', severity: 'warning' }] });
  expect(report.deviation.maxExcess).toBeCloseTo(thickness, 2);
  expect(playback.report('error')).toMatchObject({
    ok: false,
    findings: [{ kind: 'excess', severity: 'error' }],
  });
});

test('material within the tolerance is measured, and is no finding', () => {
  const report = inspect(jobOf(roundedPocket), pocketing({ z: -2.96 }));
  expect(report).toMatchObject({ findings: [], deviation: { maxExcess: 0.04 } });
});

test('a pocket that is not cut at all is excess, and none of it unreachable', () => {
  const report = inspect(jobOf(roundedPocket), IDLE);
  expect(report.deviation).toEqual({ maxGouge: 0, maxExcess: 3, unreachableArea: 0 });
});

test.each([
  ['a bore', TOOLS.flat, Manifold.cylinder(9, 3, 3, 64).translate([0, 0, -4])],
  ['a wider bore', TOOLS.flat, Manifold.cylinder(9, 3.6, 3.6, 64).translate([0, 0, -4])],
  ['a groove', TOOLS.ball, Manifold.cylinder(40, 3, 3, 64, true).rotate([90, 0, 25])],
  ['a dimple', TOOLS.ball, Manifold.sphere(3, 128)],
])('%s that the cutter just fits is within reach, though it is faceted', (_, tool, hollow) => {
  const report = inspect(jobOf(whole.subtract(hollow), { tools: [tool] }), IDLE);
  expect(kindsOf(report)).toEqual(['excess']);
});

test('a bore that is a little smaller than the cutter is unreachable', () => {
  const bore = Manifold.cylinder(9, 2.95, 2.95, 64).translate([0, 0, -4]);
  expect(kindsOf(inspect(jobOf(whole.subtract(bore)), IDLE))).toEqual(['unreachable']);
});

test('what the last operation states as `leave` is not excess, and what is left by default is', () => {
  const excessAfter = (operation) =>
    inspect(
      jobOf(roundedPocket, { operations: [{ type: 'rough', tool: 1, ...operation }] }),
      pocketing({ z: -2.7 }),
    ).deviation.maxExcess;
  expect([excessAfter({ leave: 0.3 }), excessAfter({ leave: 0.1 }), excessAfter({})]).toEqual([0, 0.2, 0.3]);
});

test.each([0, 11.25, 30, 45])('sharp inside corners at %f degrees are unreachable, not excess', (degrees) => {
  const pocket = whole.subtract(block([-5, -5, -3], [5, 5, 1]).rotate([0, 0, degrees]));
  // A little short of the walls, as a real path is.
  const report = inspect(jobOf(pocket, { resolution: 0.1 }), pocketing({ half: 1.99, degrees }));
  expect(kindsOf(report)).toEqual(['unreachable']);
  expect(report.ok).toBe(true);
  expect(report.deviation.maxExcess).toBeLessThan(0.05);
  // Walls count from where the fillet is thicker than the tolerance.
  const area = 8 * 3 * (3 - Math.sqrt(2 * 3 * 0.04)) + 36 - 9 * Math.PI;
  expect(report.deviation.unreachableArea).toBeGreaterThan(0.85 * area);
  expect(report.deviation.unreachableArea).toBeLessThan(1.05 * area);
});

test('a smaller cutter in the setup turns those corners into excess', () => {
  const tools = [TOOLS.flat, { number: 2, type: 'flat', diameter: 1 }];
  const report = inspect(jobOf(whole.subtract(block([-5, -5, -3], [5, 5, 1])), { tools }), pocketing());
  expect(report.deviation.maxExcess).toBeGreaterThan(0.7);
  expect(report.deviation.maxExcess).toBeLessThan(3 * (1 - Math.SQRT1_2) + 0.001);
});

test('the faces of a tunnel are unreachable', () => {
  const report = inspect(jobOf(whole.subtract(block([-11, -4, -4], [11, 4, -2]))), IDLE);
  expect(kindsOf(report)).toEqual(['unreachable']);
  expect(report.deviation.unreachableArea / (20 * 2 * (8 + 2))).toBeCloseTo(1, 1);
});

test('what lies deeper than a tool sticks out is unreachable', () => {
  const bored = whole.subtract(Manifold.cylinder(6, 4, 4, 256).translate([0, 0, -5]));
  const tools = [{ ...TOOLS.flat, stickout: 3.5, holderDiameter: 20 }];
  const program = ['G0 X1 Y0 Z5', 'G1 Z-3', 'G3 X1 Y0 I-1 J0', 'G0 Z5'];
  const report = inspect(jobOf(bored, { tools }), program);
  expect(kindsOf(report)).toEqual(['unreachable']);
  expect(report.deviation.unreachableArea / (16 * Math.PI + 8 * Math.PI * 2)).toBeCloseTo(1, 1);
  expect(inspect(jobOf(bored), program).deviation).toMatchObject({ maxExcess: 2, unreachableArea: 0 });
});

const island = { blank: BLANK, design: cuboid([-6, -6, -3], [6, 6, 0]), tools: [TOOLS.flat] };

test.each([
  ['untouched', IDLE],
  ['cut away around it', pocketing({ half: 9 })],
])('stock below the part, with that beside it %s, is no finding', (_, program) => {
  expect(inspect(island, program)).toMatchObject({
    findings: [],
    deviation: { maxExcess: 0, unreachableArea: 0 },
  });
});

test('outer walls that were cut and left oversize get one warning, and are not excess', () => {
  const report = playLines(island, pocketing({ half: 9.3 })).report('error');
  expect(report).toMatchObject({ ok: true, deviation: { maxExcess: 0 } });
  expect(report.findings).toMatchObject([{ kind: 'oversize', severity: 'warning', amount: 0.3 }]);
});

test('an inside corner of the outline is out of reach, and not oversize', () => {
  const notched = block([-6, -6, -3], [6, 6, 0]).subtract(block([2, -1, -4], [7, 1, 1]));
  const around = [
    [-9, -9],
    [9, -9],
    [9, 9],
    [-9, 9],
    [-9, -9],
  ].map(([x, y]) => [x, y, -3]);
  const { findings } = inspect({ ...island, design: meshOf(notched) }, pass(around));
  expect([...new Set(findings.map(({ kind }) => kind))]).toEqual(['unreachable']);
});

test('the wall of a hole through the part is not an outer wall', () => {
  const holed = whole.subtract(Manifold.cylinder(20, 3.2, 3.2, 256, true));
  const [excess] = findingsOf(inspect(jobOf(holed), pass([[0, 0, -7]])), 'excess');
  expect(excess.line).toBe(2);
  expect(excess.amount).toBeCloseTo(0.2, 2);
});
