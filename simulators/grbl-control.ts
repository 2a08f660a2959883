import { FIRMWARES } from '../src/link/grbl/firmware.ts';
import { Listeners } from '../src/link/listeners.ts';
import { GrblSimulator } from './grbl/grbl-simulator.ts';
import { settingsFor } from './grbl/machine-settings.ts';
import type { ControlParts, SimulatedControl } from './simulated-control.ts';

/** Seconds. A flood of bytes is told of no more often than this. */
const OVERFLOW_MESSAGE_GAP = 1;

/** A homed GRBL with this machine's settings. */
export function grblControl(parts: ControlParts, pushSeconds?: number): SimulatedControl {
  const { machine, mill, clock, host: hostTiming, workOffset, tables } = parts;
  const { firmware } = machine.link;
  const grbl = new GrblSimulator(mill, clock, {
    firmware,
    pushSeconds,
    settings: settingsFor(machine),
    hasMist: machine.coolant.includes('mist'),
    homed: true,
    workOffset,
    workOffsets: tables?.workOffsets,
  });
  const messages = new Listeners<string>();
  grbl.alarms.add((code) => messages.tell(`ALARM:${code}: ${FIRMWARES[firmware].alarms[code]}`));

  let toldAt = -Infinity;
  function take(deliver: () => void): void {
    const lostBefore = grbl.lostBytes;
    deliver();
    const now = hostTiming.clock.now();
    if (grbl.lostBytes === lostBefore || now < toldAt + OVERFLOW_MESSAGE_GAP) return;
    toldAt = now;
    messages.tell(`receive buffer overflow: ${grbl.lostBytes} bytes have been lost`);
  }

  return {
    messages,
    get overflowed() {
      return grbl.lostBytes > 0;
    },
    serve(host) {
      grbl.serve({
        ...host,
        receive: ({ data, lost }) => host.receive({ data: (chunk) => take(() => data(chunk)), lost }),
      });
    },
    pressReset: () => grbl.pressReset(),
    cutPower: () => grbl.cutPower(),
    hitLimit: () => grbl.hitLimit(),
  };
}
