import { describe, expect, it } from 'vitest';
import { leadingPart, polylineLength, startedNear, subdivided } from '../../src/geometry/polyline.ts';
import { simplifyPolyline, withoutCollinear } from '../../src/geometry/simplify.ts';

/** From x, y, x, y, … */
const line = (...numbers) => numbers.flatMap((x, index) => (index % 2 ? [] : [[x, numbers[index + 1], 0]]));
const loop = line(0, 0, 4, 0, 4, 3, 0, 0);

describe('polylines', () => {
  it('are measured and cut short', () => {
    expect(polylineLength(loop)).toBe(12);
    expect(leadingPart(loop, 5.5)).toEqual(line(0, 0, 4, 0, 4, 1.5));
    expect(leadingPart(loop, 99)).toEqual(loop);
  });

  it('are subdivided evenly, without repeated points', () => {
    expect(subdivided(line(0, 0, 0, 0, 4, 0, 4, 1), 3)).toEqual(line(0, 0, 2, 0, 4, 0, 4, 1));
  });

  it('begin again near a point, and run the same way', () => {
    expect(startedNear(loop, [9, 1.5, 0])).toEqual(line(4, 1.5, 4, 3, 0, 0, 4, 0, 4, 1.5));
  });
});

describe('simplifyPolyline', () => {
  it.each([0.001, 0.01, 0.3])('keeps a circle within %s mm with few points', (tolerance) => {
    const circle = Array.from({ length: 4097 }, (_, step) => (step * Math.PI) / 2048);
    const kept = simplifyPolyline(
      circle.map((angle) => [10 * Math.cos(angle), 0, 10 * Math.sin(angle)]),
      tolerance,
    );
    for (const [index, [x, , z]] of kept.slice(1).entries()) {
      expect(10 - Math.hypot(x + kept[index][0], z + kept[index][2]) / 2).toBeLessThanOrEqual(tolerance);
    }
    expect(kept.length).toBeLessThan((2 * Math.PI) / Math.acos(1 - tolerance / 10) + 2);
  });

  it('keeps the turn of a path that doubles back', () => {
    expect(simplifyPolyline(line(0, 0, 2, 0, 9, 0, 5, 0), 0.1)).toEqual(line(0, 0, 9, 0, 5, 0));
  });
});

it('takes out the points that subdividing put in, and keeps each turn, even one right back', () => {
  const corners = [
    [0, 0, 0],
    [5, 0, 1],
    [2, 0, 0.4],
    [2, 7, 0.4],
    [2.001, 9, 0.4],
  ];
  const points = subdivided(corners, 0.3).flatMap((point) => [point, point]);
  expect(withoutCollinear(points)).toEqual(corners);
});
