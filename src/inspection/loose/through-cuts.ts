import type { Cutter } from '../../cutter/cutter.ts';
import type { Move } from '../../gcode/move.ts';
import { chordCorners } from '../../stock/chords.ts';
import { type Lattice, nodeCoordinate, nodeFrom } from '../../stock/lattice.ts';
import type { Stock } from '../../stock/stock.ts';
import { Sweep } from '../../stock/sweep.ts';
import { lowestTip } from '../collisions/strike.ts';

/** mm. A thinner skin holds nothing. */
const LEAST_SKIN = 0.005;

/** Seen from above, the stock as columns, one for each ray along Z; and the move that cut right through each. */
export class ThroughCuts {
  readonly lattice: Lattice;
  /** The height of each column's lowest material; NaN where there never was any. */
  readonly bottoms: Float32Array;
  /** The columns that are gone, in the order of their going. */
  readonly gone: number[] = [];
  /** Each move that took some: its tool's radius, and where its columns begin in `gone`. */
  readonly moves: { order: number; radius: number; start: number }[] = [];
  private readonly isGone: Uint8Array;
  private readonly highestBottom: number;

  constructor({ lattice, grids }: Stock) {
    const { rayCount, endCount, first, depth } = grids[2];
    this.lattice = lattice;
    this.bottoms = new Float32Array(rayCount);
    this.isGone = new Uint8Array(rayCount);
    let highest = -Infinity;
    for (let ray = 0; ray < rayCount; ray++) {
      this.bottoms[ray] = endCount[ray] > 0 ? depth[first[ray]] : Number.NaN;
      if (endCount[ray] === 0) this.isGone[ray] = 1;
      else highest = Math.max(highest, this.bottoms[ray]);
    }
    this.highestBottom = highest;
  }

  stands(column: number): boolean {
    return this.isGone[column] === 0;
  }

  add(cutter: Cutter, move: Move): void {
    if (lowestTip(move) >= this.highestBottom + LEAST_SKIN) return;
    const start = this.gone.length;
    const corners = chordCorners(move);
    for (let chord = 1; chord < corners.length; chord++) {
      this.take(new Sweep(cutter, corners[chord - 1], corners[chord]));
    }
    if (this.gone.length > start) this.moves.push({ order: move.order, radius: cutter.radius, start });
  }

  private take(sweep: Sweep): void {
    const { lattice, isGone, bottoms } = this;
    const stopRow = nodeFrom(lattice, 1, sweep.edge(1, 1));
    for (let row = nodeFrom(lattice, 1, sweep.edge(1, -1)); row < stopRow; row++) {
      const y = nodeCoordinate(lattice, 1, row);
      const stop = nodeFrom(lattice, 0, sweep.edgeOnRow(y, 1));
      for (let node = nodeFrom(lattice, 0, sweep.edgeOnRow(y, -1)); node < stop; node++) {
        const column = row * lattice.count[0] + node;
        if (isGone[column]) continue;
        if (sweep.bottomAt(nodeCoordinate(lattice, 0, node), y) >= bottoms[column] + LEAST_SKIN) continue;
        isGone[column] = 1;
        this.gone.push(column);
      }
    }
  }
}
