import { Cutter } from '../../cutter/cutter.ts';
import { moveLength, pointAlong, type Stroke, turnBetween } from '../../gcode/arc.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import { contactPitch } from '../../inspection/tool-loads.ts';
import type { Work } from '../../inspection/work.ts';
import { MATERIALS } from '../../setup/materials.ts';
import type { Operation } from '../../setup/operation.ts';
import { type Contact, ContactMeter } from '../../stock/contact-meter.ts';
import { usualResolution } from '../../stock/resolution.ts';
import type { PathMove } from '../toolpath.ts';
import { FeedRule } from './feed-rule.ts';

/** Seconds. A faster stretch that saves less is not worth its F words. */
const LEAST_GAIN = 0.1;
/** A move that falls more steeply than this cuts with the tool's end. */
const DESCENT_SLOPE = 0.01;

/** A stretch of one move, no longer than the tool is wide. */
interface Piece extends Stroke {
  /** Its move's index. */
  index: number;
  feed: number;
  contact?: Contact;
}

/**
 * Suits feeds to the contact between tool and stock. Make one for a setup, and pass it the moves of every operation
 * in turn, after `fitArcs`, whether or not that operation has `adaptFeed`: it cuts a model of its own. Where no
 * later operation wants it, it does no work.
 *
 *     const feeds = new FeedAdapter(work);
 *     const moves = feeds.adapt(operation, fitArcs(path.moves, ...));
 *
 * The path stays as it is. A long move may be divided where its feed changes, and an arc's parts are arcs.
 */
export class FeedAdapter {
  private readonly work: Work;
  private meter?: ContactMeter<Piece>;

  constructor(work: Work) {
    this.work = work;
  }

  adapt(operation: Operation, moves: PathMove[]): PathMove[] {
    const { operations, machine, material } = this.work.setup;
    if (!operations.slice(operations.indexOf(operation)).some(({ adaptFeed }) => adaptFeed)) return moves;
    const pieces = this.measured(operation, moves);
    if (!operation.adaptFeed) return moves;

    const rule = new FeedRule(operation, machine, material && MATERIALS[material]);
    for (const piece of pieces) {
      const descends = piece.from[2] - piece.to[2] > DESCENT_SLOPE * moveLength(piece);
      if (piece.contact) piece.feed = rule.feedFor(piece.contact, piece.feed, descends);
    }
    for (const feed of rule.feeds) dropBriefRuns(pieces, feed, operation.feed);
    return withFeeds(moves, pieces);
  }

  private measured({ tool, adaptFeed }: Operation, moves: PathMove[]): Piece[] {
    const { work } = this;
    this.meter ??= new ContactMeter(
      work,
      contactPitch(work, usualResolution(work.blank, work.setup)),
      (piece, contact) => {
        piece.contact = contact;
      },
    );
    const cutter = Cutter.of(tool);
    const pieces: Piece[] = [];
    for (let index = 1; index < moves.length; index++) {
      const move = moves[index];
      if (move.kind === 'rapid') this.meter.flush();
      else if (move.kind === 'drill') {
        const bottom: Vec3 = [move.to[0], move.to[1], move.bottom];
        this.meter.add(cutter, { from: move.to, to: bottom, index, feed: move.feed }, move.feed);
      } else {
        for (const stroke of divided(moves[index - 1].to, move, adaptFeed ? tool.diameter : Infinity)) {
          const piece = { ...stroke, index, feed: move.feed };
          pieces.push(piece);
          this.meter.add(cutter, piece, move.feed);
        }
      }
    }
    this.meter.flush();
    return pieces;
  }
}

function divided(from: Vec3, move: PathMove, longest: number): Stroke[] {
  const { to } = move;
  const turn =
    move.kind === 'arc' ? turnBetween(from, to, [...move.centre, from[2]], 2, move.clockwise) : undefined;
  const whole = { from, to, turn };
  const count = Math.max(Math.ceil(moveLength(whole) / longest), 1);
  return Array.from({ length: count }, (_, part) => ({
    from: pointAlong(whole, part / count),
    to: pointAlong(whole, (part + 1) / count),
    turn: turn && { ...turn, angle: turn.angle / count },
  }));
}

/** Slows each short run at `feed` to the faster of its slower neighbours. None is ever made faster. */
function dropBriefRuns(pieces: Piece[], feed: number, usualFeed: number): void {
  const joins = (index: number): boolean =>
    index > 0 && index < pieces.length && pieces[index].index - pieces[index - 1].index <= 1;
  for (let first = 0; first < pieces.length; first++) {
    if (pieces[first].feed !== feed) continue;
    let [end, length] = [first, 0];
    do length += moveLength(pieces[end++]);
    while (joins(end) && pieces[end].feed === feed);
    const beside = [joins(first) ? pieces[first - 1].feed : 0, joins(end) ? pieces[end].feed : 0];
    const slower = Math.max(...beside.map((other) => (other < feed ? other : 0)));
    // A plunge beside it is no reason to go slower than was asked for.
    const fallback = feed > usualFeed ? Math.max(slower, usualFeed) : slower;
    if (slower > 0 && 60 * length * (1 / fallback - 1 / feed) < LEAST_GAIN) {
      for (let index = first; index < end; index++) pieces[index].feed = fallback;
    }
    first = end - 1;
  }
}

function withFeeds(moves: PathMove[], pieces: Piece[]): PathMove[] {
  const adapted: PathMove[] = [];
  let next = 0;
  for (const [index, move] of moves.entries()) {
    if (move.kind === 'rapid' || pieces[next]?.index !== index) adapted.push(move);
    else {
      while (pieces[next]?.index === index) {
        const { to, feed } = pieces[next++];
        if (pieces[next]?.index !== index || pieces[next].feed !== feed) adapted.push({ ...move, to, feed });
      }
    }
  }
  return adapted;
}
