import { Cutter } from './cutter.ts';
import type { Tool } from './tool.ts';

/** A part of a tool. Like any cutter it has no end upwards: what is above it, up to the spindle, is no thinner. */
export interface ToolPart {
  name: 'cutter' | 'shank' | 'holder';
  shape: Cutter;
  /** mm from the tool's tip up to the part's lower end. */
  height: number;
}

/** The working end as it really is: a tap has its thread's diameter. */
export function cuttingPart(tool: Tool): ToolPart {
  const shape = tool.type === 'tap' ? Cutter.cylinder(tool.diameter / 2) : Cutter.of(tool);
  return { name: 'cutter', shape, height: 0 };
}

/** Those parts that cannot cut, and whose sizes are known. */
export function upperParts(tool: Tool): ToolPart[] {
  const { fluteLength, shankDiameter, stickout, holderDiameter } = tool;
  const parts: ToolPart[] = [];
  if (fluteLength !== undefined) {
    const cutter = Cutter.of(tool);
    const radius = shankDiameter === undefined ? cutter.radius : shankDiameter / 2;
    // Flutes may end part of the way up a taper.
    if (fluteLength < cutter.shoulderHeight) {
      parts.push(cylinder('shank', Math.min(radius, cutter.radiusAt(fluteLength)), fluteLength));
    }
    parts.push(cylinder('shank', radius, Math.max(fluteLength, cutter.shoulderHeight)));
  }
  if (stickout !== undefined && holderDiameter !== undefined) {
    parts.push(cylinder('holder', holderDiameter / 2, stickout));
  }
  return parts;
}

/** Whether it is the holder, or a shank that is wider than the cutter. */
export function isWider({ name, shape }: ToolPart, tool: Tool): boolean {
  return name === 'holder' || shape.radius > tool.diameter / 2;
}

export function widerParts(tool: Tool): ToolPart[] {
  return upperParts(tool).filter((part) => isWider(part, tool));
}

function cylinder(name: ToolPart['name'], radius: number, height: number): ToolPart {
  return { name, shape: Cutter.cylinder(radius), height };
}
