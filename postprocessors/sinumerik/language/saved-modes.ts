import type { ControlSettings } from '../../../src/setup/machine.ts';
import { WORK_OFFSET_CODES } from '../codes.ts';

/** The modal groups that bear on the path. */
const GROUPS = [
  [0, 1, 2, 3],
  [17, 18, 19],
  [40, 41, 42],
  [500, ...WORK_OFFSET_CODES],
  [60, 64, 641, 642, 643, 644, 645],
  [70, 71, 700, 710],
  [90, 91],
  [93, 94, 95],
  [450, 451],
];
const GROUP_OF = new Map(GROUPS.flatMap((codes, group) => codes.map((code) => [code, group] as const)));
/** Those that a program is read as starting with. */
const AT_START = [17, 40, 60, 71, 90, 94];
const FRAME = /^(?:N\d+ ?)?((A?)(?:TRANS|ROT|SCALE|MIRROR)(?![A-Z_]).*)/;
const [ZERO, NINE, CAPITAL_A] = [...'09A'].map((character) => character.charCodeAt(0));

/** A block that sets or adds to the programmable frame, after those that it builds on. */
interface FrameStep {
  text: string;
  earlier?: FrameStep;
}

export interface SavedModes {
  codes: (number | undefined)[];
  frame?: FrameStep;
}

/** Follows the modes that a subprogram with SAVE must put back when it returns. */
export class Modes {
  private readonly codes: SavedModes['codes'];
  private frame?: FrameStep;

  constructor({ outsideCorners }: Pick<ControlSettings, 'outsideCorners'> = {}) {
    const atStart = [...AT_START, outsideCorners === 'point' ? 451 : 450];
    this.codes = GROUPS.map((codes) => codes.find((code) => atStart.includes(code)));
  }

  /** Every line of a program passes through here, so it reads characters by hand. */
  followCodes(text: string): void {
    for (let at = text.indexOf('G'); at >= 0; at = text.indexOf('G', at)) {
      const inName = at > 0 && text.charCodeAt(at - 1) >= CAPITAL_A;
      const start = ++at;
      let code = 0;
      for (; at < text.length && text.charCodeAt(at) >= ZERO && text.charCodeAt(at) <= NINE; at++) {
        code = code * 10 + text.charCodeAt(at) - ZERO;
      }
      const group = inName || at === start ? undefined : GROUP_OF.get(code);
      if (group !== undefined) this.codes[group] = code;
    }
  }

  /** For a block that may also have names and strings. */
  follow(text: string): void {
    this.followCodes(text.includes('"') ? text.replace(/"[^"]*"/g, '') : text);
    const found = FRAME.exec(text);
    if (found) this.frame = { text: found[1], earlier: found[2] ? this.frame : undefined };
  }

  get isInch(): boolean {
    return this.codes.includes(70) || this.codes.includes(700);
  }

  save(): SavedModes {
    return { codes: [...this.codes], frame: this.frame };
  }

  /** The blocks that bring back what was saved. */
  restoring({ codes, frame }: SavedModes): string[] {
    const changed = codes.filter((code, group) => code !== undefined && code !== this.codes[group]);
    const blocks = changed.length > 0 ? [changed.map((code) => `G${code}`).join(' ')] : [];
    if (frame === this.frame) return blocks;
    const steps: string[] = [];
    for (let step = frame; step; step = step.earlier) steps.push(step.text);
    return [...blocks, 'TRANS', ...steps.reverse()];
  }
}
