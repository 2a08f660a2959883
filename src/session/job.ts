import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { KeyPath } from '../setup/explain-issues.ts';
import type { Machine } from '../setup/machine.ts';
import type { Setup } from '../setup/setup.ts';

/** What a session works on. Plain data, so a worker can be sent it. */
export interface Job {
  /** With a setup it is `setup.machine`, whose limits its feeds were made for. `loadSetup` can name another. */
  machine: Machine;
  /** The `file:` URL of the module that exports the machine's `createController`. */
  controllerModule: string;
  /** Gives stock, tools and design, and without `program` the operations too. */
  setup?: Setup;
  /** The path of a ready-made program. */
  program?: string;
  /** mm between the rays of the stock model. By default it follows from the tools and the stock; `auto` refines it. */
  resolution?: number | 'auto';
}

const SETUP_ENDINGS = ['.yaml', '.yml', '.json'];

export function isSetupFile(file: string): boolean {
  return SETUP_ENDINGS.includes(extname(file).toLowerCase());
}

/**
 * The meshes that a setup names, each with the place of its section in the file, and a word for what it is.
 * @internal
 */
export function meshFiles({ part, stock, fixtures }: Setup): { keys: KeyPath; role: string; file: string }[] {
  return [
    ...(part ? [{ keys: ['part'], role: 'design', file: part.file }] : []),
    ...(stock && 'mesh' in stock ? [{ keys: ['stock'], role: 'blank', file: stock.mesh.file }] : []),
    ...fixtures.flatMap((fixture, index) =>
      'mesh' in fixture
        ? [{ keys: ['fixtures', index], role: `fixture-${index + 1}`, file: fixture.mesh.file }]
        : [],
    ),
  ];
}

/** The files that a job reads, and that no output may replace. */
export function inputFiles({ machine, controllerModule, setup, program }: Job): string[] {
  const meshes = setup ? meshFiles(setup).map(({ file }) => file) : [];
  const files = [machine.file, fileURLToPath(controllerModule), setup?.file, ...meshes, program];
  return files.filter((file) => file !== undefined);
}
