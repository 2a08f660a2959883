import { basename } from 'node:path';
import type { Dialect } from '../gcode/dialect.ts';
import type { Move } from '../gcode/move.ts';
import { type Placement, ProgramReader } from '../gcode/program-reader.ts';
import type { ProgramSource } from '../gcode/source.ts';
import type { WireLine } from '../gcode/wire-line.ts';
import { type Finding, type ProgramPlace, rounded, roundedPoint } from './finding.ts';
import { type Limits, LimitWatcher } from './limits/limit-watcher.ts';
import type { SourcePlace } from './move-lines.ts';

/** Programs that are run one after another on the same stock, read as one. Mostly there is just one. */
export class ProgramSequence {
  private readonly sources: readonly ProgramSource[];
  private readonly readers: ProgramReader[];
  private readonly watchers: LimitWatcher[] = [];
  /** The program that is being read, and the number of its own file. */
  private reading = { program: 0, file: 0 };
  private progress = 0;

  /** With `limits`, its findings include what is beyond the machine. */
  constructor(sources: readonly ProgramSource[], dialect: Dialect, placement: Placement, limits?: Limits) {
    this.sources = sources;
    this.readers = sources.map((source) => {
      const placeOf = ({
        line,
        file = sources.length > 1 ? source.name : undefined,
      }: WireLine): ProgramPlace => (file === undefined ? { line } : { line, file: basename(file) });
      const watcher = limits && new LimitWatcher({ source, dialect, placement, placeOf }, limits);
      if (watcher) this.watchers.push(watcher);
      return new ProgramReader(source, dialect, placement, watcher);
    });
  }

  /** Can be read once. Orders and files count on from one program to the next. */
  moves(): IterableIterator<Move> {
    return this.readers.length === 1 ? this.readers[0].moves() : this.movesOfAll();
  }

  private *movesOfAll(): Generator<Move, void> {
    let order = 0;
    let earlierFiles = 0;
    for (const [program, reader] of this.readers.entries()) {
      this.reading = { program, file: earlierFiles };
      for (const move of reader.moves()) {
        move.order = order++;
        move.file += earlierFiles;
        yield move;
      }
      earlierFiles += reader.files.length;
    }
  }

  /** From 0 to 1, for the move that was read last. It stands still in a subprogram's file, and after a jump back. */
  progressAt({ file, line }: SourcePlace): number {
    const { sources, reading } = this;
    const share = file === reading.file ? (sources[reading.program].shareBefore?.(line) ?? 0) : 0;
    this.progress = Math.max(this.progress, (reading.program + share) / sources.length);
    return this.progress;
  }

  get lineCount(): number {
    return this.readers.reduce((sum, reader) => sum + reader.lineCount, 0);
  }

  get trailingDwellSeconds(): number {
    return this.readers.reduce((sum, reader) => sum + reader.trailingDwellSeconds, 0);
  }

  /** What the reading itself found. */
  findings(): Finding[] {
    let earlierFiles = 0;
    const noted = this.readers.flatMap(({ notes, files }) => {
      const found = notes.map(({ kind, severity, message, file, line, at, amount }) => ({
        kind,
        severity,
        ...this.placeOf({ file: earlierFiles + file, line }),
        ...(at && { at: roundedPoint(at) }),
        ...(amount !== undefined && { amount: rounded(amount) }),
        message,
      }));
      earlierFiles += files.length;
      return found;
    });
    const beyond = this.watchers.flatMap((watcher, index) => watcher.findings(this.readers[index].state));
    return [...noted, ...beyond];
  }

  placeOf(place: SourcePlace | undefined): ProgramPlace {
    if (!place) return {};
    if (place.file === 0 && this.readers.length === 1) return { line: place.line };
    return { line: place.line, file: basename(this.readers.flatMap(({ files }) => files)[place.file]) };
  }
}
