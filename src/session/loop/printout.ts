import { distance, scale, type Vec3 } from '../../geometry/vector.ts';
import { AT_TARGET, type ProbeMove } from '../../toolpath/measuring-post.ts';

const NUMBER = String.raw`([-+]?(?:\d+\.?\d*|\.\d+)(?:EX[-+]?\d+)?)`;
/** Without its blanks, which a control may put even between a sign and its digits. */
const RESULT = new RegExp(String.raw`STOP(\d+)N(\d+)X${NUMBER}Y${NUMBER}Z${NUMBER}(?:HIT([01]))?$`);

/** Null unless the line is a result, of whichever program. */
export function resultIn(line: string): RegExpExecArray | null {
  return RESULT.exec(line.replace(/[^!-~]/g, '').toUpperCase());
}

/** A probing move that did not end as it should. */
export interface ProbeMishap {
  kind: 'missed' | 'struck' | 'triggered' | 'stayed';
  /** Where the move should have ended, or where it was stopped. */
  at: Vec3;
}

/** What a measuring program has told so far of where its probing moves stopped, in work coordinates, mm. */
export class Printout {
  /** Resolves once all is told, or something has gone wrong. */
  readonly settled: Promise<void>;
  private readonly moves: readonly ProbeMove[];
  private readonly ticket: number;
  /** Null where the probe met nothing. */
  private readonly contacts: (Vec3 | null | undefined)[];
  private settle = (): void => {};

  /** `moves` are the program's probing moves alone. */
  constructor(moves: readonly ProbeMove[], ticket: number) {
    this.moves = moves;
    this.ticket = ticket;
    this.contacts = moves.map(() => undefined);
    this.settled = new Promise((resolve) => {
      this.settle = resolve;
    });
    if (moves.length === 0) this.settle();
  }

  /** How many results have not come. */
  get missing(): number {
    return this.contacts.filter((contact) => contact === undefined).length;
  }

  get isSettled(): boolean {
    return this.missing === 0 || this.mishap !== undefined;
  }

  /** The first, if there is one. */
  get mishap(): ProbeMishap | undefined {
    for (const [index, { kind, to }] of this.moves.entries()) {
      const contact = this.contacts[index];
      if (kind === 'touch' && contact === null) return { kind: 'missed', at: to };
      if (kind === 'guarded' && contact) return { kind: index === 0 ? 'triggered' : 'struck', at: contact };
    }
    return undefined;
  }

  /** Where the tip was at each touch, once all have come. */
  get touches(): Vec3[] {
    return this.contacts.flatMap((contact, index) =>
      contact && this.moves[index].kind === 'touch' ? [contact] : [],
    );
  }

  /** What it means if the controller raises a probing alarm at the move of which it has not yet told. */
  alarmed(isMiss: boolean): ProbeMishap {
    const next = Math.max(this.contacts.indexOf(undefined), 0);
    if (isMiss) return { kind: 'missed', at: this.moves[next].to };
    return next === 0
      ? { kind: 'triggered', at: this.moves[0].to }
      : { kind: 'stayed', at: this.moves[next - 1].to };
  }

  /** For a controller that tells of its probing moves in turn. */
  takeNext(contact: Vec3 | null): void {
    this.take(this.contacts.indexOf(undefined), contact);
  }

  /** Any line but one of this program's results is passed over. */
  takeLine(line: string, mmPerUnit: number): void {
    const [, ticket, number, x, y, z, hit] = resultIn(line) ?? [];
    const index = Number(number) - 1;
    if (Number(ticket) !== this.ticket || !this.moves[index]) return;
    const [atX, atY, atZ] = [x, y, z].map((value) => Number(value.replace('EX', 'E')));
    const stop = scale([atX, atY, atZ], mmPerUnit);
    // A Fanuc tells of a miss only by the end of the move.
    const hasMet = hit === undefined ? distance(stop, this.moves[index].to) > AT_TARGET / 2 : hit === '1';
    this.take(index, hasMet ? stop : null);
  }

  private take(index: number, contact: Vec3 | null): void {
    if (index >= 0) this.contacts[index] = contact;
    if (this.isSettled) this.settle();
  }
}
