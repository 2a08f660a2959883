import { STEPS_PER_TOLERANCE } from './frame.ts';

// The colours of the 3D view and of the report's stills, as sRGB. Browsers load this file too.

export type Colour = `#${string}`;

export const MATERIAL_COLOURS = {
  uncut: '#8d949c',
  cut: '#e2e7ed',
  /** On a deviation map: what is no face of the part. */
  beside: '#83888f',
  design: '#7cc4b8',
  fixture: '#8a7660',
  jaw: '#4a5a70',
  support: '#38455a',
  cutter: '#ffd24f',
  shank: '#f2f5f8',
  holder: '#9fb0c4',
} as const satisfies Record<string, Colour>;

/** In tolerances, either way: where one band of the deviation map ends and the next begins. */
const BAND_EDGES = [1, 2, 5];

/**
 * From the deepest gouge to the thickest leftover. Orange against blue is told apart with each common kind of colour
 * blindness, and each side darkens away from the pale middle.
 */
export const BAND_COLOURS: readonly Colour[] = [
  '#a8230a',
  '#ea6a12',
  '#ffb347',
  '#e0f3d8',
  '#8ccbff',
  '#3b8ff0',
  '#1d47b5',
];

/** In a tile's steps, rising: below each lies the band of its number. */
export const BAND_LIMITS = [-1, 1]
  .flatMap((sign) => BAND_EDGES.map((edge) => sign * (edge * STEPS_PER_TOLERANCE + 0.5)))
  .sort((one, other) => one - other);

export function bandOf(steps: number): number {
  return BAND_LIMITS.findLastIndex((limit) => limit < steps) + 1;
}

const OPERATION_COLOURS: readonly Colour[] = [
  '#2fb0ff',
  '#ff9d2e',
  '#19c79a',
  '#f078c4',
  '#e8d93a',
  '#a58bff',
  '#ff6a55',
  '#8fe0e8',
];

export function operationColour(index: number): Colour {
  return OPERATION_COLOURS[index % OPERATION_COLOURS.length];
}

/** Red, green and blue, from 0 to 1. */
export function channelsOf(colour: Colour): [number, number, number] {
  const channel = (at: number): number => Number.parseInt(colour.slice(at, at + 2), 16) / 255;
  return [channel(1), channel(3), channel(5)];
}

/** The edges between the bands in mm, rising, each with its sign. */
export function bandLabels(tolerance: number): string[] {
  const sizes = BAND_EDGES.map((edge) => Number((edge * tolerance).toPrecision(3)));
  return [...sizes.toReversed().map((size) => `−${size}`), ...sizes.map((size) => `+${size}`)];
}
