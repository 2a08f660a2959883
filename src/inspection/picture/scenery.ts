import type { Tool } from '../../cutter/tool.ts';
import { cuttingPart, upperParts } from '../../cutter/tool-parts.ts';
import type { Feature } from '../../features/feature.ts';
import { type Box, boxSize } from '../../geometry/box.ts';
import { add, clamp, scale, type Vec2, type Vec3 } from '../../geometry/vector.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { type Obstacle, obstaclesOf } from '../collisions/obstacles.ts';
import { designFeatures } from '../design-features.ts';
import { isSculpted } from '../sculpted.ts';
import type { Work } from '../work.ts';
import type { DrawnMesh, DrawnTool, Scenery } from './frame.ts';

/** Of a tool that does not state them, in diameters. */
const USUAL_LENGTH = { flutes: 3, shank: 2 };
/** mm. A holder has no end upwards, and is drawn this long. */
const HOLDER_LENGTH = 20;
const CORNER_STEPS = 8;
/** A spoilboard is drawn beyond the blank by this share of its size. */
const BOARD_MARGIN = 0.15;

export const NO_SCENERY: Scenery = { fixtures: [], tools: [], features: [] };

/** What is on the table, and the tools. */
export function sceneryOf(work: Work): Scenery {
  const { setup, blank, design } = work;
  const isOnBoard = setup.workholding !== undefined && 'spoilboard' in setup.workholding;
  const drawn = ({ mesh, role }: Obstacle): Scenery['fixtures'][number] => ({
    ...drawnMesh(isOnBoard && role === 'support' ? trimmed(mesh, blank) : mesh),
    role,
  });
  return {
    blank,
    tolerance: design && setup.tolerance,
    fixtures: obstaclesOf(work).map(drawn),
    tools: setup.tools.map(drawnTool),
    features: [],
  };
}

export function drawnMesh({ vertices, triangles }: Mesh): DrawnMesh {
  return { vertices: new Float32Array(vertices), triangles };
}

/** Of those that are milled or drilled from above. A compound or a pattern is given as its holes. */
export function featureLabels(design: Mesh): Scenery['features'] {
  if (isSculpted(design)) return [];
  const isEdge = ({ type }: Feature): number => Number(type === 'chamfer' || type === 'edge_round');
  // Where labels would cover each other, the earlier is shown.
  const edgesLast = designFeatures(design).features.toSorted((one, other) => isEdge(one) - isEdge(other));
  return edgesLast.flatMap((feature) => {
    if ('members' in feature || 'holes' in feature || feature.axis[2] < -0.5) return [];
    const label = labelOf(feature);
    return label === undefined ? [] : [{ label, at: anchorOf(feature) }];
  });
}

/** A cap's centre is in the air, and that of a boss often has a hole. */
function anchorOf(feature: Feature): Vec3 {
  const { position, axis } = feature;
  if (feature.type === 'spherical_cap')
    return add(position, scale(axis, feature.concave ? -feature.radius : feature.radius));
  return feature.type === 'boss' ? (feature.profile.outline[0] ?? position) : position;
}

function labelOf(feature: Feature): string | undefined {
  const size = (length: number): number => Number(length.toFixed(2));
  switch (feature.type) {
    case 'round_hole':
      return `hole Ø${size(feature.diameter)}`;
    case 'closed_pocket':
    case 'open_pocket':
    case 'boss': {
      const { shape, length, width } = feature.profile;
      const across = shape === 'circle' ? `Ø${size(width)}` : `${size(length)} × ${size(width)}`;
      return `${feature.type === 'boss' ? 'boss' : 'pocket'} ${across}`;
    }
    case 'slot':
      return `slot ${size(feature.width)} wide`;
    case 'step':
      return `step ${size(feature.depth)} deep`;
    case 'spherical_cap':
      return `${feature.concave ? 'dish' : 'dome'} R${size(feature.radius)}`;
    case 'chamfer':
      return `chamfer ${size(feature.offset)}`;
    case 'edge_round':
      return `round R${size(feature.radius)}`;
    default:
      return undefined;
  }
}

function trimmed({ vertices, triangles }: Mesh, blank: Box): Mesh {
  const margin = BOARD_MARGIN * Math.max(...boxSize(blank));
  const near = (length: number, at: number): number =>
    clamp(length, blank.min[at % 3] - (at % 3 === 2 ? margin / 4 : margin), blank.max[at % 3] + margin);
  return { vertices: vertices.map(near), triangles };
}

function drawnTool(tool: Tool): DrawnTool {
  const { shape } = cuttingPart(tool);
  const { diameter, stickout, holderDiameter } = tool;
  const isProbe = tool.type === 'probe';
  const usualFlutes = Math.min(USUAL_LENGTH.flutes * diameter, stickout ?? Infinity);
  const flutes = isProbe ? diameter : Math.max(tool.fluteLength ?? usualFlutes, shape.shoulderHeight);
  const top = Math.max(stickout ?? flutes + USUAL_LENGTH.shank * diameter, flutes);
  const stated = upperParts(tool).findLast(({ name }) => name === 'shank')?.shape.radius;
  const shank = (tool.shankDiameter ?? 0) / 2 || stated || shape.radius * (isProbe ? 0.6 : 1);

  const corner = Array.from({ length: CORNER_STEPS + 1 }, (_, step): Vec2 => {
    const angle = (shape.flankAngle * step) / CORNER_STEPS;
    return [
      shape.flatRadius + shape.cornerRadius * Math.sin(angle),
      shape.cornerRadius * (1 - Math.cos(angle)),
    ];
  });
  const upper: Vec2[] = isProbe
    ? corner.map(([radius, height]): Vec2 => [radius, diameter - height]).reverse()
    : [
        [shape.radius, shape.shoulderHeight],
        [shape.radius, flutes],
        [0, flutes],
      ];
  const parts: DrawnTool['parts'] = [
    { name: 'cutter', outline: [[0, 0], ...corner, ...upper] },
    { name: 'shank', outline: cylinder(shank, isProbe ? diameter / 2 : flutes, top) },
  ];
  if (stickout !== undefined && holderDiameter !== undefined)
    parts.push({ name: 'holder', outline: cylinder(holderDiameter / 2, top, top + HOLDER_LENGTH) });
  return { number: tool.number, parts };
}

function cylinder(radius: number, bottom: number, top: number): Vec2[] {
  return [
    [0, bottom],
    [radius, bottom],
    [radius, top],
    [0, top],
  ];
}
