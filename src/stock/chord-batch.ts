import type { Cutter } from '../cutter/cutter.ts';

/** In a batch: enough for several passes of a finishing path. */
export const MOST_CHORDS = 4096;
/** A stripe is at least so many of the cutter's radii wide, and so many distances between rays. */
const STRIPE = { radii: 2, pitches: 32 };

/** What a copy of a cutter keeps on its way to another thread. */
export type CutterProfile = { [Key in keyof Cutter as Cutter[Key] extends number ? Key : never]: number };

/** Straight moves of one cutter, in the program's order. */
export interface ChordBatch {
  cutter: Cutter;
  /** Of the move that each is part of. */
  orders: Int32Array;
  /** The start and end of each. First come those of one that was cut before them, or NaN. */
  ends: Float64Array;
}

/** How a batch is gone through. */
export interface CutSequence {
  /** The chords, by their place in the batch. */
  chords: Int32Array;
  /** The axis along which their starts spread furthest, and their range on it. */
  axis: 0 | 1;
  least: number;
  size: number;
}

/**
 * What is left is the same in any order. In their own order, moves each shave a little that the next shaves again. So they
 * are cut from coarse to fine, as counting with reversed bits gives: the last, the middle one, those halfway between, and
 * so on. Most then find little to take. That is done stripe by stripe of the stock, whose rays stay in the processor's cache.
 */
export function cutSequence({ cutter, orders, ends }: ChordBatch, pitch: number): CutSequence {
  const count = orders.length;
  const [x, y] = [rangeOfStarts(ends, 0), rangeOfStarts(ends, 1)];
  const axis = x.size > y.size ? 0 : 1;
  const { least, size } = axis === 0 ? x : y;
  const width = Math.max(STRIPE.radii * cutter.radius, STRIPE.pitches * pitch, size / count);
  const stripeOf = (chord: number): number => ((ends[6 * (chord + 1) + axis] - least) / width) | 0;
  const starts = new Int32Array(count + 2);
  for (let chord = 0; chord < count; chord++) starts[stripeOf(chord) + 1]++;
  for (let stripe = 0; stripe <= count; stripe++) starts[stripe + 1] += starts[stripe];

  const chords = new Int32Array(count);
  const turns = 1 << (32 - Math.clz32(count - 1));
  for (let turn = 0, reversed = 0; turn < turns; turn++) {
    const chord = count - 1 - reversed;
    if (chord >= 0) chords[starts[stripeOf(chord)]++] = chord;
    let bit = turns >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed |= bit;
  }
  return { chords, axis, least, size };
}

/** About how many rays along Z the chords' own strips cover. */
export function raysUnder({ cutter, ends }: ChordBatch, pitch: number): number {
  let length = 0;
  for (let at = 6; at < ends.length; at += 6) {
    length += Math.abs(ends[at + 3] - ends[at]) + Math.abs(ends[at + 4] - ends[at + 1]) + cutter.radius / 4;
  }
  return (2 * cutter.radius * length) / (pitch * pitch);
}

function rangeOfStarts(ends: Float64Array, axis: number): { least: number; size: number } {
  let least = Infinity;
  let greatest = -Infinity;
  for (let at = 6 + axis; at < ends.length; at += 6) {
    least = Math.min(least, ends[at]);
    greatest = Math.max(greatest, ends[at]);
  }
  return { least, size: greatest - least };
}
