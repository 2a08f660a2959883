import { CycleTimer } from '../../../gcode/cycle-timer.ts';
import type { ProgramPlace } from '../../../inspection/finding.ts';
import type { SourcePlace } from '../../../inspection/move-lines.ts';
import { ToolLoads } from '../../../inspection/tool-loads.ts';
import { type Loop, measures } from '../../loop/loop.ts';
import { knownWork, type LoopFiles, movesAsCut } from './known-work.ts';

/** Over all of a corrected job's cuts, with the tools as they were measured. `resolution` is the stock's, mm. */
export function loopLoads(files: LoopFiles, loop: Loop, resolution: number): ToolLoads {
  const work = knownWork(files, loop, () => false);
  const { machine } = work.setup;
  const placeOf = ({ file, line }: SourcePlace): ProgramPlace => ({ line, file: loop.programs[file].name });
  const loads = new ToolLoads(machine, placeOf, { work, resolution });
  for (const [file, program] of loop.programs.entries()) {
    if (measures(program)) continue;
    const timer = new CycleTimer(machine, (move, seconds) => loads.add(move, seconds));
    for (const move of movesAsCut(files, loop, program)) timer.add({ ...move, file, tool: program.tool });
    timer.finish();
  }
  return loads;
}
