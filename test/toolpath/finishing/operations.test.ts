import { describe, expect, it } from 'vitest';
import { feedLength, feedMoves, finishJob, leftAt } from '../../support/finishing.ts';
import { HeightMap } from '../../support/height-map.ts';
import { block, CrossSection, Manifold } from '../../support/solids.ts';
import { toolClearance } from '../../support/tool-clearance.ts';
import { PATH_TOLERANCE, pocketed, pointsOn, polygon } from '../../support/toolpaths.ts';
import { TOOLS } from '../../support/tools.ts';

const { flat, ball, cone } = TOOLS;
const small = { number: 7, type: 'flat', diameter: 3 };
const slab = block([0, 0, -8], [30, 24, -6]);
const boss = slab.add(block([10, 8, -7], [20, 16, 0]));
const bossBlank = { min: [0, 0, -8], max: [30, 24, 0] };
const pocket = pocketed(CrossSection.square([16, 12]).translate(4, 4), 4, [24, 20]);
const pocketBlank = { min: [0, 0, -6], max: [24, 20, 0] };
const roughing = { type: 'rough', tool: 1, stepdown: 3 };
const nearestGap = (mesh, toolpath) =>
  Math.min(...pointsOn(feedMoves(toolpath), 200).map((tip) => toolClearance(mesh, toolpath.tool, tip)));

/** What the last toolpath cuts, and of what it cuts `above` a height, the volumes on its right and on its left. */
function sidesCut(blank, toolpaths, above = -Infinity, pitch = 0.2) {
  const map = new HeightMap(blank, pitch);
  const moves = toolpaths.map((toolpath) => map.cut(toolpath)).at(-1);
  const total = (sense) =>
    moves.reduce((sum, { volume, right, to }) => sum + (right * sense > 0 && to[2] > above ? volume : 0), 0);
  return { right: total(1), left: total(-1), moves };
}

describe('waterline', () => {
  const frustum = block([-9, -9, -8], [40, 40, -6]).add(Manifold.cylinder(6, 7, 4, 48).translate(15, 12, -6));

  it('climbs, and keeps to faces within its slopes', () => {
    const operations = [roughing, { type: 'waterline', tool: 2, cusp: 0.05, slope: [40, 80] }];
    const { toolpaths } = finishJob(frustum, bossBlank, { tools: [flat, ball], operations });
    const { right, left } = sidesCut(bossBlank, toolpaths, -5);
    expect(left).toBeLessThan(right / 20);
    expect(
      Math.max(...feedMoves(toolpaths[1]).map(({ to }) => Math.hypot(to[0] - 15, to[1] - 12))),
    ).toBeLessThan(10);
  });

  it('cuts an upright wall in steps of the radius, not of the cusp', () => {
    const part = slab.add(block([10, 8, -7], [20, 16, 16]));
    const operations = [{ type: 'waterline', tool: 2, cusp: 0.01, heights: [-5, 10], slope: [40, 90] }];
    const { toolpaths } = finishJob(part, { ...bossBlank, max: [30, 24, 16] }, { tools: [ball], operations });
    const level = feedMoves(toolpaths[0]).filter(
      ({ from, to }) => from[2] === to[2] && Math.abs(to[0] - from[0]) > 4,
    );
    const heights = [...new Set(level.map(({ to }) => to[2]))];
    expect(heights.length).toBeLessThan(9);
    expect(Math.min(...heights)).toBeCloseTo(-5, 6);
    expect(Math.max(...heights.slice(1).map((z, index) => heights[index] - z))).toBeLessThanOrEqual(3);
  });

  it('says that it has nothing to cut, and that it leaves level faces', () => {
    const plate = block([-9, -9, -8], [40, 40, -6]);
    const { findings } = finishJob(plate, bossBlank, {
      tools: [ball],
      operations: [{ type: 'waterline', tool: 2 }],
    });
    expect(findings.map(({ kind }) => kind)).toEqual(['not-cut', 'empty-operation']);
  });

  it('reports its progress as it goes', () => {
    const fractions = [];
    const keys = { tools: [ball], operations: [{ type: 'waterline', tool: 2, cusp: 0.1 }] };
    finishJob(frustum, bossBlank, keys, (fraction) => fractions.push(fraction));
    expect(fractions).toEqual(fractions.toSorted((one, other) => one - other));
    expect(
      Math.max(...fractions.map((fraction, index) => fraction - (fractions[index - 1] ?? 0))),
    ).toBeLessThan(0.2);
    expect(fractions.at(-1)).toBe(1);
  });
});

describe('raster', () => {
  it('follows the skin of a blank, and leaves out what is finished', () => {
    const blank = { min: [0, 0, -8], max: [30, 24, -5.5] };
    const half = [
      [-5, -5],
      [15, -5],
      [15, 30],
      [-5, 30],
    ];
    const raster = { type: 'raster', tool: 2, cusp: 0.05, angle: 90 };
    const lengths = (operations) =>
      finishJob(slab, blank, { tools: [ball], operations }).toolpaths.map(feedLength);
    const [whole] = lengths([raster]);
    const [first, second] = lengths([{ ...raster, boundary: half }, raster]);
    expect(first / whole).toBeCloseTo(0.5, 1);
    expect(second / whole).toBeCloseTo(0.5, 1);
  });

  it.each([3, 12, 15])(
    'keeps a shank off the slivers at the edges of a boss that is %d steps off the grid',
    (steps) => {
      const shifted = (point, by) => point.map((value, axis) => value + steps * by[axis]);
      const part = slab.add(
        block(shifted([10, 8, -7], [0.13, 0.07, 0]), shifted([20, 16, 0], [0.05, 0.11, 0])),
      );
      const operations = [roughing, { type: 'raster', tool: 2, cusp: 0.1 }];
      const { verify } = finishJob(part, bossBlank, {
        tools: [flat, { ...ball, fluteLength: 4 }],
        operations,
      });
      expect(verify().errors.filter(({ kind }) => kind !== 'excess')).toEqual([]);
    },
  );

  it.each([{}, { shankDiameter: 8 }])(
    'keeps short flutes from the stock on a tall wall, with %o',
    (shank) => {
      const tools = [flat, { ...ball, fluteLength: 4, ...shank }];
      const operations = [roughing, { type: 'raster', tool: 2, cusp: 0.1 }];
      const { verify } = finishJob(boss, bossBlank, { tools, operations });
      expect(verify().errors.filter(({ kind }) => kind !== 'excess')).toEqual([]);
    },
  );
});

describe('contour', () => {
  const operations = [roughing, { type: 'contour', tool: 1, stepdown: 2.5 }];

  it('keeps a lead out of the wall behind a shallow corner that it starts in', () => {
    const part = pocketed(CrossSection.circle(25, 68).translate(27, 27), 2, [54, 54]);
    const half = [
      [-9, -9],
      [27, -9],
      [27, 60],
      [-9, 60],
    ];
    const wall = { type: 'contour', tool: 1, heights: [-2, 0] };
    const keys = {
      tools: [flat],
      operations: [{ ...roughing, leave: 0.1 }, { ...wall, boundary: half }, wall],
    };
    const { mesh, toolpaths } = finishJob(part, { min: [0, 0, -6], max: [54, 54, 0] }, keys);
    const { moves } = toolpaths[2];
    const lead = moves.findIndex(({ kind }) => kind === 'arc');
    const tips = feedMoves({ moves: moves.slice(lead - 1, lead + 1) }).map(({ to }) => [to[0], to[1], -1]);
    expect(Math.min(...tips.map((tip) => toolClearance(mesh, flat, tip)))).toBeGreaterThan(
      -PATH_TOLERANCE / 2,
    );
  });

  it.each([
    [0.4, 2],
    [1.5, 3],
  ])('goes over a wall with %d path tolerances left on it only if that is more than one', (share, count) => {
    const first = { type: 'contour', tool: 1, leave: share * PATH_TOLERANCE };
    const again = { type: 'contour', tool: 7, ifNeeded: true };
    const { toolpaths } = finishJob(boss, bossBlank, {
      tools: [flat, small],
      operations: [roughing, first, again],
    });
    expect(toolpaths).toHaveLength(count);
  });

  it('climbs along walls in steps, coming and going on arcs', () => {
    const { toolpaths } = finishJob(pocket, pocketBlank, { tools: [flat], operations });
    const { right, left, moves } = sidesCut(pocketBlank, toolpaths, -3);
    const cutting = moves.filter(({ volume }) => volume > 0);
    expect(left).toBeLessThan(right / 20);
    expect(cutting.filter(({ kind, fall }) => kind === 'line' && fall > 1e-3)).toEqual([]);
    const alongWalls = cutting.filter(({ run }) => run > 2);
    expect([...new Set(alongWalls.map(({ to }) => to[2].toFixed(2)))]).toEqual(['-1.90', '-4.00']);
    expect([cutting[0].kind, moves.findLast(({ kind }) => kind !== 'rapid').kind]).toEqual(['arc', 'arc']);
    const onWalls = [
      [4, 10, -3.99],
      [20, 9, -0.1],
      [12, 4, -2],
      [7.1, 16, -3],
    ];
    for (const gap of leftAt(toolpaths, onWalls)) expect(Math.abs(gap)).toBeLessThan(PATH_TOLERANCE);
  });

  it('takes a gap that roughing could not enter in the steps of a slot', () => {
    const part = pocketed(CrossSection.square([16, 6.4]).translate(4, 4), 5, [24, 20]);
    const keys = {
      material: 'aluminium',
      tools: [flat],
      operations: [roughing, { type: 'contour', tool: 1, stepdown: 6 }],
    };
    const { toolpaths } = finishJob(part, pocketBlank, keys);
    const wide = sidesCut(pocketBlank, toolpaths).moves.filter(({ width }) => width > 3);
    expect(Math.max(...wide.map(({ depth }) => depth))).toBeLessThan(1.7);
    expect(
      Math.max(
        ...leftAt(toolpaths, [
          [12, 4, -4.99],
          [12, 10.4, -4.99],
        ]),
      ),
    ).toBeLessThan(PATH_TOLERANCE);
  });

  it('follows the foot of a wall along a sloping floor', () => {
    const ramp = polygon([
      [0, -8],
      [30, -8],
      [30, -2],
      [0, -6],
    ])
      .extrude(24)
      .rotate(90, 0, 0)
      .translate(0, 24, 0);
    const part = ramp.add(block([0, 16, -8], [30, 24, 0]));
    const { toolpaths, mesh } = finishJob(part, bossBlank, { tools: [flat], operations });
    // The flat end rests on the slope a radius uphill.
    const atFoot = [5, 11, 17, 23].map((x) => [x, 16, -6 + ((x + 3) * 4) / 30 + 0.02]);
    expect(Math.max(...leftAt(toolpaths, atFoot))).toBeLessThan(PATH_TOLERANCE);
    expect(nearestGap(mesh, toolpaths[1])).toBeGreaterThan(-PATH_TOLERANCE);
  });

  it('cuts both walls of a ledge that is narrower than its grid', () => {
    const part = boss.add(block([9.9, 7.9, -7], [20.1, 16.1, -3]));
    const { toolpaths } = finishJob(part, bossBlank, { tools: [flat], operations });
    const atFeet = [0, 0.1].flatMap((ledge) => {
      const z = ledge > 0 ? -5.99 : -2.99;
      return [
        [10 - ledge, 12, z],
        [20 + ledge, 12, z],
        [15, 8 - ledge, z],
        [15, 16 + ledge, z],
      ];
    });
    expect(Math.max(...leftAt(toolpaths, atFeet))).toBeLessThan(PATH_TOLERANCE);
  });

  it('spares a peak beside the wall, and a clamp', () => {
    const part = boss.add(Manifold.cylinder(5, 1, 0.01, 8).translate(24, 12, -6));
    const fixtures = [{ box: { min: [12, -5, 0], max: [18, 6, 4] } }];
    const { toolpaths, mesh, verify } = finishJob(part, bossBlank, { tools: [flat], operations, fixtures });
    expect(nearestGap(mesh, toolpaths[1])).toBeGreaterThan(-PATH_TOLERANCE);
    expect(verify().errors.filter(({ kind }) => kind !== 'excess')).toEqual([]);
  });
});

describe('pencil', () => {
  it('runs once around the foot of a pocket, touching wall and floor', () => {
    const operations = [roughing, { type: 'pencil', tool: 2 }];
    const { toolpaths } = finishJob(pocket, pocketBlank, { tools: [flat, ball], operations });
    const onFloor = feedMoves(toolpaths[1]).filter(({ from, to }) => from[2] < -3.99 && to[2] < -3.99);
    const length = onFloor.reduce(
      (sum, { from, to }) => sum + Math.hypot(to[0] - from[0], to[1] - from[1]),
      0,
    );
    expect(length).toBeCloseTo(2 * (10 + 6), 0);
    for (const { to } of onFloor) {
      expect(Math.min(to[0] - 7, 17 - to[0], to[1] - 7, 13 - to[1])).toBeCloseTo(0, 1.7);
    }
  });

  it('runs up all four corners of its rim, whichever way they lie', () => {
    const { toolpaths } = finishJob(pocket, pocketBlank, {
      tools: [ball],
      operations: [{ type: 'pencil', tool: 2 }],
    });
    const tips = feedMoves(toolpaths[0]).map(({ to }) => to);
    const isOnRim = ([x, y, z]) =>
      z < -0.3 && z > -2 && Math.abs(Math.abs(x - 12) - Math.abs(y - 10) - 2) < 0.01;
    expect(new Set(tips.filter(isOnRim).map(([x, y]) => `${x > 12} ${y > 10}`)).size).toBe(4);
  });

  it('finds the bottom of a vee', () => {
    const vee = polygon([
      [12, -4],
      [22, 0.5],
      [2, 0.5],
    ])
      .extrude(30)
      .rotate(90, 0, 0)
      .translate(0, 25, 0)
      .rotate(0, 0, 7);
    const part = block(pocketBlank.min, pocketBlank.max).subtract(vee);
    const { toolpaths } = finishJob(part, pocketBlank, {
      tools: [ball],
      operations: [{ type: 'pencil', tool: 2 }],
    });
    const depth = -4 + 3 * (Math.hypot(1, 0.45) - 1);
    const along = feedMoves(toolpaths[0]).filter(({ from, to }) =>
      [from, to].every(([, , z]) => Math.abs(z - depth) < PATH_TOLERANCE),
    );
    const ys = along.flatMap(({ from, to }) => [from[1], to[1]]);
    expect(Math.max(...ys) - Math.min(...ys)).toBeGreaterThan(19);
  });
});

describe('rest', () => {
  const finished = [roughing, { type: 'flats', tool: 1 }, { type: 'contour', tool: 1 }];
  const rest = { type: 'rest', tool: 7, stepdown: 1 };

  it('cuts only the corners that a larger tool left', () => {
    const { toolpaths, verify } = finishJob(pocket, pocketBlank, {
      tools: [flat, small],
      operations: [...finished, rest],
    });
    const { moves } = sidesCut(pocketBlank, toolpaths, -Infinity, 0.1);
    expect(verify().errors).toEqual([]);
    expect(moves.reduce((sum, { volume }) => sum + volume, 0)).toBeCloseTo(
      4 * (4 - Math.PI) * (3 ** 2 - 1.5 ** 2),
      -0.5,
    );
    expect(Math.max(...moves.map(({ depth }) => depth))).toBeLessThan(1.01);
    expect(feedLength(toolpaths.at(-1))).toBeLessThan(400);
  });

  it('finds nothing after itself', () => {
    const { findings } = finishJob(pocket, pocketBlank, {
      tools: [flat, small],
      operations: [...finished, rest, rest],
    });
    expect(findings.filter(({ message }) => message.startsWith('rest'))).toMatchObject([
      { kind: 'empty-operation' },
    ]);
  });

  it.each([
    ['a whole pocket', CrossSection.square([12, 9])],
    ['a slot of its own width', CrossSection.square([12, 3])],
  ])('takes %s in safe depths, with no plunge', (_, outline) => {
    const part = pocketed(outline.translate(4, 4), 3, [24, 20]);
    const { toolpaths, verify } = finishJob(part, pocketBlank, { tools: [small], operations: [rest] });
    const cutting = new HeightMap(pocketBlank).cut(toolpaths[0]).filter(({ volume }) => volume > 0);
    expect(verify().errors).toEqual([]);
    expect(Math.max(...cutting.map(({ depth }) => depth))).toBeLessThan(1.01);
    // Only the rim may sink more steeply than the ramp, into a skin on a wall: it takes under a fifth of the section.
    const isPlunge = ({ fall, run, volume, depth }) =>
      fall > 0.1 * run && volume > (depth * Math.PI * 1.5 ** 2) / 5;
    expect(cutting.filter(isPlunge)).toEqual([]);
  });

  it('takes a thin skin off a dome', () => {
    const dome = slab.add(Manifold.sphere(6, 32).translate(15, 12, -6).trimByPlane([0, 0, 1], -7));
    const operations = [
      { ...roughing, tool: 2 },
      { type: 'raster', tool: 2, stepover: 2 },
      { type: 'rest', tool: 2, cusp: 0.02 },
    ];
    const { toolpaths, verify } = finishJob(dome, bossBlank, { tools: [ball], operations });
    expect(toolpaths.at(-1).label).toBe('rest');
    expect(verify().errors).toEqual([]);
  });

  it('cuts all that the dry run holds to be within reach, where the shank must pass an overhang', () => {
    const tool = { ...small, fluteLength: 3 };
    const slanted = Manifold.cylinder(16, 3.4, 3.4, 24, true).rotate(0, 25, 20).translate(6, 6, -3);
    const blank = { min: [0, 0, -8], max: [12, 12, 0] };
    const part = block([0, 0, -7], blank.max).subtract(slanted);
    const { verify, findings } = finishJob(part, blank, {
      tools: [tool],
      operations: [{ ...rest, cusp: 0.025 }],
    });
    expect([...verify().errors, ...findings]).toEqual([]);
  });

  it('says nothing of being idle, if it is there only if needed', () => {
    const operations = [{ ...rest, ifNeeded: true }];
    const whole = block(pocketBlank.min, pocketBlank.max);
    expect(finishJob(whole, pocketBlank, { tools: [small], operations })).toMatchObject({
      toolpaths: [],
      findings: [],
    });
  });

  it('does not drill a hole of its own size, and says so', () => {
    const part = pocketed(CrossSection.circle(1.501, 128).translate(9, 9), 1.5, [24, 20]);
    const { toolpaths, findings } = finishJob(part, pocketBlank, { tools: [small], operations: [rest] });
    expect(toolpaths.flatMap(feedMoves).filter(({ to }) => to[2] < -0.5)).toEqual([]);
    expect(findings.map(({ kind }) => kind)).toContain('not-cut');
  });
});

describe('chamfer', () => {
  const before = [roughing, { type: 'flats', tool: 1 }, { type: 'contour', tool: 1 }];
  const bevelled = (rise) =>
    slab.add(
      block([10, 8, -7], [20, 16, -rise])
        .add(block([11, 9, -7], [19, 15, 0]))
        .hull(),
    );

  it('lays the flank on the design’s own chamfers', () => {
    const operations = [...before, { type: 'chamfer', tool: 4 }];
    const { toolpaths, mesh } = finishJob(bevelled(1), bossBlank, { tools: [flat, cone], operations });
    const onChamfers = [
      [10.1, 12, -0.9],
      [10.9, 9.2, -0.1],
      [15, 15.5, -0.5],
      [19.5, 8.6, -0.5],
      [18, 8.2, -0.8],
    ];
    for (const gap of leftAt(toolpaths.slice(-1), onChamfers))
      expect(Math.abs(gap)).toBeLessThan(PATH_TOLERANCE);
    expect(nearestGap(mesh, toolpaths.at(-1))).toBeGreaterThan(-PATH_TOLERANCE);
  });

  it('leaves a chamfer of another angle alone', () => {
    const { findings } = finishJob(bevelled(2), bossBlank, {
      tools: [cone],
      operations: [{ type: 'chamfer', tool: 4 }],
    });
    expect(findings).toMatchObject([{ kind: 'empty-operation' }]);
  });

  it('breaks sharp edges by its width, which is no gouge, and spares the wall that an edge runs into', () => {
    const part = boss.add(block([19, 4, -7], [26, 20, 3]));
    const blank = { ...bossBlank, max: [30, 24, 3] };
    const operations = [...before, { type: 'chamfer', tool: 4, width: 0.4 }];
    const { toolpaths, verify } = finishJob(part, blank, { tools: [flat, cone], operations });
    const gaps = (points) => leftAt(toolpaths.slice(-1), points);
    const onBreaks = [
      [10.4, 12, 0],
      [10, 12, -0.4],
      [14, 8.2, -0.2],
      [25.8, 12, 2.8],
    ];
    for (const gap of gaps(onBreaks)) expect(Math.abs(gap)).toBeLessThan(PATH_TOLERANCE);
    const onWall = Array.from({ length: 30 }, (_, step) => [19, 4 + step / 2, 1]);
    expect(Math.min(...gaps(onWall))).toBeGreaterThan(-PATH_TOLERANCE);
    expect(verify().errors.filter(({ kind }) => kind !== 'excess')).toEqual([]);
  });
});
