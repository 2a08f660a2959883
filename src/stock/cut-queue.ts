import type { Cutter } from '../cutter/cutter.ts';
import type { Stroke } from '../gcode/arc.ts';
import { MOST_CHORDS } from './chord-batch.ts';
import { Chords } from './chords.ts';
import type { Stock } from './stock.ts';

/** Cuts moves in batches, which is several times as quick as one by one and leaves the same. */
export class CutQueue {
  private readonly stock: Stock;
  private readonly waiting: Chords;

  constructor(stock: Stock) {
    this.stock = stock;
    this.waiting = new Chords(MOST_CHORDS, (batch) => stock.cutBatch(batch));
  }

  add(cutter: Cutter, stroke: Stroke, order: number): void {
    this.waiting.add(cutter, stroke, order);
  }

  /** The stock, with all moves so far cut out of it. */
  settled(): Stock {
    this.waiting.flush();
    return this.stock;
  }
}
