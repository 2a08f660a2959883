import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { basename, extname, join, parse, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import { withFileErrors } from '../../files/file-error.ts';
import { InputError } from '../../files/input-error.ts';
import { MEGABYTE, readInput } from '../../files/read-input.ts';
import { copyOutput, refuseToOverwrite, writeOutput } from '../../files/write-output.ts';
import { fileSource } from '../../gcode/source.ts';
import type { Report } from '../../inspection/report.ts';
import { SourceDocument } from '../../setup/document.ts';
import type { KeyPath } from '../../setup/explain-issues.ts';
import { headerFields } from '../../setup/fields.ts';
import { loadMachine } from '../../setup/load-machine.ts';
import { loadSetup } from '../../setup/load-setup.ts';
import { inputFiles, type Job, meshFiles } from '../job.ts';
import { sheetNameOf } from '../loop/loop.ts';
import { ready } from '../ready.ts';
import { fileName } from '../stored-fields.ts';
import { type JournalRecord, lastRecord } from './journal-format.ts';

const FILES = {
  index: 'job.json',
  setup: 'setup.yaml',
  machine: 'machine.yaml',
  journal: 'journal.jsonl',
  report: 'report.json',
  page: 'report.html',
  stock: 'stock.stl',
};
const MAX_JOURNAL_BYTES = 400 * MEGABYTE;

const indexSchema = z.object({
  version: headerFields.version.unwrap(),
  /** Names the posted program. */
  name: fileName,
  hasSetup: z.boolean(),
  /** A ready-made program's copy. */
  program: fileName.optional(),
  resolution: z.union([z.number().positive(), z.literal('auto')]).optional(),
  /** Absent for the built-in simulator. */
  port: z.string().optional(),
});
type JobIndex = z.output<typeof indexSchema>;

/** A folder with copies of all that a job reads, and all that it writes: enough to go on with it another day. */
export class JobFolder {
  readonly path: string;
  private readonly index: JobIndex;

  private constructor(path: string, index: JobIndex) {
    this.path = path;
    this.index = index;
  }

  /**
   * Takes a new folder, or that of a job that has finished or never began. `port` must hold no secret.
   * `subprograms` are the files that the job's program calls.
   */
  static create(path: string, job: Job, port?: string, subprograms: string[] = []): JobFolder {
    const { setup, program, resolution } = job;
    if (program !== undefined) fileSource(program);
    const name = setup?.name ?? basename(ready(program), extname(ready(program)));
    const copy = program === undefined ? undefined : programCopyName(program);
    const folder = new JobFolder(path, {
      version: 1,
      name,
      hasSetup: setup !== undefined,
      program: copy,
      resolution,
      port,
    });
    folder.clear(job, subprograms);
    // First, so that a folder that was left half filled is still known as ours.
    folder.writeIndex();
    for (const file of subprograms) copyOutput(file, join(path, basename(file)));
    folder.copyInputs(job);
    return folder;
  }

  static open(path: string): JobFolder {
    if (!existsSync(path)) throw new InputError('there is no such folder', { file: path });
    const file = join(path, FILES.index);
    if (!existsSync(file))
      throw new InputError(`this is not a job folder: it has no ${FILES.index}`, { file: path });
    return new JobFolder(path, new SourceDocument(file).read(indexSchema));
  }

  /** Whether a job there has begun to cut, and has not come to its end. */
  static isUnfinished(path: string): boolean {
    // The index alone may be a file of the user's, such as a setup, that has the same name.
    const hasBegun = [FILES.index, FILES.journal].every((name) => existsSync(join(path, name)));
    const record = hasBegun ? JobFolder.open(path).lastRecord() : undefined;
    return record !== undefined && record.checkpoint.ending !== 'done';
  }

  get port(): string | undefined {
    return this.index.port;
  }

  /** Whether the job came with its program. */
  get isReadyMade(): boolean {
    return this.index.program !== undefined;
  }

  /** For a machine that is now found at another port. */
  changePort(port: string): void {
    this.index.port = port;
    this.writeIndex();
  }

  file(role: keyof typeof FILES): string {
    return join(this.path, FILES[role]);
  }

  /** The job as the folder's own copies give it. `program` is the name of one that has been posted. */
  loadJob(program = this.index.program): Omit<Job, 'controllerModule'> {
    const { name, hasSetup, resolution } = this.index;
    const setup = hasSetup ? { ...loadSetup(this.file('setup')), name } : undefined;
    const machine = setup?.machine ?? loadMachine(this.file('machine'));
    return {
      machine,
      setup,
      program: program === undefined ? undefined : join(this.path, program),
      resolution,
    };
  }

  /** Undefined if the machine has not been moved. */
  lastRecord(): JournalRecord | undefined {
    const file = this.file('journal');
    return existsSync(file) ? lastRecord(readInput(file, MAX_JOURNAL_BYTES).toString(), file) : undefined;
  }

  writeReport(report: Report): void {
    writeOutput(this.file('report'), [JSON.stringify(report, null, 2), '\n']);
  }

  private writeIndex(): void {
    writeOutput(this.file('index'), [JSON.stringify(this.index, null, 2), '\n']);
  }

  private clear(job: Job, subprograms: string[]): void {
    if (existsSync(this.path) && !statSync(this.path).isDirectory()) {
      throw new InputError('this is a file, and a job needs a folder', { file: this.path });
    }
    withFileErrors('write', this.path, () => mkdirSync(this.path, { recursive: true }));
    const names = [...Object.values(FILES), ...meshCopies(job).map(({ name }) => name), this.index.program];
    names.push(...subprograms.map((file) => basename(file)));
    const files = names.filter((name) => name !== undefined).map((name) => join(this.path, name));
    for (const file of files) refuseToOverwrite(file, [...inputFiles(job), ...subprograms]);
    if (!isIndex(this.file('index'))) {
      const taken = files.find(existsSync) ?? this.namesake(job);
      if (taken)
        throw new InputError('a job folder needs this name; choose a new or empty folder', { file: taken });
      return;
    }
    if (JobFolder.isUnfinished(this.path)) {
      const advice = 'go on with it by resume, or choose another folder';
      throw new InputError(`it holds a job that was not finished: ${advice}`, { file: this.path });
    }
    const { programs = [] } = this.lastRecord()?.checkpoint.loop ?? {};
    const posted = programs
      .flatMap(({ name }) => [name, sheetNameOf(name)])
      .map((name) => join(this.path, name));
    for (const file of posted) refuseToOverwrite(file, inputFiles(job));
    for (const file of [...files, ...posted])
      withFileErrors('write', file, () => rmSync(file, { force: true }));
  }

  /** A file that the posted program could replace. Its ending is the control's, and is not known yet. */
  private namesake(job: Job): string | undefined {
    if (job.program !== undefined) return undefined;
    const inputs = inputFiles(job).map((file) => resolve(file));
    return withFileErrors('read', this.path, () => readdirSync(this.path))
      .filter((name) => parse(name).name.toLowerCase() === this.index.name.toLowerCase())
      .map((name) => join(this.path, name))
      .find((file) => !inputs.includes(resolve(file)));
  }

  private copyInputs(job: Job): void {
    const { machine, setup, program } = job;
    const { name, controller } = machine;
    // A user's own controller module may import anything, so it stays where it is.
    const module = controller.startsWith('file:') ? fileURLToPath(controller) : controller;
    const machineText = new SourceDocument(ready(machine.file)).rewritten([
      [['name'], name],
      [['controller'], module],
    ]);
    writeOutput(this.file('machine'), [machineText]);
    if (program !== undefined) copyOutput(program, join(this.path, ready(this.index.program)));
    if (!setup) return;
    const copies = meshCopies(job);
    const text = new SourceDocument(setup.file).rewritten([
      [['machine'], FILES.machine],
      ...copies.map(({ keys, name }): [KeyPath, string] => [[...keys, 'file'], name]),
    ]);
    for (const { file, name } of copies) copyOutput(file, join(this.path, name));
    writeOutput(this.file('setup'), [text]);
  }
}

function isIndex(file: string): boolean {
  try {
    new SourceDocument(file).read(indexSchema);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function meshCopies({ setup }: Job): { keys: KeyPath; file: string; name: string }[] {
  const meshes = setup ? meshFiles(setup) : [];
  return meshes.map(({ keys, role, file }) => ({ keys, file, name: role + extname(file) }));
}

function programCopyName(program: string): string {
  const name = basename(program);
  const isTaken =
    Object.values(FILES).includes(name.toLowerCase()) || /^(design|blank|fixture-\d+)\./i.test(name);
  return isTaken ? `program-${name}` : name;
}
