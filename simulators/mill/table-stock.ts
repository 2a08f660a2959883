import type { Box } from '../../src/geometry/box.ts';
import { ToolRack } from '../../src/inspection/tool-rack.ts';
import type { Mesh } from '../../src/mesh/mesh.ts';
import { placedGauge, type StatedGauge } from '../../src/setup/correction-schema.ts';
import { loadWorkpiece } from '../../src/setup/load-workpiece.ts';
import { oddPartSize } from '../../src/setup/odd-size.ts';
import type { Setup } from '../../src/setup/setup.ts';
import { CutQueue } from '../../src/stock/cut-queue.ts';
import { type GridNeeds, usualResolution } from '../../src/stock/resolution.ts';
import { Stock } from '../../src/stock/stock.ts';
import type { ExecutedMotion } from './virtual-mill.ts';

/** Plain data, so a worker can be sent it. */
export interface StockOptions extends GridNeeds {
  /** Its bounds, in work coordinates, mm. */
  blank: Box;
  /** A closed mesh of a blank that does not fill its bounds. */
  solid?: Mesh;
  /** What else a probe can touch. */
  gauge?: StatedGauge;
  /** mm between rays. The default is the dry run's. */
  resolution?: number;
  /** A warning that the part seems to be drawn in another unit. */
  oddSize?: string;
}

export function stockOf(setup: Setup, resolution?: number): StockOptions {
  const { stock, solid, design, modelShift } = loadWorkpiece(setup);
  const gauge = setup.correction?.gauge && placedGauge(setup.correction.gauge, modelShift);
  return {
    blank: stock,
    solid,
    gauge,
    tools: setup.tools,
    tolerance: setup.tolerance,
    resolution,
    oddSize: oddPartSize(setup, design),
  };
}

export function resolutionOf(options: StockOptions): number {
  return options.resolution ?? usualResolution(options.blank, options);
}

/** The material on a simulated machine's table. Whatever passes through it cuts it, at any speed. */
export class TableStock {
  private readonly cuts: CutQueue;
  private readonly rack: ToolRack;
  private motions = 0;

  constructor(options: StockOptions) {
    this.cuts = new CutQueue(new Stock(options.blank, resolutionOf(options), options.solid));
    this.rack = new ToolRack(options.tools);
  }

  /** As the motions so far have left it. */
  get stock(): Stock {
    return this.cuts.settled();
  }

  /** A motion of the tip, in work coordinates. A probe, or a tool that is not in the rack, cuts nothing. */
  cut({ from, to, tool }: Pick<ExecutedMotion, 'from' | 'to' | 'tool'>): void {
    const cutter = this.rack.cutter(tool);
    if (cutter) this.cuts.add(cutter, { from, to }, this.motions++);
  }
}
