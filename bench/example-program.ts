import { resolve } from 'node:path';
import { controllerModule } from '../postprocessors/controller-module.ts';
import { textSource } from '../src/gcode/source.ts';
import { assumedPlacement } from '../src/inspection/placement.ts';
import type { PlaybackInput } from '../src/inspection/playback.ts';
import { loadWork } from '../src/inspection/work.ts';
import { loadSetup } from '../src/setup/load-setup.ts';
import { pathTolerance, type Setup } from '../src/setup/setup.ts';
import { loadController } from '../src/toolpath/controller.ts';
import { generateToolpaths } from '../src/toolpath/generate.ts';

export function example(name: string): Setup {
  return loadSetup(resolve(import.meta.dirname, `../examples/${name}.yaml`));
}

/** Generated for the setup's machine, and posted for `machine`; all its toolpaths, or so many `last` ones. */
export async function postedProgram(
  setup: Setup,
  { machine = setup.machine, last = Infinity } = {},
): Promise<{ lineCount: number; input: PlaybackInput }> {
  const work = loadWork(setup);
  const { design, blank } = work;
  if (!design) throw new Error(`${setup.file} has no part`);
  const toolpaths = generateToolpaths({ ...work, design }).toolpaths.slice(-last);
  const { dialect, postprocessor } = await loadController(controllerModule(machine), machine);
  const job = { ...setup, machine, stock: blank, pathTolerance: pathTolerance(setup), toolpaths };
  const lines = [...postprocessor.write(job)];
  const placement = assumedPlacement(machine, blank, setup);
  const input = { sources: [textSource(lines.join('\n'))], dialect, machine, placement, work };
  return { lineCount: lines.length, input };
}
