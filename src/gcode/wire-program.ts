import { clamp } from '../geometry/vector.ts';
import type { Dialect, LineWire, ProgramFlow, WireOutput } from './dialect.ts';
import type { Note } from './notes.ts';
import type { ProgramSource } from './source.ts';
import type { SourcePlace, WireLine } from './wire-line.ts';

/** Stands in for a character that cannot be sent. Dropping one, such as a typeset minus, could change a move. */
const PLACEHOLDER = '`';
/** A dialect is offered as many lines at once as it has had, up to this: who stops early has read little. */
const BATCH_LINES = 256;

type WireDialect = Pick<Dialect, 'name' | 'wire' | 'reservedCharacters'>;

/**
 * The wire program: what is verified and then sent. The same source always gives the same lines.
 *
 * `files` gains the name of each subprogram file as it is entered. A note's `file` is an index into it.
 */
export class WireProgram {
  private readonly dialectName: string;
  private readonly unsendable: RegExp;
  private readonly output: WireOutput;
  private readonly flow: ProgramFlow;
  /** The first `made` are what the flow's last step gave. */
  private ready: WireLine[] = [];
  private made = 0;
  private taken = 0;
  private index = 0;
  private place: Readonly<SourcePlace> = { line: 0 };
  private running = true;

  constructor(
    source: ProgramSource,
    dialect: WireDialect,
    onNote: (note: Note) => void = () => {},
    files: string[] = [source.name],
  ) {
    this.dialectName = dialect.name;
    this.unsendable = unsendableCharacters(dialect.reservedCharacters);
    this.output = {
      source,
      send: (text) => {
        if (text !== '') this.add(this.sendable(text));
      },
      changeTool: (tool) => {
        this.add('').toolChange = tool;
      },
      mended: (message) => this.output.note('mended', 'warning', message),
      ahead: () => source.lines(this.place.line + 1),
      note: (kind, severity, message) => {
        const { file, line } = this.place;
        onNote({ kind, severity, message, file: file === undefined ? 0 : files.indexOf(file), line });
      },
      standAt: (next) => {
        this.place = next;
        if (next.file !== undefined && !files.includes(next.file)) files.push(next.file);
      },
    };
    const wire = dialect.wire(this.output);
    this.flow = 'translate' in wire ? this.inOrder(source, wire) : wire;
  }

  /** Of the source, once the lines have run out. */
  get lineCount(): number {
    return this.flow.lineCount();
  }

  nextLine(): WireLine | undefined {
    while (this.taken === this.made) {
      if (!this.running) return undefined;
      this.taken = 0;
      this.made = 0;
      this.running = this.flow.step();
    }
    return this.ready[this.taken++];
  }

  private inOrder(source: ProgramSource, wire: LineWire): ProgramFlow {
    const lines = source.lines();
    const place = { line: 0 };
    this.place = place;
    let batch: string[] = [];
    let at = 0;
    const step = (): boolean => {
      if (at < batch.length) {
        place.line++;
        wire.translate(batch[at++]);
        return true;
      }
      batch = nextBatch(lines, clamp(place.line, 1, BATCH_LINES));
      if (batch.length === 0) return false;
      const plain = wire.translatePlain?.(batch) ?? [];
      this.addPlain(plain, place.line + 1);
      at = plain.length;
      place.line += plain.length;
      return true;
    };
    return { step, lineCount: () => place.line };
  }

  /** A new array is quicker to fill than one that has outlived a garbage collection. */
  private addPlain(texts: readonly string[], firstLine: number): void {
    const ready = new Array<WireLine>(texts.length);
    let made = 0;
    for (let at = 0; at < texts.length; at++) {
      const text = texts[at];
      if (text !== '') ready[made++] = { index: this.index++, line: firstLine + at, text };
    }
    this.ready = ready;
    this.made = made;
  }

  private add(text: string): WireLine {
    const { line, file, calledFrom } = this.place;
    const wireLine: WireLine = { index: this.index++, line, text };
    if (file !== undefined) wireLine.file = file;
    if (calledFrom !== undefined) wireLine.calledFrom = calledFrom;
    this.ready[this.made++] = wireLine;
    return wireLine;
  }

  private sendable(text: string): string {
    const { unsendable, dialectName, output } = this;
    if (!unsendable.test(text)) return text;
    const character = describeCharacter(text, text.search(unsendable));
    output.note('program-error', 'error', `${character} cannot be sent to ${dialectName} outside a comment`);
    return text.split(unsendable).join(PLACEHOLDER);
  }
}

/** The lines of a `WireProgram`. When they run out, the generator returns the number of lines in the source. */
export function* wireLines(...wire: ConstructorParameters<typeof WireProgram>): Generator<WireLine, number> {
  const program = new WireProgram(...wire);
  for (let line = program.nextLine(); line; line = program.nextLine()) yield line;
  return program.lineCount;
}

/** The subprogram files that a program reads when it runs. Each lies beside it, and a copy needs them too. */
export function subprogramFiles(source: ProgramSource, dialect: Dialect): string[] {
  const files = [source.name];
  const lines = wireLines(source, dialect, undefined, files);
  while (!lines.next().done);
  return files.slice(1);
}

function nextBatch(lines: Iterator<string>, count: number): string[] {
  const batch = new Array<string>(count);
  for (let at = 0; at < count; at++) {
    const next = lines.next();
    if (next.done) return batch.slice(0, at);
    batch[at] = next.value;
  }
  return batch;
}

function unsendableCharacters(reservedCharacters: string): RegExp {
  const printable = Array.from({ length: 0x7f - 0x20 }, (_, index) => 0x20 + index);
  const allowed = printable.filter((code) => !reservedCharacters.includes(String.fromCharCode(code)));
  return new RegExp(`[^${allowed.map((code) => `\\x${code.toString(16)}`).join('')}]`);
}

function describeCharacter(text: string, at: number): string {
  const code = text.codePointAt(at) ?? 0;
  const character = String.fromCodePoint(code);
  const number = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  return /\p{C}/u.test(character) ? `the character ${number}` : `"${character}" (${number})`;
}
