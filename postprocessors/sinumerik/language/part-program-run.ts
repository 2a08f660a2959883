import type { WireOutput } from '../../../src/gcode/dialect.ts';
import { BoundedCache, LINES_KEPT } from '../../../src/gcode/flow/bounded-cache.ts';
import { attempt, fail, ProgramFault } from '../../../src/gcode/flow/program-fault.ts';
import type { ControlSettings } from '../../../src/setup/machine.ts';
import { type Call, CallTargets, isBlockNumber } from './calls.ts';
import { cleanBlock } from './clean-block.ts';
import { bindParameters, type Declaration, declare, type Passed } from './declarations.ts';
import { forControl, plainItem, spoilResults } from './plain-items.ts';
import { findMark, marksOf, programName, TAKES_RESULT } from './programs.ts';
import { Modes, type SavedModes } from './saved-modes.ts';
import { type Block, type Item, parseStatement, type Statement } from './statements.ts';
import { StructuredRun } from './structured-run.ts';
import { asText } from './values.ts';
import type { Names } from './variables.ts';

export type SinumerikSettings = Pick<ControlSettings, 'blockSkip' | 'outsideCorners'>;

interface Scope {
  names: Names;
  /** Until the PROC line has taken them. */
  passed?: Passed[];
  saved?: SavedModes;
  /** Inside the subprogram of MCALL, whose own moves do not call it. */
  inModalCall: boolean;
  hasBegun?: boolean;
}

/** A clean line of letters with numbers. L calls, and M may return. */
const PLAIN = /^(?:[A-KN-Z][-+]?[\d.]+(?: (?!$))?)+$/;
/** The further forms that CAM systems write by the million. */
const PLAIN_WITH_NAMES =
  /^(?:(?:[A-KN-Z][-+]?[\d.]+|(?:CR|AR|TURN|[IJK]1|[FIJKSXYZ])=(?:[-+]?[\d.]+|[AI]C\([-+]?[\d.]+\)))(?: |$))+$/;
const STEERS = /\b(?:GOTO[BCFS]?|(?:END)?(?:IF|WHILE|FOR|LOOP)|ELSE|REPEATB?|UNTIL|CASE|PROC|RET)\b/;
const RETURN = /^(?:M0*(?:17|30|2)|RET)$/;
const POSITIONS = /^(?!.*(?:TRANS|ROT|SCALE|MIRROR|G5[89](?!\d)|")).*(?<![A-Z_])[XYZ] ?[-+=.\d]/;

/** Runs an 840D program: its variables, its blocks and its subprograms. */
export class PartProgramRun extends StructuredRun<Scope> {
  private readonly modes: Modes;
  private readonly targets = new CallTargets(this.library);
  private readonly statements = new BoundedCache(LINES_KEPT, (text: string) =>
    attempt(() => parseStatement(text)),
  );
  private readonly cleaned = new BoundedCache(LINES_KEPT, cleanBlock);
  private modalCall?: Call;
  /** Once it is set, a line such as `I=0` may be an assignment. */
  private hasDeclarations = false;

  constructor(output: WireOutput, control: SinumerikSettings) {
    super(output, marksOf, { names: new Map(), inModalCall: false }, control.blockSkip);
    this.modes = new Modes(control);
  }

  protected runLine(sourceLine: string): void {
    if (PLAIN.test(sourceLine)) {
      this.sendPlain(sourceLine);
      return;
    }
    let text = this.cleaned.get(sourceLine);
    if (text[0] === '/') text = this.afterSkipMark(text);
    if (text === '') return;
    const { scope } = this.frame;
    // A `%_N_NAME_MPF` header frames the tape, which is the link's business.
    if (text[0] === '%') {
      if (scope.hasBegun && text !== '%') this.runOut();
      return;
    }
    scope.hasBegun = true;
    if (PLAIN.test(text) || (!this.hasDeclarations && PLAIN_WITH_NAMES.test(text))) {
      this.sendPlain(text);
      return;
    }
    const statement = this.statements.get(text);
    if (!(statement instanceof ProgramFault)) this.run(statement, text);
    else if (STEERS.test(text.replace(/"[^"]*"/g, ''))) throw statement;
    else this.passOn(text, statement);
  }

  protected runOut(): void {
    this.leaveSections();
    if (this.callers.length === 0) this.end();
    else {
      this.report(new ProgramFault('the subprogram ends without M17 or RET'));
      this.goBack();
    }
  }

  private run(statement: Statement, text: string): void {
    const { scope } = this.frame;
    if (statement.kind === 'block') this.runBlock(statement, text);
    else if (statement.kind === 'section') this.runSection(statement);
    else if (statement.kind === 'DEF') this.define(statement.declarations, text);
    else if (statement.kind === 'EXTERN') this.targets.declared.add(statement.name);
    else if (statement.kind === 'CALL') {
      const entry = attempt(() =>
        this.targets.required(programName(asText(statement.program(this.variables)))),
      );
      if (entry instanceof ProgramFault) this.passOn(text, entry);
      else this.enterProgram({ entry, passed: [], passes: 1 }, scope.inModalCall);
    } else if (statement.kind === 'PROC') {
      this.hasDeclarations = true;
      // Further passes keep the parameters as the first left them.
      if (scope.passed || this.callers.length === 0) {
        bindParameters(statement.parameters, scope.passed ?? [], scope.names, this.variables);
      }
      scope.passed = undefined;
      if (statement.saves) scope.saved = this.modes.save();
    } else this.runStructure(statement);
  }

  private define(declarations: Declaration[], text: string): void {
    const { listing, line } = this.frame;
    this.hasDeclarations = true;
    this.noteUnrolling();
    const fault = declare(declarations, this.variables);
    if (fault) this.passOn(text, fault);
    else if (this.callers.length === 0 && findMark(listing, line, TAKES_RESULT, [1]) !== undefined) {
      // A DEF cannot be sent later, when it turns out to be needed: it must stand at the top.
      this.passOn(
        text,
        new ProgramFault('this DEF is sent on, as later lines take values that only the control knows'),
      );
    }
  }

  private runBlock({ items, jumps, isBare }: Block, text: string): void {
    const call = attempt(() => this.targets.inBlock(items, this.variables));
    if (call instanceof ProgramFault) {
      if (jumps.length > 0) throw call;
      this.report(call);
      this.output.send(this.plainBlock(items).join(' '));
      return;
    }
    if (call && jumps.length > 0) fail('a call cannot share its block with a jump');
    if (items.some((item) => item.kind === 'name' && item.name === 'RET' && item.arguments)) {
      fail('RET with arguments is not modelled');
    }
    const words = this.plainBlock(call?.rest ?? items);
    if (words.includes('MCALL') || call?.isModal) {
      this.modalCall = call;
      this.noteChange();
    }
    const ending = words.find((word) => RETURN.test(word));
    const block = words.filter((word) => word !== ending).join(' ');
    const { modalCall, frame } = this;
    if (
      modalCall &&
      !frame.scope.inModalCall &&
      (call || ending || jumps.length > 0) &&
      POSITIONS.test(block)
    ) {
      fail('a move that shares its block with a call, a jump or a return is not modelled under MCALL');
    }
    if (ending) {
      this.finish(block, ending);
      return;
    }
    // One that needed no work goes as it was written.
    const isUntouched =
      isBare && words.length === items.length && words.every((word, at) => word === items[at].text);
    this.send(isUntouched ? text : block);
    if (call?.isModal) {
      this.noteUnrolling();
      // It takes the place of any cycle that is modal on the control.
      this.send('MCALL');
    } else if (call) this.enterProgram(call, frame.scope.inModalCall);
    else this.callAfterMove(block);
    this.runJumps(jumps);
  }

  /** The words that are sent for these items. One that cannot be worked out is left to the control. */
  private plainBlock(items: Item[]): string[] {
    const words: string[] = [];
    for (const item of items) {
      const word = attempt(() => plainItem(item, this.variables));
      if (word instanceof ProgramFault) words.push(this.leaveToControl(item, word));
      else if (word !== '') words.push(word);
      if (typeof word === 'string' && word !== item.text) this.noteUnrolling();
    }
    return words.length === 1 && isBlockNumber(items[0]) ? [] : words;
  }

  private leaveToControl(item: Item, fault: ProgramFault): string {
    this.report(fault);
    const { ahead, text } = forControl(item, this.variables);
    for (const assignment of ahead) this.output.send(assignment);
    spoilResults(item, fault, this.variables);
    return text;
  }

  /** In a subprogram M2 and M30 return, as M17 does. */
  private finish(block: string, ending: string): void {
    const inSubprogram = this.callers.some(({ scope }) => scope !== this.frame.scope);
    if (inSubprogram) {
      this.send(/^N\d+$/.test(block) ? '' : block);
      this.leaveSections();
      this.goBack();
      return;
    }
    const isEnd = /30|2/.test(ending);
    if (!isEnd) this.output.mended(`${ending} has no program to return to, so M30 is sent for it`);
    this.end(`${block} ${isEnd ? ending : 'M30'}`.trimStart());
  }

  private leaveSections(): void {
    while (this.frame.last !== undefined) {
      this.frame.passesLeft = 1;
      this.leave();
    }
  }

  private goBack(): void {
    const { saved } = this.frame.scope;
    if (saved) for (const block of this.modes.restoring(saved)) this.send(block);
    this.frame.scope.hasBegun = false;
    this.leave();
  }

  private enterProgram({ entry, passed, passes }: Call, inModalCall: boolean): void {
    this.call(entry, { names: new Map(), passed, inModalCall }, passes);
  }

  private callAfterMove(block: string): void {
    const { modalCall } = this;
    if (modalCall && !this.frame.scope.inModalCall && POSITIONS.test(block))
      this.enterProgram(modalCall, true);
  }

  private sendPlain(block: string): void {
    this.frame.scope.hasBegun = true;
    this.output.send(block);
    this.modes.followCodes(block);
    this.callAfterMove(block);
  }

  private send(block: string): void {
    if (block === '') return;
    this.output.send(block);
    this.modes.follow(block);
  }

  private passOn(text: string, fault: ProgramFault): void {
    this.report(fault);
    this.output.send(text);
  }
}
