import { obstaclesOf } from '../../inspection/collisions/obstacles.ts';
import type { Design } from '../../inspection/design.ts';
import { holdingFloor } from '../../inspection/held-stock.ts';
import type { Work } from '../../inspection/work.ts';
import { Body } from './body.ts';
import type { Terrain } from './terrain.ts';

/** mm. What stands no higher than this above the stock's underside only carries it. */
const SEATED = 1e-3;

/** All that is on the table and is not to be cut, whatever the tool. */
export class Site {
  readonly part: Body;
  /** Clamps and jaws. */
  readonly fixtures: Body[];
  /** What is under the stock, but for a spoilboard: parallels, a vise's bed, a fixture plate. */
  readonly supports: Body[];
  /** The top of the stock and of the fixtures. */
  readonly top: number;
  /** The stock's underside. */
  readonly seat: number;
  /** With the tip no lower than this, the part stays joined to the stock around it. */
  readonly holdingFloor: number;
  /** How low a cut right through may go where there is no support under it. */
  readonly throughFloor: number;
  readonly terrain: Terrain;

  constructor(work: Work & { design: Design }, tolerance: number) {
    const { design, blank, setup } = work;
    const { workholding } = setup;
    const spoilboard = workholding && 'spoilboard' in workholding ? workholding.spoilboard : undefined;
    const [seat, top] = [blank.min[2], blank.max[2]];
    const bodies = obstaclesOf(work)
      .filter(({ role }) => !(spoilboard && role === 'support'))
      .map((obstacle) => new Body(obstacle, obstacle.box, tolerance));
    this.part = new Body(design, design.bounds, tolerance);
    this.fixtures = bodies.filter(({ box }) => box.max[2] > seat + SEATED);
    this.supports = bodies.filter((body) => !this.fixtures.includes(body));
    this.top = Math.max(top, ...this.fixtures.map(({ box }) => box.max[2]));
    this.seat = seat;
    this.holdingFloor = holdingFloor(work);
    const isInVise = workholding !== undefined && !spoilboard;
    this.throughFloor = isInVise ? -Infinity : seat - (spoilboard?.overcut ?? 0);
    this.terrain = {
      part: { mesh: design.mesh, tree: design.tree, box: design.bounds },
      fixtures: this.fixtures.map(({ tree, box }) => ({ tree, box })),
      blank,
      partFloor: design.floor,
      holdingFloor: this.holdingFloor,
      tolerance,
    };
  }
}
