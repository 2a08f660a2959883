import { distance, scale, subtract, type Vec3 } from '../geometry/vector.ts';
import type { Action, MoveAction } from './action.ts';
import { type ControlState, ORIGIN } from './control-state.ts';
import type { Dialect } from './dialect.ts';
import { dogLeg } from './dog-leg.ts';
import { Interpreter } from './interpreter.ts';
import { LengthCheck } from './length-check.ts';
import { type MotionRules, rulesOf } from './motion-rules.ts';
import type { Move } from './move.ts';
import { type Note, NoteList } from './notes.ts';
import type { ProgramSource } from './source.ts';
import type { WireLine } from './wire-line.ts';
import { WireProgram } from './wire-program.ts';

/** How the work lies in the machine. Both points are in work coordinates, mm. */
export interface Placement {
  machineZero: Vec3;
  /** Where the tool tip stands when the program begins. */
  start: Vec3;
  /**
   * What the control has in force and in its tables. By default it is as just switched on, with every work offset at zero here.
   * @internal
   */
  control?: Partial<Omit<ControlState, 'position'>>;
}

/** Sees a reading as the control does, in machine coordinates. */
export interface ReadingWatcher {
  /** Copy `before` to keep it. `settled` is false while a move before this line still waits for what follows it. */
  line?(wireLine: WireLine, before: Readonly<ControlState>, settled: boolean): void;
  move?(move: MoveAction, wireLine: WireLine): void;
}

/** Steps in a mm. Rounding to them takes out the noise of the trip through machine coordinates. */
const GRID = 1e9;
const REDEFINED: Readonly<Record<string, string>> = {
  'tool length': "the new one is taken to be the tool's true length",
  'tool radius': 'compensation uses it from here on',
};

/** @internal Reads a program's wire form through the interpreter, once, as moves of the tool tip. */
export class ProgramReader {
  /** The names that `file` in a move or a note stands for. */
  readonly files: string[];
  /** Of the main program. Like the fields below, it is complete once the moves have run out. */
  lineCount = 0;
  /** Spent standing still after the last move. */
  trailingDwellSeconds = 0;
  /** The work offset in which the moves are given, from 1: the first that the program moves in, if any. */
  workOffset?: number;

  private readonly source: ProgramSource;
  private readonly dialect: Dialect;
  private readonly machineZero: Vec3;
  private readonly rules: MotionRules;
  private readonly interpreter: Interpreter<WireLine>;
  private readonly lengths: LengthCheck;
  private readonly watcher?: ReadingWatcher;
  private readonly noteList = new NoteList();
  private readonly workOffsetsUsed = new Set([0]);
  private lastLine: WireLine = { index: 0, line: 0, text: '' };
  /** The first `madeCount` are those of the last line. */
  private readonly made: Move[] = [];
  private madeCount = 0;
  private takenCount = 0;
  private moveCount = 0;
  /** Of the last move. The next one mostly begins there. */
  private readonly end = { machine: ORIGIN, toolLength: Number.NaN, tip: ORIGIN };
  private rpm = 0;
  private atRest = true;
  private afterRapid = false;
  /** By M2 or M30. */
  private ended = false;
  private finished = false;

  constructor(
    source: ProgramSource,
    dialect: Dialect,
    { machineZero, start, control }: Placement,
    watcher?: ReadingWatcher,
  ) {
    this.source = source;
    this.dialect = dialect;
    this.machineZero = machineZero;
    this.watcher = watcher;
    this.files = [source.name];
    this.rules = rulesOf(dialect);
    this.lengths = new LengthCheck(this.rules);
    this.interpreter = new Interpreter<WireLine>(
      dialect,
      (action, state, line) => this.act(action, state, line),
      { lenient: true },
    );
    this.interpreter.update({
      position: subtract(start, machineZero),
      workOffsets: this.interpreter.state.workOffsets.map(() => scale(machineZero, -1)),
      ...control,
    });
  }

  /** After the last line that has been read. */
  get state(): Readonly<ControlState> {
    return this.interpreter.state;
  }

  /** Reads for the watcher's sake, to the end or until `isDone`, which is asked after each move. */
  readUntil(isDone: () => boolean = () => false): void {
    for (const _ of this.moves()) if (isDone()) return;
  }

  get notes(): Note[] {
    return this.noteList.notes;
  }

  /** Every move that has a length, in order. A line is read only when its moves are asked for. */
  moves(): IterableIterator<Move> {
    const wire = new WireProgram(this.source, this.dialect, (note) => this.noteList.add(note), this.files);
    // By hand, as resuming a generator for each move is slow.
    return {
      next: () => {
        const value = this.nextMove(wire);
        return { value, done: value === undefined } as IteratorResult<Move>;
      },
      [Symbol.iterator]() {
        return this;
      },
    };
  }

  private nextMove(wire: WireProgram): Move | undefined {
    while (this.takenCount === this.madeCount) {
      if (this.finished) return undefined;
      this.takenCount = 0;
      this.madeCount = 0;
      const wireLine = wire.nextLine();
      if (!wireLine) this.finish(wire.lineCount);
      else if (!this.ended) this.read(wireLine);
    }
    return this.made[this.takenCount++];
  }

  private finish(lineCount: number): void {
    this.finished = true;
    this.lineCount = lineCount;
    this.interpreter.flush();
    this.checkEnd();
  }

  private read(wireLine: WireLine): void {
    const { interpreter } = this;
    this.lastLine = wireLine;
    this.watcher?.line?.(wireLine, interpreter.passingState, interpreter.settled);
    if (wireLine.toolChange !== undefined) {
      interpreter.update({ tool: wireLine.toolChange });
      return;
    }
    const refusal = interpreter.execute(wireLine.text, wireLine);
    if (!refusal) return;
    const number = refusal.code === undefined ? '' : ` (${this.dialect.name} error:${refusal.code})`;
    this.note(wireLine, 'program-error', 'error', refusal.message + number);
  }

  private act(action: Action, state: Readonly<ControlState>, line: WireLine): void {
    this.atRest ||= action.kind !== 'move' && action.kind !== 'warning';
    switch (action.kind) {
      case 'move':
        this.checkMove(action, state, line);
        this.addMove(action, state, line);
        break;
      case 'dwell':
        this.trailingDwellSeconds += action.seconds;
        break;
      case 'spindle':
        this.rpm = action.rpm;
        break;
      case 'probe':
        this.note(line, 'program-error', 'error', 'a dry run cannot tell where this probing move stops');
        this.interpreter.update({ position: action.from });
        break;
      case 'redefine': {
        const what = action.stored ? `changes a ${action.what} that the control stores` : 'shifts its zero';
        const doubt =
          REDEFINED[action.what] ??
          'what follows depends on where the tool and the work really are in the machine';
        this.note(line, 'offset', 'warning', `the program ${what}: ${doubt}`);
        break;
      }
      case 'alarm':
        this.note(line, 'program-error', 'error', action.message);
        break;
      case 'warning':
        this.note(line, action.topic, 'warning', action.message);
        break;
      case 'end':
        this.ended = true;
        break;
    }
  }

  private checkMove(action: MoveAction, state: Readonly<ControlState>, line: WireLine): void {
    if (!this.workOffsetsUsed.has(action.workOffset)) this.useWorkOffset(action.workOffset, state, line);
    const fault = this.lengths.fault(action, state);
    if (!fault) return;
    const at = this.tipAt(action.to, state);
    this.noteList.add({ kind: 'length-offset', ...fault, file: this.fileOf(line), line: line.line, at });
  }

  private addMove(action: MoveAction, state: Readonly<ControlState>, line: WireLine): void {
    const { rapidFeed, rapidsStop } = this.rules;
    this.atRest ||= rapidsStop && (action.rapid || this.afterRapid);
    this.afterRapid = action.rapid;
    if (action.rapid && state.dogLegRapids && rapidFeed && !action.turn) {
      const points = [action.from, ...dogLeg(action.from, action.to, rapidFeed)];
      const lengths = points.slice(1).map((to, index) => distance(points[index], to));
      const excess = 1 - distance(action.from, action.to) / lengths.reduce((sum, length) => sum + length, 0);
      for (const [index, length] of lengths.entries()) {
        this.addPiece(
          { ...action, from: points[index], to: points[index + 1] },
          state,
          line,
          excess * length,
        );
      }
      if (lengths.length === 0) this.addPiece(action, state, line, 0);
    } else this.addPiece(action, state, line, 0);
    this.atRest ||= action.stops;
  }

  private addPiece(action: MoveAction, state: Readonly<ControlState>, line: WireLine, detour: number): void {
    this.watcher?.move?.(action, line);
    const { end } = this;
    const goesOn = action.from === end.machine && state.toolLength === end.toolLength;
    const from = goesOn ? end.tip : this.tipAt(action.from, state);
    const to = this.tipAt(action.to, state);
    end.machine = action.to;
    end.toolLength = state.toolLength;
    end.tip = to;
    const turn = action.turn && { ...action.turn, centre: this.tipAt(action.turn.centre, state) };
    if (!turn && from[0] === to[0] && from[1] === to[1] && from[2] === to[2]) return;
    this.made[this.madeCount++] = {
      order: this.moveCount++,
      file: this.fileOf(line),
      line: line.line,
      calledFrom: line.calledFrom,
      wireLine: line.index,
      from,
      to,
      turn,
      rapid: action.rapid,
      feed: action.feed,
      rpm: this.rpm,
      tool: state.tool,
      dwellSeconds: this.trailingDwellSeconds,
      fromRest: this.atRest,
      detour: detour || undefined,
    };
    this.atRest = false;
    this.trailingDwellSeconds = 0;
  }

  /** A stated tool length is taken to be the tool's true one. */
  private tipAt(machine: Vec3, { toolLength }: Readonly<ControlState>): Vec3 {
    const { machineZero } = this;
    return [
      onGrid(machine[0] + machineZero[0]),
      onGrid(machine[1] + machineZero[1]),
      onGrid(machine[2] + machineZero[2] - toolLength),
    ];
  }

  private useWorkOffset(
    workOffset: number,
    { registers, written }: Readonly<ControlState>,
    line: WireLine,
  ): void {
    const placed = registers?.placedOffsets ?? [];
    this.workOffsetsUsed.add(workOffset);
    this.workOffset ??= placed[0] ?? workOffset;
    if (workOffset === this.workOffset || placed.includes(workOffset) || written?.formerZeros[workOffset])
      return;
    const message =
      "this move is in a further work offset, whose place is not known: give it in the setup's workOffsets";
    this.note(line, 'program-error', 'error', message);
  }

  private checkEnd(): void {
    const { lastLine } = this;
    if (lastLine.line === 0) {
      this.note({ ...lastLine, line: 1 }, 'program-error', 'error', 'the file holds no G-code');
    } else if (!this.ended && this.dialect.needsEnd) {
      // The alarm comes after the last move, so it does harm only to a job that was still under way.
      const severity = this.rpm === 0 ? 'warning' : 'error';
      const spindle = this.rpm === 0 ? '' : ' and with the spindle turning';
      const message = `the program stops without M30 or M2${spindle}, which is an alarm: is the file cut short?`;
      this.note(lastLine, 'no-end', severity, message);
    }
  }

  private fileOf({ file }: WireLine): number {
    return file === undefined ? 0 : this.files.indexOf(file);
  }

  private note(place: WireLine, kind: string, severity: Note['severity'], message: string): void {
    this.noteList.add({ kind, severity, message, file: this.fileOf(place), line: place.line });
  }
}

function onGrid(length: number): number {
  // Adding zero turns -0 into 0.
  return Math.round(length * GRID) / GRID + 0;
}
