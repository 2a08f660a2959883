import type { Cutter } from '../cutter/cutter.ts';
import { chordCount, pointAlong, type Stroke } from '../gcode/arc.ts';
import type { Vec3 } from '../geometry/vector.ts';
import type { ChordBatch } from './chord-batch.ts';

/** mm. Arcs are swept as chords that stray no further than this. */
export const ARC_TOLERANCE = 0.0005;

/** The corners of the chords that a stroke is swept as, from its start to its end. */
export function chordCorners(stroke: Stroke): Vec3[] {
  if (!stroke.turn) return [stroke.from, stroke.to];
  const chords = chordCount(stroke, ARC_TOLERANCE);
  return Array.from({ length: chords + 1 }, (_, corner) => pointAlong(stroke, corner / chords));
}

/** Gathers the moves for one stock into batches of chords. */
export class Chords {
  private readonly orders: Int32Array;
  private readonly ends: Float64Array;
  private readonly onBatch: (batch: ChordBatch) => void;
  private cutter?: Cutter;
  private count = 0;

  /** `onBatch` must cut each batch, as the next one counts on that. */
  constructor(capacity: number, onBatch: (batch: ChordBatch) => void) {
    this.orders = new Int32Array(capacity);
    this.ends = new Float64Array(6 * (capacity + 1));
    this.onBatch = onBatch;
  }

  add(cutter: Cutter, stroke: Stroke, order: number): void {
    if (cutter !== this.cutter) {
      this.flush();
      this.cutter = cutter;
      this.ends.fill(Number.NaN, 0, 6);
    }
    const corners = chordCorners(stroke);
    for (let chord = 1; chord < corners.length; chord++) this.push(corners[chord - 1], corners[chord], order);
  }

  flush(): void {
    const { cutter, count } = this;
    if (!cutter || count === 0) return;
    const batch = { cutter, orders: this.orders.slice(0, count), ends: this.ends.slice(0, 6 * (count + 1)) };
    this.ends.copyWithin(0, 6 * count, 6 * (count + 1));
    this.count = 0;
    this.onBatch(batch);
  }

  private push(from: Vec3, to: Vec3, order: number): void {
    if (this.count === this.orders.length) this.flush();
    this.orders[this.count++] = order;
    for (let axis = 0; axis < 3; axis++) {
      this.ends[6 * this.count + axis] = from[axis];
      this.ends[6 * this.count + 3 + axis] = to[axis];
    }
  }
}
