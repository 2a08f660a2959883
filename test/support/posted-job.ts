import { dirname, join } from 'node:path';
import { createController as fanuc } from '../../postprocessors/fanuc/index.ts';
import { createController as grbl } from '../../postprocessors/grbl/index.ts';
import { createController as sinumerik } from '../../postprocessors/sinumerik/index.ts';
import { textSource } from '../../src/gcode/source.ts';
import { dryRun } from '../../src/inspection/dry-run.ts';
import { assumedPlacement } from '../../src/inspection/placement.ts';
import { loadWork } from '../../src/inspection/work.ts';
import { writeStl } from '../../src/mesh/stl.ts';
import { postJob } from '../../src/session/model/post-programs.ts';
import { loadSetup } from '../../src/setup/load-setup.ts';
import { generateToolpaths } from '../../src/toolpath/generate.ts';
import { setupFile } from './setup-file.ts';
import { meshOf } from './solids.ts';

const CONTROLLERS = { fanuc, grbl, sinumerik };

/** The work of a setup file with these keys, whose part is a solid. The stock is its bounds unless one is given. */
export function workOf(solid, keys) {
  const file = setupFile({ material: 'aluminium', stock: { box: solid.boundingBox() }, ...keys });
  writeStl(join(dirname(file), 'part.stl'), meshOf(solid));
  return loadWork(loadSetup(file));
}

export function generated(solid, keys) {
  const work = workOf(solid, keys);
  return { work, ...generateToolpaths(work) };
}

export function postedLines({ work, toolpaths }): string[] {
  const { name, machine } = work.setup;
  return [
    ...CONTROLLERS[machine.controller](machine).postprocessor.write({ ...postJob(work, name), toolpaths }),
  ];
}

/** The report of a dry run of the posted text. */
export function dryRunOf(job, resolution?: number) {
  const { work } = job;
  const { machine } = work.setup;
  const { dialect } = CONTROLLERS[machine.controller](machine);
  const placement = assumedPlacement(machine, work.blank, work.setup);
  const sources = [textSource(postedLines(job).join('\n'))];
  return dryRun({ sources, dialect, machine, placement, work, resolution }).report('warning');
}
