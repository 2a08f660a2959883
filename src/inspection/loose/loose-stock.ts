import { Cutter } from '../../cutter/cutter.ts';
import { DropCutter } from '../../cutter/drop-cutter.ts';
import type { Move } from '../../gcode/move.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import { cellArea, nodeCoordinate, nodeFrom } from '../../stock/lattice.ts';
import { meshRays } from '../../stock/mesh-rays.ts';
import type { Stock } from '../../stock/stock.ts';
import type { Obstacle } from '../collisions/obstacles.ts';
import { RUBBING } from '../collisions/strike.ts';
import type { Design } from '../design.ts';
import { type Finding, firstListed, type ProgramPlace, rounded, roundedPoint } from '../finding.ts';
import { findReleases, type Release, TOUCH } from './pieces.ts';
import { ThroughCuts } from './through-cuts.ts';

/** mm. A strip that is narrower on average is a shaving, however long. */
const SHAVING = 0.5;
/** A piece is a part, not an offcut, if the design covers this share of it. */
const PART_SHARE = 0.1;
/** A fixture holds the columns within so many distances between rays. */
const GRIP_REACH = 1.5;

/** Finds the pieces of the stock that nothing holds any more. */
export class LooseStock {
  private readonly stock: Stock;
  private readonly cuts: ThroughCuts;
  private readonly obstacles: readonly Obstacle[];
  private readonly design?: Design;

  constructor(uncut: Stock, obstacles: readonly Obstacle[], design?: Design) {
    this.stock = uncut;
    this.cuts = new ThroughCuts(uncut);
    this.obstacles = obstacles;
    this.design = design;
  }

  add(cutter: Cutter, move: Move): void {
    this.cuts.add(cutter, move);
  }

  findings(placeOf: (order: number) => ProgramPlace): Finding[] {
    if (this.cuts.moves.length === 0) return [];
    const findings = findReleases(this.cuts, this.touches())
      .filter((release) => !this.isChip(release))
      .sort((one, other) => one.move.order - other.move.order)
      .map((release) => this.findingOf(release, placeOf(release.move.order)));
    return firstListed(findings);
  }

  private touches(): Uint8Array {
    const { design, obstacles, stock } = this;
    const touches = new Uint8Array(this.cuts.bottoms.length);
    if (design) {
      const { endCount } = meshRays(design.solid, stock.lattice, 2);
      for (let ray = 0; ray < touches.length; ray++) if (endCount[ray] > 0) touches[ray] = TOUCH.design;
    }
    const jaws = obstacles.filter(({ role }) => role === 'jaw');
    for (const obstacle of obstacles) {
      if (obstacle.role === 'fixture') this.markGrip(obstacle, TOUCH.fixture, touches);
      if (obstacle.role === 'jaw')
        this.markGrip(obstacle, obstacle === jaws[0] ? TOUCH.oneJaw : TOUCH.otherJaw, touches);
    }
    return touches;
  }

  /** What is beside a column or over it may hold it. What is only under it does not. */
  private markGrip({ tree, box }: Obstacle, bit: number, touches: Uint8Array): void {
    const { lattice, resolution } = this.stock;
    const reach = GRIP_REACH * resolution;
    const feeler = new DropCutter(tree, Cutter.cylinder(reach));
    const [firstNode, stopNode] = [box.min[0] - reach, box.max[0] + reach].map((x) =>
      nodeFrom(lattice, 0, x),
    );
    const [firstRow, stopRow] = [box.min[1] - reach, box.max[1] + reach].map((y) => nodeFrom(lattice, 1, y));
    for (let row = firstRow; row < stopRow; row++) {
      for (let node = firstNode; node < stopNode; node++) {
        const column = row * lattice.count[0] + node;
        const floor = this.cuts.bottoms[column] + RUBBING;
        if (Number.isNaN(floor)) continue;
        const top = feeler.drop(nodeCoordinate(lattice, 0, node), nodeCoordinate(lattice, 1, row), floor);
        if (top > floor) touches[column] |= bit;
      }
    }
  }

  private isChip({ piece, move }: Release): boolean {
    const { area, width, depth } = this.sizeOf(piece);
    if (area < SHAVING * Math.hypot(width, depth)) return true;
    return !this.isPart(piece) && area < Math.PI * move.radius ** 2;
  }

  private isPart({ columns, designColumns }: Release['piece']): boolean {
    return designColumns > PART_SHARE * columns;
  }

  private findingOf({ piece, heldColumns }: Release, place: ProgramPlace): Finding {
    const { area, width, depth, centre } = this.sizeOf(piece);
    const isPart = this.isPart(piece);
    const isMainPiece = this.design ? isPart : piece.columns > heldColumns;
    // With no word on the workholding, tape or a vacuum may hold every piece.
    const isKnown = this.obstacles.length > 0;
    const what = `${isPart ? 'the part' : 'a piece of stock'}, ${width.toFixed(1)} by ${depth.toFixed(1)} mm,`;
    return {
      kind: 'loose-stock',
      severity: isKnown && isMainPiece ? 'error' : 'warning',
      ...place,
      at: roundedPoint(centre),
      amount: rounded(area),
      message: `${what} comes loose${isKnown ? '' : ', unless it is held from below'}`,
    };
  }

  /** Seen from above, in mm and mm². */
  private sizeOf(piece: Release['piece']): { area: number; width: number; depth: number; centre: Vec3 } {
    const { columns, left, right, front, back } = piece;
    const { lattice, box } = this.stock;
    return {
      area: columns * cellArea(lattice, 2),
      width: (right - left + 1) * lattice.pitch[0],
      depth: (back - front + 1) * lattice.pitch[1],
      centre: [
        nodeCoordinate(lattice, 0, (left + right) / 2),
        nodeCoordinate(lattice, 1, (front + back) / 2),
        box.min[2],
      ],
    };
  }
}
