import { dirname, join } from 'node:path';
import { writeStl } from '../../src/mesh/stl.ts';
import { surfaceDistance } from '../../src/mesh/surface-distance.ts';
import { buildTriangleTree } from '../../src/mesh/triangle-tree.ts';
import { setupFile } from './setup-file.ts';
import { jobOf } from './small-job.ts';
import { block, Manifold, meshOf } from './solids.ts';
import { Workshop } from './workshop.ts';

export const MACHINES = ['grbl-router', 'fanuc-vmc', 'sinumerik-840d'];
/** Set to try every fault and every part on every control. */
export const TRIES_ALL = process.env.MILLBRIDGE_ALL_CORRECTIONS !== undefined;

/** Each control if all is to be tried, and otherwise these. */
export function machinesFor(...usual: string[]): string[] {
  return TRIES_ALL ? MACHINES : usual;
}

export const PROBE = { number: 9, type: 'probe', diameter: 2 };
export const FAST = { feed: 3000, plungeFeed: 1500 };
const BLANK = { min: [0, 0, -6], max: [24, 20, 0] };
/** mm. The dish is part of a sphere that is stretched along X, so that it has no simple surface. */
const DISH = { centre: [12, 10, 9], radii: [14, 11, 11] };

export function setupWith(part, keys: object): string {
  const file = setupFile({ material: 'wax', stock: { box: BLANK }, correction: { probe: 9 }, ...keys });
  writeStl(join(dirname(file), 'part.stl'), meshOf(part));
  return file;
}

/** A pocket from X4 to X20 and from Y4 to Y16, with corners of radius 3. Tool 1 roughs, and tool 2 finishes. */
export function pocketSetup(keys: object = {}, depth = 3): string {
  const corners = [7, 17].flatMap((x) =>
    [7, 13].map((y) => Manifold.cylinder(4, 3, 3, 48).translate(x, y, -depth)),
  );
  return setupWith(block(BLANK.min, BLANK.max).subtract(Manifold.hull(corners)), {
    tools: [{ number: 1, type: 'flat', diameter: 5 }, { number: 2, type: 'flat', diameter: 4 }, PROBE],
    operations: [
      { type: 'rough', tool: 1, stepdown: 3, rampAngle: 20, ...FAST },
      { type: 'flats', tool: 2, rampAngle: 20, ...FAST },
      { type: 'contour', tool: 2, ...FAST },
    ],
    ...keys,
  });
}

function dishMesh() {
  return Manifold.sphere(1, 96).scale(DISH.radii).translate(DISH.centre);
}

/** mm from the design, for each of these points that lies well within the dish. */
export function dishErrors(points: Iterable<number[]>): number[] {
  const tree = buildTriangleTree(meshOf(dishMesh()));
  return [...points].filter(([, , z]) => z < -0.3 && z > -5).map((point) => surfaceDistance(tree, point, 1));
}

/** A dish 2 mm deep, which a ball finishes. */
export function dishSetup(keys: object = {}): string {
  return setupWith(block(BLANK.min, BLANK.max).subtract(dishMesh()), {
    tools: [{ number: 1, type: 'flat', diameter: 3 }, { number: 2, type: 'ball', diameter: 6 }, PROBE],
    operations: [
      { type: 'rough', tool: 1, stepdown: 0.5, rampAngle: 20, ...FAST },
      {
        type: 'raster',
        tool: 2,
        cusp: 0.005,
        boundary: [
          [3, 3],
          [21, 3],
          [21, 17],
          [3, 17],
        ],
        ...FAST,
      },
    ],
    ...keys,
  });
}

/** Cuts a setup on a machine with these faults, to the end of the session. */
export async function cutWithFaults(setup: string, faults: object, options: object = {}) {
  const shop = new Workshop(jobOf(setup), { faults, ...options });
  const view = await shop.attend(shop.begin());
  // A drip-fed control is still at work when all has been sent.
  await shop.clock.advance(120);
  return { shop, view, report: view.report };
}

/** Every end of the true stock's rays along an axis. */
export function* surfacePoints(stock, axis: number) {
  const grid = stock.grids[axis];
  for (let ray = 0; ray < grid.rayCount; ray++) {
    for (let end = 0; end < grid.endCount[ray]; end++)
      yield grid.pointOn(ray, grid.depth[grid.first[ray] + end]);
  }
}

/** The least and the most material, mm, on the pocket's floor and on its straight walls, if the part lies `at`. */
export function pocketErrors(points: Iterable<number[]>, at = [0, 0, 0], depth = 3) {
  const [floor, walls] = [[], []];
  for (const point of points) {
    const [x, y, z] = point.map((length, axis) => length - at[axis]);
    const [across, along] = [Math.abs(x - 12), Math.abs(y - 10)];
    if (across < 6 && along < 4 && z > -5) floor.push(z + depth);
    if (z < -0.7 * depth || z > -0.3 * depth) continue;
    if (along < 2.5 && across < 10) walls.push(8 - across);
    if (across < 4.5 && along < 8) walls.push(6 - along);
  }
  // With no points, any bound would hold.
  if (floor.length === 0 || walls.length === 0) throw new Error('the pocket has no floor or no walls there');
  const range = (values: number[]) => [Math.min(...values), Math.max(...values)];
  return { floor: range(floor), walls: range(walls), worst: Math.max(...[...floor, ...walls].map(Math.abs)) };
}

export function truePocket({ stock }: Workshop, at?: number[], depth?: number) {
  return pocketErrors(
    [0, 1, 2].flatMap((axis) => [...surfacePoints(stock, axis)]),
    at,
    depth,
  );
}
