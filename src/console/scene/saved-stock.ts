import type { RayEnds } from '../../stock/ray-grid.ts';
import type { Stock } from '../../stock/stock.ts';

/** A stock as it was at one moment. */
export class SavedStock {
  private readonly grids: RayEnds[];

  constructor(stock: Stock) {
    this.grids = stock.grids.map((grid) => grid.savedEnds());
  }

  get bytes(): number {
    const arrays = this.grids.flatMap((grid) => Object.values(grid));
    return arrays.reduce((sum, { byteLength }) => sum + byteLength, 0);
  }

  /** Takes the same blank with nothing cut yet. */
  restoreInto(uncut: Stock): void {
    uncut.restore(this.grids);
  }
}
