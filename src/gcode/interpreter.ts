import type { Action } from './action.ts';
import { Block, LineRefused } from './block.ts';
import { Compensator } from './contour/compensator.ts';
import { CornerBreaker } from './contour/corner-breaker.ts';
import type { Step } from './contour/corner-stage.ts';
import { type ControlState, powerOnState } from './control-state.ts';
import { copyState } from './copy-state.ts';
import type { Dialect } from './dialect.ts';
import { rulesOf } from './motion-rules.ts';
import { PlainMove } from './plain-move.ts';
import type { Refusal } from './refusal.ts';
import { type BlockContext, runBlock } from './run-block.ts';
import { decimalCommaIn, Scanner } from './scanner.ts';

export interface InterpreterOptions {
  /** Carry out a refused line all the same where its meaning is clear, as a dry run does. */
  lenient?: boolean;
  /** For a simulator, which knows the tools' true lengths: mm in the register that holds this tool's. */
  lengthOf?: (tool: number) => number;
}

/** `state` is that at the end of the action's line: copy it to keep it. `tag` is what the line was executed with. */
export type ActionSink<Tag> = (action: Action, state: Readonly<ControlState>, tag: Tag) => void;

/**
 * Turns lines of G-code into actions, for the dry run and the simulators alike.
 *
 * The dialect parses a line into a block, which is then run against a copy of the state. Only when all of it
 * has passed does the copy become the state and its actions go on, so a refused line leaves no trace. A move
 * with a broken corner or with cutter compensation is held until a later line shows how it ends, so the sink
 * may hear of it late, but always in order.
 */
export class Interpreter<Tag = void> {
  private current: ControlState;
  /** The state while it is a copy that plain moves change in place: no snapshot of it has been handed out. */
  private moving?: ControlState;
  private readonly context: BlockContext;
  private readonly sink: ActionSink<Tag>;
  private readonly block: Block;
  private readonly scanner: Scanner;
  private readonly plainMove?: PlainMove;
  private corners: CornerBreaker<Tag>;
  private compensator: Compensator<Tag>;

  constructor(
    dialect: Dialect,
    sink: ActionSink<Tag>,
    { lenient = false, lengthOf }: InterpreterOptions = {},
  ) {
    const rules = rulesOf(dialect);
    this.context = { dialect, rules, lengthOf };
    this.sink = sink;
    this.current = { ...powerOnState(), ...rules.powerOn };
    this.block = new Block(lenient);
    this.scanner = new Scanner(this.block);
    // A simulator looks the tool's length up anew on every line.
    const looksUpLength = lengthOf !== undefined && rules.lengths !== 'none';
    if (dialect.plainMoves && !looksUpLength) this.plainMove = new PlainMove(dialect.plainMoves);
    [this.corners, this.compensator] = this.emptyStages();
  }

  /** A snapshot, which later lines leave as it is. Its position is the programmed one, without compensation. */
  get state(): Readonly<ControlState> {
    this.moving = undefined;
    return this.current;
  }

  /** Costs less than a snapshot, but the next line may change it. */
  get passingState(): Readonly<ControlState> {
    return this.current;
  }

  /** Whether nothing is held back, and the tool is where the state says. */
  get settled(): boolean {
    return this.corners.idle && this.compensator.idle;
  }

  /** For what happens outside the program: homing, a probe's stop, offsets set at the panel, a restart. */
  update(changes: Partial<ControlState>): void {
    this.current = { ...this.current, ...changes };
  }

  /** As the control's reset: the position and what is in its tables are kept. */
  reset(): void {
    const { position, workOffsets, extendedOffsets, homes, registers, written, placeAssumed } = this.current;
    const kept = { position, workOffsets, extendedOffsets, homes, registers, written, placeAssumed };
    this.current = { ...powerOnState(), ...this.context.rules.powerOn, ...kept };
    [this.corners, this.compensator] = this.emptyStages();
  }

  /** Runs one line, which may still have its comments. Returns why it is refused, if it is. */
  execute(text: string, tag: Tag): Refusal | undefined {
    const { plainMove } = this;
    if (!plainMove?.read(text)) return this.executeInFull(text, tag);
    if (this.moving !== this.current) {
      if (!this.settled || !plainMove.enter(this.current)) return this.executeInFull(text, tag);
      this.current = copyState(this.current);
      this.moving = this.current;
    }
    this.sink(plainMove.advance(this.current), this.current, tag);
    return undefined;
  }

  /** For a program that runs out without an end code: lets go of the moves that are held. */
  flush(): void {
    this.corners.flush();
    this.compensator.flush();
  }

  private executeInFull(text: string, tag: Tag): Refusal | undefined {
    const { block } = this;
    const { dialect } = this.context;
    block.clear();
    try {
      this.scanner.start(dialect.clean(text));
      dialect.parse(this.scanner, this.current);
      this.current = runBlock(block, this.current, this.context);
    } catch (error) {
      if (!(error instanceof LineRefused)) throw error;
      block.actions = [];
    }
    const { actions, refusal } = block;
    const state = this.current;
    const direct = this.settled && !state.compensation && !state.modalCorner && !block.corner;
    for (const action of actions) {
      if (direct) this.sink(action, state, tag);
      else this.corners.push({ action, state, tag });
    }
    if (!refusal) return undefined;
    const message = decimalCommaIn(this.scanner.text) ?? refusal.message;
    return { ...refusal, message, code: dialect.errorNumber?.(refusal.fault) };
  }

  private emptyStages(): [CornerBreaker<Tag>, Compensator<Tag>] {
    const { rules } = this.context;
    const compensator = new Compensator(rules, ({ action, state, tag }: Step<Tag>) =>
      this.sink(action, state, tag),
    );
    return [new CornerBreaker(rules, (step) => compensator.push(step)), compensator];
  }
}
