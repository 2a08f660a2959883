import { Cutter } from '../../cutter/cutter.ts';
import { DropCutter } from '../../cutter/drop-cutter.ts';
import type { Tool } from '../../cutter/tool.ts';
import { ToolDrop } from '../../cutter/tool-drop.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import { FixtureDrop } from '../keep-out/fixture-drop.ts';
import { type Terrain, tipFloor } from '../keep-out/terrain.ts';

/** In path tolerances. A shank as thick as its cutter keeps this far from a wall, or it would rub on what is left. */
const SHANK_GAP = 3;
/** mm. A floor at the very height of the tip is not in its way. */
export const ON_FLOOR = 1e-6;
export const UP: Vec3 = [0, 0, 1];

/** A tool, and the mm that it is to leave on the part. */
export interface Finisher {
  tool: Tool;
  leave: number;
}

/** The tool at rest, with its axis at one place. */
export interface Resting {
  tip: Vec3;
  /** Of the surface that the tip moves on. */
  normal: Vec3;
  /** `other` is a fixture, or the part under the holder or a wide shank. */
  on: 'part' | 'floor' | 'other';
}

/**
 * The lowest that a tool's tip may be, for each place of its axis: over the whole part, the fixtures and the floor,
 * with shank and holder. Every finishing pass is a curve on this surface.
 */
export class TipSurface {
  readonly cutter: Cutter;
  readonly floor: number;
  /** mm. */
  readonly tolerance: number;
  /** mm. Between two free places that are no further apart on one level, the tool cuts in less than the tolerance. */
  readonly safeChord: number;
  readonly tool: Tool;
  readonly leave: number;
  readonly terrain: Terrain;
  private readonly slack: number;
  private readonly fixtures: FixtureDrop;
  private readonly part: ToolDrop;
  private readonly shank?: { drop: DropCutter; reach: number; highestTip: number };
  private heldBy: 'cutter' | 'shank' | 'other' = 'other';
  private knownSlim?: TipSurface;

  /** `slack` is how far the tool may go into what it is to leave, mm. With no `shankGap` the shank may touch walls. */
  constructor({ tool, leave }: Finisher, terrain: Terrain, slack = 0, shankGap = SHANK_GAP) {
    const { part, tolerance } = terrain;
    const cutter = Cutter.of(tool);
    this.cutter = cutter;
    this.floor = tipFloor(terrain, leave);
    this.tolerance = tolerance;
    this.safeChord = Math.max(
      Math.sqrt(8 * (cutter.flatRadius + cutter.cornerRadius) * tolerance),
      4 * tolerance,
    );
    this.tool = tool;
    this.leave = leave;
    this.slack = slack;
    this.terrain = terrain;
    this.fixtures = new FixtureDrop(terrain, tool);
    this.part = new ToolDrop(part.tree, tool, leave - slack);
    const { fluteLength = Infinity, shankDiameter = tool.diameter } = tool;
    const reach = Math.max(fluteLength, cutter.shoulderHeight) + tolerance - leave + slack;
    if (shankGap > 0 && shankDiameter === tool.diameter && this.floor + reach < part.box.max[2]) {
      const body = Cutter.cylinder(cutter.radius + leave - slack + shankGap * tolerance);
      this.shank = { drop: new DropCutter(part.tree, body), reach, highestTip: part.box.max[2] - reach };
    }
  }

  /** The same with some slack, if it has none: half the tolerance. A pass along a wall is well clear of its cliffs. */
  get slim(): TipSurface {
    this.knownSlim ??= this.slack > 0 ? this : new TipSurface(this, this.terrain, this.tolerance / 2);
    return this.knownSlim;
  }

  /** At least `floor`, which may be -Infinity. */
  heightAt(x: number, y: number, floor = this.floor): number {
    const { shank } = this;
    let tip = this.part.lowestTip(x, y, floor);
    this.heldBy = 'cutter';
    if (shank && this.shankStrikes(x, y, tip)) {
      tip = shank.drop.drop(x, y, tip + shank.reach) - shank.reach;
      this.heldBy = 'shank';
    }
    const overFixtures = this.fixtures.lowestTip(x, y, tip);
    if (overFixtures > tip) this.heldBy = 'other';
    return overFixtures;
  }

  restAt(x: number, y: number): Resting {
    const z = this.heightAt(x, y);
    const normal = this.tipNormal();
    const tip: Vec3 = [x, y, z];
    return normal ? { tip, normal, on: 'part' } : { tip, normal: UP, on: z > this.floor ? 'other' : 'floor' };
  }

  /** At the last `heightAt`. Absent unless the tool rested on the part, with its cutter or against a wall. */
  tipNormal(): Vec3 | undefined {
    if (this.heldBy === 'cutter') return this.part.tipNormal();
    return this.heldBy === 'shank' ? UP : undefined;
  }

  /** Of the triangle that the cutter rested on at the last `heightAt`, if it did. */
  touchedNormal(): Vec3 | undefined {
    return this.heldBy === 'cutter' ? this.part.touchedNormal() : undefined;
  }

  /** Whether the tip may be there. */
  isFree(x: number, y: number, height: number): boolean {
    const z = height + ON_FLOOR;
    if (z < this.floor || this.part.strikes(x, y, z)) return false;
    return !this.shankStrikes(x, y, z) && this.fixtures.lowestTip(x, y, z) <= z;
  }

  /** Whether a straight move of the tip keeps out of the part, within the tolerance. */
  isFreeAlong(from: Vec3, to: Vec3): boolean {
    const { slim } = this;
    const [x, y, z] = [to[0] - from[0], to[1] - from[1], to[2] - from[2]];
    // A flat end has a sharp rim, which a move that is not level may dig in with.
    const corner = Math.max(Math.sqrt(4 * this.cutter.cornerRadius * this.tolerance), 2 * this.tolerance);
    const steps = Math.ceil(Math.max((1.5 * Math.hypot(x, y)) / this.safeChord, Math.abs(z) / corner, 1));
    for (let step = 0; step <= steps; step++) {
      const share = step / steps;
      if (!slim.isFree(from[0] + x * share, from[1] + y * share, from[2] + z * share)) return false;
    }
    return true;
  }

  private shankStrikes(x: number, y: number, tip: number): boolean {
    const { shank } = this;
    return shank !== undefined && tip < shank.highestTip && shank.drop.strikes(x, y, tip + shank.reach);
  }
}
