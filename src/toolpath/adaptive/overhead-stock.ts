import { Cutter } from '../../cutter/cutter.ts';
import type { Tool } from '../../cutter/tool.ts';
import { FULL_TURN } from '../../gcode/arc.ts';
import { segmentsOf } from '../../geometry/polyline.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import type { LevelBounds } from '../rough/level-bounds.ts';
import { LevelStock } from './level-stock.ts';

/** Of the shank's radius. It is tested only at the ends of steps, and a cusp can stand between them. */
const SPARE = 0.01;
/** Radians behind the shank's sides: a corner that it has passed during its last step lies there. */
const BEHIND = 0.15;
/** mm. */
const SAME_LEVEL = 1e-6;
/** Of the circle that a helix sweeps: where material is looked for. */
const RINGS = [1, 0.75, 0.5, 0.25];

/** What stands above the flutes. No two levels leave the same ripples on a wall, so the shank could rub on them. */
export class OverheadStock {
  private readonly stock: LevelStock;
  private readonly radius: number;

  /** Absent if nothing does. `passes` are the operation's so far, and `stray` is the leeway of the level's arcs, mm. */
  static at(
    z: number,
    tool: Tool,
    bounds: LevelBounds,
    passes: readonly Vec3[][],
    stray: number,
  ): OverheadStock | undefined {
    const { diameter, shankDiameter = diameter, fluteLength = Infinity } = tool;
    const material = bounds.materialAbove(z + fluteLength);
    if (material.isEmpty) return undefined;
    // That outline errs outwards, and the passes make it exact again.
    const stock = new LevelStock(material, diameter / 2);
    const highest = z + fluteLength - Cutter.of(tool).shoulderHeight + SAME_LEVEL;
    for (const pass of passes.filter(([start]) => start[2] <= highest)) {
      for (const { from, to } of segmentsOf(pass)) stock.cut(from, to);
    }
    // A wider shank is kept off as a holder is.
    return new OverheadStock(stock, ((1 + SPARE) * Math.min(shankDiameter, diameter)) / 2 + stray);
  }

  private constructor(stock: LevelStock, radius: number) {
    this.stock = stock;
    this.radius = radius;
  }

  /** Whether the front of the shank meets it. */
  stops(at: Vec3, heading: number): boolean {
    const half = Math.PI / 2 + BEHIND;
    return this.stock.meetsArc(at, this.radius, heading - half, heading + half);
  }

  stopsHelix(centre: Vec3, radius: number): boolean {
    const reach = radius + this.radius;
    return RINGS.some((share) => this.stock.meetsArc(centre, share * reach, 0, FULL_TURN));
  }
}
