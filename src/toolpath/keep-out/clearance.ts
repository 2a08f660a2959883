import type { Tool } from '../../cutter/tool.ts';
import { ToolDrop } from '../../cutter/tool-drop.ts';
import { Region } from '../../geometry/region.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import { FIXTURE_GAP, FixtureDrop } from './fixture-drop.ts';
import { levelKeepOut } from './level-keep-out.ts';
import type { Site } from './site.ts';
import { tipFloor } from './terrain.ts';

/**
 * Keeps one tool, with its shank and holder, clear of the whole part, the fixtures and the vise. The stock that
 * still stands is the PathBuilder's concern: see its `holderStrikes`.
 */
export class Clearance {
  readonly site: Site;
  /** See `tipFloor`. */
  readonly floor: number;
  private readonly tool: Tool;
  private readonly leave: number;
  private readonly tolerance: number;
  private readonly fixtures: FixtureDrop;
  private partDrop?: ToolDrop;
  private restsOnPart = false;

  /** `leave` is the material to leave on the part, mm. If it is negative, the cutter may go that far into it. */
  constructor(site: Site, tool: Tool, leave: number, tolerance: number) {
    this.site = site;
    this.tool = tool;
    this.leave = leave;
    this.tolerance = tolerance;
    this.floor = tipFloor(site.terrain, leave);
    this.fixtures = new FixtureDrop(site.terrain, tool);
  }

  /** The same for another allowance. */
  leaving(leave: number): Clearance {
    return new Clearance(this.site, this.tool, leave, this.tolerance);
  }

  /** The lowest safe height of the tip with the axis at x, y; at least `floor`, which may be -Infinity. */
  lowestTip(x: number, y: number, floor = this.floor): number {
    this.partDrop ??= new ToolDrop(this.site.part.tree, this.tool, this.leave);
    const onPart = this.partDrop.lowestTip(x, y, floor);
    const tip = this.overFixtures(x, y, onPart);
    this.restsOnPart = tip === onPart;
    return tip;
  }

  /** Of the part's triangle that the cutter rested on in the last `lowestTip`. Absent if anything else stopped it. */
  touchedNormal(): Vec3 | undefined {
    return this.restsOnPart ? this.partDrop?.touchedNormal() : undefined;
  }

  /** As `lowestTip`, for the fixtures and jaws alone. */
  overFixtures(x: number, y: number, floor: number): number {
    return this.fixtures.lowestTip(x, y, floor);
  }

  /**
   * How low the tip may go at x, y to cut right through, the part aside: into a spoilboard by its overcut, between
   * a vise's parallels, and else to the stock's underside. It is higher than that where a fixture is in the way.
   */
  throughFloorAt(x: number, y: number): number {
    const { supports, throughFloor, seat } = this.site;
    let tip = throughFloor;
    for (const { tree } of supports) tip = new ToolDrop(tree, this.tool, FIXTURE_GAP).lowestTip(x, y, tip);
    return this.overFixtures(x, y, Math.min(tip, seat));
  }

  /** Where the axis may not be with the tip at `z`. It errs only outwards: by the tolerance, and more on a slope with a rounded tool. */
  keepOutAt(z: number): Region {
    return levelKeepOut(this.site.part, this.tool, z, this.leave, this.tolerance).with(this.fixturesAt(z));
  }

  /** As `keepOutAt`, for the fixtures and jaws alone. */
  fixturesAt(z: number): Region {
    return this.site.fixtures.reduce(
      (region, body) => region.with(levelKeepOut(body, this.tool, z, FIXTURE_GAP, this.tolerance)),
      Region.EMPTY,
    );
  }
}
