import type { Design } from '../inspection/design.ts';
import type { DesignFeatures } from '../inspection/design-features.ts';
import type { Finding } from '../inspection/finding.ts';
import type { Work } from '../inspection/work.ts';
import type { PathCrew } from './ahead/path-crew.ts';
import type { Clearance } from './keep-out/clearance.ts';
import type { Terrain } from './keep-out/terrain.ts';
import type { Limits } from './limits/limits.ts';
import type { PathBuilder } from './path-builder.ts';

/** An operation that has handed its geometry `ahead`, without a look at the stock. It cuts when it is called. */
export type Prepared = () => void;

/** What an operation works with. All of it is in work coordinates. */
export interface OperationContext {
  work: Work;
  design: Design;
  terrain: Terrain;
  /** Takes the geometry that needs no stock, which other threads may then work out in good time. */
  ahead: PathCrew;
  /** Worked out when first asked for. */
  recognised(): DesignFeatures;
  /** The operation's boundary, heights and features. */
  limits: Limits;
  /** Keeps the operation's tool off the part by its `leave`, and off the fixtures; and has the floor. */
  clearance: Clearance;
  /** Takes the operation's moves, links them, and knows the stock. */
  path: PathBuilder;
  /** How far the path may stray from the exact one, mm. Fitting arcs and rounding have their own shares. */
  tolerance: number;
  /** Tells the user of something that the operation did not do, unless `stillHolds` denies it after the last one. */
  warn(finding: Omit<Finding, 'severity'>, stillHolds?: () => boolean): void;
  /** From 0 to 1. */
  progress(fraction: number): void;
}
