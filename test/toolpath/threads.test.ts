import { afterEach, expect, it, vi } from 'vitest';
import { analyseDesign, beginDesignFeatures, designFeatures } from '../../src/inspection/design-features.ts';
import { Crew } from '../../src/threads/crew.ts';
import { doneCount } from '../../src/threads/task-board.ts';
import { bandEdges } from '../../src/toolpath/finishing/bands.ts';
import { feedMoves, finishJob, leftAt } from '../support/finishing.ts';
import { PATH_TOLERANCE, relief } from '../support/toolpaths.ts';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

/** Holds the owner up until helpers have done the first `share` of each job. Returns the jobs, as they begin. */
function leaveToHelpers(threads, share) {
  const boards = [];
  const { begin } = Crew.prototype;
  const pause = new Int32Array(new SharedArrayBuffer(4));
  vi.stubEnv('MILLBRIDGE_THREADS', String(threads));
  vi.spyOn(Crew.prototype, 'begin').mockImplementation(function (job, tasks) {
    const board = begin.call(this, job, tasks);
    for (let waited = 0; doneCount(board) < Math.floor(share * tasks); waited++) {
      if (waited > 20_000) throw new Error('no helper has come');
      Atomics.wait(pause, 0, 0, 5);
    }
    boards.push(board);
    return board;
  });
  return boards;
}

const ridges = (x, y) => 3 * Math.abs(y - 3) + 0.6 * Math.sin(3 * x) * Math.cos(y);

it('makes the same toolpaths on any number of threads, whichever of them takes which task', () => {
  const mesh = relief(16, 64, 0.125, ridges);
  const generate = () => {
    const { toolpaths, findings } = finishJob(
      mesh,
      { min: [0, 0, -2], max: [2, 8, 16] },
      {
        tools: [
          { number: 1, type: 'ball', diameter: 4 },
          { number: 2, type: 'ball', diameter: 2 },
        ],
        operations: [
          { type: 'rough', tool: 1, stepdown: 4, heights: [8, 16] },
          { type: 'rough', tool: 1, stepdown: 3 },
          { type: 'waterline', tool: 1, cusp: 0.003, leave: 0.1, slope: [70, 90] },
          { type: 'raster', tool: 1, stepover: 0.045, leave: 0.1, slope: [0, 72] },
          { type: 'pencil', tool: 1 },
          { type: 'rest', tool: 2, stepover: 1, heights: [-2, 3] },
        ],
      },
    );
    return JSON.stringify({ toolpaths, findings });
  };
  const alone = generate();
  expect(JSON.parse(alone).toolpaths).toHaveLength(6);
  for (const [threads, share] of [
    [2, 0.5],
    [3, 1],
  ]) {
    const boards = leaveToHelpers(threads, share);
    expect(generate() === alone).toBe(true);
    const tasksOf = (name) => boards.find(({ job }) => job.name === name).tasks;
    expect(['partKeepOuts', 'seamRuns', 'waterlineBand', 'rasterBand'].map(tasksOf)).toEqual([1, 1, 2, 2]);
    vi.restoreAllMocks();
  }
});

it('finds the same features of a design on another thread', () => {
  const mesh = relief(50, 50, 1, (x, y) => (Math.hypot(x - 25, y - 25) < 10 ? 0 : 5));
  const boards = leaveToHelpers(2, 1);
  beginDesignFeatures(mesh);
  expect(boards).toHaveLength(1);
  expect(designFeatures(mesh)).toEqual(analyseDesign(mesh));
  expect(designFeatures(mesh).segmentation.mesh).toBe(mesh);
});

it.each([
  ['raster', 0.4, 80],
  ['waterline', 1.5, 30],
  ['waterline', 200, 0.2],
])('%s holds its cusp from band to band on a slope of %d, and cuts no pass twice', (type, slope, run) => {
  const tool = { number: 1, type: 'ball', diameter: 1 };
  const mesh = relief(1, 1, 1, (_x, y) => y * slope * run);
  mesh.vertices.forEach((value, index) => {
    mesh.vertices[index] = value * [3, run, 1][index % 3];
  });
  const blank = { min: [0, -1, -1], max: [3, run, slope * run + 1] };
  const begin = vi.spyOn(Crew.prototype, 'begin');
  const { toolpaths } = finishJob(mesh, blank, {
    tools: [tool],
    operations: [{ type, tool: 1, cusp: 0.05 }],
  });
  expect(begin.mock.calls[0][1]).toBeGreaterThan(2);
  const line = Array.from({ length: 900 }, (_, at) => (run * (at + 50)) / 1000).map((y) => [
    1.5,
    y,
    slope * y,
  ]);
  expect(Math.max(...leftAt(toolpaths, line))).toBeLessThan(0.05 + PATH_TOLERANCE);
  const passes = feedMoves(toolpaths[0])
    .filter(({ from, to }) => Math.abs(to[0] - from[0]) > 2.5 && Math.abs(to[2] - from[2]) < 1e-6)
    .map(({ to }) =>
      to
        .slice(1)
        .map((value) => value.toFixed(3))
        .join(),
    );
  expect(passes.length).toBeGreaterThan(50);
  expect(new Set(passes).size).toBe(passes.length);
});

it('lays bands from one end, and gives the last what is left', () => {
  expect(bandEdges(0, 33, 10)).toEqual([0, 10, 20, 33]);
  expect(bandEdges(5, -12, 10)).toEqual([5, -5, -12]);
  expect(bandEdges(2, 2, 10)).toEqual([2, 2]);
});
