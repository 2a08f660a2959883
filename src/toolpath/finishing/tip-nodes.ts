import type { Terrain } from '../keep-out/terrain.ts';
import { type Finisher, TipSurface } from './tip-surface.ts';

const MOST_NODES = 4e6;
/** In safe chords: so a cell's diagonal needs one test, at its middle. And in cutter radii, for a pointed tool. */
const PITCH = { chords: 1.4, radii: 0.1 };
/** Of the pitch, along X and Y. Parts are made of round numbers, and no node should lie on a cliff or a diagonal corner. */
const SHIFT = [Math.SQRT1_2, 1 / Math.E];

/** Where the tool's axis is wanted, seen from above. */
export interface Area {
  contains(x: number, y: number): boolean;
}

/** The tip's surface at the nodes of a square grid, row by row. */
export interface TipNodes {
  origin: number[];
  /** mm. */
  pitch: number;
  columns: number;
  /** NaN outside the area. */
  heights: Float64Array;
  normals: Float32Array;
}

/** Successive operations, and the bands of one, mostly have the same tool. */
const latest = new WeakMap<Terrain, { key: string; nodes: TipNodes }>();

export function wholeTipNodes({ tool, leave }: Finisher, terrain: Terrain): TipNodes {
  const key = JSON.stringify([tool, leave]);
  const known = latest.get(terrain);
  const nodes = known?.key === key ? known.nodes : tipNodes(new TipSurface({ tool, leave }, terrain));
  latest.set(terrain, { key, nodes });
  return nodes;
}

export function tipNodes(surface: TipSurface, area?: Area): TipNodes {
  const { part, blank } = surface.terrain;
  const { leave, cutter, safeChord } = surface;
  const low = [0, 1].map((axis) => Math.max(part.box.min[axis] - leave, blank.min[axis]));
  const high = [0, 1].map((axis) => Math.min(part.box.max[axis] + leave, blank.max[axis]));
  const size = [0, 1].map((axis) => Math.max(high[axis] - low[axis], 0) + 2 * cutter.radius);
  const wanted = Math.max(PITCH.chords * safeChord, PITCH.radii * cutter.radius);
  const pitch = Math.max(wanted, Math.sqrt((size[0] * size[1]) / MOST_NODES));
  const [columns, rows] = size.map((length) => Math.ceil(length / pitch) + 3);
  const origin = low.map((edge, axis) => edge - cutter.radius - SHIFT[axis] * pitch);
  const heights = new Float64Array(columns * rows).fill(Number.NaN);
  const normals = new Float32Array(3 * columns * rows);
  for (let node = 0; node < columns * rows; node++) {
    const x = origin[0] + (node % columns) * pitch;
    const y = origin[1] + Math.floor(node / columns) * pitch;
    if (area && !area.contains(x, y)) continue;
    const { tip, normal } = surface.restAt(x, y);
    heights[node] = tip[2];
    for (let axis = 0; axis < 3; axis++) normals[3 * node + axis] = normal[axis];
  }
  return { origin, pitch, columns, heights, normals };
}
