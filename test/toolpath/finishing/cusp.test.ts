import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { add, cross, dot, normalize, scale } from '../../../src/geometry/vector.ts';
import { surfaceDistance } from '../../../src/mesh/surface-distance.ts';
import { buildTriangleTree } from '../../../src/mesh/triangle-tree.ts';
import { finishJob, leftAt, surfacePoints } from '../../support/finishing.ts';
import { seededRandom } from '../../support/seeded-random.ts';
import { block, Manifold } from '../../support/solids.ts';
import { toolClearance } from '../../support/tool-clearance.ts';
import { anyPart, PATH_TOLERANCE, relief } from '../../support/toolpaths.ts';
import { between, TOOLS } from '../../support/tools.ts';

/** MILLBRIDGE_SWEEP=10 tries ten times as many parts. */
const sweep = Number(process.env.MILLBRIDGE_SWEEP ?? 1);

describe('the cusp', () => {
  const random = seededRandom(3);
  const shared = (tool, cusp) => ['waterline', 'raster'].map((type) => ({ type, tool: tool.number, cusp }));

  it('holds on the faces of random pyramids, which waterline and raster share', () => {
    const tools = fc.constantFrom(TOOLS.ball, TOOLS.bull, TOOLS.flat, TOOLS.taperedBall);
    fc.assert(
      fc.property(tools, between(0.4, 3), between(0, 90), between(0.05, 0.15), (tool, spread, turn, cusp) => {
        const pyramid = Manifold.cylinder(6, 2 + 6 * spread * 0.7, 2, 5).rotate(8, 0, turn);
        const reach = 3 + 6 * spread;
        const blank = { min: [-reach, -reach, -5], max: [reach, reach, 7] };
        const part = pyramid.add(block([-1, -1, -4], [1, 1, 1]));
        const { toolpaths, mesh } = finishJob(part, blank, { tools: [tool], operations: shared(tool, cusp) });
        // A tapered tool cannot touch what is steeper than its flank but with its shoulder.
        const isCut = (point, normal) => normal[2] > (tool.angle ? 0.36 : 0.05) && point[2] > 1.5;
        const left = leftAt(toolpaths, surfacePoints(mesh, 150, random, isCut));
        expect(Math.max(...left)).toBeLessThan(cusp + PATH_TOLERANCE);
      }),
      { seed: 12, numRuns: 4, endOnFailure: true },
    );
  });

  /** Of the points that a ball can touch, most of them beside inside corners, those with more than `cusp` on them. */
  const missedBy = (operations, solid, diameter, cusp) => {
    const tool = { number: 1, type: 'ball', diameter };
    const part = solid.intersect(block([0, 0, -6], [24, 18, 2]));
    const blank = { min: [-1, -1, -7], max: [25, 19, 3] };
    const { toolpaths, mesh } = finishJob(part, blank, {
      tools: [tool, { ...TOOLS.flat, number: 2 }],
      operations,
    });
    const tips = new Map();
    const tree = buildTriangleTree(mesh);
    const points = surfacePoints(mesh, 250, random, (point, normal) => {
      const tip = point.map((value, axis) => value + (diameter / 2) * (normal[axis] - Number(axis === 2)));
      tips.set(point, tip);
      const hasRoom = (radius) =>
        surfaceDistance(tree, add(point, scale(normal, radius)), radius) > radius - 1e-6;
      const isNearCorner = () => hasRoom(diameter / 2) && !hasRoom(diameter / 2 + 0.2);
      return normal[2] > -1e-9 && tip[2] > -5.5 && (random() < 0.01 || isNearCorner());
    });
    const left = leftAt(toolpaths, points);
    return points
      .map((point, index) => ({ point, left: left[index], tip: tips.get(point) }))
      .filter(({ left, tip }) => left > cusp + PATH_TOLERANCE && toolClearance(mesh, tool, tip) > -1e-3);
  };

  it.each([
    ['waterline and raster', 14, 2, between(0.03, 0.08), (cusp) => shared({ number: 1 }, cusp)],
    [
      'a pencil after them',
      19,
      1,
      between(0.03, 0.08),
      (cusp) => [...shared({ number: 1 }, cusp), { type: 'pencil', tool: 1 }],
    ],
    [
      'rest after roughing',
      20,
      1,
      between(0.01, 0.04),
      (cusp) => [
        { type: 'rough', tool: 2 },
        { type: 'rest', tool: 1, cusp },
      ],
    ],
  ])(
    'holds for %s wherever a ball can touch a random part, right up to its inside corners',
    (_name, seed, runs, anyCusp, operations) => {
      fc.assert(
        fc.property(anyPart, between(2.5, 5), anyCusp, (solid, diameter, cusp) => {
          expect(missedBy(operations(cusp), solid, diameter, cusp)).toEqual([]);
        }),
        { seed, numRuns: runs * sweep, endOnFailure: true },
      );
    },
  );

  it('is none where a pencil touches both sides of the corners of a random pit', () => {
    const random = seededRandom(4);
    const tools = fc.constantFrom(TOOLS.ball, TOOLS.bull, TOOLS.flat);
    fc.assert(
      fc.property(
        tools,
        fc.constantFrom(3, 4, 5, 6, 6, 6),
        between(0.6, 2),
        between(0, 6),
        (tool, sides, slope, turn) => {
          const corner = { flat: 0, ball: tool.diameter / 2, bull: tool.cornerRadius }[tool.type];
          const flat = tool.diameter / 2 - corner;
          const inwards = Array.from({ length: sides }, (_, side) => {
            const bearing = turn + (2 * Math.PI * (side + 0.2 * random())) / sides;
            return [Math.cos(bearing), Math.sin(bearing), 0];
          });
          const normals = inwards.map(([x, y]) => normalize([slope * x, slope * y, 1]));
          const blank = { min: [-10, -10, -1], max: [10, 10, 7 * slope] };
          const pit = normals.reduce(
            (solid, normal) => solid.trimByPlane(normal, 0),
            block([-50, -50, -50], [50, 50, 50]),
          );
          const operations = [{ type: 'pencil', tool: tool.number }];
          const { toolpaths } = finishJob(block(blank.min, blank.max).subtract(pit), blank, {
            tools: [tool],
            operations,
          });
          // At the bottom the tool touches all sides. From there it slides up along each corner.
          const bottom = [0, 0, slope * flat + corner / normals[0][2]];
          const contacts = normals.flatMap((normal, side) => {
            const next = (side + 1) % sides;
            const along = normalize(cross(normal, normals[next]));
            return Array.from({ length: 16 }, (_, index) => {
              const face = index % 2 ? side : next;
              const centre = add(bottom, scale(along, 4 * random() * Math.sign(along[2])));
              const contact = add(centre, add(scale(inwards[face], -flat), scale(normals[face], -corner)));
              expect(dot(contact, normals[face])).toBeCloseTo(0, 9);
              return contact;
            });
          });
          expect(Math.max(...leftAt(toolpaths, contacts))).toBeLessThan(PATH_TOLERANCE);
        },
      ),
      { seed: 21, numRuns: 30 * sweep, endOnFailure: true },
    );
  });

  it.each([
    ['raster', between(0.3, 0.8)],
    ['waterline', between(1, 2)],
  ])(
    'holds for %s where a ball lies in a random vee, unless a pencil is there for that',
    (type, anySlope) => {
      const tool = { number: 1, type: 'ball', diameter: 4 };
      const cusp = 0.04;
      let leftToPencil = 0;
      fc.assert(
        fc.property(anySlope, between(0, 0.2), (slope, fall) => {
          const mesh = relief(2, 2, 5, (x, y) => slope * Math.abs(y - 5) + fall * x);
          const blank = { min: [0, 0, -1], max: [10, 10, 13] };
          const aside = (2 * slope) / Math.hypot(1, slope, fall);
          const contacts = Array.from({ length: 40 }, (_, index) => {
            const x = 2 + index / 7;
            return [x, 5 + (index % 2 ? aside : -aside), slope * aside + fall * x];
          });
          const left = (...later) => {
            const operations = [{ type, tool: 1, cusp }, ...later];
            const { toolpaths } = finishJob(mesh, blank, { tools: [tool], operations });
            return Math.max(...leftAt(toolpaths.slice(0, 1), contacts));
          };
          expect(left()).toBeLessThan(cusp + PATH_TOLERANCE);
          leftToPencil = Math.max(leftToPencil, left({ type: 'pencil', tool: 1 }));
        }),
        { seed: 18, numRuns: 5 * sweep, endOnFailure: true },
      );
      expect(leftToPencil).toBeGreaterThan(cusp + PATH_TOLERANCE);
    },
  );

  it('holds on random waves, through the border between the two', () => {
    fc.assert(
      fc.property(
        between(2, 4),
        between(4.5, 6),
        between(0, 6),
        between(0.02, 0.06),
        (height, length, phase, cusp) => {
          const tool = { number: 1, type: 'ball', diameter: 3 };
          const mesh = relief(
            48,
            48,
            1 / 3,
            (x, y) => height * Math.sin(x / length + phase) * Math.cos(y / 4) + 0.5 * y,
          );
          const blank = { min: [0, 0, -6], max: [16, 16, 13] };
          const { toolpaths } = finishJob(mesh, blank, { tools: [tool], operations: shared(tool, cusp) });
          const lowest = Math.min(...mesh.vertices.filter((_, index) => index % 3 === 2));
          const left = leftAt(
            toolpaths,
            surfacePoints(mesh, 200, random, ([, , z]) => z > lowest + 1),
          );
          expect(Math.max(...left)).toBeLessThan(cusp + PATH_TOLERANCE);
          expect(Math.max(...left)).toBeGreaterThan(cusp / 2);
        },
      ),
      { seed: 13, numRuns: 2, endOnFailure: true },
    );
  });

  it('holds for rest on a random dome that a larger tool has left in steps, at any slope', () => {
    const tools = fc.constantFrom(TOOLS.ball, TOOLS.bull);
    fc.assert(
      fc.property(
        tools,
        between(3, 6),
        between(0.6, 1.4),
        between(0.008, 0.04),
        (tool, radius, stretch, cusp) => {
          const dome = Manifold.sphere(radius, 32)
            .scale([1, stretch, 0.8])
            .add(block([-1, -1, -9], [1, 1, 0]));
          const blank = { min: [-9, -9, -10], max: [9, 9, 0.8 * radius + 0.3] };
          const operations = [
            { type: 'rough', tool: 9, heights: [-4, 9] },
            { type: 'rest', tool: tool.number, cusp, heights: [-4, 9] },
          ];
          const { toolpaths, mesh } = finishJob(dome, blank, {
            tools: [tool, { ...TOOLS.flat, number: 9 }],
            operations,
          });
          const left = leftAt(
            toolpaths,
            surfacePoints(mesh, 200, random, ([, , z]) => z > 0.2),
          );
          expect(Math.max(...left)).toBeLessThan(cusp + PATH_TOLERANCE);
        },
      ),
      { seed: 22, numRuns: 2 * sweep, endOnFailure: true },
    );
  });

  it.each(['waterline', 'raster'])('holds for %s in a trough that is little wider than the ball', (type) => {
    const trough = Manifold.cylinder(12, 5, 5, 256).rotate(0, 90, 0).translate(-1, 0, 0);
    const blank = { min: [0, -7, -8], max: [10, 7, 0] };
    const operations = [{ type, tool: 2, cusp: 0.04, slope: type === 'raster' ? [0, 60] : [30, 90] }];
    const part = block(blank.min, blank.max).subtract(trough);
    const { toolpaths, mesh } = finishJob(part, blank, { tools: [TOOLS.ball], operations });
    const isCut = ([x, y], [, , up]) =>
      x > 2 && x < 8 && Math.abs(y) < 5 && (type === 'raster' ? up > 0.65 : up > 0.1 && up < 0.75);
    // With the step of a plane it would be two and a half times what was asked for.
    expect(Math.max(...leftAt(toolpaths, surfacePoints(mesh, 300, random, isCut)))).toBeLessThan(
      0.04 + PATH_TOLERANCE,
    );
  });
});
