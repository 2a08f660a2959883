import { setTimeout as sleep } from 'node:timers/promises';
import { realClock } from '../src/link/clock.ts';
import { listen } from '../src/link/transports/listen.ts';
import { serialSettingsFor } from '../src/link/transports/serial.ts';
import { type ClockSpeed, VirtualClock } from '../src/link/virtual-clock.ts';
import type { Machine } from '../src/setup/machine.ts';
import { loadDialect } from './drip/control-models.ts';
import { firmwareWebSocket } from './firmware-websocket.ts';
import type { ExecutedMotion } from './mill/virtual-mill.ts';
import { SimulatedMachine, type SimulatedMachineOptions } from './simulated-machine.ts';

/**
 * Seconds for which the operating system may hold up a host's bytes, or our DC3. A pty or a socket is not a
 * wire: each process on the way has to get its turn on a core.
 */
const HOST_LAG = 0.25;
/** Seconds of the host's time between the reports that FluidNC sends unasked on a WebSocket. */
const FLUIDNC_PUSH_SECONDS = 0.2;
const BUSY_POLL_MILLISECONDS = 10;

export interface ServeOptions
  extends Pick<SimulatedMachineOptions, 'placement' | 'workOffset' | 'stock' | 'faults'> {
  speed: ClockSpeed;
  onMotion(motion: ExecutedMotion): void;
  onMessage(message: string): void;
}

export interface ServedSimulator {
  /** What a host connects to. */
  readonly port: string;
  pressReset(): void;
  /** Stops the machine where it is; at 'max', once it has run what it was sent. */
  switchOff(): Promise<void>;
}

/** Offers a simulated machine to other processes, on a serial device, `ws://` or `tcp://`. */
export async function serveSimulator(
  machine: Machine,
  port: string,
  options: ServeOptions,
): Promise<ServedSimulator> {
  const { placement, workOffset, stock, faults, speed, onMotion, onMessage } = options;
  const clock = new VirtualClock();
  const pushes = machine.link.firmware === 'fluidnc' && /^ws:/i.test(port);
  const simulated = new SimulatedMachine(machine, clock, {
    placement,
    workOffset,
    stock,
    faults,
    dialect: await loadDialect(machine),
    host: { clock: realClock, lag: HOST_LAG },
    pushSeconds: pushes ? FLUIDNC_PUSH_SECONDS * (speed === 'max' ? 1 : speed) : undefined,
  });
  simulated.motions.add(onMotion);
  const stopTelling = simulated.control.messages.add(onMessage);

  const listener = await listen(port, {
    serve: (host) => simulated.serve(host),
    remark: onMessage,
    serial: serialSettingsFor(machine.link),
    webSocket: firmwareWebSocket(machine.link),
  });
  const stopClock = clock.run(speed);
  return {
    port: listener.port,
    pressReset: () => simulated.control.pressReset(),
    async switchOff() {
      listener.close();
      if (speed === 'max') await sleep(HOST_LAG * 1000);
      const hungUp = simulated.hangUp();
      while (speed === 'max' && clock.busy) await sleep(BUSY_POLL_MILLISECONDS);
      stopTelling();
      simulated.control.cutPower();
      stopClock();
      await hungUp;
    },
  };
}
