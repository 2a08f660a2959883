import type { Cutter } from '../../src/cutter/cutter.ts';
import type { Box } from '../../src/geometry/box.ts';
import { AXES, add, clamp, distance, type Vec3 } from '../../src/geometry/vector.ts';
import { touchStock } from '../../src/inspection/probing/ball-touch.ts';
import { boxAround } from '../../src/inspection/probing/ray-ends.ts';
import { ToolRack } from '../../src/inspection/tool-rack.ts';
import { CutQueue } from '../../src/stock/cut-queue.ts';
import { Stock } from '../../src/stock/stock.ts';
import type { Faults } from '../faults/faults.ts';
import { normalDraws } from '../faults/scatter.ts';
import { travelToGauge } from './gauge.ts';
import type { StockOptions } from './table-stock.ts';
import type { ExecutedMotion } from './virtual-mill.ts';

/** mm between the rays of the stock around the ball, and how far that reaches beyond the ball. */
const PITCH = 0.2;
const MARGIN = 4 * PITCH;
/** mm. A probe that is not yet triggered moves at least so far. */
const LEAST_TRAVEL = 0.001;

/**
 * A probe's ball on the true stock. The cuts are only noted, and each probing move has just the stock around it
 * cut, so that the controller is never held up for long. Only the ball feels: its stem passes through anything.
 */
export class Stylus {
  private readonly stock: StockOptions;
  private readonly faults: Faults;
  private readonly rack: ToolRack;
  private readonly cuts: { cutter: Cutter; from: Vec3; to: Vec3 }[] = [];
  private readonly draw: () => number;
  private touches = 0;

  constructor(stock: StockOptions, faults: Faults) {
    this.stock = stock;
    this.faults = faults;
    this.rack = new ToolRack(stock.tools);
    this.draw = normalDraws('probe', faults.seed);
  }

  /** A motion of the tip, in work coordinates. */
  note({ from, to, tool }: ExecutedMotion): void {
    const cutter = this.rack.cutter(tool);
    if (cutter) this.cuts.push({ cutter, from, to });
  }

  /** The fraction of the tip's way at which the probe triggers: 0 if it is triggered already. */
  meets(from: Vec3, to: Vec3, toolNumber: number): number | undefined {
    const { probe: fault, probeNoise = 0, wildTouch } = this.faults;
    const tool = this.rack.tool(toolNumber);
    if (tool?.type !== 'probe' || fault === 'dead') return undefined;
    if (fault === 'stuck') return 0;
    const radius = tool.diameter / 2;
    const [start, end] = [from, to].map((tip) => add(tip, [0, 0, radius]));
    const stock = this.stockWithin(boxAround([start, end], radius + MARGIN));
    const { gauge } = this.stock;
    const travel =
      (stock && touchStock(stock, radius, start, end)?.travel) ??
      (gauge && travelToGauge(gauge, radius, start, end));
    if (!travel) return travel;
    const early = ++this.touches === wildTouch?.number ? wildTouch.error : 0;
    const whole = distance(from, to);
    return clamp(travel + probeNoise * this.draw() - early, LEAST_TRAVEL, whole) / whole;
  }

  private stockWithin(around: Box): Stock | undefined {
    const { blank, solid } = this.stock;
    const [lowX, lowY, lowZ] = AXES.map((axis) => Math.max(around.min[axis], blank.min[axis]));
    const [highX, highY, highZ] = AXES.map((axis) => Math.min(around.max[axis], blank.max[axis]));
    const box: Box = { min: [lowX, lowY, lowZ], max: [highX, highY, highZ] };
    if (AXES.some((axis) => box.max[axis] - box.min[axis] < PITCH)) return undefined;
    const queue = new CutQueue(new Stock(box, PITCH, solid));
    // The last cuts take the most, and leave little for the others to do.
    for (let order = this.cuts.length - 1; order >= 0; order--) {
      const { cutter, from, to } = this.cuts[order];
      const passesBy = (axis: 0 | 1): boolean =>
        Math.min(from[axis], to[axis]) - cutter.radius > box.max[axis] ||
        Math.max(from[axis], to[axis]) + cutter.radius < box.min[axis];
      if (!passesBy(0) && !passesBy(1)) queue.add(cutter, { from, to }, order);
    }
    return queue.settled();
  }
}
