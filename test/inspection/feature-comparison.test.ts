import { describe, expect, it } from 'vitest';
import { comparisonLines } from '../../bin/terminal/feature-table.ts';
import { designFeatures } from '../../src/inspection/design-features.ts';
import { compareFeatures } from '../../src/inspection/feature-comparison.ts';
import { bore, prism, roundedRectangle } from '../support/feature-parts.ts';
import { pass, playLines } from '../support/inspect.ts';
import { block, CrossSection, meshOf } from '../support/solids.ts';
import { relief } from '../support/toolpaths.ts';

const BLANK = { min: [0, 0, -10], max: [50, 24, 0] };
const DESIGN = designFeatures(
  meshOf(
    block(BLANK.min, BLANK.max)
      .subtract(bore(6, -6, [9, 12]))
      .subtract(prism(roundedRectangle([20, 7], [44, 17], 3), -4)),
  ),
);
const ring = (z) => [
  [23, 10, z],
  [41, 10, z],
  [41, 14, z],
  [23, 14, z],
  [23, 10, z],
];

function compared(diameter, ...passes) {
  const tools = [{ number: 1, type: 'flat', diameter }];
  const { machining } = playLines({ blank: BLANK, tools, resolution: 0.25 }, passes.flatMap(pass));
  return compareFeatures(DESIGN, machining.stock, 0.05);
}

const differences = ({ dimensions }) =>
  Object.fromEntries(
    dimensions.map(({ name, difference }) => [name, difference && Number(difference.toFixed(3)) + 0]),
  );

describe('features as cut', () => {
  it('finds a true cut within tolerance, and leaves out the faces of the blank', () => {
    const results = compared(6, [[9, 12, -6]], ring(-4));
    expect(results.map(({ type, state }) => `${type} ${state}`)).toEqual([
      'round_hole in-tolerance',
      'closed_pocket in-tolerance',
    ]);
    expect(results.map(differences)).toEqual([
      { diameter: 0, position: 0, depth: 0 },
      { length: 0, width: 0, depth: 0 },
    ]);
  });

  it('finds a true cut of coarse facets within tolerance, though they lie off their cylinder by more', () => {
    const [radius, sides, toolRadius] = [9, 24, 3];
    expect(radius * (1 - Math.cos(Math.PI / sides))).toBeGreaterThan(0.07);
    const pocket = prism(CrossSection.circle(radius, sides).translate(25, 12).toPolygons()[0], -4);
    const design = designFeatures(meshOf(block(BLANK.min, BLANK.max).subtract(pocket)));
    const around = (reach) =>
      Array.from({ length: sides + 1 }, (_, corner) => {
        const bearing = (2 * Math.PI * corner) / sides;
        return [25 + reach * Math.cos(bearing), 12 + reach * Math.sin(bearing), -4];
      });
    const alongWalls = around(radius - toolRadius / Math.cos(Math.PI / sides));
    const tools = [{ number: 1, type: 'flat', diameter: 2 * toolRadius }];
    const lines = [around(2), alongWalls].flatMap(pass);
    const { stock } = playLines({ blank: BLANK, tools, resolution: 0.25 }, lines).machining;
    expect(compareFeatures(design, stock, 0.05)).toMatchObject([
      { type: 'round_hole', state: 'in-tolerance' },
    ]);
  });

  it.each([0.3, -0.3])('measures what a tool does that is out by %f mm', (error) => {
    const results = compared(6 + error, [[9.03, 12.04, -6.2]], ring(-3.9));
    expect(results.map(({ state }) => state)).toEqual(['out-of-tolerance', 'out-of-tolerance']);
    expect(results.map(differences)).toEqual([
      { diameter: error, position: 0.05, depth: 0.2 },
      { length: error, width: error, depth: -0.1 },
    ]);
  });

  it('fails a hole of the right size in the wrong place', () => {
    const [hole] = compared(6, [[9.08, 12, -6]]);
    expect([hole.state, differences(hole)]).toEqual([
      'out-of-tolerance',
      { diameter: 0, position: 0.08, depth: 0 },
    ]);
  });

  it('tells what is not cut from what is not finished', () => {
    const [hole, pocket] = compared(6, ring(-4).slice(0, 2));
    expect([hole.state, pocket.state]).toEqual(['not-cut', 'partly-cut']);
    expect(hole.dimensions.map(({ asCut }) => asCut)).toEqual([undefined, undefined, undefined]);
    expect(compared(6, [[9, 12, -3]])[0].state).toBe('partly-cut');
  });

  it("leaves out the part's underside, and gives a face that is gouged in part by the gouge", () => {
    const design = designFeatures(meshOf(block([5, 0, -6], [45, 24, 0])));
    expect(design.features.some(({ type, axis }) => type === 'planar_face' && axis[2] < 0)).toBe(true);
    const tools = [{ number: 1, type: 'flat', diameter: 6 }];
    const groove = pass([
      [0, 12, -0.3],
      [50, 12, -0.3],
    ]);
    const { machining } = playLines({ blank: BLANK, tools, resolution: 0.25 }, groove);
    const faces = compareFeatures(design, machining.stock, 0.05).filter(({ type }) => type === 'planar_face');
    expect(faces.map((face) => [face.state, differences(face)])).toEqual([
      ['out-of-tolerance', { surface: -0.3 }],
    ]);
  });

  it('leaves out those of a sculpted relief, but not those of an open surface with floors', () => {
    const featuresOf = (heightAt) => {
      const job = {
        blank: BLANK,
        design: relief(25, 12, 2, heightAt),
        tools: [{ number: 1, type: 'ball', diameter: 6 }],
      };
      return playLines(job, pass([[9, 12, -0.5]])).report('warning').features;
    };
    expect(featuresOf((x, y) => Math.sin(x / 3) * Math.cos(y / 4) - 3)).toBeUndefined();
    expect(featuresOf((x) => (x < 20 ? -2 : -4)).length).toBeGreaterThan(0);
  });

  it('prints only what is not as designed', () => {
    expect(comparisonLines(compared(6, [[9, 12, -6]], ring(-4.2)))).toEqual([
      'Features   1 out of tolerance, 1 in tolerance',
      expect.stringMatching(/closed_pocket +X32 Y12 Z0 +out of tolerance .*depth 4 cut 4.200 \(\+0.200\)$/),
    ]);
    expect(comparisonLines(compared(6, ring(-4)))[1]).toMatch(/round_hole .* not cut$/);
  });
});
