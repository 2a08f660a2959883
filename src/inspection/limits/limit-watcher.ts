import type { MoveAction } from '../../gcode/action.ts';
import type { ControlState } from '../../gcode/control-state.ts';
import type { ReadingWatcher } from '../../gcode/program-reader.ts';
import type { WireLine } from '../../gcode/wire-line.ts';
import { boxCentre } from '../../geometry/box.ts';
import { add, type Vec3 } from '../../geometry/vector.ts';
import type { Machine } from '../../setup/machine.ts';
import { type Finding, roundedPoint } from '../finding.ts';
import { ToolRack } from '../tool-rack.ts';
import type { Work } from '../work.ts';
import { certainOverTravel, type TravelQuestion, TravelScreen } from './over-travel.ts';
import { SpeedLimits, type Whereabouts } from './speed-limits.ts';

/** What a program is to run on. */
export interface Limits {
  machine: Machine;
  work?: Pick<Work, 'setup' | 'blank'>;
}

type Reading = Omit<TravelQuestion, 'travel' | 'middle'>;

/** Watches the reading of one program for what is beyond the machine. It needs no stock. */
export class LimitWatcher implements ReadingWatcher {
  private readonly reading: Reading;
  private readonly limits: Limits;
  private readonly speeds: SpeedLimits;
  private readonly screen: TravelScreen;
  private state?: Readonly<ControlState>;
  private lastLine?: WireLine;
  private overTravel?: Finding[];

  constructor(reading: Reading, limits: Limits) {
    this.reading = reading;
    this.limits = limits;
    this.speeds = new SpeedLimits(limits.machine, new ToolRack(limits.work?.setup.tools ?? []));
    this.screen = new TravelScreen(limits.machine.travel);
  }

  line(wireLine: WireLine, before: Readonly<ControlState>): void {
    this.endLine(before);
    this.lastLine = wireLine;
    this.state = before;
  }

  move(move: MoveAction, wireLine: WireLine): void {
    const { tool = 0, toolLength = 0 } = this.state ?? {};
    this.screen.add(move);
    this.speeds.move(move, tool, this.whereabouts(wireLine, move.to, toolLength));
  }

  /** `state` is as the last line that was read has left it. */
  findings(state: Readonly<ControlState>): Finding[] {
    const { reading, limits } = this;
    this.endLine(state);
    // Where a real control has told its offsets, the session checks against its real travel.
    if (this.screen.mayOverTravel && !reading.placement.control?.homes) {
      const middle: Vec3 = limits.work ? boxCentre(limits.work.blank) : [0, 0, 0];
      this.overTravel ??= certainOverTravel({ ...reading, travel: limits.machine.travel, middle });
    }
    return [...(this.overTravel ?? []), ...this.speeds.findings()];
  }

  private endLine(state: Readonly<ControlState>): void {
    const { lastLine, speeds } = this;
    if (lastLine) speeds.afterLine(state, this.whereabouts(lastLine, state.position, state.toolLength));
  }

  private whereabouts(wireLine: WireLine, position: Vec3, toolLength: number): Whereabouts {
    return () => {
      const [x, y, z] = add(position, this.reading.placement.machineZero);
      return { ...this.reading.placeOf(wireLine), at: roundedPoint([x, y, z - toolLength]) };
    };
  }
}
