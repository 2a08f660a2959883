import type { Tool } from '../cutter/tool.ts';
import type { Box } from '../geometry/box.ts';
import type { Units } from '../geometry/units.ts';
import type { Vec3 } from '../geometry/vector.ts';
import type { Correction } from './correction-schema.ts';
import type { Machine } from './machine.ts';
import type { MaterialName } from './materials.ts';
import type { Operation } from './operation.ts';
import type { StockShape } from './stock-schema.ts';

/** The design's file and how it is placed: scaled, turned about X, Y and then Z, and moved. */
export interface PartPlacement {
  /** Its line in the setup file. */
  line?: number;
  /** An absolute path. */
  file: string;
  /** Includes the conversion from the file's unit to mm. */
  scale: Vec3;
  /** The unit that the file is taken to be in, where neither it nor the setup says how large the part is. */
  assumedUnits?: Units;
  /** Degrees. */
  rotate: Vec3;
  translate: Vec3;
}

/**
 * How the stock is held, mm. `jaws` is the axis along which a vise's jaws run. `holdsAll` is for tape or a vacuum,
 * which hold a piece that has been cut free.
 */
export type Workholding =
  { vise: { grip: number; jaws: 'x' | 'y' } } | { spoilboard: { overcut: number; holdsAll: boolean } };

/** A clamp or the like, in the model's coordinates. */
export type Fixture = { line: number } & ({ box: Box } | { mesh: PartPlacement });

/** What a ready-made program's D and H words stand for on the control. */
export interface Registers {
  /** Whether a D register holds the tool's radius, or only its wear. Absent if the setup does not say. */
  compensation?: 'radius' | 'wear';
  /** mm by register. One that is not listed holds what `compensation` says, for the tool in the spindle. */
  d: Record<number, number>;
  /** The tool whose length each register holds. One that is not listed is that of the tool of its own number. */
  h: Record<number, number>;
}

/** Program zero: the model's own zero, or a point of the stock as a fraction of its size on each axis. */
export type Origin = 'model' | Vec3;

/**
 * A setup file, checked and with its defaults filled in. Lengths are in mm whatever the file's unit.
 * Plain data, so a worker can be sent it.
 */
export interface Setup {
  /** The path as the user gave it. */
  file: string;
  /** The file's name without its ending. Names the program. */
  name: string;
  /** The unit of the file, and so of the posted program. */
  units: Units;
  machine: Machine;
  material?: MaterialName;
  /** The deviation from the design that is accepted. */
  tolerance: number;
  tools: Tool[];
}

/** @internal The rest of it, whose form is free to change. */
export interface Setup {
  part?: PartPlacement;
  /** May be absent in a setup without operations, whose program may state its own. */
  stock?: StockShape;
  origin: Origin;
  /** 1 to 6, for G54 to G59. */
  workOffset: number;
  /** Where the zeros of further work offsets lie, in work coordinates, by names such as `G55` and `G54.1 P3`. */
  workOffsets: Record<string, Vec3>;
  registers: Registers;
  workholding?: Workholding;
  fixtures: Fixture[];
  operations: Operation[];
  /** Has `run` measure the part and correct the cut. */
  correction?: Correction;
}

/** How far a toolpath may stray from the exact one, mm. */
export function pathTolerance(setup: Pick<Setup, 'tolerance'>): number {
  return setup.tolerance / 5;
}
