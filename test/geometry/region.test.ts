import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { subdivided } from '../../src/geometry/polyline.ts';
import { Region } from '../../src/geometry/region.ts';
import { areaOf } from '../support/region-area.ts';
import { seededRandom } from '../support/seeded-random.ts';
import { between } from '../support/tools.ts';

const square = (low, high) => Region.rectangle([low, low], [high, high]);
const frame = square(0, 10).without(square(2, 8));

describe('Region', () => {
  // Clipper's rounding left this spike in a real part's shadow, and a cutter went down the crack that it made.
  it('grows all round an outline that doubles back over itself by a step', () => {
    const xs = [988375, 995836, 995774, 995872, 1001803, 1001803, 988375];
    const ys = [20000, 20594, 20589, 20597, 22022, 60000, 60000];
    const region = new Region([xs.map((x, index) => ({ x, y: ys[index] }))]);
    const gaps = region
      .offset(4.3, 0.0025)
      .loopsAt(0)
      .flat()
      .map((point) => region.distanceToEdge(point));
    expect(Math.min(...gaps)).toBeGreaterThan(4.29);
  });

  it('joins, cuts and fills', () => {
    expect(areaOf(square(0, 2).with(square(1, 3)))).toBe(7);
    expect(areaOf(square(0, 2).within(square(1, 3)))).toBe(1);
    expect(areaOf(frame)).toBe(64);
    expect(areaOf(frame.with(square(4, 5)).filled())).toBe(100);
    expect(frame.within(square(3, 7)).isEmpty).toBe(true);
    expect(frame.bounds()).toEqual({ min: [0, 0, 0], max: [10, 10, 0] });
  });

  it('keeps a loop that doubles back along X', () => {
    const loop = [
      [20, 18],
      [10, 18],
      [13, 18],
      [5, 8],
    ];
    expect(areaOf(Region.inside([loop]))).toBe(35);
  });

  it.each([3, 4, 7, 12])('shrinks a polygon of %d sides to nothing, and not inside out', (sides) => {
    const bearings = Array.from({ length: sides }, (_, side) => (2 * Math.PI * side) / sides);
    const polygon = Region.inside([
      bearings.map((bearing) => [9 * Math.cos(bearing), 9 * Math.sin(bearing)]),
    ]);
    const inradius = 9 * Math.cos(Math.PI / sides);
    expect(polygon.offset(1 - inradius, 0.001).area()).toBeCloseTo(sides * Math.tan(Math.PI / sides), 2);
    expect(polygon.offset(-1.02 * inradius, 0.001).isEmpty).toBe(true);
  });

  it('makes an island in a hole a piece of its own', () => {
    expect(frame.with(square(4, 5)).pieces().map(areaOf)).toEqual([64, 1]);
  });

  it('offsets to within the tolerance, far from zero too', () => {
    fc.assert(
      fc.property(between(0.1, 30), between(0.001, 0.1), between(-2000, 2000), (distance, tolerance, at) => {
        const [loop] = square(at - 5, at + 5)
          .offset(distance, tolerance)
          .loopsAt(0);
        for (const [index, to] of loop.slice(1).entries()) {
          for (const fraction of [0, 0.5]) {
            const gaps = [0, 1].map(
              (axis) => Math.abs(to[axis] + fraction * (loop[index][axis] - to[axis]) - at) - 5,
            );
            expect(Math.abs(Math.hypot(...gaps.map((gap) => Math.max(gap, 0))) - distance)).toBeLessThan(
              tolerance + 1e-4,
            );
          }
        }
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it('offsets rugged outlines either way to within the tolerance, by brute force', () => {
    const random = seededRandom(2);
    for (let trial = 0; trial < 30; trial++) {
      const roughness = 3 * random() ** 2;
      const loop = Array.from({ length: 120 }, (_, corner) => {
        const [bearing, radius] = [(Math.PI * (corner + random())) / 60, 6 + roughness * random()];
        return [radius * Math.cos(bearing), radius * Math.sin(bearing)];
      });
      const region = Region.inside([loop]);
      const distance = (trial % 2 ? 1 : -1) * (0.05 + 3 * random());
      const offset = region.offset(distance, 0.005);
      const beyond = (point) => (region.contains(point) ? -1 : 1) * region.distanceToEdge(point) - distance;
      const onEdge = offset.loopsAt(0).flatMap((points) => subdivided(points, 0.2));
      expect(Math.max(...onEdge.map((point) => Math.abs(beyond(point))))).toBeLessThan(0.0052);
      const anywhere = Array.from({ length: 100 }, () => [24 * random() - 12, 24 * random() - 12]);
      const misplaced = anywhere.filter(
        (point) => (offset.contains(point) ? 1 : -1) * beyond(point) > 0.0052,
      );
      expect(misplaced).toEqual([]);
    }
  });

  it('shrinks to nothing', () => {
    expect(areaOf(square(0, 10).offset(-4, 0.01))).toBeCloseTo(4, 6);
    for (const distance of [5.01, 8, 50]) expect(square(0, 10).offset(-distance, 0.01).isEmpty).toBe(true);
  });

  it('measures to its nearest edge, and finds crossings of holes', () => {
    expect(frame.distanceToEdge([1.5, 5])).toBe(0.5);
    expect(frame.edgeCrosses([1, 1], [9, 1])).toBe(false);
    expect(frame.edgeCrosses([1, 5], [9, 5])).toBe(true);
    expect(frame.edgeCrosses([1, 1], [9, 9])).toBe(true);
  });
});
