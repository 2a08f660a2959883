import { powerOnState, WORK_OFFSET_COUNT } from '../src/gcode/control-state.ts';
import type { Dialect } from '../src/gcode/dialect.ts';
import type { Placement } from '../src/gcode/program-reader.ts';
import { add, scale, subtract, type Vec3 } from '../src/geometry/vector.ts';
import type { Clock } from '../src/link/clock.ts';
import { Listeners } from '../src/link/listeners.ts';
import type { Transport, TransportReceiver } from '../src/link/transports/transport.ts';
import type { Machine } from '../src/setup/machine.ts';
import { controlModel } from './drip/control-models.ts';
import { DripControl } from './drip/drip-control.ts';
import type { HostTiming } from './drip/flow-control.ts';
import type { Faults } from './faults/faults.ts';
import { LengthErrors } from './faults/length-errors.ts';
import { trueStock } from './faults/true-stock.ts';
import { grblControl } from './grbl-control.ts';
import { Stylus } from './mill/stylus.ts';
import type { StockOptions } from './mill/table-stock.ts';
import { setterSwitch, trueLengths } from './mill/tooling.ts';
import { type ExecutedMotion, VirtualMill } from './mill/virtual-mill.ts';
import type { SimulatedControl } from './simulated-control.ts';

export interface SimulatedMachineOptions {
  placement: Placement;
  /** The work offset that is set and selected, 1 to 6 for G54 to G59. The others are zero, unless `placement` has them. Default 1. */
  workOffset?: number;
  /** What should lie on the table, and the tools as they should be: for a probe to feel. */
  stock?: StockOptions;
  faults?: Faults;
  /**
   * mm by tool number: how far the tip lies below where the work offset alone would put it. The default is 0,
   * or the machine's preset lengths, counted from the first tool that is used.
   */
  toolLengths?: Readonly<Record<number, number>>;
  /** Needed where the machine has a user's own controller module and is not a GRBL. */
  dialect?: Dialect;
  /** For a host in another process. */
  host?: HostTiming;
  /** Has one of the GRBL family report unasked this often while it moves. */
  pushSeconds?: number;
}

/** A homed mill with its controller. It outlives its connections. */
export class SimulatedMachine {
  /** In machine coordinates, and without tool lengths. */
  readonly mill: VirtualMill;
  /** Told of each straight motion that the tool's tip has made, in work coordinates. */
  readonly motions = new Listeners<ExecutedMotion>();
  /** Its reset button, its power, its limit switches and what it has to tell. */
  readonly control: SimulatedControl;
  private connection?: { host: Transport; receiver?: TransportReceiver };

  constructor(machine: Machine, clock: Clock, options: SimulatedMachineOptions) {
    const { placement, workOffset: number = 1, faults = {}, host = { clock, lag: 0 } } = options;
    if (!Number.isInteger(number) || number < 1 || number > WORK_OFFSET_COUNT) {
      throw new RangeError(`A work offset must be 1 to ${WORK_OFFSET_COUNT}, not ${number}`);
    }
    const { machineZero, start } = placement;
    const { toolChange } = machine;
    const lengthOf = trueLengths(toolChange, options.toolLengths);
    const mill = new VirtualMill(machine.travel, subtract(start, machineZero));
    if (toolChange.policy === 'setter') mill.probeTouches = setterSwitch(toolChange.setter, lengthOf);
    this.mill = mill;
    const stock = options.stock && trueStock(options.stock, faults);
    const stylus = stock?.tools.some(({ type }) => type === 'probe') ? new Stylus(stock, faults) : undefined;
    const lengthErrors = new LengthErrors(faults);
    const tipAt = (point: Vec3, tool: number): Vec3 =>
      add(point, [machineZero[0], machineZero[1], machineZero[2] - lengthOf(tool) - lengthErrors.of(tool)]);

    mill.stylusMeets = (from, to, tool) => stylus?.meets(tipAt(from, tool), tipAt(to, tool), tool);
    mill.motions.add((motion) => {
      const ofTip = { ...motion, from: tipAt(motion.from, motion.tool), to: tipAt(motion.to, motion.tool) };
      lengthErrors.wear(motion);
      stylus?.note(ofTip);
      this.motions.tell(ofTip);
    });
    const workOffset = { number, zero: scale(machineZero, -1) };
    const parts = {
      machine,
      mill,
      clock,
      host,
      workOffset,
      tables: tablesOf(placement),
      lengthOf,
    };
    this.control = speaksGrbl(machine)
      ? grblControl(parts, options.pushSeconds)
      : new DripControl(parts, controlModel(machine, options.dialect));
  }

  /** Speaks to this host from now on, and hangs up on the one before. Nothing is reset. */
  serve(host: Transport): void {
    void this.hangUp();
    const connection: typeof this.connection = { host };
    this.connection = connection;
    this.control.serve({
      name: host.name,
      write: (bytes) => host.write(bytes),
      close: () => host.close(),
      receive: (receiver) => {
        connection.receiver = receiver;
        host.receive({
          data: (chunk) => receiver.data(chunk),
          lost: () => {
            if (this.connection === connection) void this.hangUp();
          },
        });
      },
    });
  }

  /** The controller goes on as if its host had left. */
  async hangUp(): Promise<void> {
    const { connection } = this;
    this.connection = undefined;
    const closed = connection?.host.close();
    connection?.receiver?.lost('the simulator hung up');
    await closed;
  }
}

/** An offset that the setup does not place is left at zero, so that a program which uses it shows up. */
function tablesOf({ control = {} }: Placement): Placement['control'] {
  const { registers, extendedOffsets, placeAssumed } = control;
  const workOffsets = powerOnState().workOffsets.map((zero, index) => {
    return registers?.placedOffsets.includes(index + 1) ? (control.workOffsets?.[index] ?? zero) : zero;
  });
  return { registers, workOffsets, extendedOffsets, placeAssumed };
}

/** Any other machine is drip-fed to its simulator, even one that really takes files. */
function speaksGrbl({ link, controller }: Machine): boolean {
  return link.protocol === 'grbl' || (link.protocol === 'file' && controller === 'grbl');
}
