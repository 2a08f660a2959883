// The arrays of a `RayGrid`, and all that changes them. src/stock/grid-memory.ts explains the rooms.

import { grow } from './host.ts';
import * as crossing from './level-crossing.ts';

/** mm. Less overlap than this is rounding, as when a move repeats another, and changes nothing. */
export const LEAST_CUT = 1e-9;
/** mm. A thinner film between two cuts is rounding too. */
const LEAST_SPAN = 1e-7;
/** So many are searched more quickly one by one than by halving. */
const FEW_SPANS = 3;
const UNCUT = -1;
const NO_ROOM = -1;

export let first = changetype<StaticArray<i32>>(0);
export let endCount = changetype<StaticArray<i32>>(0);
export let depth = changetype<StaticArray<f64>>(0);
export let normal = changetype<StaticArray<i32>>(0);
let maker = changetype<StaticArray<i32>>(0);
let roomClass = changetype<StaticArray<u8>>(0);
let vacantRooms = changetype<StaticArray<i32>>(0);
let usedEnds = changetype<StaticArray<i32>>(0);
let capacity = 0;
/** Along its ray, of the obstacle that was found last. */
export let foundDepth: f64 = 0;

/** All that is needed to read where the material is. */
export function useSpans(firsts: StaticArray<i32>, counts: StaticArray<i32>, depths: StaticArray<f64>): void {
  first = firsts;
  endCount = counts;
  depth = depths;
}

export function useRooms(classes: StaticArray<u8>, vacant: StaticArray<i32>, used: StaticArray<i32>): void {
  roomClass = classes;
  vacantRooms = vacant;
  usedEnds = used;
}

export function usePools(normals: StaticArray<i32>, makers: StaticArray<i32>, length: i32): void {
  normal = normals;
  maker = makers;
  capacity = length;
}

/** Gives each ray of a new grid one span. */
export function fillBlock(rays: i32, low: f64, high: f64, entryNormal: i32, exitNormal: i32): void {
  for (let ray = 0; ray < rays; ray++) {
    first[ray] = 2 * ray;
    endCount[ray] = 2;
    write(2 * ray, low, entryNormal, UNCUT);
    write(2 * ray + 1, high, exitNormal, UNCUT);
  }
  usedEnds[0] = 2 * rays;
}

/** Returns the ray. */
export function found(ray: i32, along: f64): i32 {
  foundDepth = along;
  return ray;
}

/** The entry of the first span that has material between two depths, or -1. */
export function spanWithin(ray: i32, low: f64, high: f64): i32 {
  const beyond = low + LEAST_CUT;
  let entry = first[ray];
  let spans = endCount[ray] >> 1;
  while (spans > FEW_SPANS) {
    const half = spans >> 1;
    if (depth[entry + 2 * half - 1] <= beyond) entry += 2 * half;
    spans -= half;
  }
  for (; spans > 0; spans--, entry += 2) {
    if (depth[entry + 1] > beyond) return depth[entry] < high - LEAST_CUT ? entry : -1;
  }
  return -1;
}

/** Whether the span at `entry`, or a later one, has material between two depths. */
export function reaches(ray: i32, entry: i32, low: f64, high: f64): bool {
  const stop = first[ray] + endCount[ray];
  for (let span = entry; span < stop && depth[span] < high - LEAST_CUT; span += 2) {
    if (depth[span + 1] > low + LEAST_CUT) return true;
  }
  return false;
}

/** The ray's last end; -Infinity if it has no material. */
export function lastDepth(ray: i32): f64 {
  const ends = endCount[ray];
  return ends === 0 ? -Infinity : depth[first[ray] + ends - 1];
}

/** Takes away the level crossing that was solved last, whose first material is in the span at `entry`. */
export function removeCrossing(ray: i32, entry: i32, order: i32): void {
  const low = crossing.low;
  const high = crossing.high;
  const start = first[ray];
  const stop = start + endCount[ray];
  let lastExit = entry + 1;
  while (lastExit + 1 < stop && depth[lastExit + 1] < high - LEAST_CUT) lastExit += 2;
  const before = depth[entry] < low - LEAST_SPAN ? 1 : 0;
  const after = depth[lastExit] > high + LEAST_SPAN ? 1 : 0;

  let at = entry + before;
  const stopAt = lastExit + 1 - after;
  if (stopAt - at !== before + after) at = splice(ray, at - start, stopAt - start, before + after);
  if (before) write(at++, low, crossing.lowNormal(), order);
  if (after) write(at, high, crossing.highNormal(), order);
}

/** Takes away all beyond a depth, where there must be some. Returns the new end, to be given a normal, or -1. */
export function removeBeyond(ray: i32, low: f64, order: i32): i32 {
  const start = first[ray];
  let entry = start;
  while (depth[entry + 1] <= low + LEAST_CUT && entry + 2 < start + endCount[ray]) entry += 2;
  const keepsSpan = depth[entry] < low - LEAST_SPAN;
  endCount[ray] = entry - start + (keepsSpan ? 2 : 0);
  if (!keepsSpan) return -1;
  depth[entry + 1] = low;
  maker[entry + 1] = order;
  return entry + 1;
}

/** Replaces a ray's ends `from` up to `to` with unwritten ones, and returns where those begin. */
function splice(ray: i32, from: i32, to: i32, inserted: i32): i32 {
  const growth = inserted - (to - from);
  const count = endCount[ray];
  if (count + growth > 2 << i32(roomClass[ray])) moveToLargerRoom(ray);
  copy(first[ray] + to, count - to, first[ray] + to + growth);
  endCount[ray] = count + growth;
  return first[ray] + from;
}

function moveToLargerRoom(ray: i32): void {
  const oldClass = i32(roomClass[ray]);
  const old = first[ray];
  let room = vacantRooms[oldClass + 1];
  if (room === NO_ROOM) room = newRoom(4 << oldClass);
  else vacantRooms[oldClass + 1] = maker[room];
  copy(old, endCount[ray], room);
  maker[old] = vacantRooms[oldClass];
  vacantRooms[oldClass] = old;
  first[ray] = room;
  roomClass[ray] = u8(oldClass + 1);
}

function newRoom(size: i32): i32 {
  const room = usedEnds[0];
  if (room + size > capacity) grow(room + size);
  usedEnds[0] = room + size;
  return room;
}

function copy(from: i32, count: i32, to: i32): void {
  const step = to > from ? -1 : 1;
  for (let index = to > from ? count - 1 : 0, left = count; left > 0; index += step, left--) {
    write(to + index, depth[from + index], normal[from + index], maker[from + index]);
  }
}

function write(end: i32, along: f64, packedNormal: i32, order: i32): void {
  depth[end] = along;
  normal[end] = packedNormal;
  maker[end] = order;
}
