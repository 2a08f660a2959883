import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { recognise } from '../../src/features/recognise.ts';
import { segment } from '../../src/features/regions/segment.ts';
import { transformMesh } from '../../src/mesh/transform.ts';
import { about, bore, plate, prism, roundedRectangle, samplePart } from '../support/feature-parts.ts';
import { shuffled } from '../support/rearrange.ts';
import { Manifold, meshOf } from '../support/solids.ts';
import { between } from '../support/tools.ts';

const SAMPLE = meshOf(samplePart());
const featuresOf = (mesh) => recognise(segment(mesh));
const holesAndPockets = (features) => features.filter(({ type }) => /_hole$|_pocket$/.test(type));

function sizesOf({ type, through, bottom, diameter, depth, cornerRadius, profile, bosses }) {
  const sizes = [diameter, depth, cornerRadius, profile?.length, profile?.width].map((size) =>
    size?.toFixed(2),
  );
  return [type, through, bottom, profile?.shape, bosses?.length, ...sizes].join();
}

function moved(mesh, transform) {
  const { vertices, triangles } = transformMesh(mesh, transform);
  return { vertices: vertices.map(Math.fround), triangles };
}

describe('recognise', () => {
  const original = featuresOf(SAMPLE);

  it('finds every feature of a crowded part, and no other', () => {
    const counts = {};
    for (const { type } of original) counts[type] = (counts[type] ?? 0) + 1;
    expect(counts).toEqual({
      round_hole: 13,
      counterbore_hole: 1,
      countersunk_hole: 1,
      closed_pocket: 2,
      open_pocket: 1,
      slot: 1,
      step: 1,
      boss: 1,
      spherical_cap: 1,
      outside_profile: 1,
      planar_face: 3,
      chamfer: 1,
      edge_round: 1,
      rectangular_pattern: 1,
      circular_pattern: 1,
    });
  });

  it('gives the same holes and pockets, in the same order, when the triangles are shuffled', () => {
    const summary = (features) =>
      holesAndPockets(features).map((feature) => [sizesOf(feature), feature.position, feature.axis]);
    const property = fc.property(fc.nat(), (seed) => {
      expect(summary(featuresOf(shuffled(SAMPLE, seed).mesh))).toMatchObject(about(summary(original)));
    });
    fc.assert(property, { seed: 1, numRuns: 6, endOnFailure: true });
  });

  it('moves holes and pockets with the part', () => {
    const triple = (limit) => fc.tuple(...[0, 1, 2].map(() => between(-limit, limit)));
    // Either end of a plain passage may be its entry, so its middle is compared.
    const middleOf = ({ position, axis, depth }) =>
      position.map((value, index) => value - (axis[index] * depth) / 2);
    const property = fc.property(fc.record({ rotate: triple(180), translate: triple(200) }), (transform) => {
      const found = holesAndPockets(featuresOf(moved(SAMPLE, transform)));
      expect(found.map(sizesOf).sort()).toEqual(holesAndPockets(original).map(sizesOf).sort());
      for (const feature of holesAndPockets(original)) {
        const { vertices } = moved(
          { vertices: Float64Array.from(middleOf(feature)), triangles: [] },
          transform,
        );
        expect(found.map(middleOf)).toContainEqual(about([...vertices]));
      }
    });
    fc.assert(property, { seed: 2, numRuns: 10, endOnFailure: true });
  });

  it('gives back the sizes that random holes and pockets were made with', () => {
    const sizes = fc.record({
      diameter: between(1, 25),
      width: between(8, 40),
      radius: between(0.5, 3.5),
      depth: between(0.2, 19),
    });
    const property = fc.property(sizes, ({ diameter, width, radius, depth }) => {
      const cuts = [
        bore(diameter, -depth, [80, 30]),
        prism(roundedRectangle([10, 10], [55, 10 + width], radius), -depth),
      ];
      const found = holesAndPockets(featuresOf(meshOf(plate().subtract(Manifold.union(cuts)))));
      expect(found).toMatchObject(
        about([
          { diameter, depth },
          { depth, cornerRadius: radius, profile: { length: 45, width } },
        ]),
      );
    });
    fc.assert(property, { seed: 3, numRuns: 15, endOnFailure: true });
  });

  it('finds the same in a part that was drawn in metres', () => {
    const types = (features) => features.map(({ type }) => type).sort();
    expect(types(featuresOf(moved(SAMPLE, { scale: [0.001, 0.001, 0.001] })))).toEqual(types(original));
  });

  it('makes no cut feature of a single triangle', () => {
    const sheet = {
      vertices: Float64Array.of(0, 0, 0, 9, 0, 0, 0, 9, 0),
      triangles: Uint32Array.of(0, 1, 2),
    };
    expect(featuresOf(sheet)).toMatchObject(about([{ type: 'planar_face', length: 9, width: 9 }]));
  });
});
