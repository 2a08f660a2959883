import type { WireOutput } from '../../../src/gcode/dialect.ts';
import { BoundedCache, LINES_KEPT } from '../../../src/gcode/flow/bounded-cache.ts';
import { cleanSourceLine, cleanWords } from '../../bracket-comments.ts';
import { packedLine } from '../../packed-lines.ts';

/** How many lines may stand before the opening `%`. */
const MAX_LEADER_LINES = 50;
const TEXT_AFTER_SEMICOLON = /^(?:[^(;]|\([^)]*\))*;\s*[^\s(;]/;

/** The `%` marks frame the tape, which is the link's business. The control reads only what lies between. */
export class Tape {
  private readonly output: WireOutput;
  private readonly cleaned = new BoundedCache(LINES_KEPT, (line: string) =>
    cleanSourceLine(line, this.output),
  );
  private part: 'before' | 'leader' | 'inside' | 'after' = 'before';

  constructor(output: WireOutput) {
    this.output = output;
  }

  get isClosed(): boolean {
    return this.part === 'after';
  }

  /** The cleaned block of a line, or nothing if the control would not read one there. */
  block(sourceLine: string, inMainProgram: boolean): string {
    const { output, part } = this;
    const plain = part === 'inside' ? packedLine(sourceLine) : undefined;
    if (plain !== undefined) return plain;
    const text = this.cleaned.get(sourceLine);
    if (part === 'inside' && sourceLine.includes(';') && TEXT_AFTER_SEMICOLON.test(sourceLine)) {
      output.mended('the control does not take ";" for the start of a comment; what follows it is left out');
    }
    if (text === '') return '';
    if (text === '%') {
      if (inMainProgram) this.part = part === 'inside' ? 'after' : 'inside';
      return '';
    }
    if (part === 'before' && opensAhead(output.ahead())) {
      output.mended('the control starts reading at the first "%", so the lines before it are left out');
      this.part = 'leader';
    }
    if (this.part === 'leader') return '';
    this.part = 'inside';
    if (!sourceLine.includes('%')) return text;
    if (!text.includes('%'))
      output.mended('a "%" in a comment would end the transfer; the comment is left out');
    // A file that lacks its last line end may have the closing mark on the last block.
    return text.replace(/(?<=M(?:99|30|0?2))%$/, '');
  }
}

/** Whether a `%` comes soon that has a program after it, and so is not the one that closes the tape. */
function opensAhead(sourceLines: Iterable<string>): boolean {
  let count = 0;
  let sawMark = false;
  for (const sourceLine of sourceLines) {
    const text = cleanWords(sourceLine);
    if (text === '%') sawMark = true;
    else if (sawMark && text !== '') return true;
    else if (!sawMark && (++count > MAX_LEADER_LINES || /M(30|0?2|99)(?!\d)/.test(text))) return false;
  }
  return false;
}
