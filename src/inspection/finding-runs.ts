import type { Move } from '../gcode/move.ts';
import { levelDistance } from '../geometry/polyline.ts';
import { distance, type Vec3 } from '../geometry/vector.ts';
import { type Finding, MAX_FINDINGS, type ProgramPlace, rounded, roundedPoint } from './finding.ts';
import type { SourcePlace } from './move-lines.ts';

/** mm. */
const NEAR = 1.5;

/** What is wrong with a move. */
export interface Fault {
  kind: string;
  severity: Finding['severity'];
  /** Only faults of one kind and one cause are merged. */
  cause: string;
  /** The cause is one mistake, so its faults are merged wherever they lie. */
  isOneMistake?: boolean;
  describe(amount: number): string;
}

interface Run {
  fault: Fault;
  first: Move;
  at: Vec3;
  /** The greatest. */
  amount: number;
  last: Move;
  lastAt: Vec3;
  moves: number;
}

/** Merges the faults of moves that follow each other, or lie in one place. A finding names the first of them. */
export class FindingRuns {
  /** By kind and severity, so that no number of warnings hides an error. */
  private readonly kinds = new Map<string, { listed: Run[]; latest?: Run; unlisted: number }>();

  /**
   * `at` is any point of the fault. Measuring is costly, so `measure` is told the amount to beat, which is 0 for a
   * new finding, and may give up if it cannot.
   */
  add(
    fault: Fault,
    move: Move,
    at: Vec3,
    measure: (toBeat: number) => { at: Vec3; amount: number } | undefined,
  ): void {
    const key = `${fault.kind} ${fault.severity}`;
    const kind = this.kinds.get(key) ?? { listed: [], unlisted: 0 };
    this.kinds.set(key, kind);
    const isNeighbour = (run: Run): boolean => run.fault.cause === fault.cause && adjoins(run, move, at);
    const run = kind.listed.findLast(isNeighbour);
    if (run) {
      run.amount = Math.max(run.amount, measure(run.amount)?.amount ?? 0);
      extend(run, move, at);
    } else if (kind.latest && isNeighbour(kind.latest)) {
      extend(kind.latest, move, at);
    } else {
      const started = { fault, first: move, at, amount: 0, last: move, lastAt: at, moves: 1 };
      if (kind.listed.length < MAX_FINDINGS) kind.listed.push({ ...started, ...measure(0) });
      else [kind.latest, kind.unlisted] = [started, kind.unlisted + 1];
    }
  }

  /** In the order of the program. */
  findings(placeOf: (place: SourcePlace) => ProgramPlace): Finding[] {
    const kinds = [...this.kinds.values()];
    const runs = kinds
      .flatMap(({ listed }) => listed)
      .sort((one, other) => one.first.order - other.first.order);
    const rest = kinds.flatMap(({ latest, unlisted }): Finding[] => {
      if (!latest) return [];
      const { kind, severity } = latest.fault;
      return [{ kind, severity, message: `and ${unlisted} more, all later` }];
    });
    return [...runs.map((run) => findingOf(run, placeOf)), ...rest];
  }
}

function adjoins({ fault, last, lastAt }: Run, move: Move, at: Vec3): boolean {
  if (fault.isOneMistake || move.order - last.order <= 1) return true;
  return distance(at, lastAt) < NEAR || levelDistance(move.to, last.to) < NEAR;
}

function extend(run: Run, move: Move, at: Vec3): void {
  if (move.order !== run.last.order) run.moves++;
  run.last = move;
  run.lastAt = at;
}

function findingOf(
  { fault, first, last, at, amount, moves }: Run,
  placeOf: (place: SourcePlace) => ProgramPlace,
): Finding {
  const { kind, severity } = fault;
  const { line, file } = placeOf(last);
  const isOneLine = last.line === first.line && last.file === first.file;
  const end = last.file === first.file || !file ? `line ${line}` : `line ${line} of ${file}`;
  const extent = isOneLine ? '' : ` (the worst of ${moves} moves, from here to ${end})`;
  const message = fault.describe(amount) + extent;
  return { kind, severity, ...placeOf(first), at: roundedPoint(at), amount: rounded(amount), message };
}
