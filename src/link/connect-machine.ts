import { InputError } from '../files/input-error.ts';
import { characterSeconds, type LinkSettings } from '../setup/link-settings.ts';
import type { Machine } from '../setup/machine.ts';
import { connectBridgedFeed } from './bridge/bridged-feed.ts';
import { DRIP_PROTOCOL } from './bridge/drip-messages.ts';
import { connectDripFeed } from './drip/connect-drip-feed.ts';
import { connectGrbl } from './grbl/connect-grbl.ts';
import type { MachineLink } from './machine-link.ts';
import { openTransport } from './transports/open-transport.ts';
import { serialSettingsFor } from './transports/serial.ts';

export interface ConnectOptions {
  /** @internal For going on with a job: a controller that it left running, held or deaf is halted, and not refused. */
  takeOver?: boolean;
}

/** Connects to a machine by its own protocol. `port` is a serial device, `ws://`, `wss://` or `tcp://`. */
export async function connectMachine(
  port: string,
  machine: Machine,
  options: ConnectOptions = {},
): Promise<MachineLink> {
  const link = linkOf(machine);
  const serial = serialSettingsFor(link);
  if (link.protocol === 'grbl') {
    const byteSeconds = port.includes('://') ? 0 : characterSeconds(link);
    const { silenceSeconds } = link;
    return connectGrbl(await openTransport(port, serial), { ...options, byteSeconds, silenceSeconds });
  }
  const transport = await openTransport(port, { ...serial, bridgeProtocol: DRIP_PROTOCOL });
  return transport.bridgeProtocol ? connectBridgedFeed(transport, link) : connectDripFeed(transport, link);
}

/** Throws an InputError for a machine that cannot be connected to. */
export function linkOf({ link, name, file }: Machine): LinkSettings {
  if (link.protocol !== 'file') return link;
  const advice = 'write one with post and copy it over, or set link.protocol';
  throw new InputError(`${name} takes its programs as files: ${advice}`, { file });
}
