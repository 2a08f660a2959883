import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Feature, RoundHole } from '../src/features/feature.ts';
import { recognise } from '../src/features/recognise.ts';
import { segment } from '../src/features/regions/segment.ts';
import { cross, dot, length, subtract, type Vec3 } from '../src/geometry/vector.ts';
import { readMesh } from '../src/mesh/read-mesh.ts';
import { sharedData } from '../test/support/shared-data.ts';

/** mm. */
const DIAMETER_TOLERANCE = 0.01;
const AXIS_TOLERANCE = 0.05;

/** The types that a face with each label of the MFCAD sets may have. */
const TYPES_OF_LABELS: [RegExp, Feature['type'][]][] = [
  [/_passage$|_pocket$|^Oring$/, ['closed_pocket']],
  [/_through_slot$/, ['slot']],
  [/_blind_slot$/, ['slot', 'open_pocket']],
  [/_step$/, ['step', 'open_pocket']],
  [/_hole$/, ['round_hole']],
  [/^chamfer$/, ['chamfer']],
  [/^round$/, ['edge_round']],
];
const LABELLED_TYPES = new Set(TYPES_OF_LABELS.flatMap(([, types]) => types));

interface TrueWall {
  faces: number[];
  radius: number;
  axis: Vec3;
  axisPoint: Vec3;
  hole: boolean;
}

interface Truth {
  faces: { index: number; label: string }[];
  triangleFace: number[];
  cylinderGroups: TrueWall[];
}

export interface Score {
  right: number;
  total: number;
}

export function modelsIn(set: string): string[] {
  const names = readdirSync(sharedData(set)).filter((name) => name.endsWith('.stl'));
  return names.sort().map((name) => join(sharedData(set), name.slice(0, -'.stl'.length)));
}

/** Each true face of a model with the features that hold most of its triangles. The truth is read only for that. */
function recognised(model: string): { truth: Truth; features: Feature[]; holders: Feature[][] } {
  const segmentation = segment(readMesh(`${model}.stl`));
  const features = recognise(segmentation);
  const truth: Truth = JSON.parse(readFileSync(`${model}.json`, 'utf8'));
  const regionsOfFace = truth.faces.map((): number[] => []);
  for (const [triangle, face] of truth.triangleFace.entries())
    regionsOfFace[face].push(segmentation.regionOf[triangle]);
  const holders = regionsOfFace.map((regions) =>
    features.filter(
      (feature) => 2 * regions.filter((region) => feature.regions.includes(region)).length > regions.length,
    ),
  );
  return { truth, features, holders };
}

/** A face is right if a feature of its label's type holds it, and none of another labelled type does. */
function judgeFaces(model: string): { index: number; label: string; found: Feature[]; right: boolean }[] {
  const { truth, holders } = recognised(model);
  return truth.faces.map(({ index, label }) => {
    const wanted = TYPES_OF_LABELS.find(([pattern]) => pattern.test(label))?.[1] ?? [];
    const found = holders[index].filter(({ type }) => LABELLED_TYPES.has(type));
    const fits = (feature: Feature): boolean =>
      wanted.includes(feature.type) &&
      (!label.endsWith('_passage') || ('through' in feature && feature.through));
    return { index, label, found, right: found.every(fits) && (found.length > 0 || label === 'stock') };
  });
}

export function scoreFaces(models: string[]): Score {
  const faces = models.flatMap(judgeFaces);
  return { right: faces.filter(({ right }) => right).length, total: faces.length };
}

/** A cylindrical hole matches a true wall if it holds one of its faces, and has its diameter and its axis. */
function judgeHoles(model: string): {
  walls: number;
  holes: number;
  missed: TrueWall[];
  unreal: RoundHole[];
} {
  const { truth, features, holders } = recognised(model);
  const walls = truth.cylinderGroups.filter(({ hole }) => hole);
  const holes = features.filter(
    (feature): feature is RoundHole => feature.type === 'round_hole' && !feature.taper,
  );
  const matches = (wall: TrueWall, hole: RoundHole): boolean =>
    wall.faces.some((face) => holders[face].includes(hole)) &&
    Math.abs(hole.diameter - 2 * wall.radius) <= DIAMETER_TOLERANCE &&
    Math.abs(dot(hole.axis, wall.axis)) > 0.9999 &&
    length(cross(subtract(hole.position, wall.axisPoint), wall.axis)) <= AXIS_TOLERANCE;
  return {
    walls: walls.length,
    holes: holes.length,
    missed: walls.filter((wall) => !holes.some((hole) => matches(wall, hole))),
    unreal: holes.filter((hole) => !walls.some((wall) => matches(wall, hole))),
  };
}

export function scoreHoles(models: string[]): { found: Score; real: Score } {
  const [found, real] = [
    { right: 0, total: 0 },
    { right: 0, total: 0 },
  ];
  for (const { walls, holes, missed, unreal } of models.map(judgeHoles)) {
    found.total += walls;
    found.right += walls - missed.length;
    real.total += holes;
    real.right += holes - unreal.length;
  }
  return { found, real };
}
