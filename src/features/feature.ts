import type { Vec3 } from '../geometry/vector.ts';

// The machining features of ISO 14649-10. Lengths are in mm and angles in degrees; points and directions are
// in the mesh's own coordinates.

interface Placed {
  /** The ids of the regions that it is made of. */
  regions: number[];
  /** The centre of the entry; of a boss, the centre of its top. */
  position: Vec3;
  /** Out of the material: where the tool comes from. */
  axis: Vec3;
}

/** The walls of a feature, as seen along its axis. */
export interface Profile {
  /** A rectangle may have round corners. An obround has two straight sides and two half-circles. */
  shape: 'circle' | 'rectangle' | 'obround' | 'general';
  /** Along `direction`. */
  length: number;
  width: number;
  direction: Vec3;
  /** At the level of `position`, with the material on the left. A closed one ends on its first point. */
  outline: Vec3[];
}

export interface HoleBottom {
  /** `general` is none of the standard's four, such as a sloping floor. */
  bottom: 'through' | 'flat' | 'flat_with_radius' | 'spherical' | 'conical' | 'general';
  /** Included angle of a conical bottom. */
  tipAngle?: number;
  /** Of a spherical bottom, or of the fillet around a flat one. */
  bottomRadius?: number;
}

export interface RoundHole extends Placed, HoleBottom {
  type: 'round_hole';
  through: boolean;
  /** At the entry. */
  diameter: number;
  /** Without a conical or spherical tip. */
  depth: number;
  /** Only on a conical hole. `angle` is between the wall and the axis. */
  taper?: { angle: number; finalDiameter: number };
}

export interface CompoundHole extends Placed {
  type: 'counterbore_hole' | 'countersunk_hole';
  through: boolean;
  /** Of the narrower hole. */
  diameter: number;
  /** From the entry of the wider hole to the end of the narrower. */
  depth: number;
  /** The narrower hole, then the counterbore or countersink. */
  holes: [RoundHole, RoundHole];
}

interface Walled extends Placed {
  /** Of a boss, its height. */
  depth: number;
  profile: Profile;
  /** The draft of the walls, if they have any. */
  slope?: number;
  /** The least radius between walls; left out if no corner is round. */
  cornerRadius?: number;
  /** Of the fillet at the foot of the walls. */
  floorRadius?: number;
}

export interface Boss extends Walled {
  type: 'boss';
}

export interface Pocket extends Walled {
  type: 'closed_pocket' | 'open_pocket';
  through: boolean;
  /** Its islands, whose regions it holds too. */
  bosses: Boss[];
}

export interface SlotEnd {
  type: 'open' | 'flat' | 'radiused' | 'woodruff';
  /** Of a flat end's corners, or of a woodruff end. */
  radius?: number;
}

export interface Slot extends Placed {
  type: 'slot';
  depth: number;
  /** At the entry. */
  width: number;
  length: number;
  direction: Vec3;
  section: 'square' | 'vee' | 'round' | 'general';
  /** Of each wall from the axis: first that on the left, looking along `direction` with the axis up. */
  wallAngles: [number, number];
  floorRadius?: number;
  /** Where it starts, then where `direction` leads. */
  ends: [SlotEnd, SlotEnd];
}

export interface Step extends Placed {
  type: 'step';
  depth: number;
  /** From the wall to the far edge of the floor. */
  width: number;
  /** The wall's upper edge, with the material on its left. */
  edge: [Vec3, Vec3];
  slope?: number;
  floorRadius?: number;
  bosses: Boss[];
}

/** Its `position` is the centre of its sphere. */
export interface SphericalCap extends Placed {
  type: 'spherical_cap';
  radius: number;
  /** At the centre, from the axis to the rim: 90 for a hemisphere. */
  angle: number;
  /** A dish, not a dome. */
  concave: boolean;
}

export interface PlanarFace extends Placed {
  type: 'planar_face';
  length: number;
  width: number;
  direction: Vec3;
  bosses: Boss[];
}

export interface OutsideProfile extends Walled {
  type: 'outside_profile';
}

/** Breaks an outer edge. A straight one is placed at its middle, with the normal there; a curved one on its axis. */
interface Transition extends Placed {
  /** The regions on its two sides, the larger first. */
  between: [number, number];
  length: number;
}

export interface Chamfer extends Transition {
  type: 'chamfer';
  /** From the first of the two regions. */
  angle: number;
  /** How much of that region it takes. */
  offset: number;
}

export interface EdgeRound extends Transition {
  type: 'edge_round';
  radius: number;
}

export type Hole = RoundHole | CompoundHole;

interface Repeated extends Placed {
  /** Equal holes on one level. */
  members: Hole[];
}

/** Its `position` is the centre of the circle. The members run counter-clockwise. */
export interface CircularPattern extends Repeated {
  type: 'circular_pattern';
  diameter: number;
  angleStep: number;
}

/** Its `position` is that of the first member. The members run row by row, along `direction`. */
export interface RectangularPattern extends Repeated {
  type: 'rectangular_pattern';
  columns: number;
  spacing: number;
  direction: Vec3;
  rows: number;
  rowSpacing?: number;
  rowDirection?: Vec3;
}

interface GeneralPattern extends Repeated {
  type: 'general_pattern';
}

export type Pattern = CircularPattern | RectangularPattern | GeneralPattern;

export type Feature =
  | Hole
  | Pocket
  | Slot
  | Step
  | Boss
  | SphericalCap
  | PlanarFace
  | OutsideProfile
  | Chamfer
  | EdgeRound
  | Pattern;

/** The features that one is made of, or that stand on it. */
export function partsOf(feature: Feature): Feature[] {
  if ('members' in feature) return feature.members;
  if ('holes' in feature) return feature.holes;
  return 'bosses' in feature ? feature.bosses : [];
}
