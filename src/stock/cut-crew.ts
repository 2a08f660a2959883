import type { Box } from '../geometry/box.ts';
import { Crew } from '../threads/crew.ts';
import type { TaskBoard } from '../threads/task-board.ts';
import { type ChordBatch, type CutSequence, raysUnder } from './chord-batch.ts';
import { type CutJob, cutPart, partCount } from './cut-job.ts';
import type { Band, GridKernel } from './grid-kernel.ts';
import { type Lattice, nodeFrom } from './lattice.ts';

/** In rays under the cutter: a batch that is worth handing over, and as much work as repays starting a thread. */
const WORTH = { batch: 40_000, start: 1_500_000 };
/** With more, some would only wait for the largest part. */
const MOST_HELPERS = 2;
/** Of the rays along Z. The threads end a batch together, to within about one of these. */
const BANDS = 10;

/** Cuts a stock's larger batches on other threads, while this one goes on. */
export class CutCrew {
  /** How many parts of batches other threads have cut. */
  helpedParts = 0;
  private readonly crew: Crew<CutJob, void>;
  private readonly stock: CutJob['stock'];
  private readonly kernels: readonly GridKernel[];
  private raysSoFar = 0;
  private board?: TaskBoard<CutJob>;

  constructor(box: Box, lattice: Lattice, kernels: readonly GridKernel[], threads: number) {
    this.crew = new Crew('cut-worker', import.meta.url, Math.min(threads - 1, MOST_HELPERS));
    this.stock = { box, lattice, memories: kernels.map(({ memory }) => memory.memory) };
    this.kernels = kernels;
  }

  /** For a batch that the kernels have loaded. Says whether it has taken it on. */
  begin(batch: ChordBatch, sequence: CutSequence): boolean {
    const { stock } = this;
    const rays = raysUnder(batch, stock.lattice.pitch[0]);
    this.raysSoFar += rays;
    if (rays < WORTH.batch || this.raysSoFar < WORTH.start) return false;
    const job = { stock, cutter: batch.cutter, chords: batch.orders.length, bands: this.bandsOf(sequence) };
    this.board = this.crew.begin(job, partCount(job));
    return true;
  }

  /** Until then the grids are not to be touched. */
  finish(): void {
    const { board } = this;
    if (!board) return;
    this.board = undefined;
    this.helpedParts += this.crew.finish(board, (part) => cutPart(this.kernels, board.job, part)).size;
    for (const kernel of this.kernels) kernel.followPools();
  }

  /** They share the chords about equally, and the outer ones reach to the stock's ends. */
  private bandsOf({ axis, least, size }: CutSequence): Band[] {
    const { lattice } = this.stock;
    const border = (band: number): number => nodeFrom(lattice, axis, least + (size * band) / BANDS);
    return Array.from({ length: BANDS }, (_, band) => ({
      axis,
      start: band === 0 ? 0 : border(band),
      stop: band === BANDS - 1 ? lattice.count[axis] : border(band + 1),
    }));
  }
}
