import type { Tool } from '../../cutter/tool.ts';
import { normalize, scale, subtract, type Vec3 } from '../../geometry/vector.ts';

/** Real minus modelled, mm. */
export interface ToolErrors {
  radius: number;
  /** A tool that is too long cuts too deep. */
  length: number;
  /** Of the cut, from where the probe expects it. A stock that sits off its mark does not show in these. */
  x: number;
  y: number;
}

export type ErrorName = keyof ToolErrors;

export const ERROR_NAMES: readonly ErrorName[] = ['radius', 'length', 'x', 'y'];
export const NO_ERRORS: Readonly<ToolErrors> = { radius: 0, length: 0, x: 0, y: 0 };
/** mm: the largest error that is corrected, unless the setup says otherwise. */
export const USUAL_LIMIT = 0.3;
/** mm. A size by hand that is further from the model is no error of the tool: it is a slip, or of something else. */
export const FURTHEST_OFF = 3;

export const ERROR_WORDS: Readonly<Record<ErrorName, string>> = {
  radius: 'radius',
  length: 'length',
  x: 'offset in X',
  y: 'offset in Y',
};

/** Of other tools, the diameter says little about the faces that they leave. */
export function canBeFitted({ type }: Tool): boolean {
  return type === 'flat' || type === 'bull' || type === 'ball';
}

/**
 * The material that 1 mm of each error leaves on a face with this normal. A bull tool keeps its corner radius. A
 * larger ball keeps its tip, so its centre rises by as much as its radius grows.
 */
export function effectsOn({ type }: Tool, [x, y, z]: Vec3): ToolErrors {
  const up = Math.max(z, 0);
  return { radius: type === 'ball' ? up - 1 : -Math.hypot(x, y), length: -up, x, y };
}

/** How far the errors move the part of the tool that cuts a face with this normal, its growth about a ball's centre aside. */
export function displacementOn({ type }: Tool, normal: Vec3, { radius, length, x, y }: ToolErrors): Vec3 {
  if (type === 'ball') return [x, y, radius - length];
  return subtract([x, y, -length], scale(normalize([normal[0], normal[1], 0]), radius));
}
