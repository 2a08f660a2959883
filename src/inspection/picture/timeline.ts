import { basename } from 'node:path';
import type { Stroke } from '../../gcode/arc.ts';
import { CycleTimer } from '../../gcode/cycle-timer.ts';
import type { Dialect } from '../../gcode/dialect.ts';
import type { Move } from '../../gcode/move.ts';
import { type Placement, ProgramReader } from '../../gcode/program-reader.ts';
import type { ProgramSource } from '../../gcode/source.ts';
import { type Axis, add, type Vec3, vectorAt } from '../../geometry/vector.ts';
import type { Machine } from '../../setup/machine.ts';
import type { ProgramPlace } from '../finding.ts';

const BLOCK_MOVES = 4096;
/** The comment with which millbridge's posts begin an operation. */
const OPERATION_TITLE = /[(;]\s*operation \d+ ([\w -]{1,40})/i;
/** No setup has as many operations. */
const MOST_TITLES = 200;

/** What many moves have in common. */
export interface MoveContext {
  program: number;
  /** The name of a subprogram's file. */
  file?: string;
  tool: number;
  /** An index into `operations`. */
  operation: number;
  rapid: boolean;
}

export interface TimedProgram {
  source: ProgramSource;
  dialect: Dialect;
  placement: Placement;
  /** Is added to all its points. */
  shift?: Vec3;
  /** In the spindle until it names one. */
  tool?: number;
}

class Block {
  readonly to = new Float32Array(3 * BLOCK_MOVES);
  readonly endSeconds = new Float64Array(BLOCK_MOVES);
  readonly line = new Uint32Array(BLOCK_MOVES);
  readonly context = new Uint32Array(BLOCK_MOVES);
  /** For each move: its centre, its angle and its axis. Absent if none is an arc. */
  turns?: Float32Array;
}

/** A job's moves, to be read in any order, in 28 bytes each or 48 among arcs. Points are good to 7 digits. */
export class Timeline {
  count = 0;
  /** Their labels. A program that does not name its operations has one for each tool. */
  readonly operations: string[] = [];
  /** For each program: the number of its first move. */
  readonly programStarts: number[] = [];
  private readonly machine: Machine;
  private readonly programNames: string[] = [];
  private readonly blocks: Block[] = [];
  private readonly contexts: MoveContext[] = [];
  /** The starts of moves that do not begin where the last one ended. */
  private readonly jumps = new Map<number, Vec3>();

  constructor(machine: Machine) {
    this.machine = machine;
  }

  get totalSeconds(): number {
    return this.secondsAfter(this.count);
  }

  append({ source, dialect, placement, shift = [0, 0, 0], tool = 0 }: TimedProgram): void {
    const reader = new ProgramReader(source, dialect, placement);
    const contextOf = this.contextFinder(source, reader.files);
    let timed = this.count;
    const timer = new CycleTimer(this.machine, (_, seconds) => {
      this.blockOf(timed).endSeconds[timed % BLOCK_MOVES] = this.secondsAfter(timed) + seconds;
      timed++;
    });
    let last: Vec3 | undefined;
    for (const move of reader.moves()) {
      move.tool ||= tool;
      if (!last?.every((length, axis) => length === move.from[axis]))
        this.jumps.set(this.count, add(move.from, shift));
      last = move.to;
      this.store(move, shift, contextOf(move));
      timer.add(move);
    }
    timer.finish();
  }

  stroke(move: number): Stroke {
    const { turns } = this.blockOf(move);
    const at = 5 * (move % BLOCK_MOVES);
    const from = this.jumps.get(move) ?? this.endOf(move - 1);
    if (!turns?.[at + 3]) return { from, to: this.endOf(move), turn: undefined };
    const centre: Vec3 = [turns[at], turns[at + 1], turns[at + 2]];
    return {
      from,
      to: this.endOf(move),
      turn: { centre, angle: turns[at + 3], axis: turns[at + 4] as Axis },
    };
  }

  context(move: number): MoveContext {
    return this.contexts[this.blockOf(move).context[move % BLOCK_MOVES]];
  }

  line(move: number): number {
    return this.blockOf(move).line[move % BLOCK_MOVES];
  }

  /** For a move in a subprogram's file: the line of the last move before it in the main program, or 0. */
  mainLine(move: number): number {
    const start = this.programStarts[this.context(move).program];
    for (let earlier = move; earlier >= start; earlier--) {
      if (this.context(earlier).file === undefined) return this.line(earlier);
    }
    return 0;
  }

  secondsAfter(moves: number): number {
    return moves === 0 ? 0 : this.blockOf(moves - 1).endSeconds[(moves - 1) % BLOCK_MOVES];
  }

  /** How many moves are done at a time, with the share of the one that is under way. */
  movesAt(seconds: number): number {
    if (seconds >= this.totalSeconds) return this.count;
    if (!(seconds > 0)) return 0;
    let [done, notDone] = [0, this.count];
    while (notDone - done > 1) {
      const middle = (done + notDone) >>> 1;
      if (this.secondsAfter(middle) <= seconds) done = middle;
      else notDone = middle;
    }
    const start = this.secondsAfter(done);
    return done + (seconds - start) / (this.secondsAfter(notDone) - start);
  }

  /** How many moves are done once a line has first been run. For a line that moves nothing: those before it. */
  movesThrough(asked: number, { line = 0, file: name }: ProgramPlace): number {
    // Where a job has several programs, a finding names its own.
    const named = this.programNames.indexOf(name ?? '');
    const [program, file] = named < 0 ? [asked, name] : [named, undefined];
    const stop = this.programStarts[program + 1] ?? this.count;
    let following = stop;
    for (let move = this.programStarts[program] ?? stop; move < stop; move++) {
      if (this.line(move) < line || this.context(move).file !== file) continue;
      if (this.line(move) === line) {
        while (move < stop && this.line(move) === line && this.context(move).file === file) move++;
        return move;
      }
      if (following === stop || this.line(move) < this.line(following)) following = move;
    }
    return following;
  }

  private store({ to, turn, line }: Move, shift: Vec3, context: number): void {
    const index = this.count % BLOCK_MOVES;
    if (index === 0) this.blocks.push(new Block());
    const block = this.blockOf(this.count++);
    for (let axis = 0; axis < 3; axis++) block.to[3 * index + axis] = to[axis] + shift[axis];
    block.line[index] = line;
    block.context[index] = context;
    if (!turn) return;
    block.turns ??= new Float32Array(5 * BLOCK_MOVES);
    block.turns.set([...add(turn.centre, shift), turn.angle, turn.axis], 5 * index);
  }

  /** Begins a program. The function that it returns is to be given its moves in order. */
  private contextFinder(source: ProgramSource, files: string[]): (move: Move) => number {
    const program = this.programStarts.push(this.count) - 1;
    this.programNames.push(basename(source.name));
    const titles = operationTitles(source);
    const known = new Map<string, number>();
    let passed = 0;
    return ({ file, line, tool, rapid }) => {
      while (file === 0 && passed < titles.length && titles[passed].line <= line) passed++;
      const key = `${file} ${tool} ${passed} ${rapid}`;
      const found = known.get(key);
      if (found !== undefined) return found;
      const words = [titles[passed - 1]?.title, tool === 0 ? undefined : `T${tool}`];
      const label = words.filter(Boolean).join(', ') || 'at feed';
      if (!this.operations.includes(label)) this.operations.push(label);
      const operation = this.operations.indexOf(label);
      known.set(key, this.contexts.length);
      const name = file === 0 ? undefined : basename(files[file]);
      return this.contexts.push({ program, file: name, tool, operation, rapid }) - 1;
    };
  }

  private endOf(move: number): Vec3 {
    return vectorAt(this.blockOf(move).to, move % BLOCK_MOVES);
  }

  private blockOf(move: number): Block {
    return this.blocks[Math.floor(move / BLOCK_MOVES)];
  }
}

function operationTitles(source: ProgramSource): { line: number; title: string }[] {
  const titles = [];
  let line = 0;
  for (const text of source.lines()) {
    line++;
    const match = OPERATION_TITLE.exec(text);
    if (match && titles.push({ line, title: match[1].trim().toLowerCase() }) === MOST_TITLES) break;
  }
  return titles;
}
