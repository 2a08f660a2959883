import { expect, it } from 'vitest';
import {
  clockTime,
  signedLength,
  typedLength,
  typedLine,
} from '../../../src/console/page/wording/figures.ts';
import { fixed } from '../../../src/inspection/report-words.ts';

it('shows lengths in the units of the job, and never as minus zero', () => {
  expect([fixed(-0.0004, 'mm'), fixed(-12.3456, 'mm'), fixed(6.35, 'inch')]).toEqual([
    '0.000',
    '-12.346',
    '0.2500',
  ]);
  expect([0.06, -0.0001, -0.06].map((mm) => signedLength(mm, 'mm'))).toEqual([
    '+0.060 mm',
    '+0.000 mm',
    '-0.060 mm',
  ]);
});

it('carries rounded seconds into minutes and hours', () => {
  expect([-1, 59.6, 245, 3599.6, 36_061].map(clockTime)).toEqual([
    '0:00',
    '1:00',
    '4:05',
    '1:00:00',
    '10:01:01',
  ]);
});

it('reads a decimal point or comma, and takes nothing else for a length', () => {
  expect([' -1,5 ', '.5', '+2.'].map((text) => typedLength(text, 'mm'))).toEqual([-1.5, 0.5, 2]);
  expect(typedLength('0.25', 'inch')).toBe(6.35);
  for (const text of ['', ' ', '-', '1e3', '0x10', '1.2.3', '1/4', '3 mm', 'Infinity'])
    expect(typedLength(text, 'mm'), text).toBeUndefined();
});

it('reads a line number as it is shown', () => {
  expect(['1,205', '7', '0', '-3', '1.5', ''].map(typedLine)).toEqual([1205, 7, ...Array(4).fill(undefined)]);
});
