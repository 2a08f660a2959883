import type { Tool } from '../../cutter/tool.ts';
import { sameDirection } from '../../features/graph/directions.ts';
import { meanOf, medianOf } from '../../geometry/averages.ts';
import { distance, dot, type Vec3 } from '../../geometry/vector.ts';
import { designFeatures } from '../design-features.ts';
import { type Face, facesOf } from './cut-faces.ts';
import { type CutFeature, cutFeatures, isCut } from './cut-features.ts';
import type { Size } from './feature-sizes.ts';
import type { ProbeJob } from './probe-plan.ts';
import { canBeFitted, effectsOn } from './tool-errors.ts';

/** Of sizes between walls, and again of depths. */
const MOST_OF_A_KIND = 4;
/** mm. A caliper's jaws find no hold in less. */
const LEAST_WIDTH = 2;
/** mm by which a face must lie above a floor to measure its depth from. */
const LEAST_DEPTH = 0.1;
const UP: Vec3 = [0, 0, 1];

const NOUNS: Partial<Record<CutFeature['type'], string>> = {
  round_hole: 'bore',
  closed_pocket: 'pocket',
  open_pocket: 'pocket',
  outside_profile: 'outline',
};

/** A size to be measured by hand. Lengths are in mm. */
export interface Measurement {
  /** Such as `bore-2-diameter`. The number is the feature's id, so it is the same in every round. */
  name: string;
  /** What to measure and where, in work coordinates. */
  words: string;
  feature: number;
  dimension: Size['name'];
  nominal: number;
  /** What the model has, with any allowance. */
  expected: number;
  /** @internal What 1 mm of material on its faces adds to it. */
  growth: number;
  /** @internal The material that 1 mm of each error leaves on them. */
  effects: { radius: number; length: number };
  /** A point of those faces. */
  at: Vec3;
}

/** Plain data. */
export interface MeasurementPlan {
  tool: Tool;
  measurements: Measurement[];
  /** @internal */
  features: CutFeature[];
}

export type MeasuringJob = Pick<ProbeJob, 'design' | 'stock' | 'tool' | 'cutBy' | 'tolerance'>;

/** Up to four sizes between walls that the tool has cut, and four depths of its floors. The largest features come first. */
export function planMeasurements({ design, stock, tool, cutBy, tolerance }: MeasuringJob): MeasurementPlan {
  if (!canBeFitted(tool)) throw new RangeError(`the errors of a ${tool.type} tool cannot be fitted`);
  const recognised = designFeatures(design.mesh);
  const faces = facesOf(recognised, stock, tolerance, cutBy);
  const features = cutFeatures(recognised, faces);
  const areaOf = (cut: CutFeature): number =>
    cut.faces.reduce((sum, { region }) => sum + faces[region].region.area, 0);
  const all = features
    .toSorted((a, b) => areaOf(b) - areaOf(a))
    .flatMap((cut) => cut.sizes.flatMap((size) => measurementOf(cut, size, faces, tool) ?? []));
  const depths = all.filter(({ dimension }) => dimension === 'depth');
  const asked = [all.filter((each) => !depths.includes(each)), depths].flatMap((kind) =>
    kind.slice(0, MOST_OF_A_KIND),
  );
  return { tool, measurements: all.filter((each) => asked.includes(each)), features };
}

function measurementOf(cut: CutFeature, size: Size, faces: Face[], tool: Tool): Measurement | undefined {
  const own = size.regions.map((region) => faces[region]);
  if (cut.feature === undefined || !own.every(isCut)) return undefined;
  const taken = size.name === 'depth' ? depthOf(own, faces, tool) : betweenWalls(size, own, tool);
  if (!taken) return undefined;
  const noun = NOUNS[cut.type] ?? cut.type;
  const { how, ...lengths } = taken;
  return {
    name: `${noun}-${cut.feature}-${size.name}`,
    words: `${size.name} of the ${noun} at ${placeOf(cut.position)}, ${how}`,
    feature: cut.feature,
    dimension: size.name,
    growth: size.growth,
    at: own[0].cut[0].point,
    ...lengths,
  };
}

type Taken = Pick<Measurement, 'nominal' | 'expected' | 'effects'> & { how: string };

function betweenWalls({ nominal, growth, direction }: Size, walls: Face[], tool: Tool): Taken | undefined {
  const spots = walls.flatMap(({ cut }) => cut);
  const along = direction ?? spots[0].normal;
  const sides = [1, -1].map((sense) => spots.filter(({ normal }) => sense * dot(normal, along) > 0.5));
  if (nominal < LEAST_WIDTH || sides.some((side) => side.length === 0)) return undefined;
  const material = meanOf(
    (direction ? sides : [spots]).map((side) => medianOf(side.map(({ deviation }) => deviation))),
  );
  const level = medianOf(spots.map(({ point }) => point[2]));
  const how = `${direction ? `${headingOf(direction)} ` : ''}between its walls at about Z${short(level)}`;
  const { radius, length } = effectsOn(tool, along);
  return { nominal, expected: nominal + growth * material, effects: { radius, length }, how };
}

/** From the nearest higher level. One that the same tool cut comes last, as the tool's length then cancels. */
function depthOf(floors: Face[], faces: Face[], tool: Tool): Taken | undefined {
  const [floor] = floors.filter(isLevel).toSorted((a, b) => b.region.area - a.region.area);
  if (!floor) return undefined;
  const bottom = floor.cut[0].point;
  const [datum] = faces
    .filter((face) => isLevel(face) && levelsOf(face).modelled > levelsOf(floor).modelled + LEAST_DEPTH)
    .map((face) => {
      const [spot] = face.spots.toSorted((a, b) => distance(a.point, bottom) - distance(b.point, bottom));
      return { face, point: spot.point, away: distance(spot.point, bottom) };
    })
    .sort((a, b) => Number(isCut(a.face)) - Number(isCut(b.face)) || a.away - b.away);
  if (!datum) return undefined;
  const [top, low] = [datum.face, floor].map(levelsOf);
  return {
    nominal: top.designed - low.designed,
    expected: top.modelled - low.modelled,
    effects: { radius: 0, length: isCut(datum.face) ? 0 : effectsOn(tool, UP).length },
    how: `from the face at ${placeOf(datum.point)} Z${short(top.modelled)} down to its floor at ${placeOf(bottom)}`,
  };
}

function isLevel({ region: { surface }, spots }: Face): boolean {
  return surface.type === 'plane' && sameDirection(surface.normal, UP) && spots.length > 0;
}

function levelsOf({ spots }: Face): { designed: number; modelled: number } {
  return {
    designed: spots[0].point[2] - spots[0].deviation,
    modelled: medianOf(spots.map(({ point }) => point[2])),
  };
}

function headingOf([x, y]: Vec3): string {
  const degrees = Math.round((Math.atan2(y, x) * 180) / Math.PI + 180) % 180;
  if (degrees === 0) return 'along X';
  return degrees === 90 ? 'along Y' : `at ${degrees}° to X`;
}

function placeOf([x, y]: Vec3): string {
  return `X${short(x)} Y${short(y)}`;
}

function short(coordinate: number): number {
  return Math.round(coordinate * 10) / 10 + 0;
}
