import type { Move } from '../gcode/move.ts';
import { add, type Vec3 } from '../geometry/vector.ts';
import { chordCorners } from '../stock/chords.ts';
import { Sweep } from '../stock/sweep.ts';
import type { ToolRack } from './tool-rack.ts';

/** A point that the guilty move took more than `depth` mm inside its cutter. */
export interface Witness {
  point: Vec3;
  depth: number;
}

/** mm. A later move that deepens a gouge by less than this does not take the blame. */
const BLAME_MARGIN = 0.003;

/** How much less deep than a gouge a move may go and still be blamed for it. */
export function blameMargin(depth: number): number {
  return Math.min(BLAME_MARGIN, depth / 10);
}

/** For a point that was found this deep inside a cutter. */
export function witnessAt(point: Vec3, depth: number): Witness {
  return { point, depth: depth - blameMargin(depth) };
}

/** For each witness, the first move that passes through it. A face's own maker may only have skimmed the damage. */
export function firstMovesThrough(
  witnesses: Witness[],
  moves: Iterable<Move>,
  rack: ToolRack,
): (Move | undefined)[] {
  const culprits: (Move | undefined)[] = witnesses.map(() => undefined);
  const open = new Set(witnesses.keys());
  if (open.size === 0) return culprits;
  for (const move of moves) {
    const cutter = rack.cutter(move.tool);
    if (!cutter) continue;
    const corners = chordCorners(move);
    for (let chord = 1; chord < corners.length; chord++) {
      const sweep = new Sweep(cutter, corners[chord - 1], corners[chord]);
      for (const index of open) {
        if (!passesThrough(sweep, witnesses[index])) continue;
        culprits[index] = move;
        open.delete(index);
      }
    }
    if (open.size === 0) break;
  }
  return culprits;
}

function passesThrough(sweep: Sweep, { point, depth }: Witness): boolean {
  const { cutter, from, step } = sweep;
  if (depth >= cutter.radius || sweep.bottomAt(point[0], point[1]) >= point[2]) return false;
  const core = cutter.shrunk(depth);
  return new Sweep(core.cutter, from, add(from, step)).bottomAt(point[0], point[1]) < point[2] - core.lift;
}
