import { afterEach, expect, test, vi } from 'vitest';
import { InputError } from '../../src/files/input-error.ts';
import { Crew } from '../../src/threads/crew.ts';
import { threadCount } from '../../src/threads/thread-count.ts';

const crew = new Crew('squares-helper', import.meta.url, 1);

/** Returns once a helper has begun the first task. */
function begun(tasks, failing?, isBadInput = false) {
  const job = { begun: new Int32Array(new SharedArrayBuffer(4)), failing, isBadInput };
  const board = crew.begin(job, tasks);
  Atomics.wait(job.begun, 0, 0, 60_000);
  return board;
}

afterEach(() => vi.unstubAllEnvs());

test('each task is done once, by a helper or by the owner', () => {
  const own = [];
  const results = crew.finish(begun(500), (task) => own.push(task));
  expect(results.get(0)).toBe(0);
  for (const [task, square] of results) expect(square).toBe(task * task);
  expect([...own, ...results.keys()].sort((a, b) => a - b)).toEqual([...Array(500).keys()]);
});

test("a helper's error is thrown to the owner, and leaves nothing for the next job", () => {
  expect(() => crew.finish(begun(50, 0), () => {})).toThrow('out of room');
  expect([...crew.finish(begun(1), () => {})]).toEqual([[0, 0]]);
});

test('bad input that a helper finds is still bad input to the owner', () => {
  const finish = () => crew.finish(begun(1, undefined, true), () => {});
  expect(finish).toThrow(InputError);
  expect(finish).toThrow('job.yaml:3: too fine');
});

test('gives the results of several jobs in turn, in whatever order the jobs are asked for', () => {
  const [first, second] = [begun(300), begun(200)];
  const squares = (count) => Array.from({ length: count }, (_, task) => task * task);
  expect([...crew.results(second, (task) => task * task)]).toEqual(squares(200));
  expect([...crew.results(first, () => -1)]).toEqual(squares(300));
});

test("gives the results before a helper's error, and then throws it", () => {
  const board = begun(5, 2);
  begun(1);
  const results = crew.results(board, () => -1);
  expect([results.next().value, results.next().value]).toEqual([0, 1]);
  expect(() => results.next()).toThrow('out of room');
});

test('does the task of a helper that has died in it', () => {
  const doomed = new Crew('squares-helper', import.meta.url, 1);
  const job = { begun: new Int32Array(new SharedArrayBuffer(4)), dies: true };
  const board = doomed.begin(job, 3);
  Atomics.wait(job.begun, 0, 0, 60_000);
  expect([...doomed.results(board, (task) => task + 10, 50)]).toEqual([10, 11, 12]);
});

test('a crew that is dismissed gives up its jobs, and takes on new ones', () => {
  const results = crew.results(begun(1), () => -1);
  crew.dismiss();
  expect(() => results.next()).toThrow('given up');
  expect([...crew.results(begun(1), () => -1)]).toEqual([0]);
});

test('with no helper the owner does it all', () => {
  const alone = new Crew('squares-helper', import.meta.url, 0);
  const own = [];
  expect(alone.finish(alone.begin({}, 3), (task) => own.push(task)).size).toBe(0);
  expect(own).toEqual([0, 1, 2]);
});

test('MILLBRIDGE_THREADS sets the number of threads', () => {
  vi.stubEnv('MILLBRIDGE_THREADS', ' 3');
  expect(threadCount()).toBe(3);
});

test.each(['0', '1.5', 'all'])('MILLBRIDGE_THREADS=%s is refused', (stated) => {
  vi.stubEnv('MILLBRIDGE_THREADS', stated);
  expect(threadCount).toThrow(`MILLBRIDGE_THREADS is "${stated}"; it must be a whole number from 1 up`);
});
