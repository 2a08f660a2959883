import { extname } from 'node:path';
import { MM_PER_UNIT, metricSpellings, UNIT_ALIASES } from '../geometry/units.ts';

export type MeshFormat = 'STL' | 'OFF' | 'OBJ' | '3MF' | 'STEP';

const FORMAT_OF_ENDING: Readonly<Record<string, MeshFormat>> = {
  '.stl': 'STL',
  '.off': 'OFF',
  '.obj': 'OBJ',
  '.3mf': '3MF',
  '.step': 'STEP',
  '.stp': 'STEP',
};

export const MM_PER_PART_UNIT = { ...MM_PER_UNIT, cm: 10, m: 1000 } as const;
export type PartUnits = keyof typeof MM_PER_PART_UNIT;

export const PART_UNIT_ALIASES: Readonly<Record<string, PartUnits>> = {
  ...UNIT_ALIASES,
  ...metricSpellings('centi', 'cm'),
  ...metricSpellings('', 'm'),
};

/** By the name's ending. Any that is not known is taken for STL. */
export function meshFormat(file: string): MeshFormat {
  return FORMAT_OF_ENDING[extname(file).toLowerCase()] ?? 'STL';
}

export function hasMeshEnding(file: string): boolean {
  return extname(file).toLowerCase() in FORMAT_OF_ENDING;
}

/** Whether the file says what its unit is. Its reader then gives millimetres. */
export function statesUnit(file: string): boolean {
  return ['3MF', 'STEP'].includes(meshFormat(file));
}

/** The factor that brings a part drawn in `units` to millimetres. A file that states its unit needs none. */
export function unitScale(file: string, units: PartUnits = 'mm'): number {
  return statesUnit(file) ? 1 : MM_PER_PART_UNIT[units];
}

/** A warning for `--units` on a file that states its own. */
export function needlessUnits(file: string, units: PartUnits | undefined): string | undefined {
  return units && statesUnit(file)
    ? `--units has no effect: a ${meshFormat(file)} file states its own`
    : undefined;
}
