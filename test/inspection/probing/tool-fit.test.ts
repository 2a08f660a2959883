import { describe, expect, it } from 'vitest';
import { Cutter } from '../../../src/cutter/cutter.ts';
import { distance } from '../../../src/geometry/vector.ts';
import { Obstacle } from '../../../src/inspection/collisions/obstacles.ts';
import { Design } from '../../../src/inspection/design.ts';
import { designFeatures } from '../../../src/inspection/design-features.ts';
import { compareFeatures } from '../../../src/inspection/feature-comparison.ts';
import { planProbing } from '../../../src/inspection/probing/probe-plan.ts';
import { compareSeatings } from '../../../src/inspection/probing/seatings.ts';
import { fitTouches } from '../../../src/inspection/probing/touch-fit.ts';
import { judgeTouches } from '../../../src/inspection/probing/touch-results.ts';
import { Stock } from '../../../src/stock/stock.ts';
import { cuboid } from '../../support/cuboid.ts';
import {
  cutWith,
  disturbed,
  FLAT,
  gaussian,
  NONE,
  PLATE,
  PROBE,
  plateStrokes,
  stepDesign,
  strokesAlong,
  touchesOn,
} from '../../support/probed-part.ts';
import { seededRandom } from '../../support/seeded-random.ts';
import { block, Manifold, meshOf } from '../../support/solids.ts';

const CASES = Number(process.env.MILLBRIDGE_PROBING_CASES ?? 4);
const NOISE = 0.002;
const planFor = (stock, more = {}) =>
  planProbing({
    stock,
    probe: PROBE,
    design: PLATE,
    tool: FLAT,
    cutBy: () => true,
    tolerance: 0.02,
    ...more,
  });
const noisy = (touches, { points }, random) => disturbed(touches, points, () => NOISE * gaussian(random));
const within = (random, most) => most * (2 * random() - 1);

const TRIAL = plateStrokes(0.2);
const ROUGHED = () => cutWith(FLAT, plateStrokes(0.4));
const trialModel = cutWith(FLAT, TRIAL);
const trialPlan = planFor(trialModel, { before: ROUGHED() });
const finalPlan = planFor(cutWith(FLAT, plateStrokes()));
const WORN = { radius: -0.06, length: 0.08, x: 0.11, y: -0.05 };
const wornTouches = touchesOn(cutWith(FLAT, TRIAL, WORN), trialPlan.points);

describe('probe points', () => {
  it('are few, on every side of every feature, and clear of its edges', () => {
    const { points } = trialPlan;
    expect(points.length).toBeGreaterThanOrEqual(12);
    expect(points.length).toBeLessThanOrEqual(24);
    for (const [inBore, floor] of [
      [true, -4.8],
      [false, -3.8],
    ]) {
      const own = points.filter(({ at }) => at[0] < 15 === inBore);
      for (const [axis, sense] of [
        [0, 1],
        [0, -1],
        [1, 1],
        [1, -1],
        [2, -1],
      ]) {
        expect(own.some(({ direction }) => sense * direction[axis] > 0.6)).toBe(true);
      }
      for (const { at } of own.filter(({ direction }) => direction[2] > -0.5)) {
        expect(at[2]).toBeLessThan(-0.35);
        expect(at[2]).toBeGreaterThan(floor + 1.35);
      }
    }
    for (const { modelled, removed } of points) {
      expect(modelled).toBeCloseTo(0.2, 2);
      expect(removed).toBeCloseTo(0.2, 2);
    }
  });

  it('come in a short order', () => {
    const { points } = trialPlan;
    const way = points
      .slice(1)
      .reduce((sum, { approach }, index) => sum + distance(approach, points[index].approach), 0);
    // Once round each feature, and across.
    expect(way).toBeLessThan(Math.PI * 10 + 60 + 10);
  });

  it('can be approached on a part that is out by the limit', () => {
    const real = cutWith(FLAT, TRIAL, { radius: -0.3, length: -0.3 });
    for (const {
      approach: [x, y, z],
    } of trialPlan.points) {
      expect(real.obstacle(Cutter.of(PROBE), { from: [x, y, 20], to: [x, y, z - 1] })).toBeUndefined();
    }
  });

  it('keep to what the tool cut, and away from a clamp', () => {
    const boreMoves = TRIAL.findIndex(({ from }) => from[0] > 15);
    const ofBore = planFor(trialModel, { cutBy: (order) => order < boreMoves, maxPoints: 5 });
    expect(ofBore.points.map(({ at }) => at[0] < 15)).toEqual(Array(5).fill(true));
    expect(ofBore.features.map(({ type }) => type)).toEqual(['round_hole']);

    const obstacles = [new Obstacle('fixture', 'a clamp', cuboid([-5, -5, 3], [28, 25, 6]))];
    const { points } = planFor(trialModel, { obstacles, maxPoints: 5 });
    expect(points).toHaveLength(5);
    for (const { approach, target } of points) expect(Math.min(approach[0], target[0])).toBeGreaterThan(29);
  });

  it('are none where the shank or the ball has no room, and then nothing is corrected', () => {
    const stubby = { ...PROBE, fluteLength: 3.5, shankDiameter: 30 };
    const { points } = planFor(trialModel, { probe: stubby, maxPoints: 4 });
    expect(points).toHaveLength(4);
    for (const { target } of points) expect(target[2] - 1 + 3.5).toBeGreaterThan(0.3);

    const plan = planFor(trialModel, { probe: { ...PROBE, diameter: 12 } });
    expect(plan.points).toEqual([]);
    expect(fitTouches(plan, [])).toMatchObject({ verdict: 'inseparable', correction: NONE });
  });
});

describe('the fit of a tool', () => {
  it('brings walls and floors within 0.01 mm, and calls no bad feature good', { timeout: 600_000 }, () => {
    const states = new Set();
    for (let seed = 0; seed < CASES; seed++) {
      const random = seededRandom(seed);
      const errors = {
        radius: within(random, 0.075),
        length: within(random, 0.15),
        x: within(random, 0.05),
        y: within(random, 0.05),
      };
      const fit = fitTouches(
        trialPlan,
        noisy(touchesOn(cutWith(FLAT, TRIAL, errors), trialPlan.points), trialPlan, random),
      );
      expect(fit.verdict).toBe('fitted');
      const { radius, length, x, y } = fit.correction;
      const finish = (slip) =>
        cutWith(FLAT, plateStrokes(radius, length), {
          ...errors,
          radius: errors.radius + slip,
          x: errors.x - x,
          y: errors.y - y,
        });
      const truth = (stock, tolerance) => compareFeatures(designFeatures(PLATE.mesh), stock, tolerance);
      expect(truth(finish(0), 0.01).map(({ state }) => state)).toEqual(['in-tolerance', 'in-tolerance']);

      // Now the tool changes between the passes, by about the tolerance.
      const real = finish(within(random, 0.03));
      const touches = noisy(touchesOn(real, finalPlan.points), finalPlan, random);
      const { features } = judgeTouches(finalPlan, touches, fitTouches(finalPlan, touches), {
        tolerance: 0.02,
      });
      for (const [index, { state }] of truth(real, 0.02).entries()) {
        states.add(features[index].state);
        if (features[index].state !== 'undecided') expect(features[index].state).toBe(state);
      }
    }
    expect([...states]).toEqual(expect.arrayContaining(['in-tolerance', 'out-of-tolerance']));
  });

  it('states an uncertainty that is neither too small nor idle', () => {
    const random = seededRandom(1);
    const shares = Array.from({ length: 200 }, () => {
      const fit = fitTouches(trialPlan, noisy(wornTouches, trialPlan, random));
      expect([fit.verdict, fit.rejected]).toEqual(['fitted', []]);
      return Object.entries(fit.errors).map(
        ([name, { value, uncertainty }]) => Math.abs(value - WORN[name]) / uncertainty,
      );
    }).flat();
    expect(shares).toHaveLength(800);
    expect(shares.filter((share) => share > 1).length).toBeLessThanOrEqual(6);
    expect(shares.filter((share) => share > 1 / 3).length).toBeGreaterThan(120);
  });

  it('corrects no noise into a tool that is right', () => {
    const random = seededRandom(7);
    const touches = touchesOn(trialModel, trialPlan.points);
    const fits = Array.from({ length: 100 }, () => fitTouches(trialPlan, noisy(touches, trialPlan, random)));
    // Three standard deviations are passed by chance, on one of several faces, about once in a hundred times.
    expect(fits.filter(({ correction }) => Object.values(correction).some(Boolean)).length).toBeLessThan(4);
  });

  it('tells a probe whose length does not repeat from noise, and takes its mean', () => {
    const random = seededRandom(8);
    const runsAt = (...lifts: number[]) =>
      lifts.flatMap((lift) =>
        noisy(wornTouches, trialPlan, random).map(({ point, centre: [x, y, z] }) => ({
          point,
          centre: [x, y, z + lift],
        })),
      );
    expect(compareSeatings(trialPlan.points, runsAt(0, 0, 0)).scatter).toBeUndefined();
    const { touches, scatter } = compareSeatings(trialPlan.points, runsAt(0.02, -0.02, 0));
    expect(scatter).toBeCloseTo(0.02, 2);
    expect(fitTouches(trialPlan, touches, { heightDoubt: 0.03 })).toMatchObject({
      verdict: 'fitted',
      errors: { length: { value: expect.closeTo(WORN.length, 2), uncertainty: expect.closeTo(0.03, 2) } },
    });
  });

  it('rejects one wild touch, wherever it is', () => {
    const random = seededRandom(2);
    for (const wild of trialPlan.points.keys()) {
      const size = (wild % 2 ? 1 : -1) * (0.03 + 0.5 * random());
      const touches = disturbed(noisy(wornTouches, trialPlan, random), trialPlan.points, (point) =>
        point === wild ? size : 0,
      );
      const fit = fitTouches(trialPlan, touches);
      expect([fit.verdict, fit.rejected]).toEqual(['fitted', [wild]]);
      for (const name of Object.keys(WORN)) expect(fit.correction[name]).toBeCloseTo(WORN[name], 2);
      expect(judgeTouches(trialPlan, touches, fit, { tolerance: 0.02 }).scrap).toEqual([]);
      expect(fitTouches(trialPlan, [...touches, touches[wild]]).verdict).toBe('unexplained');
    }
  });

  it.each([0, 0.3, 0.55, 0.8])('does not explain away a tool that broke %f of the way', (share) => {
    const real = cutWith(FLAT, TRIAL.slice(0, share * TRIAL.length), { radius: 0.02 }, ROUGHED());
    const touches = noisy(touchesOn(real, trialPlan.points), trialPlan, seededRandom(3));
    const fit = fitTouches(trialPlan, touches);
    expect(fit).toMatchObject({
      verdict: 'unexplained',
      correction: NONE,
      message: expect.stringContaining('broken'),
    });
    const { features } = judgeTouches(trialPlan, touches, fit, { tolerance: 1 });
    expect(features.map(({ state }) => state)).toEqual(['undecided', 'undecided']);
  });

  it('names the error that is beyond the limit, with what was allowed for already', () => {
    const fit = fitTouches(trialPlan, wornTouches, { limit: 0.1 });
    expect(fit).toMatchObject({ verdict: 'beyond-limit', correction: NONE });
    expect(fit.message).toMatch(/^its offset in X is out by \+0.1(09|1\d) mm, beyond the limit of 0.100 mm$/);
    expect(fitTouches(trialPlan, wornTouches, { allowedFor: { length: 0.25 } }).message).toContain('length');
  });

  it('cannot tell radius from offset on one wall, but corrects the length', () => {
    const strokes = strokesAlong([
      [3.8, -3, -3.8],
      [3.8, 23, -3.8],
      [1, 23, -3.8],
      [1, -3, -3.8],
    ]);
    const plan = planFor(cutWith(FLAT, strokes), { design: stepDesign() });
    const fit = fitTouches(
      plan,
      touchesOn(cutWith(FLAT, strokes, { radius: 0.05, length: -0.1 }), plan.points),
    );
    expect(fit).toMatchObject({ verdict: 'inseparable', inseparable: ['radius', 'x'] });
    expect(fit.correction).toEqual({ ...NONE, length: expect.closeTo(-0.1, 4) });
    expect(fit.message).toContain(
      'do not tell apart its radius and offset in X; these can be corrected: length -0.100',
    );
  });

  it('does not chase noise with the radius of a ball on a gentle slope', () => {
    const tool = { number: 2, type: 'ball', diameter: 6 };
    const random = seededRandom(6);
    const points = Array.from({ length: 24 }, (_, index) => {
      const lean = (0.16 * (index + 1)) / 24;
      const direction = [
        lean * Math.cos(2.4 * index),
        lean * Math.sin(2.4 * index),
        -Math.sqrt(1 - lean * lean),
      ];
      return { direction, expected: [0, 0, 0], bend: [0, 0], roughness: 0 };
    });
    const normals = points.map(({ direction }) => direction.map((part) => -part));
    const plan = { tool, points, features: [{ faces: [{ normals }] }] };
    const exact = points.map((_, point) => ({ point, centre: [0, 0, 0] }));
    for (let repeat = 0; repeat < 30; repeat++) {
      const { verdict, correction, errors } = fitTouches(plan, noisy(exact, plan, random), { limit: 0.15 });
      expect(verdict).toBe('fitted');
      expect(errors.radius.uncertainty).toBeGreaterThan(0.3);
      expect(Math.abs(correction.radius)).toBeLessThan(0.06);
      expect(Math.abs(correction.length)).toBeLessThan(0.002);
    }
  });

  it('measures features, and reports what is gone with its place', () => {
    const real = cutWith(FLAT, plateStrokes(), { radius: -0.04, length: 0.1, x: 0.018, y: 0.024 });
    const touches = noisy(touchesOn(real, finalPlan.points), finalPlan, seededRandom(4));
    const { features, scrap } = judgeTouches(finalPlan, touches, fitTouches(finalPlan, touches), {
      tolerance: 0.02,
    });
    const truths = [
      { diameter: 9.92, position: 0.03, depth: 5.1, surface: -0.1 },
      { length: 17.92, width: 11.92, depth: 4.1, surface: -0.1 },
    ];
    for (const [index, { state, dimensions }] of features.entries()) {
      expect(state).toBe('out-of-tolerance');
      expect(dimensions.map(({ name }) => name)).toEqual(Object.keys(truths[index]));
      for (const { name, measured, uncertainty } of dimensions) {
        expect(Math.abs(measured - truths[index][name])).toBeLessThan(Math.min(uncertainty, 0.007));
      }
    }
    expect(scrap.map(({ at }) => at[2]).sort()).toEqual([-4, -5]);
    for (const { amount } of scrap) expect(amount).toBeCloseTo(0.1, 2);
  });

  it('says "in" only if the uncertainty allows', () => {
    const touches = touchesOn(cutWith(FLAT, plateStrokes(), { length: -0.018 }), finalPlan.points);
    const statesAt = (tolerance) =>
      judgeTouches(finalPlan, touches, fitTouches(finalPlan, touches), { tolerance }).features.map(
        ({ state }) => state,
      );
    expect([0.01, 0.02, 0.025].map((tolerance) => [...new Set(statesAt(tolerance))])).toEqual([
      ['out-of-tolerance'],
      ['undecided'],
      ['in-tolerance'],
    ]);
  });
});

// Half an ellipsoid, whose normals are known in closed form.
const AXES = [11, 8, 6];
/** The lowest that the spiral leaves, at its least stepover of 0.3 mm. */
const CUSP = 0.3 ** 2 / (8 * 3);
const blank = { min: [-12, -9, -1], max: [12, 9, 7] };
const design = new Design(
  meshOf(
    Manifold.sphere(1, 140)
      .scale(AXES)
      .intersect(block([-20, -20, 0], [20, 20, 9])),
  ),
  blank,
);

describe.each([
  { number: 2, type: 'ball', diameter: 6 },
  { number: 3, type: 'bull', diameter: 6, cornerRadius: 2.5 },
])('a $type tool on a sculpted surface', (tool) => {
  const corner = tool.cornerRadius ?? tool.diameter / 2;
  const tipAt = (round, up, leave) => {
    const unit = [Math.cos(up) * Math.cos(round), Math.cos(up) * Math.sin(round), Math.sin(up)];
    const slope = unit.map((part, axis) => part / AXES[axis]);
    const normal = slope.map((part) => part / Math.hypot(...slope));
    const flat = (tool.diameter / 2 - corner) / Math.hypot(normal[0], normal[1]);
    return unit.map(
      (part, axis) =>
        part * AXES[axis] + normal[axis] * (corner + leave) + (axis < 2 ? flat * normal[axis] : -corner),
    );
  };
  const spiral = strokesAlong(
    Array.from({ length: 3000 }, (_, step) => tipAt((step * Math.PI) / 50, 1.55 - (1.3 * step) / 3000, 0.2)),
  );

  it('is fitted well enough to end within 0.01 mm and the cusp', { timeout: 60_000 }, () => {
    const errors = { radius: 0.075, length: -0.15, x: 0.04, y: 0 };
    const plan = planFor(cutWith(tool, spiral, NONE, new Stock(blank, 0.2)), { design, tool, maxPoints: 14 });
    const touches = touchesOn(cutWith(tool, spiral, errors, new Stock(blank, 0.2)), plan.points);
    const random = seededRandom(5);
    for (let repeat = 0; repeat < 10; repeat++) {
      const { verdict, correction, errors: fitted } = fitTouches(plan, noisy(touches, plan, random));
      expect(verdict).toBe('fitted');
      for (const [name, { value, uncertainty }] of Object.entries(fitted)) {
        expect(Math.abs(value - errors[name])).toBeLessThan(uncertainty);
      }
      const [radius, length, x, y] = Object.keys(NONE).map((name) => correction[name] - errors[name]);
      for (const up of [0.3, 0.7, 1]) {
        const aside = Math.sqrt(1 - up * up);
        const left =
          Math.abs(radius * (tool.type === 'ball' ? 1 - up : aside) + length * up) + Math.hypot(x, y) * aside;
        expect(left).toBeLessThan(0.01 + CUSP);
      }
    }
  });
});
