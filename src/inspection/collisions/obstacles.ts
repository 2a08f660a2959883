import type { Cutter } from '../../cutter/cutter.ts';
import { sweptContact } from '../../cutter/swept-contact.ts';
import type { Stroke } from '../../gcode/arc.ts';
import { type Box, boundsOf, translateBox } from '../../geometry/box.ts';
import { add, type Vec3 } from '../../geometry/vector.ts';
import { boxMesh } from '../../mesh/box-mesh.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { readMesh } from '../../mesh/read-mesh.ts';
import { transformMesh } from '../../mesh/transform.ts';
import { buildTriangleTree, type TriangleTree } from '../../mesh/triangle-tree.ts';
import type { Fixture, Setup } from '../../setup/setup.ts';
import { chordCorners } from '../../stock/chords.ts';
import type { Work } from '../work.ts';
import type { Solid } from './strike.ts';

/** mm. A setup does not give its vise's sizes, so these are assumed. `height` is from the top of a jaw to the bed. */
const VISE = { height: 15, jawThickness: 25, overhang: 50, parallelThickness: 3 };
/** mm, of the bed or the spoilboard as it is drawn. Nothing is under it: no tool gets there. */
const SLAB_THICKNESS = 20;

/** Something on the machine's table that is not to be cut, in work coordinates. */
export class Obstacle implements Solid {
  /** A `support` only carries the stock. */
  readonly role: 'fixture' | 'jaw' | 'support';
  /** As a message has it. */
  readonly name: string;
  readonly mesh: Mesh;
  readonly tree: TriangleTree;
  readonly box: Box;
  /** mm by which a cutter may go below its top. */
  readonly overcut: number;

  constructor(role: Obstacle['role'], name: string, mesh: Mesh, overcut = 0) {
    this.role = role;
    this.name = name;
    this.mesh = mesh;
    this.tree = buildTriangleTree(mesh);
    this.box = boundsOf(mesh.vertices);
    this.overcut = overcut;
  }

  obstacle(cutter: Cutter, stroke: Stroke): Vec3 | undefined {
    const corners = chordCorners(stroke);
    for (let chord = 1; chord < corners.length; chord++) {
      const contact = sweptContact(this.tree, cutter, corners[chord - 1], corners[chord]);
      if (contact) return contact;
    }
    return undefined;
  }
}

/** By the blank, as a `Work` is often copied with one field changed. */
const known = new WeakMap<Box, { grounds: unknown[]; obstacles: readonly Obstacle[] }>();

/** A setup's fixtures, and its vise or spoilboard. The fixtures' mesh files are read the first time. */
export function obstaclesOf({ setup, blank, modelShift = [0, 0, 0] }: Work): readonly Obstacle[] {
  const grounds = [setup.fixtures, setup.workholding, setup.machine, ...modelShift];
  const earlier = known.get(blank);
  if (earlier?.grounds.every((ground, index) => ground === grounds[index])) return earlier.obstacles;
  const fixtures = setup.fixtures.map((fixture) => placed(fixture, modelShift));
  const obstacles = [...fixtures, ...workholdingOf(setup, blank)];
  known.set(blank, { grounds, obstacles });
  return obstacles;
}

/** The top of all that is on the table, in work coordinates. */
export function highestZ(work: Work): number {
  return Math.max(work.blank.max[2], ...obstaclesOf(work).map(({ box }) => box.max[2]));
}

function placed(fixture: Fixture, translate: Vec3): Obstacle {
  const mesh =
    'box' in fixture
      ? boxMesh(translateBox(fixture.box, translate))
      : transformMesh(readMesh(fixture.mesh.file, fixture.mesh), { translate });
  return new Obstacle('fixture', `the fixture on line ${fixture.line} of the setup`, mesh);
}

function workholdingOf({ workholding, machine }: Setup, blank: Box): Obstacle[] {
  if (!workholding) return [];
  if ('vise' in workholding) return viseAround(blank, workholding.vise.grip, workholding.vise.jaws);
  const [x, y] = machine.travel;
  const min = add(blank.min, [-x, -y, -SLAB_THICKNESS]);
  const max: Vec3 = [blank.max[0] + x, blank.max[1] + y, blank.min[2]];
  return [new Obstacle('support', 'the spoilboard', boxMesh({ min, max }), workholding.spoilboard.overcut)];
}

function viseAround({ min, max }: Box, grip: number, jaws: 'x' | 'y'): Obstacle[] {
  const { height, jawThickness, overhang, parallelThickness } = VISE;
  const [along, across] = jaws === 'x' ? [0, 1] : [1, 0];
  const point = (length: number, width: number, z: number): Vec3 =>
    jaws === 'x' ? [length, width, z] : [width, length, z];
  const bar = (near: number, far: number, bottom: number, top: number): Mesh =>
    boxMesh({ min: point(min[along] - overhang, near, bottom), max: point(max[along] + overhang, far, top) });

  const [near, far, seat] = [min[across], max[across], min[2]];
  const top = seat + grip;
  const bed = Math.min(top - height, seat);
  const parallels =
    bed < seat
      ? [bar(near, near + parallelThickness, bed, seat), bar(far - parallelThickness, far, bed, seat)]
      : [];
  const bedMesh = bar(near - jawThickness, far + jawThickness, bed - SLAB_THICKNESS, bed);
  return [
    new Obstacle(
      'jaw',
      `the vise's ${jaws === 'x' ? 'front' : 'left'} jaw`,
      bar(near - jawThickness, near, bed, top),
    ),
    new Obstacle(
      'jaw',
      `the vise's ${jaws === 'x' ? 'back' : 'right'} jaw`,
      bar(far, far + jawThickness, bed, top),
    ),
    ...parallels.map((mesh) => new Obstacle('support', 'a parallel in the vise', mesh)),
    new Obstacle('support', "the vise's bed", bedMesh),
  ];
}
