import type { Path64, Point64 } from 'clipper2-ts';

/** Radians. A loop that turns further at one corner doubles back, or does so beside an edge of so few steps. */
const SPIKE = { turn: 2.6, tinyTurn: 1, steps: 10 };
/** So many corners before and after an arc are asked whether they hide it. */
const NEIGHBOURS = 8;

interface Edge {
  length: number;
  /** The bearing of its right, radians. */
  rightwards: number;
}

/**
 * Each edge is moved to its right. Where edges part they are joined by an arc, and where they overlap, at their
 * crossing if both are long enough, or else through their old corner. The offset is where such loops wind positively,
 * to within `tolerance`. Clipper's own offset guesses which side is outside, and one sliver that rounding has flipped
 * turns its whole result inside out.
 */
export function shiftedLoop(path: Path64, distance: number, tolerance: number): Path64 {
  const widestChord = 2 * Math.acos(Math.max(1 - tolerance / Math.abs(distance), 0.5));
  const widestMitre = 2 * Math.acos(Math.max(1 / (1 + tolerance / Math.abs(distance)), 0.9));
  const corners = path.filter(({ x, y }, index) => {
    const next = path[(index + 1) % path.length];
    return x !== next.x || y !== next.y;
  });
  const edges = corners.map((corner, index) => edgeBetween(corner, corners[(index + 1) % corners.length]));
  const shifted: Path64 = [];
  for (let index = 0; index < corners.length; index++) {
    const corner = corners[index];
    const before = edges[(index || corners.length) - 1];
    const shorter = Math.min(before.length, edges[index].length);
    const turn = turnBetween(before, edges[index], Math.sign(distance));
    const overlaps = turn * distance < 0;
    const beside = (fraction: number, reach = distance): Point64 => ({
      x: Math.round(corner.x + reach * Math.cos(before.rightwards + turn * fraction)),
      y: Math.round(corner.y + reach * Math.sin(before.rightwards + turn * fraction)),
    });
    // Where the overlap lies within the strips that both edges sweep, the edges can simply meet, and Clipper has far
    // fewer crossings to find. One corner never does, or a loop that shrinks to nothing would turn inside out.
    const canMeet = overlaps
      ? index > 0 && Math.abs(turn) < Math.PI / 2 && Math.abs(distance * Math.sin(turn)) <= shorter
      : Math.abs(turn) <= widestMitre;
    if (canMeet) shifted.push(beside(0.5, distance / Math.cos(turn / 2)));
    else if (overlaps) shifted.push(beside(0), corner, beside(1));
    else {
      const chords = Math.ceil(Math.abs(turn) / widestChord);
      const arc: Path64 = [];
      for (let chord = 0; chord <= chords; chord++) arc.push(beside(chord / chords));
      for (const point of shortCut(arc, corners, index)) shifted.push(point);
    }
  }
  return shifted;
}

function edgeBetween(from: Point64, to: Point64): Edge {
  return {
    length: Math.sqrt(squaredDistance(from, to)),
    rightwards: Math.atan2(from.x - to.x, to.y - from.y),
  };
}

/** Rounding may have twisted a spike, whose point then seems an inside corner. An arc around that is never wrong. */
function turnBetween(before: Edge, after: Edge, side: number): number {
  const turn = ((after.rightwards - before.rightwards + 3 * Math.PI) % (2 * Math.PI)) - Math.PI;
  const isTiny = Math.min(before.length, after.length) < SPIKE.steps;
  return turn * side < -(isTiny ? SPIKE.tinyTurn : SPIKE.turn) ? turn + 2 * Math.PI * side : turn;
}

/**
 * The arc about one corner, with a single chord for each stretch that is nearer to another corner. What is cut off is
 * nearer to that corner too, so the offset has it anyway. On a rugged outline that is most of all arcs.
 */
function shortCut(arc: Path64, corners: Path64, index: number): Path64 {
  if (arc.length < 3) return arc;
  const own = corners[index];
  const span = Math.min(NEIGHBOURS, corners.length >> 1);
  const kept = [arc[0]];
  for (let start = 0; start < arc.length - 1; ) {
    let end = start + 1;
    for (let step = -span; step <= span; step++) {
      const other = corners[(index + step + corners.length) % corners.length];
      let hidden = start;
      while (hidden < arc.length && isNearer(arc[hidden], other, own)) hidden++;
      end = Math.max(end, hidden - 1);
    }
    kept.push(arc[end]);
    start = end;
  }
  return kept;
}

/** By more than rounding can explain: the corners of a knot must not leave an arc to each other. */
function isNearer(point: Point64, one: Point64, other: Point64): boolean {
  const squared = squaredDistance(point, other);
  const gain = squared - squaredDistance(point, one);
  return gain > 0 && gain * gain > 4 * SPIKE.steps ** 2 * squared;
}

function squaredDistance(from: Point64, to: Point64): number {
  return (to.x - from.x) ** 2 + (to.y - from.y) ** 2;
}
