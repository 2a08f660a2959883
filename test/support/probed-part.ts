import { Cutter } from '../../src/cutter/cutter.ts';
import { add, scale } from '../../src/geometry/vector.ts';
import { Design } from '../../src/inspection/design.ts';
import { touchStock } from '../../src/inspection/probing/ball-touch.ts';
import { Stock } from '../../src/stock/stock.ts';

import { block, Manifold, meshOf } from './solids.ts';

export const PROBE = { number: 9, type: 'probe', diameter: 2 };
export const FLAT = { number: 1, type: 'flat', diameter: 4 };
export const BLANK = { min: [0, 0, -8], max: [40, 20, 0] };
export const NONE = { radius: 0, length: 0, x: 0, y: 0 };

const rectangle = (left, front, right, back) => [
  [left, front],
  [right, front],
  [right, back],
  [left, back],
];

/** A bore of 10 by 5 deep at X9 Y10, and a pocket of 18 by 12 by 4 deep at X27 Y10, with corners of 3. */
export const PLATE = new Design(
  meshOf(
    block(BLANK.min, BLANK.max)
      .subtract(Manifold.cylinder(6, 5, 5, 180).translate([9, 10, -5]))
      .subtract(
        Manifold.hull(
          rectangle(21, 7, 33, 13).map(([x, y]) => Manifold.cylinder(5, 3, 3, 96).translate([x, y, -4])),
        ),
      ),
  ),
  BLANK,
);

export const stepDesign = () =>
  new Design(meshOf(block(BLANK.min, BLANK.max).subtract(block([-1, -1, -4], [6, 21, 1]))), BLANK);

/** The plate's strokes for a tool of 4 mm, bore first. `aside` and `above` are left on walls and floors. */
export function plateStrokes(aside = 0, above = aside) {
  const arc = ([x, y], radius, z, from, to) => {
    const at = (angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle), z];
    const chords = Math.round((to - from) * 18);
    return Array.from({ length: chords + 1 }, (_, chord) => at(from + ((to - from) * chord) / chords));
  };
  const [bore, floor] = [above - 5, above - 4];
  const corners = rectangle(21, 7, 33, 13).flatMap((corner, index) =>
    arc(corner, 1 - aside, floor, ((index + 2) * Math.PI) / 2, ((index + 3) * Math.PI) / 2),
  );
  const inside = rectangle(21, 8.5, 33, 11.5).map((corner) => [...corner, floor]);
  return strokesAlong(
    [[9, 10, bore], ...arc([9, 10], 3 - aside, bore, 0, 2 * Math.PI)],
    [...inside, ...corners, corners[0]],
  );
}

export function strokesAlong(...paths) {
  return paths.flatMap((path) => path.slice(1).map((to, index) => ({ from: path[index], to })));
}

/** Cuts with a tool that really has these errors. */
export function cutWith(tool, strokes, errors = NONE, stock = new Stock(BLANK, 0.2)) {
  const { radius, length, x, y } = { ...NONE, ...errors };
  const cutter = Cutter.of({ ...tool, diameter: tool.diameter + 2 * radius });
  for (const [order, { from, to }] of strokes.entries()) {
    stock.cut(cutter, { from: add(from, [x, y, -length]), to: add(to, [x, y, -length]) }, order);
  }
  return stock;
}

export function gaussian(random) {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** What a true probe reports on a stock. */
export function touchesOn(stock, points, radius = 1) {
  return points.map(({ approach, target }, point) => ({
    point,
    centre: touchStock(stock, radius, approach, target).centre,
  }));
}

/** With each touch early by what `early` gives for it. */
export function disturbed(touches, points, early) {
  return touches.map(({ point, centre }) => ({
    point,
    centre: add(centre, scale(points[point].direction, -early(point))),
  }));
}
