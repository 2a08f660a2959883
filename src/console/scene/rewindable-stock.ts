import { performance } from 'node:perf_hooks';
import type { Cutter } from '../../cutter/cutter.ts';
import { arcExtremes, pointAlong, type Stroke } from '../../gcode/arc.ts';
import { type Box, boundsOf } from '../../geometry/box.ts';
import { add } from '../../geometry/vector.ts';
import type { Timeline } from '../../inspection/picture/timeline.ts';
import { ToolRack } from '../../inspection/tool-rack.ts';
import { uncutStock, type Work } from '../../inspection/work.ts';
import { CutQueue } from '../../stock/cut-queue.ts';
import type { Stock } from '../../stock/stock.ts';
import { SavedStock } from './saved-stock.ts';

/** The clock is read once in so many moves. */
const MOVES_PER_STEP = 512;

export interface Saving {
  /** Of cutting, between two saved stocks. It doubles whenever they outgrow their room. */
  milliseconds: number;
  bytes: number;
}

const USUAL_SAVING: Saving = { milliseconds: 150, bytes: 90e6 };

/** A stock that can be brought to any place in a job. To go back, it cuts on from one that it saved on the way. */
export class RewindableStock {
  /** How many moves are cut, with the share of the one that is under way. */
  moves = 0;
  stock: Stock;
  private readonly work: Work;
  private readonly timeline: Timeline;
  private readonly rack: ToolRack;
  private readonly saving: Saving;
  private saved: { moves: number; stock: SavedStock }[] = [];
  private unsavedMilliseconds = 0;

  constructor(work: Work, resolution: number, timeline: Timeline, saving = USUAL_SAVING) {
    this.work = work;
    this.timeline = timeline;
    this.rack = new ToolRack(work.setup.tools);
    this.saving = { ...saving };
    this.stock = uncutStock(work, resolution);
  }

  /** Goes towards a place, and stops short once it has taken so long. */
  approach(target: number, milliseconds: number): void {
    const deadline = performance.now() + milliseconds;
    const nearest = this.saved.findLast(({ moves }) => moves <= target);
    if (target < this.moves || (nearest && nearest.moves > this.moves + MOVES_PER_STEP)) {
      this.stock = uncutStock(this.work, this.stock.resolution);
      nearest?.stock.restoreInto(this.stock);
      this.moves = nearest?.moves ?? 0;
    }
    while (this.moves < target) {
      const start = performance.now();
      this.cutTo(Math.min(Math.floor(this.moves) + MOVES_PER_STEP, target));
      this.saveIfDue(performance.now() - start);
      if (performance.now() > deadline) return;
    }
  }

  /** Visits the bounds of each move between two places that may touch the blank. */
  forEachReach(from: number, to: number, visit: (reach: Box) => void): void {
    const top = this.work.blank.max[2];
    for (let move = Math.floor(from); move < to; move++) {
      const radius = this.cutterOf(move)?.radius;
      if (radius === undefined) continue;
      const stroke = partOf(this.timeline.stroke(move), from - move, to - move);
      const points = [...stroke.from, ...stroke.to];
      if (stroke.turn) points.push(...arcExtremes(stroke).flat());
      const { min, max } = boundsOf(points);
      if (min[2] < top) visit({ min: add(min, [-radius, -radius, 0]), max: add(max, [radius, radius, 0]) });
    }
  }

  private cutTo(target: number): void {
    const cuts = new CutQueue(this.stock);
    for (let move = Math.floor(this.moves); move < target; move++) {
      const cutter = this.cutterOf(move);
      if (cutter)
        cuts.add(cutter, partOf(this.timeline.stroke(move), this.moves - move, target - move), move);
    }
    cuts.settled();
    this.moves = target;
  }

  private saveIfDue(spent: number): void {
    if (this.moves <= (this.saved.at(-1)?.moves ?? 0)) return;
    this.unsavedMilliseconds += spent;
    if (this.unsavedMilliseconds < this.saving.milliseconds) return;
    this.unsavedMilliseconds = 0;
    this.saved.push({ moves: this.moves, stock: new SavedStock(this.stock) });
    if (this.saved.reduce((sum, { stock }) => sum + stock.bytes, 0) <= this.saving.bytes) return;
    this.saved = this.saved.filter((_, index) => index % 2 === 1);
    this.saving.milliseconds *= 2;
  }

  private cutterOf(move: number): Cutter | undefined {
    return this.rack.cutter(this.timeline.context(move).tool);
  }
}

/** Between two shares of its length, which may lie beyond its ends. */
function partOf(stroke: Stroke, start: number, end: number): Stroke {
  if (start <= 0 && end >= 1) return stroke;
  const { turn } = stroke;
  const share = Math.min(end, 1) - Math.max(start, 0);
  return {
    from: pointAlong(stroke, start),
    to: pointAlong(stroke, end),
    turn: turn && { ...turn, angle: turn.angle * share },
  };
}
