import { realpathSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { withFileErrors } from '../../files/file-error.ts';
import { quote } from '../../files/quote.ts';
import { hasMeshEnding } from '../../mesh/mesh-format.ts';
import { isSetupFile } from '../../session/job.ts';
import type { FileKind } from '../protocol/console-state.ts';
import type { FolderEntry } from '../protocol/messages.ts';
import { Refused } from './refused.ts';

const PROGRAM_NAME = /\.(nc|ngc|gcode|gco|gc|g|cnc|tap|mpf|spf|ptp|eia|iso|txt)$|^O\d+$/i;
const MAX_ENTRIES = 2000;

/** As on the command line, whatever is neither a setup nor a part is a program. */
export function fileKind(file: string): FileKind {
  if (isSetupFile(file)) return 'setup';
  return hasMeshEnding(file) ? 'part' : 'program';
}

/** The files that a page may reach: those in one folder, wherever its links lead, and those that the command line gave. */
export class ConsoleFolder {
  readonly root: string;
  /** By their real paths. */
  readonly admitted: Set<string>;

  constructor(path: string, admitted: Iterable<string> = []) {
    this.root = withFileErrors('read', path, () => realpathSync(path));
    this.admitted = new Set(admitted);
  }

  admit(file: string): void {
    const real = realPathOf(file);
    if (real !== undefined) this.admitted.add(real);
  }

  holds(file: string): boolean {
    const real = realPathOf(file);
    return real !== undefined && (this.admitted.has(real) || this.isWithin(real));
  }

  /** The file that a page names. Whether one outside exists is not given away. */
  locate(path: string): string {
    const file = resolve(this.root, path);
    const isAdmitted = this.admitted.has(realPathOf(file) ?? '');
    if (this.isWithin(file) && (isAdmitted || (this.holds(file) && isJobFile(file)))) return file;
    throw new Refused(`There is no setup, program or part ${quote(path)} in the console's folder.`);
  }

  /** As a page names it. */
  nameOf(file: string): string {
    return relative(this.root, file).replaceAll(sep, '/');
  }

  /** Folders first. */
  async list(path: string): Promise<FolderEntry[]> {
    const folder = resolve(this.root, path);
    const isAllowed = this.isWithin(folder) && this.holds(folder);
    const found = isAllowed
      ? await readdir(folder, { withFileTypes: true }).catch(() => undefined)
      : undefined;
    if (!found) throw new Refused(`There is no folder ${quote(path)} in the console's folder.`);
    const entries: FolderEntry[] = [];
    for (const entry of found.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))) {
      const file = join(folder, entry.name);
      if (entry.name.startsWith('.') || (entry.isSymbolicLink() && !this.holds(file))) continue;
      const target = entry.isSymbolicLink() ? await stat(file) : entry;
      if (target.isDirectory()) entries.push({ path: this.nameOf(file), kind: 'folder' });
      else if (target.isFile() && isJobFile(file))
        entries.push({ path: this.nameOf(file), kind: fileKind(file) });
      if (entries.length === MAX_ENTRIES) break;
    }
    return entries.sort((a, b) => Number(b.kind === 'folder') - Number(a.kind === 'folder'));
  }

  /** Hidden files count as outside, as does `..`: the console may have been started in a home folder. */
  private isWithin(path: string): boolean {
    const inside = relative(this.root, path);
    return !isAbsolute(inside) && !inside.split(sep).some((name) => name.startsWith('.'));
  }
}

function isJobFile(file: string): boolean {
  return fileKind(file) !== 'program' || PROGRAM_NAME.test(basename(file));
}

function realPathOf(file: string): string | undefined {
  try {
    return realpathSync(file);
  } catch {
    return undefined;
  }
}
