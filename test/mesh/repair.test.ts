import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { areaVector, isClosed, meshVolume } from '../../src/mesh/measure.ts';
import { orient } from '../../src/mesh/repair/orient.ts';
import { weld } from '../../src/mesh/weld.ts';
import { cuboid } from '../support/cuboid.ts';
import { loose } from '../support/mesh-files.ts';

type Loose = ReturnType<typeof loose>;
const cube = (from: number, to: number) => loose(cuboid([from, from, from], [to, to, to]));
const reversed = (triangles: Loose) => triangles.map(([a, b, c]) => [a, c, b]) as Loose;
const repair = (triangles: Loose) => orient(weld(Float64Array.from(triangles.flat(2))));

describe('weld', () => {
  it('shares corners, and keeps the triangles in order', () => {
    const mesh = repair(cube(0, 2));
    expect(mesh.vertices).toHaveLength(3 * 8);
    expect(loose(mesh)).toEqual(cube(0, 2));
  });

  it('closes cracks that come from rounding', () => {
    const noise = fc.array(fc.double({ min: -1e-6, max: 1e-6, noNaN: true }), {
      minLength: 108,
      maxLength: 108,
    });
    const closes = fc.property(noise, (errors) => {
      const mesh = weld(Float64Array.from(cube(0, 10).flat(2), (value, index) => value + errors[index]));
      expect(mesh.vertices).toHaveLength(3 * 8);
      expect(isClosed(mesh)).toBe(true);
    });
    fc.assert(closes, { seed: 1 });
  });

  it('leaves a real gap open, and fine detail of a sound mesh alone', () => {
    const gapped = cube(0, 10);
    gapped[0][0] = [0, 0, 0.001];
    expect(isClosed(repair(gapped))).toBe(false);
    expect(repair(loose(cuboid([0, 0, 0], [100, 100, 1e-6]))).vertices).toHaveLength(3 * 8);
  });
});

describe('orient', () => {
  it('mends any winding of a hollow body with a core', () => {
    const triangles = [...cube(0, 10), ...cube(2, 8), ...cube(4, 6)];
    const flips = fc.array(fc.boolean(), { minLength: 36, maxLength: 36 });
    const mends = fc.property(flips, (flipped) => {
      const mesh = repair(
        triangles.map((corners, index) => (flipped[index] ? reversed([corners])[0] : corners)),
      );
      expect(isClosed(mesh)).toBe(true);
      expect(meshVolume(mesh)).toBeCloseTo(1000 - 216 + 8, 9);
    });
    fc.assert(mends, { seed: 1 });
  });

  it.each([
    ['apart', 3],
    ['touching', 2],
    ['overlapping', 1],
  ])('turns out each of two bodies that are %s', (_, from) => {
    expect(meshVolume(repair([...cube(0, 2), ...reversed(cube(from, from + 3))]))).toBeCloseTo(8 + 27, 9);
  });

  it('keeps two bodies that share a face', () => {
    const mesh = repair([...cube(0, 2), ...loose(cuboid([0, 0, 2], [2, 2, 3]))]);
    expect(isClosed(mesh)).toBe(true);
    expect(meshVolume(mesh)).toBeCloseTo(12, 9);
  });

  it('makes an open surface face up', () => {
    const bottomless = cube(0, 2).slice(2);
    expect(loose(repair(reversed(bottomless)))).toEqual(bottomless);
    expect(areaVector(repair(cube(0, 2).slice(0, 2)), 0)[2]).toBe(2);
  });
});

it('calls a mesh with a hole or a turned triangle open', () => {
  const [first, ...rest] = cube(0, 1);
  expect(isClosed(weld(Float64Array.from(rest.flat(2))))).toBe(false);
  expect(isClosed(weld(Float64Array.from([...reversed([first]), ...rest].flat(2))))).toBe(false);
});
