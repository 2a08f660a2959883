import type { LineWire, WireOutput } from '../../src/gcode/dialect.ts';
import type { ControlSettings } from '../../src/setup/machine.ts';
import { cleanSourceLine, cleanWords } from '../bracket-comments.ts';
import { packedLines } from '../packed-lines.ts';
import { CycleExpander } from './cycle-expander.ts';
import { dropHarmlessCodes } from './harmless-codes.ts';
import { isM, joinWords, removeWord, splitWords, type Word } from './words.ts';

export const MAX_TOOL_NUMBER = 255;
/** How many lines after a T word are searched for the M6 or M0 that goes with it. */
const LOOK_AHEAD = 50;
/** A line without any of these is a plain move, and goes out as it is. */
const NEEDS_CARE = /[TMO]|G(?!0?[0-3](?![\d.]))/;

/**
 * Makes GRBL's wire program. The firmware cannot change tools, so the session does, at the program's M6; or,
 * in a program without M6, at the M0 after a T word; or, failing both, at the T word itself. A T word is
 * held back until its change, so that on the wire it always names the tool in the spindle.
 */
export class GrblWire implements LineWire {
  private readonly output: WireOutput;
  private readonly spinUpSeconds: number;
  private readonly blockSkip: boolean;
  private readonly cycles: CycleExpander;
  /** In the spindle. Unknown until the first T word or the first cut. */
  private tool?: number;
  /** Named since the last change. */
  private nextTool?: number;
  private usesM6 = false;
  private changeAtPause = false;
  private feeding = false;
  private spindleCode = 5;
  private progress: 'running' | 'ended' | 'rest reported' = 'running';

  constructor(output: WireOutput, spinUpSeconds: number, { blockSkip, peckClearance }: ControlSettings) {
    this.output = output;
    this.spinUpSeconds = spinUpSeconds;
    this.blockSkip = blockSkip;
    this.cycles = new CycleExpander(output, { peckClearance, restartSpindle: () => this.spindleStart() });
  }

  translate(sourceLine: string): void {
    const marked = cleanSourceLine(sourceLine, this.output);
    if (this.blockSkip && marked[0] === '/') return;
    const text = marked.replaceAll('/', '');
    if (text === '%') this.output.mended('GRBL refuses a "%" line, so it is left out');
    else if (this.progress !== 'running') this.skipAfterEnd(text);
    // Nothing is mended round a decimal comma, so that the interpreter meets it and names it.
    else if (text.includes(',')) this.output.send(text);
    else if (this.isCutting && !NEEDS_CARE.test(text)) this.sendPlain(text);
    else this.translateWords(splitWords(text));
  }

  translatePlain(sourceLines: readonly string[]): string[] | undefined {
    if (this.progress !== 'running' || !this.isCutting) return undefined;
    const lines = packedLines(sourceLines, NEEDS_CARE);
    if (lines) this.cycles.heights.followAllPlain(lines);
    return lines;
  }

  /** With a known tool, and outside any cycle. */
  private get isCutting(): boolean {
    return this.tool !== undefined && !this.cycles.active;
  }

  private sendPlain(text: string): void {
    this.cycles.heights.followPlain(text);
    this.output.send(text);
  }

  private translateWords(words: Word[]): void {
    this.cycles.noteReturnMode(words);
    dropHarmlessCodes(words, this.output);
    const hasM6 = removeWord(words, isM(6)) !== undefined;
    const named = words.filter(isTool).length === 1 ? removeWord(words, isTool)?.value : undefined;
    if (named !== undefined) this.nameTool(named, words, hasM6);
    if (hasM6) this.carryOutM6();
    const pausesForTool = this.changeAtPause && removeWord(words, isM(0)) !== undefined;

    this.cycles.expand(words, (line) => this.send(line));
    if (pausesForTool) this.changeAndRestart();
  }

  private send(words: Word[]): void {
    if (!words.every(({ letter, value }) => letter === 'N' && value >= 0)) this.output.send(joinWords(words));
    this.follow(words);
  }

  private nameTool(tool: number, rest: Word[], hasM6: boolean): void {
    this.nextTool = tool;
    this.changeAtPause = false;
    if (this.tool === undefined) {
      this.tool = tool;
      this.output.send(`T${tool}`);
    }
    if (tool === this.tool || hasM6 || this.usesM6) return;
    const cue = this.cueAhead(rest);
    this.changeAtPause = cue === 'M0';
    if (cue !== undefined) return;
    this.output.mended(`no M6 or M0 follows T${tool}, so a stop for the tool change is added here`);
    this.changeAndRestart();
  }

  /** The code that calls for the change before the next cut, if any does. */
  private cueAhead(rest: Word[]): 'M6' | 'M0' | undefined {
    let cue: 'M0' | undefined = rest.some(isM(0)) ? 'M0' : undefined;
    if (rest.some(startsCutting)) return cue;
    let count = 0;
    for (const text of this.output.ahead()) {
      const words = splitWords(cleanWords(text));
      if (words.some(isTool) || ++count > LOOK_AHEAD) break;
      if (words.some(isM(6))) return 'M6';
      if (words.some(startsCutting)) break;
      if (words.some(isM(0))) cue = 'M0';
    }
    return cue;
  }

  private carryOutM6(): void {
    this.usesM6 = true;
    if (this.tool === undefined || this.nextTool === this.tool) {
      this.output.mended('GRBL has no M6, so it is left out: this tool is taken to be in the spindle');
      this.nextTool = undefined;
      return;
    }
    this.output.mended('GRBL has no M6, so the job stops here for the tool to be changed');
    this.change();
    this.spindleCode = 5;
  }

  /** Only M6 is known to stop the spindle. Without one, the program may count on its still turning. */
  private changeAndRestart(): void {
    this.change();
    for (const line of this.spindleStart()) this.output.send(line);
  }

  private spindleStart(): string[] {
    if (this.spindleCode === 5) return [];
    const wait = this.spinUpSeconds > 0 ? [`G4P${Number(this.spinUpSeconds.toFixed(3))}`] : [];
    return [`M${this.spindleCode}`, ...wait];
  }

  private change(): void {
    this.tool = this.nextTool ?? this.tool ?? 0;
    this.nextTool = undefined;
    this.changeAtPause = false;
    if (this.spindleCode !== 5) this.output.send('M5');
    this.output.send(`T${this.tool}`);
    this.output.changeTool(this.tool);
  }

  private follow(words: Word[]): void {
    for (const { letter, value } of words) {
      if (letter === 'G' && value <= 3) this.feeding = value > 0;
      if (letter === 'M' && value >= 3 && value <= 5) this.spindleCode = value;
      if (letter === 'M' && (value === 2 || value === 30)) this.progress = 'ended';
    }
    // Once an unnamed tool has cut, the first one that is named is a change.
    if (this.feeding && words.some(({ letter }) => 'XYZ'.includes(letter))) this.tool ??= 0;
  }

  /** The firmware would run on past M30, into whatever the file has there. */
  private skipAfterEnd(text: string): void {
    if (this.progress === 'rest reported' || !/[XYZ]/.test(text)) return;
    this.output.mended('the program has ended, so this line and those after it are left out');
    this.progress = 'rest reported';
  }
}

function isTool({ letter, value }: Word): boolean {
  return letter === 'T' && Number.isInteger(value) && value >= 0 && value <= MAX_TOOL_NUMBER;
}

function startsCutting({ letter, value }: Word): boolean {
  const cuts = (value >= 1 && value <= 3) || value === 73 || (value >= 81 && value <= 89);
  return (letter === 'G' && cuts) || (letter === 'M' && (value === 3 || value === 4));
}
