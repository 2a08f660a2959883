import { ORIGIN } from '../../src/gcode/control-state.ts';
import type { Vec3 } from '../../src/geometry/vector.ts';
import type { Clock } from '../../src/link/clock.ts';
import { SIMULATOR_BUILD_NOTE } from '../../src/link/grbl/controller-facts.ts';
import type { FirmwareName } from '../../src/link/grbl/firmware.ts';
import { REALTIME, type RealtimeCommand } from '../../src/link/grbl/realtime.ts';
import type { Listeners } from '../../src/link/listeners.ts';
import type { Transport } from '../../src/link/transports/transport.ts';
import type { Task } from '../mill/task.ts';
import type { VirtualMill } from '../mill/virtual-mill.ts';
import { ALARM, AT_ONCE, Board } from './board.ts';
import { type Answer, answerText, ERROR } from './errors.ts';
import { runGcode } from './gcode-lines.ts';
import { PERSONALITIES } from './personality.ts';
import { type ReceivedLine, Receiver } from './receiver.ts';
import { parserState } from './reports.ts';
import { SETTING, Settings } from './settings.ts';
import { StatusReporter } from './status-reporter.ts';
import { runStartupLines, runSystemCommand } from './system-commands.ts';

export interface GrblSimulatorOptions {
  /** Default 'grbl'. The others differ on the wire only: all run GRBL 1.1's G-code. */
  firmware?: FirmwareName;
  /** Reports unasked this often while it moves, and tells of changed modes, as FluidNC does on a WebSocket. */
  pushSeconds?: number;
  /** `$` settings that differ from the firmware's defaults, by number. */
  settings?: Readonly<Record<number, number>>;
  /** Whether the firmware is built with M7. */
  hasMist?: boolean;
  /** Otherwise it takes wherever the mill stands for machine zero, and is locked if `$22` is set. */
  homed?: boolean;
  /** The work offset that the operator has set and selected: 1 to 6, and its zero in machine coordinates. */
  workOffset?: { number: number; zero: Vec3 };
  /** The stored zeros of the others, from G54 on. */
  workOffsets?: readonly Vec3[];
  /** What `$I` adds to the version. By default it names the simulator. */
  buildNote?: string;
}

const COMMANDS = new Map<number, RealtimeCommand>(
  Object.entries(REALTIME).map(([command, byte]) => [byte, command as RealtimeCommand]),
);
const LAST_ASCII = 0x7f;

/**
 * GRBL 1.1h, or one of its successors, as it is seen on the wire, driving a virtual mill.
 *
 * Like the firmware it has an interrupt, which sorts arriving bytes into real-time flags and the receive
 * buffer, and a main loop, which acts on the flags and runs one line at a time. Where the firmware would
 * spin, for room in the planner or for the end of a dwell, the line's task yields, and the loop is run again
 * whenever anything has happened.
 */
export class GrblSimulator {
  private readonly board: Board;
  private readonly receiver: Receiver;
  private readonly reporter: StatusReporter;
  private readonly flags = new Set<RealtimeCommand>();
  private host?: Transport;
  private task?: { steps: Task; canGoOn: () => boolean; answers: boolean; precedesAlarm: boolean };
  private lostInEeprom = 0;
  private lastAnswer: Answer;
  private pushedModes = '';

  constructor(mill: VirtualMill, clock: Clock, options: GrblSimulatorOptions = {}) {
    const { hasMist = false, homed = false, workOffset, buildNote = SIMULATOR_BUILD_NOTE } = options;
    const settings = new Settings(options.settings);
    const print = (line: string): void => this.host?.write(Buffer.from(`${line}\r\n`, 'latin1'));
    const personality = PERSONALITIES[options.firmware ?? 'grbl'];
    this.receiver = new Receiver(personality);
    const parts = { personality, mill, clock, settings, hasMist, print, wake: () => this.runMainLoop() };
    this.board = new Board(parts, homed ? ORIGIN : mill.position);
    this.board.buildNote = buildNote;
    this.board.homed = homed || !settings.isOn(SETTING.homing);
    this.reporter = new StatusReporter(this.board, this.receiver);
    if (!this.board.homed) this.board.cycle.state = 'Alarm';
    this.restart();
    if (options.workOffsets) this.board.interpreter.update({ workOffsets: options.workOffsets });
    if (workOffset) this.selectWorkOffset(workOffset.number, workOffset.zero);
    if (options.pushSeconds) clock.every(options.pushSeconds, () => this.push());
  }

  /** As a status report would name it: `Idle`, `Run`, `Hold:0`… */
  get state(): string {
    return this.board.cycle.label;
  }

  /** Bytes of lines that met a full buffer or an EEPROM write. A sound sender loses none. */
  get lostBytes(): number {
    return this.receiver.overflowed + this.lostInEeprom;
  }

  /** Speaks to this host from now on, and greets it. If the host goes, what is queued runs on. */
  serve(host: Transport): void {
    this.host = host;
    const { homed, personality, print } = this.board;
    if (personality.name === 'fluidnc') print('[MSG:INFO: Machine Mill]');
    this.greet();
    if (!homed && personality.unhomedAlarm) print(`ALARM:${personality.unhomedAlarm}`);
    host.receive({
      data: (chunk) => this.interrupt(chunk),
      lost: () => {
        if (this.host === host) this.host = undefined;
      },
    });
  }

  /** Told the number of each alarm, whether or not a host is listening. */
  get alarms(): Listeners<number> {
    return this.board.alarms;
  }

  /** As the button on the machine. */
  pressReset(): void {
    this.board.requestReset();
    this.runMainLoop();
  }

  /** As if a limit switch had closed, whatever `$21` says. */
  hitLimit(): void {
    if (!this.board.blocked) this.board.raiseAlarm(ALARM.hardLimit);
  }

  /** Off and on again. Only the EEPROM survives, so wherever the mill stands becomes machine zero. */
  cutPower(): void {
    if (this.task) this.task.answers = false;
    this.board.losePower();
    this.restart();
  }

  private selectWorkOffset(number: number, zero: Vec3): void {
    const { interpreter } = this.board;
    interpreter.update({
      workOffset: number,
      workOffsets: interpreter.state.workOffsets.with(number - 1, zero),
    });
    this.board.publishWorkOffset();
  }

  /** The main loop catches a burst's first real-time byte by itself. Repeats among the rest merge. */
  private interrupt(chunk: Uint8Array): void {
    let commands = 0;
    for (const byte of chunk) {
      const command = COMMANDS.get(byte);
      if (this.board.writingEeprom) {
        if (!command) this.lostInEeprom++;
      } else if (command === 'reset') {
        this.board.requestReset();
        this.runMainLoop();
      } else if (command) {
        this.flags.add(command);
        if (++commands === 1) this.runMainLoop();
      } else if (byte <= LAST_ASCII && this.receiver.put(byte)) this.runMainLoop();
    }
    this.runMainLoop();
  }

  private runMainLoop(): void {
    const { board } = this;
    while (board.blocked !== 'announcing') {
      if (board.resetRequested) this.restart();
      if (board.blocked) return;
      if (board.criticalAlarm !== undefined) this.dropInterruptedLine();
      if (this.flags.size > 0 && !board.homing) this.actOnFlags();
      else if (board.personality.reportsWhileHoming && this.flags.delete('status')) this.report();
      if (board.cycle.suspended) return;
      if (!this.advanceTask()) {
        board.cycle.start();
        return;
      }
    }
  }

  /** Where a limit alarm does not block the main loop, it still ends the line that was in hand. */
  private dropInterruptedLine(): void {
    if (!this.task?.precedesAlarm) return;
    this.task.steps.return();
    this.task = undefined;
    if (this.board.personality.name === 'grblhal') this.receiver.clear();
  }

  /** Returns false if there is nothing to do but wait. */
  private advanceTask(): boolean {
    if (!this.task) {
      const line = this.receiver.takeLine();
      if (!line) return false;
      const precedesAlarm = this.board.criticalAlarm === undefined;
      this.task = { steps: this.answer(line), canGoOn: AT_ONCE, answers: true, precedesAlarm };
    }
    if (!this.task.canGoOn()) return false;
    const step = this.task.steps.next();
    if (step.done) this.task = undefined;
    else this.task.canGoOn = step.value;
    return true;
  }

  private *answer({ text, tooLong }: ReceivedLine): Task {
    const { board } = this;
    let answer: Answer;
    if (tooLong) answer = ERROR.lineTooLong;
    else if (text.startsWith('$')) answer = yield* runSystemCommand(board, text.slice(1));
    else if (text !== '') answer = this.refusalOfGcode() ?? (yield* runGcode(board, text));
    this.lastAnswer = answer;
    board.print(answerText(answer));
  }

  private refusalOfGcode(): Answer {
    const { cycle, personality } = this.board;
    if (cycle.is('Alarm', 'Jog')) return ERROR.locked;
    return personality.errorsStick ? this.lastAnswer : undefined;
  }

  private report(): void {
    this.board.print(this.reporter.next());
  }

  private push(): void {
    const { board } = this;
    if (board.blocked) return;
    if (board.cycle.is('Run', 'Jog', 'Home')) this.report();
    const modes = parserState(board);
    if (modes !== this.pushedModes) board.print(modes);
    this.pushedModes = modes;
  }

  private actOnFlags(): void {
    const { flags, board } = this;
    const { cycle } = board;
    if (flags.has('status')) this.report();
    if (flags.has('jogCancel') && board.personality.name === 'grblhal') this.receiver.clear();
    if (flags.has('jogCancel') && cycle.state === 'Jog') cycle.cancelMotion();
    if (flags.has('hold')) cycle.hold();
    if (flags.has('door') && !cycle.is('Alarm', 'Check', 'Home', 'Sleep')) {
      board.print('[MSG:Check Door]');
      cycle.openDoor();
    }
    if (flags.has('resume') && !flags.has('hold') && !flags.has('door')) cycle.resume();
    board.outputs.takeOverrides(flags);
    flags.clear();
    // A resume sets the queue going before any waiting line is read.
    cycle.start();
  }

  private restart(): void {
    const { board, task } = this;
    task?.steps.return();
    if (task?.answers && board.personality.answersInterruptedLine) board.print('ok');
    this.lastAnswer = undefined;
    this.flags.clear();
    this.receiver.clear();
    board.restart();
    this.greet();
    const runsStartup = board.cycle.state === 'Idle' && board.startupLines.some((line) => line !== '');
    this.task = runsStartup
      ? { steps: runStartupLines(board), canGoOn: AT_ONCE, answers: false, precedesAlarm: true }
      : undefined;
  }

  private greet(): void {
    const { board } = this;
    board.print('');
    board.print(board.personality.banner);
    if (board.standsOnLimit) board.print('[MSG:Check Limits]');
    if (board.cycle.state === 'Alarm') board.print("[MSG:'$H'|'$X' to unlock]");
  }
}
