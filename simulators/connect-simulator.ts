import type { Placement } from '../src/gcode/program-reader.ts';
import { connectDripFeed } from '../src/link/drip/connect-drip-feed.ts';
import { connectGrbl } from '../src/link/grbl/connect-grbl.ts';
import type { MachineLink } from '../src/link/machine-link.ts';
import { memoryPair } from '../src/link/transports/memory.ts';
import { type ClockSpeed, VirtualClock } from '../src/link/virtual-clock.ts';
import { characterSeconds } from '../src/setup/link-settings.ts';
import type { Machine } from '../src/setup/machine.ts';
import { loadDialect } from './drip/control-models.ts';
import { WatchedDripLink } from './drip/watched-drip-link.ts';
import type { ExecutedMotion } from './mill/virtual-mill.ts';
import { SimulatedMachine, type SimulatedMachineOptions } from './simulated-machine.ts';

export interface SimulatorOptions extends Placement {
  /** The work offset that is set and selected: 1 to 6, for G54 to G59. */
  workOffset?: number;
  /** mm by tool number: how far the tip lies below where the work offset alone would put it. */
  toolLengths?: Readonly<Record<number, number>>;
  /** @internal */
  stock?: SimulatedMachineOptions['stock'];
  /** @internal */
  faults?: SimulatedMachineOptions['faults'];
  /** A multiple of real time, or 'max', the default. */
  speed?: ClockSpeed;
  /** Told of each straight motion that the tool's tip really makes, in the coordinates of that work offset. */
  onMotion?: (motion: ExecutedMotion) => void;
}

/**
 * Connects the real link for a machine to its simulator, homed and with the work offset set. Its clock keeps
 * the process alive until the link is closed.
 */
export async function connectSimulator(machine: Machine, options: SimulatorOptions): Promise<MachineLink> {
  const {
    machineZero,
    start,
    control,
    workOffset,
    toolLengths,
    stock,
    faults,
    speed = 'max',
    onMotion,
  } = options;
  // A wire in memory has no handshake lines.
  const link = { ...machine.link, flowControl: 'xon-xoff' } as const;
  const dialect = await loadDialect(machine);
  const clock = new VirtualClock();
  const placement = { machineZero, start, control };
  const simulated = new SimulatedMachine({ ...machine, link }, clock, {
    placement,
    workOffset,
    toolLengths,
    stock,
    faults,
    dialect,
  });
  if (onMotion) simulated.motions.add(onMotion);

  const [hostEnd, controllerEnd] = memoryPair(clock, 'the simulator', characterSeconds(link));
  simulated.serve(controllerEnd);
  const stopClock = clock.run(speed);
  const transport = { ...hostEnd, close: () => hostEnd.close().finally(stopClock) };
  const { programEnds } = simulated.control;
  if (!programEnds) return connectGrbl(transport, { clock });
  return new WatchedDripLink(connectDripFeed(transport, link, { clock }), programEnds, dialect.needsEnd);
}
