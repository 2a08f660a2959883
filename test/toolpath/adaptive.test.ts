import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { adapting, cutChecked, disc, kindsOf, plate, rectangle } from '../support/clearing.ts';
import { dryRunOf, generated } from '../support/posted-job.ts';
import { airShare, metered } from '../support/replay.ts';
import { block, CrossSection } from '../support/solids.ts';
import { anyPart, generate, pocketed, straightMoves } from '../support/toolpaths.ts';
import { between, TOOLS } from '../support/tools.ts';

/** mm. A helix cuts its full width, but no deeper than its pitch. */
const HELIX_PITCH = 2 * Math.PI * 0.9 * 3 * Math.tan((3 * Math.PI) / 180);

function peakEngagement(moves) {
  const angles = moves.map(({ contact: { engagement } }) =>
    engagement?.depth > HELIX_PITCH + 0.05 ? engagement.angle : 0,
  );
  return Math.max(...angles);
}

const dumbbell = disc(10, 15, 8)
  .add(disc(30, 15, 8))
  .add(rectangle(10, 10.5, 30, 19.5));

describe('adaptive', () => {
  it.each([45, 100])('clears a pocket with a neck within a tenth of %d°', (engagement) => {
    const job = cutChecked(pocketed(dumbbell, 5), [adapting({ engagement })], { points: 40 });
    expect(job.findings).toEqual([]);
    const [moves] = metered(job);
    expect(peakEngagement(moves)).toBeLessThan(1.1 * engagement);
    expect(peakEngagement(moves)).toBeGreaterThan(0.9 * engagement);
    const isInPocket = (x, y) =>
      Math.hypot(Math.abs(x - 20) - 10, y - 15) < 7.5 || (Math.abs(x - 20) < 10 && Math.abs(y - 15) < 4.05);
    expect(job.map.highest(isInPocket)).toBeCloseTo(-4.7, 6);
    // One helix, and all else at full depth.
    const ramps = job.cuts[0].filter(({ volume, fall }) => volume > 0 && fall > 0);
    expect(ramps.reduce((sum, { fall }) => sum + fall, 0)).toBeLessThan(4.95);
  });

  it('climbs around bosses from outside, deepest first, with little air', () => {
    const part = plate([50, 30])
      .add(block([8, 8, -4], [16, 22, 2]))
      .add(disc(34, 15, 6).extrude(4).translate(0, 0, -4));
    const job = cutChecked(part, [adapting()], { blank: { min: [0, 0, -6], max: [50, 30, 3] }, points: 40 });
    const cutting = job.cuts[0].filter(({ volume }) => volume > 0);
    expect(cutting.filter(({ fall }) => fall > 0)).toEqual([]);
    expect(cutting.filter(({ right, volume }) => right < -0.5 && volume > 0.5)).toEqual([]);
    expect([...new Set(cutting.map(({ to }) => Number(to[2].toFixed(3))))]).toEqual([-2.7, 0.3, 2.3]);
    const isOpen = (x, y) =>
      Math.hypot(x - 34, y - 15) > 6.45 && (Math.abs(x - 12) > 4.45 || Math.abs(y - 15) > 7.45);
    expect(job.map.highest(isOpen)).toBeCloseTo(-2.7, 6);
    const [moves] = metered(job);
    expect(peakEngagement(moves)).toBeLessThan(66);
    expect(airShare(moves)).toBeLessThan(0.15);
  });

  it('keeps its limit and cuts no gouge on random parts', () => {
    const keys = fc.record({
      tool: fc.constantFrom(TOOLS.flat, TOOLS.bull),
      leave: fc.oneof(fc.constant(0), between(0, 0.6)),
      engagement: between(40, 110),
    });
    fc.assert(
      fc.property(anyPart, keys, between(0, 5), (part, stated, margin) => {
        const blank = { min: [-margin, -margin, -7], max: [24 + margin, 18 + margin, 1] };
        const job = cutChecked(part, [adapting({ ...stated, stepdown: 4 })], { blank, points: 50 });
        const [moves] = metered(job);
        expect(peakEngagement(moves)).toBeLessThan(1.1 * stated.engagement);
        expect(airShare(moves)).toBeLessThan(0.15);
      }),
      { seed: 12, numRuns: 4, endOnFailure: true },
    );
  });

  it('leaves no pin of the last island, however thin', () => {
    const cutter = CrossSection.circle(3, 48);
    fc.assert(
      fc.property(between(12, 18), between(12, 18), between(50, 105), (width, depth, engagement) => {
        const blank = { min: [0, 0, -6], max: [width, depth, 0] };
        const job = generate(plate([width, depth]), [adapting({ engagement })], blank);
        const swept = straightMoves(job.toolpaths[0])
          .filter(({ kind, from, to }) => kind !== 'rapid' && Math.max(from[2], to[2]) < -2.69)
          .map(({ from, to }) => CrossSection.hull([from, to].map(([x, y]) => cutter.translate(x, y))));
        expect(rectangle(0, 0, width, depth).subtract(CrossSection.union(swept)).toPolygons()).toEqual([]);
        expect(peakEngagement(metered(job, 0.125)[0])).toBeLessThan(1.1 * engagement);
      }),
      { seed: 3, numRuns: 8, endOnFailure: true },
    );
  });

  it.each([
    {
      place: 'the tip of a cusp',
      engagement: 46.66,
      size: [30.85, 20.73],
      bosses: [
        [4.31, 10.66, 1.96],
        [18.71, 5.75, 1.72],
      ],
    },
    {
      place: 'a cusp that slips between its feelers',
      engagement: 35.335596,
      size: [24.869597, 27.319824],
      bosses: [
        [5.482635, 8.475968, 1.917956],
        [18.137455, 3.67683, 2.09621],
      ],
    },
    { place: 'an outside corner', engagement: 104.06, size: [22.61, 27.05], bosses: [[4.51, 8.16, 1.64]] },
  ])('keeps its limit at $place, on a fine model', ({ engagement, size, bosses }) => {
    const part = bosses.reduce(
      (all, boss) =>
        all.add(
          disc(...boss)
            .extrude(4)
            .translate(0, 0, -4),
        ),
      plate(size),
    );
    const job = generate(part, [adapting({ engagement })], { min: [0, 0, -6], max: [...size, 0] });
    expect(peakEngagement(metered(job, 0.125)[0])).toBeLessThan(1.07 * engagement);
  });

  it('takes no more for each mm on its helix than a pass does', () => {
    const job = generate(pocketed(disc(20, 15, 7), 3), [adapting({ engagement: 40, stepdown: 3 })]);
    const helix = metered(job)[0].filter(({ from, to, turn }) => turn && to[2] < from[2]);
    const most = Math.max(
      ...helix.map(({ contact, seconds, feed }) => (60 * contact.volume) / (seconds * feed)),
    );
    const section = 3 * (1 - Math.cos((40 * Math.PI) / 180)) * 3;
    expect(most / section).toBeGreaterThan(0.8);
    expect(most / section).toBeLessThan(1.1);
  });

  it.each([TOOLS.flat, TOOLS.bull])(
    'keeps the shank of a short $type off the walls that it has left',
    (mill) => {
      const part = plate([14, 12]).add(disc(7, 6, 5).extrude(8).translate(0, 0, -4));
      const job = generated(part, {
        tools: [{ ...mill, fluteLength: 3 }],
        operations: [{ type: 'adaptive', tool: mill.number, stepdown: 3, engagement: 90 }],
      });
      expect(Math.min(...job.toolpaths[0].moves.map(({ to }) => to[2]))).toBeLessThan(-2.69);
      expect(dryRunOf(job, 0.25).findings.filter(({ severity }) => severity === 'error')).toEqual([]);
    },
  );

  it('takes a rim that is narrower than its radius, and keeps its shank off the corners that it has left', () => {
    const size = [20.3, 17.7];
    const job = generated(block([0, 0, -12], [...size, 0]), {
      stock: { box: { min: [-2, -2, -15], max: [size[0] + 2, size[1] + 2, 6] } },
      tools: [{ number: 1, type: 'flat', diameter: 16, fluteLength: 5 }],
      operations: [{ type: 'adaptive', tool: 1, stepdown: 5 }],
    });
    expect(Math.min(...job.toolpaths[0].moves.map(({ to }) => to[2]))).toBeLessThan(-11);
    expect(dryRunOf(job, 0.125).findings.filter(({ severity }) => severity === 'error')).toEqual([]);
  });

  it('tells of a slot that it could only cut at full width', () => {
    const job = generate(pocketed(rectangle(5, 11.6, 35, 18.4), 4), [adapting()]);
    expect(kindsOf(job)).toEqual(['not-cut', 'empty-operation']);
  });

  it('reports progress within a level', () => {
    const fractions = [];
    generate(pocketed(dumbbell, 5), [adapting()], undefined, { onProgress: (done) => fractions.push(done) });
    expect(new Set(fractions).size).toBeGreaterThan(10);
    expect(fractions).toEqual(fractions.toSorted((one, other) => one - other));
    expect(fractions.at(-1)).toBe(1);
  });
});
