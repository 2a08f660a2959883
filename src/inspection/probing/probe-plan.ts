// Points are chosen one at a time. The next is the one that tells most about the errors, on the feature and side that
// has fewest so far, far from the others and low between the cusps. Only then is it checked, as that is the slow part.

import type { Tool } from '../../cutter/tool.ts';
import { parallel } from '../../features/graph/directions.ts';
import { heightAbove } from '../../features/graph/surface-geometry.ts';
import { surfaceNormal } from '../../features/regions/surface-normal.ts';
import { medianOf } from '../../geometry/averages.ts';
import { boxSize } from '../../geometry/box.ts';
import { inShortOrder } from '../../geometry/short-order.ts';
import { add, distance, dot, length, normalize, scale, subtract, type Vec3 } from '../../geometry/vector.ts';
import { triangleCorners } from '../../mesh/mesh.ts';
import { nearestPoint, surfaceDistance } from '../../mesh/surface-distance.ts';
import { UNCUT } from '../../stock/ray-grid.ts';
import type { Stock } from '../../stock/stock.ts';
import type { Design } from '../design.ts';
import { designFeatures } from '../design-features.ts';
import { type BallTouch, touchStock } from './ball-touch.ts';
import { type CutBy, type Face, facesOf, type Spot } from './cut-faces.ts';
import { type CutFeature, cutFeatures, isCut } from './cut-features.ts';
import { lineTo, MOST_ROUGHNESS, type ProbeLine, type ProbeScene } from './probe-line.ts';
import { COVERAGE, estimate, solve } from './robust-fit.ts';
import { canBeFitted, ERROR_NAMES, effectsOn, USUAL_LIMIT } from './tool-errors.ts';

const USUAL_POINTS = 24;
/** mm between two points. */
const LEAST_SPACING = 1;
/** A face is given up after so many of its spots in a row were too rough or on an edge. */
const MOST_FAILURES = 16;
/** Of about 20°: a touch that is turned further from its face is on an edge. */
const SQUARE_ON = 0.94;
/** Of a unit normal's Z. */
const UPRIGHT = 1e-3;
/** mm. */
const STRAIGHT = 2e-4;
/** There are enough points when no further one would be predicted with more than this share of its own variance, */
const WELL_PREDICTED = 0.25;
/** and every side of every feature has this many. */
const PER_SIDE = 2;
/** A face that gets no point is the tool's only if that finishes this much of it. */
const FINISHED_SHARE = 0.4;
/** mm by which the real stock may be further from the model than the limit of the errors. */
const MARGIN = 0.1;
/** mm. A wall with less room than this for the height of a touch is touched just under its top, with less of it around. */
const LOW_WALL = { room: 0.5, underTop: 0.22, evenFor: 0.2 };

export interface ProbePoint extends ProbeLine {
  /** Of the design. */
  region: number;
  /** Where the ball touches the model. */
  at: Vec3;
  /** mm of material that the model has over the design there, as the ball feels it. */
  modelled: number;
  /** mm more than that over the design's triangles, where they stand for a curved face. */
  faceting: number;
  /** mm by which `modelled` varies close by: the cusps. */
  roughness: number;
  /** mm that the pass takes off there, if the stock before it was given. */
  removed?: number;
}

/** Plain data. `points` are in the order of probing; there are none if the probe has no room anywhere. */
export interface ProbePlan {
  tool: Tool;
  points: ProbePoint[];
  features: CutFeature[];
  /** A point of a face that the tool has cut but does not finish, and that is not among those. */
  grazed?: Vec3;
}

export interface ProbeJob extends ProbeScene {
  design: Design;
  /** A flat, bull or ball tool. */
  tool: Tool;
  cutBy: CutBy;
  /** mm, of the setup. */
  tolerance: number;
  /** The model before the pass. With it, a tool that cut nothing is told from one that is small. */
  before?: Stock;
  /** mm: the largest error that is reckoned with. */
  limit?: number;
  maxPoints?: number;
}

interface Candidate extends Spot {
  face: Face;
  /** From 0 in the deepest valley of its face to 1 on the highest cusp. */
  height: number;
  isOnLowWall: boolean;
}

/** Where to probe the faces that a tool has cut in `stock`. */
export function planProbing(job: ProbeJob): ProbePlan {
  const { design, stock, tool, tolerance, cutBy, maxPoints = USUAL_POINTS } = job;
  if (!canBeFitted(tool)) throw new RangeError(`the errors of a ${tool.type} tool cannot be fitted`);
  const features = designFeatures(design.mesh);
  const faces = facesOf(features, stock, tolerance, cutBy);
  let open = faces.filter(isCut).flatMap((face) => candidatesOn(face, job));
  const chosen: Candidate[] = [];
  const points: ProbePoint[] = [];
  const failures = new Map<Face, number>();
  while (points.length < maxPoints) {
    const [taken, tried] = firstWithRoom(ranked(open, chosen, job), failures, job);
    if (!taken) break;
    chosen.push(taken.candidate);
    points.push(taken.point);
    open = open.filter((each) => !tried.has(each) && distance(each.point, taken.point.at) > LEAST_SPACING);
  }
  const grazed = grazedFaces(faces, points, tolerance);
  return {
    tool,
    points: inShortOrder(points, ({ approach }) => approach),
    features: cutFeatures(
      features,
      faces.map((face) => (grazed.includes(face) ? { ...face, cut: [] } : face)),
    ),
    grazed: grazed.at(0)?.cut[0].point,
  };
}

/**
 * A tool that clears a floor also grazes the foot of a dome, and leaves the dome to another. That face cannot be
 * probed, and is no reason to ask for the tool's radius.
 */
function grazedFaces(faces: Face[], points: ProbePoint[], tolerance: number): Face[] {
  if (points.length === 0) return [];
  const finished = medianOf(points.map(({ modelled }) => modelled)) + Math.max(tolerance, MOST_ROUGHNESS);
  const isOwn = ({ region, spots, cut }: Face): boolean =>
    points.some((point) => point.region === region.id) ||
    cut.filter(({ deviation }) => deviation < finished).length > FINISHED_SHARE * spots.length;
  return faces.filter((face) => isCut(face) && !isOwn(face));
}

function candidatesOn(face: Face, job: ProbeJob): Candidate[] {
  const top = topOfLowWall(face, job);
  const spots = face.cut.filter(({ normal }) => normal[2] > -UPRIGHT);
  const lowerThan = (level: number): number =>
    spots.filter(({ deviation }) => deviation < level - 1e-4).length;
  return spots.map((spot) => ({
    ...spot,
    point: top === undefined ? spot.point : [spot.point[0], spot.point[1], top - LOW_WALL.underTop],
    face,
    height: lowerThan(spot.deviation) / spots.length,
    isOnLowWall: top !== undefined,
  }));
}

/** Its Z, if the face is such a wall. The ball must keep clear of a floor that has as much left on it as the wall. */
function topOfLowWall(
  { region, cut }: Face,
  { design, probe, limit = USUAL_LIMIT }: ProbeJob,
): number | undefined {
  if (cut.some(({ normal }) => Math.abs(normal[2]) > UPRIGHT)) return undefined;
  const { mesh } = designFeatures(design.mesh).segmentation;
  let [foot, top] = [Infinity, -Infinity];
  for (const triangle of region.triangles) {
    const levels = triangleCorners(mesh, triangle).map((corner) => corner[2]);
    [foot, top] = [Math.min(foot, ...levels), Math.max(top, ...levels)];
  }
  const left = medianOf(cut.map(({ deviation }) => deviation));
  const room = top - foot - left - probe.diameter / 2 - 2 * (limit + MARGIN);
  return room < LOW_WALL.room ? top : undefined;
}

/** Those that are still wanted, the best first. */
function ranked(open: Candidate[], chosen: Candidate[], { tool, stock }: ProbeJob): Candidate[] {
  const rows = chosen.map(({ normal }) => ({ effects: effectsOn(tool, normal), value: 0, noise: 1 }));
  const known = solve(rows, ERROR_NAMES);
  const far = length(boxSize(stock.box)) / 4;
  const scored = open.flatMap((candidate) => {
    const { face, normal, point, height } = candidate;
    const doubt = (estimate(known, effectsOn(tool, normal)).uncertainty / COVERAGE) ** 2;
    const onFeature = chosen.filter(
      (other) => other.face === face || (face.feature !== undefined && other.face.feature === face.feature),
    );
    const onSide = onFeature.filter((other) => dot(other.normal, normal) > Math.SQRT1_2 - 0.1).length;
    // A sculpted face has sides all over.
    const wanted = face.region.surface.type === 'freeform' ? Infinity : PER_SIDE;
    if (doubt < WELL_PREDICTED && onSide >= wanted) return [];
    const spacing = Math.min(far, ...chosen.map((other) => distance(other.point, point))) / far;
    // Large faces come before the fillets between them.
    const size = Math.min(1, Math.sqrt(face.region.area) / far);
    const isPlane = Number(face.region.surface.type === 'plane');
    const score = 2 * Math.min(doubt, 1) + 2 / (1 + onSide) + (spacing + size + isPlane - height) / 4;
    return [{ candidate, score }];
  });
  return scored.sort((a, b) => b.score - a.score).map(({ candidate }) => candidate);
}

function firstWithRoom(
  candidates: Candidate[],
  failures: Map<Face, number>,
  job: ProbeJob,
): [taken: { candidate: Candidate; point: ProbePoint } | undefined, tried: Set<Candidate>] {
  const tried = new Set<Candidate>();
  for (const candidate of candidates) {
    tried.add(candidate);
    const failed = failures.get(candidate.face) ?? 0;
    if (failed >= MOST_FAILURES) continue;
    const { point, hasRoom } = pointAt(candidate, job);
    if (hasRoom) failures.set(candidate.face, point ? 0 : failed + 1);
    if (point) return [{ candidate, point }, tried];
  }
  return [undefined, tried];
}

function pointAt(candidate: Candidate, job: ProbeJob): { point?: ProbePoint; hasRoom: boolean } {
  const { probe, design, cutBy, before, limit = USUAL_LIMIT } = job;
  const { id: region, surface } = candidate.face.region;
  const radius = probe.diameter / 2;
  const clearance = limit + MARGIN;
  const standoffs = [clearance + 1, clearance + 0.5, clearance + 0.1];
  const normal = normalAt(candidate, design, radius);
  const evenFor = candidate.isOnLowWall ? Math.min(LOW_WALL.evenFor, clearance) : clearance;
  const surveyed = lineTo(job, candidate.point, normal, {
    clearance,
    evenFor,
    standoffs,
    overtravel: limit + 0.5,
  });
  if (!surveyed) return { hasRoom: false };

  const { line, touch, around } = surveyed;
  const touches = [touch, ...around];
  const overMesh = touches.map(({ centre }) => surfaceDistance(design.tree, centre, Infinity) - radius);
  const levels =
    surface.type === 'freeform'
      ? overMesh
      : touches.map(({ centre }) => heightAbove(surface, centre) - radius);
  const isOnFace = ({ centre, normal: felt, maker }: BallTouch): boolean => {
    const square = surface.type === 'freeform' ? normal : surfaceNormal(surface, centre);
    return maker !== UNCUT && cutBy(maker) && dot(felt, square) > SQUARE_ON;
  };
  // Where a face is straight, its triangles part from its surface only at its border.
  const [faceting, ...facetingAround] = overMesh.map((height, index) => height - levels[index]);
  const isUpright = surface.type === 'cylinder' && parallel(surface.axis, [0, 0, 1]);
  const straight = surface.type === 'plane' ? facetingAround : isUpright ? facetingAround.slice(2, 4) : [];
  const isAtBorder = straight.some((each) => Math.abs(each - faceting) > STRAIGHT);
  const roughness = Math.max(...levels) - Math.min(...levels);
  if (isAtBorder || !touches.every(isOnFace) || roughness > MOST_ROUGHNESS) return { hasRoom: true };

  const earlier = before && touchStock(before, radius, line.approach, line.target);
  const removed = earlier && { removed: distance(earlier.centre, line.expected) };
  const point = { ...line, region, at: touch.point, modelled: levels[0], faceting, roughness, ...removed };
  return { point, hasRoom: true };
}

/** Of the design, under the ball. The spot's own is from where its ray meets the design, some way off. */
function normalAt({ point, normal, face }: Candidate, design: Design, radius: number): Vec3 {
  const { surface } = face.region;
  if (surface.type !== 'freeform') return surfaceNormal(surface, point);
  const centre = add(point, scale(normal, radius));
  return normalize(subtract(centre, nearestPoint(design.tree, centre, Infinity) ?? point));
}
