import type { Tool } from '../cutter/tool.ts';
import { clamp } from '../geometry/vector.ts';
import type { Machine } from './machine.ts';

/** Cautious starting values for carbide tools on a light machine. */
export interface Material {
  /** m/min at the tool's rim. */
  surfaceSpeed: number;
  /** mm that each tooth takes, for each mm of the tool's diameter. */
  chipLoad: number;
  /** The depth of a roughing level, as a share of the tool's diameter. */
  stepdown: number;
  /** J to cut a mm³ at the reference feed per tooth. docs/dry-run.md has the sources. */
  energy: number;
  /** Kienzle's exponent: the energy grows as the feed per tooth to minus this power. */
  sizeEffect: number;
}

export const MATERIALS = {
  aluminium: { surfaceSpeed: 200, chipLoad: 0.006, stepdown: 0.25, energy: 0.7, sizeEffect: 0.33 },
  brass: { surfaceSpeed: 150, chipLoad: 0.005, stepdown: 0.2, energy: 1.15, sizeEffect: 0.34 },
  steel: { surfaceSpeed: 80, chipLoad: 0.004, stepdown: 0.15, energy: 2.2, sizeEffect: 0.18 },
  stainless: { surfaceSpeed: 50, chipLoad: 0.003, stepdown: 0.1, energy: 2.03, sizeEffect: 0.1 },
  plastic: { surfaceSpeed: 250, chipLoad: 0.012, stepdown: 0.5, energy: 0.27, sizeEffect: 0 },
  wood: { surfaceSpeed: 350, chipLoad: 0.012, stepdown: 0.5, energy: 0.27, sizeEffect: 0 },
  wax: { surfaceSpeed: 250, chipLoad: 0.015, stepdown: 0.75, energy: 0.09, sizeEffect: 0 },
  foam: { surfaceSpeed: 350, chipLoad: 0.02, stepdown: 1, energy: 0.09, sizeEffect: 0 },
} as const satisfies Record<string, Material>;

export type MaterialName = keyof typeof MATERIALS;

export const MATERIAL_ALIASES: Readonly<Record<string, MaterialName>> = {
  aluminum: 'aluminium',
  'mild-steel': 'steel',
  'stainless-steel': 'stainless',
  acetal: 'plastic',
  acrylic: 'plastic',
  abs: 'plastic',
  hdpe: 'plastic',
  pom: 'plastic',
  hardwood: 'wood',
  softwood: 'wood',
  plywood: 'wood',
  mdf: 'wood',
};

/** Too slow does less harm than too fast. */
export const UNNAMED_MATERIAL: Material = MATERIALS.steel;

export function materialOf({ material }: { material?: MaterialName }): Material {
  return material ? MATERIALS[material] : UNNAMED_MATERIAL;
}

const DEFAULT_FLUTES = 2;
/** mm. Larger tools take no thicker a chip, as the machine becomes the limit. */
const LARGEST_CHIP_DIAMETER = 12;
const PLUNGE_SHARE = 1 / 3;
/** As shares of a mill's figures. Twist drills are mostly high-speed steel, which cannot run as fast. */
const DRILLING = { speed: 0.3, chip: 1.5 };
/** mm for each tooth. Below the thinnest the tool rubs, and Kienzle's law no longer holds. */
const CHIP = { reference: 0.1, thinnest: 0.01 };

/** rpm and mm/min. */
export interface Speeds {
  rpm: number;
  feed: number;
  plungeFeed: number;
}

/** Fills in what an operation does not state, within the machine's limits. */
export function speedsFor(tool: Tool, material: Material, machine: Machine, stated: Partial<Speeds>): Speeds {
  const chip = material.chipLoad * Math.min(tool.diameter, LARGEST_CHIP_DIAMETER);
  const feedPerTurn = chip * (tool.flutes ?? DEFAULT_FLUTES);
  const forSurfaceSpeed = (1000 * material.surfaceSpeed) / (Math.PI * tool.diameter);
  // Where the axes cannot keep up, a slower spindle keeps the tool cutting and not rubbing.
  const wanted = Math.min(forSurfaceSpeed, machine.maxFeed / feedPerTurn);
  const rpm = stated.rpm ?? clamp(rounded(wanted), machine.spindle.minRpm, machine.spindle.maxRpm);
  const feed = stated.feed ?? Math.min(rounded(rpm * feedPerTurn), machine.maxFeed);
  return { rpm, feed, plungeFeed: stated.plungeFeed ?? rounded(feed * PLUNGE_SHARE) };
}

/** The same for a drill, which cuts only as it plunges: either of its feeds stands for both. */
export function drillingSpeedsFor(
  tool: Tool,
  material: Material,
  machine: Machine,
  { rpm, feed, plungeFeed }: Partial<Speeds>,
): Speeds {
  const drilled = {
    ...material,
    surfaceSpeed: DRILLING.speed * material.surfaceSpeed,
    chipLoad: DRILLING.chip * material.chipLoad,
  };
  const speeds = speedsFor(tool, drilled, machine, { rpm, feed: feed ?? plungeFeed });
  return { ...speeds, plungeFeed: plungeFeed ?? speeds.feed };
}

/** mm. `feed` is in mm/min. A spindle that stands still is a finding of its own, and gets the reference. */
export function feedPerTooth(tool: Tool, feed: number, rpm: number): number {
  return rpm === 0 ? CHIP.reference : feed / (Math.abs(rpm) * (tool.flutes ?? DEFAULT_FLUTES));
}

/** kW at the cutter, for a removal rate in mm³/s and a feed per tooth in mm. */
export function cuttingPower({ energy, sizeEffect }: Material, removalRate: number, chip: number): number {
  return (removalRate * energy * (CHIP.reference / Math.max(chip, CHIP.thinnest)) ** sizeEffect) / 1000;
}

function rounded(value: number): number {
  return Math.max(1, Math.round(Number(value.toPrecision(3))));
}
