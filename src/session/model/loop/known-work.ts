import { join } from 'node:path';
import { Cutter } from '../../../cutter/cutter.ts';
import { resizedTool } from '../../../cutter/resized-tool.ts';
import type { Tool } from '../../../cutter/tool.ts';
import type { Stroke } from '../../../gcode/arc.ts';
import type { Dialect } from '../../../gcode/dialect.ts';
import type { Move } from '../../../gcode/move.ts';
import { fileSource } from '../../../gcode/source.ts';
import { translateBox } from '../../../geometry/box.ts';
import { add, subtract, type Vec3 } from '../../../geometry/vector.ts';
import { Design } from '../../../inspection/design.ts';
import { assumedPlacement } from '../../../inspection/placement.ts';
import { NO_ERRORS } from '../../../inspection/probing/tool-errors.ts';
import { ProgramSequence } from '../../../inspection/program-sequence.ts';
import type { Work } from '../../../inspection/work.ts';
import { transformMesh } from '../../../mesh/transform.ts';
import { UNCUT } from '../../../stock/ray-grid.ts';
import { isSkipped } from '../../checkpoint.ts';
import { type Loop, type LoopProgram, measures } from '../../loop/loop.ts';
import { ready } from '../../ready.ts';

// A program is corrected by making it for the tool's real diameter, and for a part that is moved by what the tool's
// length and offset and the stock's place take back. So generator and dry run need know nothing of errors.

/** The faces of earlier programs remember orders below UNCUT: so many for each program. */
const ORDERS_PER_PROGRAM = 2 ** 22;

export type DesignedWork = Work & { design: Design };

/** Where a corrected job's programs lie, and what they are about. */
export interface LoopFiles {
  work: DesignedWork;
  dialect: Dialect;
  folder: string;
}

/** The tool as it has been measured. */
export function realTool({ errors }: Loop, tool: Tool): Tool {
  return resizedTool(tool, 2 * (errors[tool.number]?.radius ?? 0));
}

/** What must be added to a point of the part to give the point that is programmed for this tool. */
export function displacementOf({ errors, stockShift }: Loop, tool: number): Vec3 {
  const { x, y, length } = errors[tool] ?? NO_ERRORS;
  return add(stockShift, [-x, -y, length]);
}

/** The program, among the loop's, that made a face of the stock. */
export function programOf({ programs }: Loop, order: number): LoopProgram | undefined {
  return programs[Math.floor((UNCUT - 1 - order) / ORDERS_PER_PROGRAM)];
}

/** The work as far as it is known: cut by the programs that `isCut` picks, with the real tools, and moved `by`. */
export function knownWork(
  files: LoopFiles,
  loop: Loop,
  isCut: (program: LoopProgram) => boolean,
  by: Vec3 = [0, 0, 0],
): DesignedWork {
  const { work } = files;
  const setup = { ...work.setup, tools: work.setup.tools.map((tool) => realTool(loop, tool)) };
  function* earlierCuts(): Generator<{ cutter: Cutter; stroke: Stroke; order: number }> {
    for (const [index, program] of loop.programs.entries()) {
      if (measures(program) || !isCut(program)) continue;
      const cutter = Cutter.of(ready(setup.tools.find(({ number }) => number === program.tool)));
      for (const move of movesAsCut(files, loop, program, by)) {
        const order = UNCUT - 1 - index * ORDERS_PER_PROGRAM - (move.order % ORDERS_PER_PROGRAM);
        yield { cutter, stroke: move, order };
      }
    }
  }
  return { ...movedWork(work, by), setup, earlierCuts };
}

/** A program's moves where the real tool made them on the part, moved `by`, and without those that were left out. */
export function* movesAsCut(
  { work: { setup, blank }, dialect, folder }: LoopFiles,
  loop: Loop,
  { name, tool, skipped = [] }: LoopProgram,
  by: Vec3 = [0, 0, 0],
): Generator<Move> {
  const shift = subtract(by, displacementOf(loop, tool));
  const placement = assumedPlacement(setup.machine, blank, setup);
  for (const move of new ProgramSequence([fileSource(join(folder, name))], dialect, placement).moves()) {
    if (!isSkipped(skipped, move.line)) yield { ...move, ...movedStroke(move, shift) };
  }
}

function movedStroke({ from, to, turn }: Stroke, by: Vec3): Stroke {
  return { from: add(from, by), to: add(to, by), turn: turn && { ...turn, centre: add(turn.centre, by) } };
}

function movedWork(work: DesignedWork, translate: Vec3): DesignedWork {
  if (translate.every((length) => length === 0)) return work;
  const { solid, design, modelShift = [0, 0, 0] } = work;
  const blank = translateBox(work.blank, translate);
  return {
    ...work,
    blank,
    solid: solid && transformMesh(solid, { translate }),
    modelShift: add(modelShift, translate),
    design: new Design(transformMesh(design.mesh, { translate }), blank),
  };
}
