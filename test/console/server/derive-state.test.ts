import { expect, test } from 'vitest';
import { jobState } from '../../../src/console/server/derive-state.ts';

test("a corrected job's findings point at no line of a program that they are not about", () => {
  const findings = [{ line: 40 }, { file: 'part-02-trial-T2.nc', line: 7 }];
  const session = { view: { state: 'streaming', report: { findings } } };
  const lines = (loop) => jobState({ session, loop }).session.report.findings.map(({ line }) => line);
  expect(lines(undefined)).toEqual([40, 7]);
  expect(lines({ programs: [] })).toEqual([undefined, 7]);
});
