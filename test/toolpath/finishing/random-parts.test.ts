import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { add, cross, normalize, subtract } from '../../../src/geometry/vector.ts';
import { triangleCorners, triangleCount } from '../../../src/mesh/mesh.ts';
import { feedMoves, finishJob, leftAt, surfacePoints } from '../../support/finishing.ts';
import { HeightMap } from '../../support/height-map.ts';
import { seededRandom } from '../../support/seeded-random.ts';
import { block, CrossSection, meshOf } from '../../support/solids.ts';
import { toolClearance } from '../../support/tool-clearance.ts';
import { anyPart, PATH_TOLERANCE, pointsOn } from '../../support/toolpaths.ts';
import { anyTool, between, TOOLS } from '../../support/tools.ts';

/** MILLBRIDGE_SWEEP=10 tries ten times as many parts. */
const sweep = Number(process.env.MILLBRIDGE_SWEEP ?? 1);

describe('on random parts', () => {
  const blank = { min: [-1, -1, -7], max: [25, 19, 3] };

  it.each([
    ['waterline', { stepover: 1.1 }, 4],
    ['contour', { stepdown: 2 }, 6],
    ['pencil', {}, 6],
    ['rest', { stepover: 1.5, stepdown: 3, heights: [-4, 3] }, 2],
  ])('%s does not gouge, nor rapid into stock', (type, keys, runs) => {
    let checked = 0;
    const tools = type === 'rest' ? fc.constantFrom(TOOLS.ball, TOOLS.bull, TOOLS.flat) : anyTool;
    fc.assert(
      fc.property(anyPart, tools, between(-0.5, 0.5), (part, tool, margin) => {
        const leave = tool.angle === undefined ? Math.max(margin, 0) : 0;
        const operations = [{ type, tool: tool.number, leave, ...keys }];
        const { toolpaths } = finishJob(part, blank, { tools: [tool], operations });
        // A design may stick out of its stock, and there is nothing of it out there to cut.
        const mesh = meshOf(part.intersect(block(blank.min, blank.max)));
        for (const toolpath of toolpaths) {
          const moves = new HeightMap(blank, 0.5).cut(toolpath);
          expect(moves.filter(({ kind, volume }) => kind === 'rapid' && volume > 0)).toEqual([]);
          const nearest = (some) =>
            Math.min(...pointsOn(some, 80).map((tip) => toolClearance(mesh, tool, tip)));
          const cutting = moves.filter(({ volume }) => volume > 0);
          expect(nearest(moves)).toBeGreaterThan(-PATH_TOLERANCE);
          if (cutting.length > 0) expect(nearest(cutting)).toBeGreaterThan(leave - PATH_TOLERANCE);
          checked++;
        }
      }),
      { seed: 11, numRuns: sweep * runs, endOnFailure: true },
    );
    expect(checked).toBeGreaterThan(runs / 2);
  });

  it('contour sizes every upright wall along which the side of the tool can move', () => {
    const random = seededRandom(5);
    let checked = 0;
    fc.assert(
      fc.property(anyPart, between(2, 6), fc.boolean(), (solid, diameter, isBull) => {
        const tool = isBull ? { ...TOOLS.bull, diameter, cornerRadius: 0.5 } : { ...TOOLS.flat, diameter };
        const part = solid.intersect(block([0, 0, -6], [24, 18, 2]));
        const operations = [{ type: 'contour', tool: tool.number, stepdown: 3 }];
        const { toolpaths, mesh } = finishJob(part, blank, { tools: [tool], operations });
        const tips = new Map();
        const points = surfacePoints(mesh, 150, random, (point, [x, y, up]) => {
          const z = point[2] - (tool.cornerRadius ?? 0) - 0.05;
          const tip = [point[0] + (x * diameter) / 2, point[1] + (y * diameter) / 2, z];
          tips.set(
            point,
            [-0.2, 0.2].map((along) => add(tip, [along * y, -along * x, 0])),
          );
          return Math.abs(up) < 1e-6 && z > -5.5;
        });
        const left = leftAt(toolpaths, points);
        const missed = points.filter(
          (point, index) =>
            left[index] > PATH_TOLERANCE &&
            tips.get(point).every((tip) => toolClearance(mesh, tool, tip) > -1e-3),
        );
        expect(missed).toEqual([]);
        checked += left.filter((gap) => gap <= PATH_TOLERANCE).length;
      }),
      { seed: 15, numRuns: 3 * sweep, endOnFailure: true },
    );
    expect(checked).toBeGreaterThan(200);
  });
});

/** The heights of the triangles that look straight up. */
function levelsOf(mesh): number[] {
  return Array.from({ length: triangleCount(mesh) }, (_, triangle) => triangleCorners(mesh, triangle))
    .filter(([a, b, c]) => normalize(cross(subtract(b, a), subtract(c, a)))[2] > 1 - 1e-9)
    .map(([[, , z]]) => z);
}

describe('chamfer', () => {
  const random = seededRandom(7);
  const blank = { min: [-1, -1, -7], max: [25, 19, 3] };
  const anyCone = fc
    .tuple(fc.constantFrom(60, 90, 120), between(7, 10), fc.constantFrom(0, 0.4))
    .map(([angle, diameter, tipDiameter]) => ({ number: 1, type: 'cone', angle, diameter, tipDiameter }));
  const riseOf = ({ angle }, width) => width / Math.tan((angle * Math.PI) / 360);

  it('finishes the chamfers of random bosses, and gouges nothing that stands beside them', () => {
    const anyBoss = fc.tuple(
      fc.integer({ min: 3, max: 9 }),
      between(0, 120),
      between(0.3, 1.2),
      between(0.2, 3),
    );
    fc.assert(
      fc.property(anyCone, anyBoss, (tool, [sides, turn, width, gap]) => {
        const rise = riseOf(tool, width);
        const top = CrossSection.circle(5 - width / Math.cos(Math.PI / sides), sides).extrude(5);
        const boss = CrossSection.circle(5, sides)
          .extrude(5 - rise)
          .add(top)
          .hull();
        const part = block([0, 0, -6], [24, 18, -4])
          .add(boss.rotate(0, 0, turn).translate(8, 9, -5))
          .add(block([13 + gap, 0, -5], [24, 18, 2]));
        const { toolpaths, mesh } = finishJob(part, blank, {
          tools: [tool],
          operations: [{ type: 'chamfer', tool: 1 }],
        });
        const gaps = pointsOn(feedMoves(toolpaths[0]), 80).map((tip) => toolClearance(mesh, tool, tip));
        expect(Math.min(...gaps)).toBeGreaterThan(-PATH_TOLERANCE);
        const isChamfer = ([x], [outwards, , up]) => up > 0.1 && up < 0.9 && x < 7.5 && outwards < 0;
        const left = leftAt(toolpaths, surfacePoints(mesh, 60, random, isChamfer));
        expect(Math.max(...left)).toBeLessThan(PATH_TOLERANCE);
      }),
      { seed: 16, numRuns: 4 * sweep, endOnFailure: true },
    );
  });

  it('with a width, cuts random parts only just below their level faces, and no deeper than the break', () => {
    let broken = 0;
    fc.assert(
      fc.property(anyCone, anyPart, between(0.2, 0.8), (tool, solid, width) => {
        const part = solid.intersect(block([0, 0, -6], [24, 18, 2]));
        const operations = [{ type: 'chamfer', tool: 1, width }];
        const { toolpaths, mesh } = finishJob(part, blank, { tools: [tool], operations });
        const rise = riseOf(tool, width);
        const levels = levelsOf(mesh);
        const points = surfacePoints(mesh, 600, random, () => true);
        const left = leftAt(toolpaths, points);
        const cut = points.filter((_, index) => left[index] < -PATH_TOLERANCE);
        expect(
          cut.filter(([, , z]) => !levels.some((level) => z < level + 1e-6 && z > level - rise)),
        ).toEqual([]);
        const tips = toolpaths.flatMap((toolpath) => pointsOn(feedMoves(toolpath), 60));
        const raised = tips.map(([x, y, z]) => toolClearance(mesh, tool, [x, y, z + rise]));
        expect(Math.min(...raised)).toBeGreaterThan(-PATH_TOLERANCE);
        broken += cut.length;
      }),
      { seed: 17, numRuns: 4 * sweep, endOnFailure: true },
    );
    expect(broken).toBeGreaterThan(20);
  });
});
