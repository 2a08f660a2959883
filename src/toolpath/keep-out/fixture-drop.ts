import type { Tool } from '../../cutter/tool.ts';
import { ToolDrop } from '../../cutter/tool-drop.ts';
import type { Terrain } from './terrain.ts';

/** mm that a cutter keeps from a fixture or a jaw. */
export const FIXTURE_GAP = 0.5;

/** Lowers a whole tool onto the fixtures and jaws. */
export class FixtureDrop {
  private readonly drops: { drop: ToolDrop; top: number }[];

  constructor({ fixtures }: Terrain, tool: Tool) {
    this.drops = fixtures.map(({ tree, box }) => ({
      drop: new ToolDrop(tree, tool, FIXTURE_GAP),
      top: box.max[2] + FIXTURE_GAP,
    }));
  }

  /** The lowest safe height of the tip with the axis at x, y; at least `floor`. */
  lowestTip(x: number, y: number, floor: number): number {
    let tip = floor;
    for (const { drop, top } of this.drops) if (tip < top) tip = drop.lowestTip(x, y, tip);
    return tip;
  }
}
