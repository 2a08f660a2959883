import type { Tool } from '../cutter/tool.ts';
import type { Feature } from '../features/feature.ts';
import { recognise } from '../features/recognise.ts';
import type { Segmentation } from '../features/region.ts';
import { segment } from '../features/regions/segment.ts';
import { InputError } from '../files/input-error.ts';
import { type Box, boundsOf, boxSize } from '../geometry/box.ts';
import { AXES, add, scale, subtract, type Vec3 } from '../geometry/vector.ts';
import { Design } from '../inspection/design.ts';
import { isSculptedRelief } from '../inspection/sculpted.ts';
import { isClosed } from '../mesh/measure.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { describeSize } from '../mesh/part-size.ts';
import { readMesh } from '../mesh/read-mesh.ts';
import { transformMesh } from '../mesh/transform.ts';
import type { Machine } from '../setup/machine.ts';
import { type Blank, chooseBlank, workholdingFor } from './blank.ts';
import { longestPoint } from './choose-drills.ts';
import { flippedHolding } from './flipped-holding.ts';
import { chooseDirection, rotationFor, turnedOver, turnedToFit } from './orientation.ts';
import { sequenceFor, toolsOf } from './sequence.ts';
import type { Side } from './side.ts';
import { areaOf, kindOf, type Patch, patchesOf, patchesOfWhole, Survey } from './survey.ts';

const UP: Vec3 = [0, 0, 1];
const HALF_TURN: Vec3 = [180, 0, 0];
/** mm of travel beyond the part on each side, in which a tool goes round it. */
const WAY_ROUND = 15;

/**
 * mm by which the turned stock is raised. The two sides' cuts meet in one plane, and where both programs' numbers
 * are rounded away from it they would leave a foil there.
 */
const OVERLAP = 0.003;

export interface PlanRequest {
  file: string;
  /** Includes the conversion from the file's unit to mm. */
  scale: Vec3;
  /** Where the tool is to come from, in the file's coordinates. By default it is chosen. */
  direction?: Vec3;
  machine: Machine;
  /** To choose from. */
  tools: Tool[];
  /** mm. */
  tolerance: number;
}

export interface Plan {
  /** Of the part as it lies on the first side, mm. */
  size: Vec3;
  /** Of the design, mm². */
  area: number;
  direction: Vec3;
  /** One, or two if the part must be turned over. */
  sides: Side[];
}

/** The first side's work, as the second side needs to know it. */
interface FirstSide {
  mesh: Mesh;
  rotate: Vec3;
  blank: Blank;
  left: Patch[];
  /** Whether any of that is the wall of a round hole. */
  leavesHoles: boolean;
}

export function planPart(request: PlanRequest): Plan {
  const { file, machine, tools, tolerance } = request;
  const drawn = readMesh(file, { scale: request.scale });
  let drawnRegions: Segmentation | undefined;
  const segmentDrawn = (): Segmentation => {
    drawnRegions ??= segment(drawn);
    return drawnRegions;
  };
  const direction = request.direction ?? chooseDirection(drawn, segmentDrawn);
  const room = subtract(machine.travel, [2 * WAY_ROUND, 2 * WAY_ROUND, machine.post.clearance + 2]);
  const rotate = turnedToFit(drawn, rotationFor(direction), room);
  // Read again, as an open surface is made to face up as it lies.
  const mesh = rotate.some(Boolean) ? readMesh(file, { scale: request.scale, rotate }) : drawn;
  const size = boxSize(boundsOf(mesh.vertices));
  checkRoom(size, room, request);

  const { patches, features } = analysed(mesh, mesh === drawn ? segmentDrawn : () => segment(mesh));
  const blank = chooseBlank(mesh, patches, tolerance, longestPoint(tools, features, tolerance));
  const { kind, margin, box, outline, advice } = blank;
  const survey = new Survey(new Design(mesh, box), box, tolerance, features);
  const { operations, left } = sequenceFor({ kind, patches, features, tools, survey });
  const first: Side = {
    part: { rotate, translate: [0, 0, 0] },
    stock: { margin, size: boxSize(box) },
    outline,
    workholding: workholdingFor(blank, operations),
    advice,
    tools: toolsOf(operations),
    operations,
    // The underside of a sheet is the sheet's own.
    leaves: leavesOf(kind === 'sheet' ? left.filter((patch) => kindOf(patch) !== 'underside') : left, survey),
  };
  const leavesHoles = left.some(({ region }) => survey.isInHole(region));
  const second = kind === 'block' ? [secondSide({ mesh, rotate, blank, left, leavesHoles }, request)] : [];
  return { size, area: areaOf(patches), direction, sides: [first, ...second] };
}

/** A sculpted relief has no faces worth telling apart, and looking for them would take most of the time. */
function analysed(mesh: Mesh, segmented: () => Segmentation): { patches: Patch[]; features: Feature[] } {
  if (isSculptedRelief(mesh)) return { patches: patchesOfWhole(mesh), features: [] };
  const segmentation = segmented();
  const features = isClosed(mesh) ? recognise(segmentation, { direction: UP }) : [];
  return { patches: patchesOf(mesh, segmentation.regions), features };
}

function checkRoom(size: Vec3, room: Vec3, { file, machine }: PlanRequest): void {
  if (AXES.every((axis) => size[axis] <= room[axis])) return;
  const fits = `${machine.name} has room for ${describeSize(room)}, beside what the tool needs to go round`;
  const advice = 'check --units, or use --scale, --direction or a larger --machine';
  throw new InputError(`the part is too large: it is ${describeSize(size)}, and ${fits}; ${advice}`, {
    file,
  });
}

/** The part is turned over about X, and zero is put on its machined left, front and bottom. */
function secondSide(first: FirstSide, { tools, tolerance }: PlanRequest): Side {
  const turn = ([x, y, z]: Vec3): Vec3 => [x, -y, -z];
  const translate = scale(boundsOf(transformMesh(first.mesh, { rotate: HALF_TURN }).vertices).min, -1);
  const place = (point: Vec3): Vec3 => add(turn(point), translate);
  const mesh = transformMesh(first.mesh, { rotate: HALF_TURN, translate });
  const { min, max } = first.blank.box;
  const box: Box = boundsOf([...place(min), ...place(max)]);

  // Regions are the same any way up. Only holes need to be found again.
  const segmentation = first.leavesHoles ? segment(mesh) : undefined;
  const patches = first.left.map((patch) => ({
    ...patch,
    region: segmentation?.regionOf[patch.triangle] ?? patch.region,
    point: place(patch.point),
    normal: turn(patch.normal),
  }));
  const features = segmentation ? recognise(segmentation, { direction: UP }) : [];
  const survey = new Survey(new Design(mesh, box), box, tolerance, features);
  const { operations, left } = sequenceFor({ kind: 'flipped', patches, features, tools, survey });
  return {
    part: { rotate: turnedOver(first.rotate), translate },
    // The first side's result has its zero at that stock's lowest corner.
    stock: { earlier: { rotate: HALF_TURN, translate: add(place(min), [0, 0, OVERLAP]) } },
    ...flippedHolding(mesh, first.blank),
    tools: toolsOf(operations),
    operations,
    leaves: { facingAway: 0, outOfReach: areaOf(left) },
  };
}

function leavesOf(left: Patch[], survey: Survey): Side['leaves'] {
  const outOfReach = areaOf(left.filter((patch) => survey.isInSight(patch)));
  return { facingAway: areaOf(left) - outOfReach, outOfReach };
}
