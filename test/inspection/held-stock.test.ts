import { describe, expect, it } from 'vitest';
import { cuboid } from '../support/cuboid.ts';
import { findingsOf, inspect, pass } from '../support/inspect.ts';
import { block, Manifold, meshOf } from '../support/solids.ts';

const BLANK = { min: [-14, -14, -6], max: [14, 14, 0] };
const IDLE = ['G0 X0 Y0 Z5'];
const flat = { number: 1, type: 'flat', diameter: 4 };
const holed = (diameter) =>
  meshOf(
    block(BLANK.min, BLANK.max).subtract(
      Manifold.cylinder(8, diameter / 2, diameter / 2, 256).translate(0, 0, -7),
    ),
  );
const countOf = (report, kind) => findingsOf(report, kind).length;

describe('a hole that is too small for any mill', () => {
  const left = (drill) =>
    inspect(
      {
        blank: BLANK,
        resolution: 0.25,
        design: holed(3),
        tools: [flat, { number: 2, type: 'drill', ...drill }],
      },
      IDLE,
    ).deviation;
  const wall = (height) => Math.PI * 3 * height;

  it('is excess as deep as a drill of its size can make it', () => {
    // The point may not leave the stock, and its cone is 0.9 mm high.
    expect(left({ diameter: 3 }).maxExcess).toBeGreaterThan(1.3);
    expect(Math.abs(left({ diameter: 3 }).unreachableArea - wall(1))).toBeLessThan(wall(0.3));
    expect(Math.abs(left({ diameter: 3, fluteLength: 4 }).unreachableArea - wall(3))).toBeLessThan(wall(0.3));
  });

  it('brings nothing of a narrow slot that crosses it within reach', () => {
    const hole = Manifold.cylinder(8, 1.5, 1.5, 256).translate(0, 0, -7);
    const slot = block([-4, -0.5, -3], [4, 0.5, 1]).rotate(0, 0, 20);
    const design = meshOf(block(BLANK.min, BLANK.max).subtract(hole).subtract(slot));
    const tools = [flat, { number: 2, type: 'drill', diameter: 3 }];
    const drilling = ['T2 G0 X0 Y0 Z5', 'G1 Z-8', 'G0 Z5'];
    const { deviation } = inspect({ blank: BLANK, resolution: 0.15, design, tools }, drilling);
    expect(deviation.maxExcess).toBeLessThan(0.01);
    expect(deviation.unreachableArea).toBeGreaterThan(30);
  });

  it('is unreachable with a drill of another size', () => {
    expect(left({ diameter: 2.5 }).maxExcess).toBe(0);
  });
});

describe('a wall with a stretch left standing', () => {
  /** Goes round the inside of a 24 mm hole, and over a stretch of so many degrees at a height. */
  const around = (degrees, height) =>
    pass(
      Array.from({ length: 361 }, (_, step) => step).flatMap((step) => {
        const at = (z) => [10 * Math.cos((step * Math.PI) / 180), 10 * Math.sin((step * Math.PI) / 180), z];
        if (step === 30) return [at(-6), at(height - 6)];
        if (step === 30 + degrees) return [at(height - 6), at(-6)];
        return [at(step > 30 && step < 30 + degrees ? height - 6 : -6)];
      }),
    );
  const excess = (operation, degrees, height) =>
    countOf(
      inspect(
        { blank: BLANK, design: holed(24), tools: [flat], operations: [{ tool: 1, ...operation }] },
        around(degrees, height),
      ),
      'excess',
    );
  const cutout = { type: 'cutout', tabs: { width: 5, height: 2 } };

  it("has no excess where that is a cutout's tab", () => {
    expect(excess(cutout, 45, 2)).toBe(0);
  });

  it.each([
    ['no cutout', { type: 'contour' }, 45, 2],
    ['no tabs', { type: 'cutout', tabs: 0 }, 45, 2],
    ['a lower tab', cutout, 45, 3],
    ['a narrower tab', cutout, 120, 2],
  ])('has excess if the setup has %s', (_, operation, degrees, height) => {
    expect(excess(operation, degrees, height)).toBeGreaterThan(0);
  });
});

it('the skin that operations leave around a part is no excess, but a thicker one is', () => {
  const design = cuboid([-3, -3, -6], [3, 3, -5.9]);
  const excess = (skin, operations) => {
    const lines = [-2, 0, 2].flatMap((y) => pass([-5, 5].map((x) => [x, y, skin - 6])));
    const blank = { min: [-5, -5, -6], max: [5, 5, -3] };
    return inspect({ blank, design, tools: [flat], operations }, lines).deviation.maxExcess;
  };
  const flats = [{ type: 'flats', tool: 1 }];
  expect([excess(0.3, flats), excess(0.5, flats), excess(0.3, [])]).toEqual([0, 0.4, 0.2]);
});
