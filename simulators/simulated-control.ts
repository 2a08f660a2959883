import type { Placement } from '../src/gcode/program-reader.ts';
import type { Vec3 } from '../src/geometry/vector.ts';
import type { Clock } from '../src/link/clock.ts';
import type { Listeners } from '../src/link/listeners.ts';
import type { Transport } from '../src/link/transports/transport.ts';
import type { Machine } from '../src/setup/machine.ts';
import type { HostTiming } from './drip/flow-control.ts';
import type { ToolLength } from './mill/tooling.ts';
import type { VirtualMill } from './mill/virtual-mill.ts';

/** What a controller is built from. */
export interface ControlParts {
  machine: Machine;
  mill: VirtualMill;
  clock: Clock;
  /** The host may not share the machine's pace. */
  host: HostTiming;
  /** The one that is set and selected: 1 to 6, and its zero in machine coordinates. */
  workOffset: { number: number; zero: Vec3 };
  /** What a setup puts in its tables: registers, and further work offsets. */
  tables?: Placement['control'];
  lengthOf: ToolLength;
}

/** How a drip-fed control came to rest. */
export interface ProgramEnd {
  kind: 'done' | 'broke-off' | 'alarm' | 'reset';
  /** Fit to show. */
  cause: string;
  /** The block that its panel showed, counted from 1 after the start mark; 0 if none had been read. */
  block: number;
}

/** What a simulated machine asks of its controller, of whatever make. */
export interface SimulatedControl {
  /** Whether its receive buffer has ever been sent more than it could take. */
  readonly overflowed: boolean;
  /** Alarms, overflows and whatever else its panel would show, in words. */
  readonly messages: Listeners<string>;
  /** Absent on a GRBL, which tells its host instead. */
  readonly programEnds?: Listeners<ProgramEnd>;
  /** Speaks to this host from now on. The one before must have been lost. */
  serve(host: Transport): void;
  pressReset(): void;
  cutPower(): void;
  hitLimit(): void;
}
