import {
  type Active,
  Clipper64,
  ClipType,
  FillRule,
  type Path64,
  type Paths64,
  type PolyPath64,
  PolyTree64,
} from 'clipper2-ts';

/** The private parts of Clipper 2.0.1 that are changed here. */
interface Engine {
  actives: Active | null;
  fixSelfIntersects(): void;
  buildIntersectList(y: number): boolean;
}

class Clipper extends Clipper64 {}

const { topX } = Clipper64 as unknown as { topX(edge: Active, y: number): number };
const { buildIntersectList } = Clipper64.prototype as unknown as Engine;
Object.assign(Clipper.prototype, {
  // Where rounding makes a result cross itself by a step, Clipper mends that with a short cut between corners that
  // can be millimetres apart. The crossing does no harm.
  fixSelfIntersects(): void {},

  // At each corner's height Clipper sorts all edges to find those that have crossed. Mostly none have.
  buildIntersectList(this: Engine, y: number): boolean {
    for (let edge = this.actives; edge; edge = edge.nextInAEL) {
      edge.curX = topX(edge, y);
      if (edge.prevInAEL && edge.curX < edge.prevInAEL.curX) return buildIntersectList.call(this, y);
    }
    return false;
  },
});

/** Of the areas where each set of loops winds positively. */
export function combined(operation: ClipType, subject: Paths64, clip?: Paths64): Paths64 {
  const result: Paths64 = [];
  clipperOf(subject, clip).execute(operation, FillRule.Positive, result);
  return result;
}

/** Each outline with its holes. */
export function piecesOf(paths: Paths64): Paths64[] {
  const tree = new PolyTree64();
  clipperOf(paths).execute(ClipType.Union, FillRule.Positive, tree);
  const outlines = childrenOf(tree);
  const pieces: Paths64[] = [];
  for (const outline of outlines) {
    const holes = childrenOf(outline);
    pieces.push([outline, ...holes].map(({ poly }) => poly ?? []));
    outlines.push(...holes.flatMap(childrenOf));
  }
  return pieces;
}

function clipperOf(subject: Paths64, clip: Paths64 = []): Clipper64 {
  const clipper = new Clipper();
  clipper.addSubject(withoutLevelSpikes(subject));
  clipper.addClip(withoutLevelSpikes(clip));
  return clipper;
}

/** Clipper 2.0.1 can get a loop's winding wrong, and lose all of it, if it doubles back along X. */
function withoutLevelSpikes(paths: Paths64): Paths64 {
  const trimmed = (path: Path64): Path64 =>
    path.filter(
      ({ y }, index) => y !== path[(index + 1) % path.length].y || y !== path[(index || path.length) - 1].y,
    );
  return paths.map(trimmed).filter((path) => path.length > 2);
}

function childrenOf(node: PolyPath64): PolyPath64[] {
  return Array.from({ length: node.count }, (_, index) => node.child(index));
}
