import type { Move } from '../gcode/move.ts';
import { CutQueue } from '../stock/cut-queue.ts';
import type { Stock } from '../stock/stock.ts';
import { type Obstacle, obstaclesOf } from './collisions/obstacles.ts';
import { isUpright } from './collisions/strike.ts';
import { ToolChecks } from './collisions/tool-checks.ts';
import { CutterGouges } from './cutter-gouges.ts';
import { EdgeBreaks } from './edge-breaks.ts';
import { type Finding, type ProgramPlace, roundedPoint } from './finding.ts';
import { GougeLog } from './gouge-log.ts';
import { isHeldEverywhere } from './held-stock.ts';
import { LooseStock } from './loose/loose-stock.ts';
import { MoveLines, type SourcePlace } from './move-lines.ts';
import { ToolRack } from './tool-rack.ts';
import type { Work } from './work.ts';

/** A stock that is being cut move by move, and what goes wrong on the way. */
export class Machining {
  readonly rack: ToolRack;
  readonly obstacles: readonly Obstacle[];
  readonly lines = new MoveLines();
  readonly gouges: GougeLog;
  private readonly cutterGouges?: CutterGouges;
  private readonly cuts: CutQueue;
  private readonly toolChecks: ToolChecks;
  private readonly loose?: LooseStock;
  private readonly placeOf: (place: SourcePlace | undefined) => ProgramPlace;
  private readonly missingTools = new Map<number, Finding>();

  constructor(work: Work, uncut: Stock, placeOf: (place: SourcePlace | undefined) => ProgramPlace) {
    const { setup, blank, design } = work;
    this.cuts = new CutQueue(uncut);
    const edgeBreaks = design && new EdgeBreaks(setup.operations, design.mesh);
    this.gouges = new GougeLog(uncut.resolution, setup.tolerance, edgeBreaks);
    this.cutterGouges = design && new CutterGouges(design, blank, this.gouges);
    this.rack = new ToolRack(setup.tools);
    this.obstacles = obstaclesOf(work);
    this.toolChecks = new ToolChecks(
      setup.tools,
      { lagging: uncut, settled: () => this.stock },
      this.obstacles,
    );
    this.loose = isHeldEverywhere(setup) ? undefined : new LooseStock(uncut, this.obstacles, design);
    this.placeOf = placeOf;
  }

  /** As the moves so far have left it. Ask again after further moves. */
  get stock(): Stock {
    return this.cuts.settled();
  }

  play(move: Move): void {
    const tool = this.rack.tool(move.tool);
    const cutter = this.rack.cutter(move.tool);
    this.lines.add(move);
    if (!tool) {
      this.noteMissingTool(move);
      return;
    }
    this.toolChecks.check(tool, move);
    if (!cutter) return;
    if (tool.type === 'tap' && !move.rapid && isUpright(move) && move.to[2] < move.from[2]) {
      this.gouges.threads.add(tool, move.to);
    }
    this.cuts.add(cutter, move, move.order);
    this.cutterGouges?.check(cutter, move);
    this.loose?.add(cutter, move);
  }

  findings(): Finding[] {
    return [
      ...this.missingTools.values(),
      ...this.toolChecks.log.findings(this.placeOf),
      ...(this.loose?.findings((order) => this.placeOf(this.lines.placeOf(order))) ?? []),
    ];
  }

  private noteMissingTool(move: Move): void {
    if (this.missingTools.has(move.tool)) return;
    const missing = move.tool === 0 ? 'the setup has no tools' : `tool ${move.tool} is not in the setup`;
    const message = `${missing}, so these moves cannot be checked`;
    const place = { ...this.placeOf(move), at: roundedPoint(move.to) };
    this.missingTools.set(move.tool, { kind: 'missing-tool', severity: 'error', ...place, message });
  }
}
