import { MM_PER_UNIT, type Units } from '../../src/geometry/units.ts';
import { hasLetter, isG, splitWords, type Word } from './words.ts';

/** Their Z word is not a height in the work, and where they leave the tool depends on the machine. */
const LEAVES_WORK = isG(10, 28, 30, 38.2, 38.3, 38.4, 38.5, 43.1, 52, 53);

/** Follows the little that a cycle needs to know of the lines before it, at almost no cost to plain moves. */
export class HeightTracker {
  incremental = false;
  units: Units = 'mm';
  /** G17, with feeds that do not depend on a move's length. */
  private flat = true;
  private timed = false;
  private workOffset?: number;
  private lengthStated = false;
  /** mm. */
  private known?: number;
  /** A later absolute move, which is read only if its height is asked for. */
  private unread?: string;

  get canDrill(): boolean {
    return this.flat && !this.timed;
  }

  /** The programmed Z in the program's unit, if the program has said. */
  get height(): number | undefined {
    this.catchUp();
    return this.known === undefined ? undefined : this.known / MM_PER_UNIT[this.units];
  }

  /** For a line with no G code but G0 to G3. */
  followPlain(text: string): void {
    if (!text.includes('Z')) return;
    if (this.incremental) this.follow(splitWords(text));
    else this.unread = text;
  }

  followAllPlain(lines: readonly string[]): void {
    if (this.incremental) for (const text of lines) this.followPlain(text);
    else this.unread = lines.findLast((text) => text.includes('Z')) ?? this.unread;
  }

  follow(words: readonly Word[]): void {
    this.catchUp();
    for (const { letter, value } of words) if (letter === 'G') this.followCode(value);
    const z = words.find(hasLetter('Z'))?.value;
    if (words.some(LEAVES_WORK)) {
      if (z !== undefined || !words.some(hasLetter('XY'))) this.known = undefined;
    } else if (z !== undefined) {
      const length = z * MM_PER_UNIT[this.units];
      if (!this.incremental || words.some(isG(92))) this.known = length;
      else if (this.known !== undefined) this.known += length;
    }
  }

  private followCode(code: number): void {
    if (code === 90 || code === 91) this.incremental = code === 91;
    else if (code === 20 || code === 21) this.units = code === 20 ? 'inch' : 'mm';
    else if (code >= 17 && code <= 19) this.flat = code === 17;
    else if (code >= 93 && code <= 95) this.timed = code === 93;
    else if (code === 43.1) this.lengthStated = true;
    else if (code === 92.1 || (code === 49 && this.lengthStated)) this.known = undefined;
    else if (code >= 54 && code <= 59) {
      if (code !== (this.workOffset ?? 54)) this.known = undefined;
      this.workOffset = code;
    }
  }

  private catchUp(): void {
    const { unread } = this;
    this.unread = undefined;
    if (unread !== undefined) this.follow(splitWords(unread));
  }
}
