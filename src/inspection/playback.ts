import { CycleTimer } from '../gcode/cycle-timer.ts';
import type { Dialect } from '../gcode/dialect.ts';
import { ProgramMeasure } from '../gcode/measure.ts';
import type { Move } from '../gcode/move.ts';
import type { Placement } from '../gcode/program-reader.ts';
import type { ProgramSource } from '../gcode/source.ts';
import type { Machine } from '../setup/machine.ts';
import { oddPartSize } from '../setup/odd-size.ts';
import type { Stock } from '../stock/stock.ts';
import { stockVolume } from '../stock/volume.ts';
import { threadCount } from '../threads/thread-count.ts';
import { firstMovesThrough } from './blame.ts';
import { type Convergence, convergenceFindings } from './convergence.ts';
import { designFeatures } from './design-features.ts';
import { measureDeviation } from './deviation.ts';
import { deviationFindings, type Tracer } from './deviation-findings.ts';
import { compareFeatures } from './feature-comparison.ts';
import { type Finding, type ProgramPlace, rounded, roundedPoint } from './finding.ts';
import { Machining } from './machining.ts';
import type { SourcePlace } from './move-lines.ts';
import { ProgramSequence } from './program-sequence.ts';
import { type Report, withFindings } from './report.ts';
import { isSculpted } from './sculpted.ts';
import { shortStockFindings } from './short-stock.ts';
import { ToolLoads } from './tool-loads.ts';
import { uncutStock, type Work } from './work.ts';

export interface PlaybackInput {
  /** Run one after another. */
  sources: readonly ProgramSource[];
  dialect: Dialect;
  machine: Machine;
  placement: Placement;
  /** Without it the program is only read and measured. */
  work?: Work;
  /** mm between the stock's rays. */
  resolution?: number;
  /** Other programs go before or after these, so the features are not compared yet. */
  isPartOfJob?: boolean;
  /** For a measuring program, which cuts nothing: the stock as it is, and each move as the probe should end it. */
  probed?: { stock: Stock; asMade(move: Move): Move };
}

/** A wire program played into the stock model. A dry run plays it at once, a real run as the tool moves. */
export class Playback {
  readonly machining?: Machining;
  /** Each is to be passed to `play`, in order. */
  readonly moves: IterableIterator<Move>;
  readonly input: PlaybackInput;
  /** Set by a dry run that chose the resolution by refining it. */
  convergence?: Convergence;
  private readonly program: ProgramSequence;
  private readonly measure = new ProgramMeasure();
  private readonly timer: CycleTimer;
  private readonly loads: ToolLoads;

  constructor(input: PlaybackInput) {
    const { sources, dialect, machine, placement, work, resolution } = input;
    this.input = input;
    this.program = new ProgramSequence(sources, dialect, placement, input);
    this.moves = this.program.moves();
    const placeOf = (place?: SourcePlace): ProgramPlace => this.program.placeOf(place);
    const stock = input.probed?.stock ?? (work && uncutStock(work, resolution, threadCount()));
    this.machining = work && stock && new Machining(work, stock, placeOf);
    this.loads = new ToolLoads(machine, placeOf, work && stock && { work, resolution: stock.resolution });
    this.timer = new CycleTimer(machine, (move, seconds) => this.loads.add(move, seconds));
  }

  play(move: Move): void {
    this.measure.add(move);
    this.timer.add(move);
    this.machining?.play(this.input.probed?.asMade(move) ?? move);
  }

  /** From 0 to 1, for the move that was read last. */
  progressAt(move: Move): number {
    return this.program.progressAt(move);
  }

  /** What the moves so far take. */
  get seconds(): number {
    return this.timer.seconds;
  }

  /** Inspects the stock as it is now. */
  report(excessSeverity: Finding['severity']): Report {
    const { machining, program, loads, convergence } = this;
    this.timer.finish();
    const { deviation, features, findings } = this.inspect(excessSeverity);
    const stock = machining && { ...stockFigures(machining.stock), converged: convergence?.converged };
    const report: Report = {
      version: 1,
      ok: true,
      program: this.figures(),
      tools: loads.figures(program.trailingDwellSeconds),
      stock,
      deviation,
      features,
      findings: [],
      rounds: [],
    };
    return withFindings(report, [
      ...program.findings(),
      ...(machining?.findings() ?? []),
      ...findings,
      ...loads.findings(),
      ...convergenceFindings(convergence),
    ]);
  }

  private figures(): Report['program'] {
    const { cutLength, rapidLength, cutBounds } = this.measure.result();
    return {
      lines: this.program.lineCount,
      cutLength: rounded(cutLength),
      rapidLength: rounded(rapidLength),
      cutBounds: cutBounds && { min: roundedPoint(cutBounds.min), max: roundedPoint(cutBounds.max) },
      seconds: rounded(this.timer.seconds + this.program.trailingDwellSeconds),
    };
  }

  private inspect(excessSeverity: Finding['severity']): Pick<Report, 'deviation' | 'features' | 'findings'> {
    const { machining } = this;
    const { work } = this.input;
    if (!machining || !work?.design) return { findings: [] };
    const { setup, design } = work;
    const { tolerance } = setup;
    const oddSize = oddPartSize(setup, design.mesh);
    const measured = measureDeviation(
      machining.stock,
      { ...work, design },
      machining.obstacles,
      machining.gouges,
    );
    return {
      deviation: {
        maxGouge: rounded(measured.maxGouge),
        maxExcess: rounded(measured.maxExcess),
        unreachableArea: rounded(measured.unreachableArea),
      },
      features:
        isSculpted(design.mesh) || this.input.isPartOfJob
          ? undefined
          : compareFeatures(designFeatures(design.mesh), machining.stock, tolerance),
      findings: [
        ...(oddSize ? [{ kind: 'part-size', severity: 'warning' as const, message: oddSize }] : []),
        ...shortStockFindings(machining.stock, design, tolerance),
        ...deviationFindings(measured, this.tracer(machining), excessSeverity),
      ],
    };
  }

  private tracer({ rack, lines }: Machining): Tracer {
    const { sources, dialect, placement } = this.input;
    return {
      firstThrough: (witnesses) => {
        const moves = new ProgramSequence(sources, dialect, placement).moves();
        return firstMovesThrough(witnesses, moves, rack).map((move) => this.program.placeOf(move));
      },
      moveAt: (order) => this.program.placeOf(lines.placeOf(order)),
    };
  }
}

function stockFigures(stock: Stock): NonNullable<Report['stock']> {
  const volume = Math.min(stockVolume(stock), stock.uncutVolume);
  return {
    resolution: stock.resolution,
    volume: rounded(volume),
    removedVolume: rounded(stock.uncutVolume - volume),
  };
}
