import type { Cutter } from '../cutter/cutter.ts';
import { chordCount, moveLength, pointAlong, type Stroke } from '../gcode/arc.ts';
import type { Box } from '../geometry/box.ts';
import { distance, type Vec3 } from '../geometry/vector.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Engagement } from './chips.ts';
import { HeightSamples } from './height-samples.ts';

/** The stretch of path over which a load is taken is this many pitches long, or half the cutter's radius. */
const STRETCH_PITCHES = 8;
/** mm by which a chord may stray from an arc, and from a run of short moves that it stands for. */
const ARC_TOLERANCE = 0.001;
const RUN_TOLERANCE = 0.004;

/** How one move meets the stock. Peaks are those of the stretches of path that the move is part of. */
export interface Contact {
  /** mm³. */
  volume: number;
  /** mm of the move on which the tool is in material. The rest is air. */
  cuttingLength: number;
  /** The peak of the volume for each mm of path, mm². It does not depend on the feed. */
  section: number;
  /** The peak, mm³/s. */
  removalRate: number;
  /** The peak of each figure. Absent in air, and in a plunge, where only the cutter's end works. */
  engagement?: Engagement;
}

/** An uncut stock, in work coordinates. */
export interface Blank {
  /** Its bounds. */
  blank: Box;
  /** A closed mesh, if it does not fill them. */
  solid?: Mesh;
}

/** A move that reaches into the present stretch. */
interface Share<Move> {
  move: Move;
  contact: Contact;
  /** mm of it in that stretch. */
  length: number;
}

/**
 * Measures the contact between tool and stock, move by move. It cuts a light model of its own, strictly in order,
 * which the tri-dexel stock does not. A single short move takes too few of that model's points to be judged by
 * them, so loads are taken over stretches of a fixed length, whatever moves make them up.
 */
export class ContactMeter<Move extends Stroke> {
  private readonly samples: HeightSamples;
  private readonly top: number;
  private readonly pitch: number;
  private readonly onContact: (move: Move, contact: Contact) => void;
  private readonly shares: Share<Move>[] = [];
  private cutter?: Cutter;
  /** Moves so nearly in line that they will be cut as one. */
  private run?: { from: Vec3; to: Vec3; length: number; firstShare: number };
  /** Of the present stretch so far. */
  private length = 0;
  private volume = 0;
  private seconds = 0;
  private slowest = Infinity;

  /**
   * `pitch` is the distance between the model's points, mm. `onContact` is told of every move in turn: of a long
   * one at once, and of a short one when its stretch is complete.
   */
  constructor({ blank, solid }: Blank, pitch: number, onContact: (move: Move, contact: Contact) => void) {
    this.samples = new HeightSamples(blank, pitch, solid);
    this.top = blank.max[2];
    this.pitch = pitch;
    this.onContact = onContact;
  }

  /** `feed` is in mm/min. */
  add(cutter: Cutter, move: Move, feed: number): void {
    const { from, to, turn } = move;
    const contact: Contact = {
      volume: 0,
      cuttingLength: 0,
      section: 0,
      removalRate: 0,
      engagement: undefined,
    };
    const isUpright = !turn && from[0] === to[0] && from[1] === to[1] && from[2] !== to[2];
    const isAbove = (!turn || turn.axis === 2) && Math.min(from[2], to[2]) >= this.top;
    if (cutter !== this.cutter || isUpright || isAbove) this.flush();
    this.cutter = cutter;
    if (!isUpright && !isAbove) {
      this.follow(cutter, { move, contact, length: 0 }, feed / 60);
      return;
    }
    if (!isAbove && to[2] < from[2]) this.plunge(cutter, move, contact, feed / 60);
    this.onContact(move, contact);
  }

  /** Reports the moves that are still waiting. */
  flush(): void {
    if (this.cutter && this.shares.length > 0) this.endStretch(this.cutter);
  }

  private plunge(cutter: Cutter, { from, to }: Stroke, contact: Contact, speed: number): void {
    const { samples } = this;
    const { chips } = samples;
    contact.volume = samples.cut(cutter, from, to);
    contact.cuttingLength = Math.min(chips.tallest, from[2] - to[2]);
    contact.section = chips.count * samples.area;
    contact.removalRate = contact.section * speed;
    chips.clear();
  }

  /** A move that completes any stretch is shared out so that the last of them ends with it. */
  private follow(cutter: Cutter, share: Share<Move>, speed: number): void {
    const length = moveLength(share.move);
    const before = this.length;
    const stretches = Math.floor((before + length) / this.stretchLength(cutter));
    if (stretches === 0) this.advance(cutter, share, 0, 1, length, speed);
    let start = 0;
    for (let stretch = 1; stretch <= stretches; stretch++) {
      const isLast = stretch === stretches;
      const end = isLast ? 1 : (((before + length) * stretch) / stretches - before) / length;
      this.advance(cutter, share, start, end, (end - start) * length, speed);
      this.endStretch(cutter, isLast ? undefined : share);
      start = end;
    }
  }

  /** Cuts the part of a move between two fractions of it, which is `length` mm long. */
  private advance(
    cutter: Cutter,
    share: Share<Move>,
    start: number,
    end: number,
    length: number,
    speed: number,
  ): void {
    const { move, contact } = share;
    const from = pointAlong(move, start);
    const to = pointAlong(move, end);
    if (move.turn || !this.continuesRun(from, to, length)) this.cutRun(cutter);
    if (move.turn) contact.volume += this.cutArc(cutter, move, start, end);
    else if (this.run) {
      this.run.to = to;
      this.run.length += length;
    } else this.run = { from, to, length, firstShare: this.shares.length };
    share.length = length;
    this.shares.push(share);
    this.length += length;
    this.seconds += length / speed;
    this.slowest = Math.min(this.slowest, speed);
  }

  /** A path strays from its chord by no more than half the root of the difference of their squared lengths. */
  private continuesRun(from: Vec3, to: Vec3, length: number): boolean {
    const { run } = this;
    if (!run || !isSamePoint(run.to, from)) return false;
    return (run.length + length) ** 2 - distance(run.from, to) ** 2 <= (2 * RUN_TOLERANCE) ** 2;
  }

  private cutRun(cutter: Cutter): void {
    const { run, shares } = this;
    if (!run) return;
    this.run = undefined;
    const volume = this.cut(cutter, run.from, run.to);
    for (let index = run.firstShare; index < shares.length; index++) {
      shares[index].contact.volume += (volume * shares[index].length) / (run.length || 1);
    }
  }

  private cutArc(cutter: Cutter, move: Stroke, start: number, end: number): number {
    const chords = Math.ceil(chordCount(move, ARC_TOLERANCE) * (end - start));
    let volume = 0;
    let from = pointAlong(move, start);
    for (let chord = 1; chord <= chords; chord++) {
      const to = pointAlong(move, chord === chords ? end : start + ((end - start) * chord) / chords);
      volume += this.cut(cutter, from, to);
      from = to;
    }
    return volume;
  }

  private cut(cutter: Cutter, from: Vec3, to: Vec3): number {
    const volume = this.samples.cut(cutter, from, to);
    this.volume += volume;
    return volume;
  }

  private endStretch(cutter: Cutter, unfinished?: Share<Move>): void {
    const { shares } = this;
    const { chips } = this.samples;
    this.cutRun(cutter);
    if (chips.count > 0) {
      // A stretch that was cut short must not make a peak of a few points.
      const least = this.stretchLength(cutter) / 2;
      const length = Math.max(this.length, least);
      const removalRate = this.volume / Math.max(this.seconds, least / this.slowest);
      const engagement = chips.engagement(cutter, this.samples.area / length);
      for (const { contact, length: cuttingLength } of shares) {
        contact.cuttingLength += cuttingLength;
        contact.section = Math.max(contact.section, this.volume / length);
        contact.removalRate = Math.max(contact.removalRate, removalRate);
        contact.engagement = peakEngagement(contact.engagement, engagement);
      }
    }
    for (const share of shares) if (share !== unfinished) this.onContact(share.move, share.contact);
    chips.clear();
    shares.length = 0;
    this.length = 0;
    this.volume = 0;
    this.seconds = 0;
    this.slowest = Infinity;
  }

  private stretchLength({ radius }: Cutter): number {
    return Math.max(STRETCH_PITCHES * this.pitch, radius / 2);
  }
}

function peakEngagement(one?: Engagement, other?: Engagement): Engagement | undefined {
  if (!one || !other) return one ?? other;
  return {
    angle: Math.max(one.angle, other.angle),
    width: Math.max(one.width, other.width),
    depth: Math.max(one.depth, other.depth),
  };
}

function isSamePoint(one: Vec3, other: Vec3): boolean {
  return one[0] === other[0] && one[1] === other[1] && one[2] === other[2];
}
