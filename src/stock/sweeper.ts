import { Cutter } from '../cutter/cutter.ts';
import { chordCount, pointAlong, type Stroke } from '../gcode/arc.ts';
import type { Box } from '../geometry/box.ts';
import { distance, type Vec3 } from '../geometry/vector.ts';
import { type ChordBatch, type CutSequence, placeChord } from './chord-batch.ts';
import { ARC_TOLERANCE } from './chords.ts';
import { nodeFrom } from './lattice.ts';
import { LevelRays } from './level-rays.ts';
import type { RayGrid } from './ray-grid.ts';
import { Sweep } from './sweep.ts';
import { UprightRays } from './upright-rays.ts';

/**
 * A batch is cut in parts that have no ray in common: the grids along X and Y, and the two halves of that along Z. A
 * part's number is its grid's axis, or one more for the second half. Each ray meets the chords in the same order,
 * whichever thread takes its part, so the result never depends on the threads.
 */
export const CUT_PARTS = 4;

/** What a sweeper needs beside the grids. */
export interface SweeperNotes {
  /** The bounds of the blank. */
  box: Box;
  /** For the grids along X and Y: see `overhangLevels`. */
  overhangs: Uint32Array[];
  /** See `TileTops`. */
  staleTiles: Uint8Array;
}

/** Takes cutters through a stock's three grids. */
export class Sweeper {
  private readonly box: Box;
  private readonly grids: readonly RayGrid[];
  private readonly sweep = new Sweep(Cutter.cylinder(1));
  private readonly uprights: UprightRays;
  private readonly levels: LevelRays[];
  /** Where the last stroke that met nothing has ended. Material never comes back, so the next need not look there. */
  private clear?: { cutter: Cutter; tip: Vec3 };

  constructor(grids: readonly RayGrid[], { box, overhangs, staleTiles }: SweeperNotes) {
    this.box = box;
    this.grids = grids;
    this.uprights = new UprightRays(grids[2], this.sweep, staleTiles);
    this.levels = overhangs.map((levels, axis) => new LevelRays(grids[axis], this.sweep, levels));
  }

  /** Says whether there was any material. */
  cut(batch: ChordBatch, sequence: CutSequence): boolean {
    this.uprights.keepWithin(sequence.axis, 0, this.grids[2].lattice.count[sequence.axis]);
    const fromAbove = this.cutUprights(batch, sequence);
    const alongX = this.cutLevels(batch, sequence, this.levels[0]);
    return this.cutLevels(batch, sequence, this.levels[1]) || alongX || fromAbove;
  }

  cutPart(batch: ChordBatch, sequence: CutSequence, part: number): void {
    if (part < 2) {
      this.cutLevels(batch, sequence, this.levels[part]);
      return;
    }
    const { lattice } = this.grids[2];
    const { axis, middle } = sequence;
    const border = nodeFrom(lattice, axis, middle);
    if (part === 2) this.uprights.keepWithin(axis, 0, border);
    else this.uprights.keepWithin(axis, border, lattice.count[axis]);
    this.cutUprights(batch, sequence);
  }

  /** A point of the material that the cutter would pass through, if there is one. */
  obstacle(cutter: Cutter, stroke: Stroke): Vec3 | undefined {
    const { sweep, uprights, levels } = this;
    const chords = chordCount(stroke, ARC_TOLERANCE);
    let { from } = stroke;
    const startsClear = this.clear?.cutter === cutter && distance(this.clear.tip, from) === 0;
    for (let chord = 1; chord <= chords; chord++) {
      const to = pointAlong(stroke, chord / chords);
      sweep.placeBetween(cutter, from, to);
      if (chord > 1 || startsClear) sweep.leaveStartToPrevious();
      const obstacle =
        this.isNearBlank() && (uprights.obstacle() ?? levels[1].obstacle() ?? levels[0].obstacle());
      if (obstacle) return obstacle;
      from = to;
    }
    this.clear = { cutter, tip: stroke.to };
    return undefined;
  }

  private cutUprights(batch: ChordBatch, { chords }: CutSequence): boolean {
    let struck = false;
    for (let turn = 0; turn < chords.length; turn++) {
      if (!placeChord(this.sweep, batch, chords[turn])) continue;
      if (this.isNearBlank() && this.uprights.cut(batch.orders[chords[turn]])) struck = true;
    }
    return struck;
  }

  private cutLevels(batch: ChordBatch, { chords }: CutSequence, rays: LevelRays): boolean {
    let struck = false;
    for (let turn = 0; turn < chords.length; turn++) {
      if (!placeChord(this.sweep, batch, chords[turn])) continue;
      if (this.isNearBlank() && rays.cut(batch.orders[chords[turn]])) struck = true;
    }
    return struck;
  }

  private isNearBlank(): boolean {
    const { sweep } = this;
    const { min, max } = this.box;
    const below = sweep.min[0] < max[0] && sweep.min[1] < max[1] && sweep.min[2] < max[2];
    return below && sweep.max[0] > min[0] && sweep.max[1] > min[1];
  }
}
