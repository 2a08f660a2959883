import { expect, test } from 'vitest';
import { Cutter } from '../../src/cutter/cutter.ts';
import { Stock } from '../../src/stock/stock.ts';
import { seededRandom } from '../support/seeded-random.ts';
import { TOOLS } from '../support/tools.ts';

test.each(['ball', 'flat', 'bull', 'cone'])(
  'a %s that goes on from a clear stroke meets what one that comes afresh does',
  (shape) => {
    const random = seededRandom(6);
    const stock = new Stock({ min: [0, 0, -6], max: [24, 24, 0] }, 0.3);
    const place = () => [24 * random(), 24 * random(), -3 - 2 * random()];
    for (let cut = 0; cut < 14; cut++) stock.cut(Cutter.of(TOOLS.ball), { from: place(), to: place() }, cut);
    const cutter = Cutter.of({ ...TOOLS[shape], diameter: 3 });
    const counts = { clear: 0, struckAfterClear: 0 };
    for (let walk = 0; walk < 600; walk++) {
      let from = [24 * random(), 24 * random(), -2.5 * random()];
      for (let step = 0; step < 30; step++) {
        const to = from.map((value, axis) => value + (axis === 2 ? 0.5 : 1) * (random() - 0.55));
        const struck = stock.obstacle(cutter, { from, to }) !== undefined;
        const afresh = () => stock.obstacle(Cutter.of({ ...TOOLS[shape], diameter: 3 }), { from, to });
        if (struck) {
          expect(afresh()).toBeDefined();
          counts.struckAfterClear += Math.min(step, 1);
          break;
        }
        expect(afresh()).toBeUndefined();
        // The stock remembers only the last stroke.
        stock.obstacle(cutter, { from, to });
        counts.clear++;
        from = to;
      }
    }
    expect(counts.clear).toBeGreaterThan(1000);
    expect(counts.struckAfterClear).toBeGreaterThan(50);
  },
);
