import { controllerModule } from '../postprocessors/controller-module.ts';
import { InputError } from '../src/files/input-error.ts';
import { isMeshFile } from '../src/mesh/is-mesh-file.ts';
import { isSetupFile, type Job } from '../src/session/job.ts';
import { DEFAULT_MACHINE, loadMachine } from '../src/setup/load-machine.ts';
import { loadSetup } from '../src/setup/load-setup.ts';
import { printMessage } from './terminal/print.ts';

/** The flags that all commands with a job share. */
export interface JobFlags {
  setup?: string;
  machine?: string;
  resolution?: number | 'auto';
  json?: boolean;
  report?: string;
}

/** `file` is a setup or a ready-made program, by its ending. */
export function loadJob(file: string, flags: JobFlags): Job {
  const isSetup = isSetupFile(file);
  if (isSetup && flags.setup !== undefined) {
    throw new InputError('this is a setup itself; --setup goes with a G-code program', { file });
  }
  if (isMeshFile(file)) {
    const advice = '"millbridge plan" writes a setup for it';
    throw new InputError(`this is a design, not a setup or a program: ${advice}`, { file });
  }
  const setupFile = isSetup ? file : flags.setup;
  const setup = setupFile === undefined ? undefined : loadSetup(setupFile, { machine: flags.machine });
  if (!setup && flags.machine === undefined) {
    printMessage(`Reading the program as for ${DEFAULT_MACHINE}; --machine names another.`);
  }
  const machine = setup?.machine ?? loadMachine(flags.machine ?? DEFAULT_MACHINE);
  return {
    machine,
    controllerModule: controllerModule(machine),
    setup,
    program: isSetup ? undefined : file,
    resolution: flags.resolution,
  };
}
