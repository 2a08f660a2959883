import { grblDialect } from '../../postprocessors/grbl/dialect.ts';
import type { Action } from '../../src/gcode/action.ts';
import { ORIGIN, programZero } from '../../src/gcode/control-state.ts';
import type { Dialect } from '../../src/gcode/dialect.ts';
import { Interpreter } from '../../src/gcode/interpreter.ts';
import type { Vec3 } from '../../src/geometry/vector.ts';
import type { CancelTimer, Clock } from '../../src/link/clock.ts';
import { Listeners } from '../../src/link/listeners.ts';
import { Drives } from '../mill/drives.ts';
import { pause, type Task } from '../mill/task.ts';
import type { VirtualMill } from '../mill/virtual-mill.ts';
import { Axes } from './axes.ts';
import { Cycle } from './cycle.ts';
import { Outputs } from './outputs.ts';
import type { Personality } from './personality.ts';
import { SETTING, type Settings } from './settings.ts';

/** A task's way to let the main loop have a turn. */
export const AT_ONCE = (): boolean => true;

export const ALARM = {
  hardLimit: 1,
  softLimit: 2,
  resetInMotion: 3,
  probeAlreadyMet: 4,
  probeMissed: 5,
  resetInHoming: 6,
} as const;

/** The firmware does nothing for this long after it has announced an alarm. */
const ALARM_SECONDS = 0.5;
/** For an offset's 13 bytes, at the chip's 3.4 ms each. */
const EEPROM_SECONDS = 0.044;

export interface BoardParts {
  personality: Personality;
  mill: VirtualMill;
  clock: Clock;
  settings: Settings;
  /** Whether the firmware is built with M7. */
  hasMist: boolean;
  /** Sends one line to the host. */
  print(line: string): void;
  /** Has the main loop look for work. */
  wake(): void;
}

/** All that the simulated firmware remembers, shared by the modules that act on it. */
export class Board {
  readonly personality: Personality;
  readonly mill: VirtualMill;
  readonly settings: Settings;
  readonly hasMist: boolean;
  readonly dialect: Dialect;
  readonly print: (line: string) => void;
  readonly drives: Drives;
  readonly axes: Axes;
  readonly outputs: Outputs;
  readonly cycle: Cycle;
  readonly interpreter: Interpreter;
  /** What the interpreter has made of the last line, and is still to be done. */
  readonly actions: Action[] = [];
  readonly alarms = new Listeners<number>();

  /** Work zero in machine coordinates, as reported. The interpreter's can be ahead of the tool. */
  workOffset = ORIGIN;
  /** Set on a change, and cleared by the status report that takes notice. */
  workOffsetChanged = false;
  lastProbe = { position: ORIGIN, touched: false };
  /** The last that a program named. Unlike the T word, it outlasts a reset. */
  tool = 0;
  /** The last that G43.1 or G49 set, which a reset does not change. */
  lastToolLength = 0;
  /** Homed, or unlocked in place of that. */
  homed = false;
  buildNote = '';
  startupLines = ['', ''];

  resetRequested = false;
  /** What keeps the main loop from running: an alarm's pause, or after GRBL's limit alarms the wait for a reset. */
  blocked?: 'announcing' | 'until-reset';
  /** The limit alarm that it has not been reset since. */
  criticalAlarm?: number;
  homing = false;
  /** Bytes that arrive are lost. */
  writingEeprom = false;

  private readonly clock: Clock;
  private readonly wake: () => void;
  private cancelAnnouncement?: CancelTimer;

  constructor({ personality, mill, clock, settings, hasMist, print, wake }: BoardParts, machineZero: Vec3) {
    this.personality = personality;
    this.mill = mill;
    this.clock = clock;
    this.settings = settings;
    this.hasMist = hasMist;
    const spindle = {
      minRpm: settings.get(SETTING.minRpm),
      maxRpm: settings.get(SETTING.maxRpm),
      spinUpSeconds: 0,
    };
    this.dialect = grblDialect({ coolant: hasMist ? ['flood', 'mist'] : ['flood'], spindle });
    this.print = print;
    this.wake = wake;
    this.drives = new Drives(mill, clock, () => {
      this.cycle.settle();
      wake();
    });
    this.axes = new Axes(this.drives, settings, machineZero);
    this.outputs = new Outputs(mill, this.drives, settings);
    this.cycle = new Cycle(this.drives, this.outputs, clock, {
      cancelled: () => this.syncPosition(),
      restored: wake,
    });
    this.interpreter = new Interpreter(this.dialect, (action) => this.actions.push(action));
  }

  get standsOnLimit(): boolean {
    return (
      this.settings.isOn(SETTING.hardLimits) && this.mill.switchesPressedAt(this.mill.position).length > 0
    );
  }

  /** Forgets all but the position and what the EEPROM holds. An alarm stays. */
  restart(): void {
    this.resetRequested = false;
    this.blocked = undefined;
    this.lastProbe = { position: ORIGIN, touched: false };
    this.cycle.kill();
    const isForgiven = this.personality.name === 'fluidnc' && this.criticalAlarm === ALARM.softLimit;
    const staysLocked = this.cycle.is('Alarm', 'Sleep') && !isForgiven;
    this.cycle.state = staysLocked || this.standsOnLimit ? 'Alarm' : 'Idle';
    this.criticalAlarm = undefined;
    const { shift, toolLength } = this.interpreter.state;
    this.interpreter.reset();
    if (this.personality.keepsOffsetsOnReset) this.interpreter.update({ shift, toolLength });
    this.syncPosition();
    this.publishWorkOffset();
  }

  /** Stops dead and loses the position. A restart must follow. */
  losePower(): void {
    this.cancelAnnouncement?.();
    this.cycle.kill();
    this.axes.zero = this.mill.position;
    this.interpreter.reset();
    this.lastToolLength = 0;
    this.criticalAlarm = undefined;
    this.homed = !this.settings.isOn(SETTING.homing);
    this.cycle.state = this.homed ? 'Idle' : 'Alarm';
  }

  /** Has the next move start from where the tool really is. */
  syncPosition(): void {
    this.interpreter.update({ position: this.axes.position });
  }

  publishWorkOffset(): void {
    this.workOffset = programZero(this.interpreter.state);
    this.workOffsetChanged = true;
  }

  /** Stops the machine at once. The main loop then restarts. */
  requestReset(): void {
    if (this.resetRequested) return;
    this.resetRequested = true;
    const wasMoving = this.drives.moving;
    this.cycle.kill();
    if (this.cycle.state === 'Home') this.raiseAlarm(ALARM.resetInHoming);
    else if (wasMoving) this.raiseAlarm(ALARM.resetInMotion);
  }

  raiseAlarm(code: number): void {
    const critical = code === ALARM.hardLimit || code === ALARM.softLimit;
    if (critical) {
      this.cycle.kill();
      this.criticalAlarm = code;
    }
    this.cycle.state = 'Alarm';
    this.print(`ALARM:${code}`);
    this.blocked = 'announcing';
    this.alarms.tell(code);
    this.cancelAnnouncement = this.clock.after(ALARM_SECONDS, () => {
      this.blocked = critical && this.personality.deafUntilReset ? 'until-reset' : undefined;
      if (critical) {
        this.print('[MSG:Reset to continue]');
        // A reset that came before this message is forgotten.
        if (this.personality.name !== 'fluidnc') this.resetRequested = false;
      }
      this.wake();
    });
  }

  /** Waits for the end of all queued motion. */
  *drain(): Task {
    yield () => this.drives.queued === 0;
  }

  pause(seconds: number): Task {
    return pause(this.clock, seconds, this.wake);
  }

  *writeEeprom(): Task {
    this.writingEeprom = true;
    try {
      yield* this.pause(EEPROM_SECONDS);
    } finally {
      this.writingEeprom = false;
    }
  }
}
