import { add } from '../../geometry/vector.ts';
import { type Clock, realClock } from '../clock.ts';
import type { Transport } from '../transports/transport.ts';
import { Channel } from './channel.ts';
import { FIRMWARES } from './firmware.ts';
import { GrblLink } from './grbl-link.ts';
import { shakeHands } from './handshake.ts';
import { REPORTS_PER_FIELD, type StatusReport } from './replies.ts';
import { requestStatus } from './requests.ts';
import { pollStatus } from './status-poll.ts';

/** What the last digits of a position and an offset can add up to. */
const REPORT_ROUNDING = 0.0015;

export interface GrblOptions {
  /** Halts and resets the controller, whatever it is doing. One that is running, held or deaf is otherwise refused. */
  takeOver?: boolean;
  clock?: Clock;
  /** What a byte takes on a serial line. With it, a hold waits behind only a few lines. */
  byteSeconds?: number;
  /** Without a status report for this long, the link counts as lost. Default 1.5. */
  silenceSeconds?: number;
}

/**
 * Connects to a GRBL 1.1, grblHAL or FluidNC that is idle or locked by an alarm, and changes nothing on it. The
 * link takes the transport over, and closes it if this rejects.
 */
export async function connectGrbl(transport: Transport, options: GrblOptions = {}): Promise<GrblLink> {
  const { clock = realClock, silenceSeconds = 1.5 } = options;
  const channel = new Channel(transport, clock, options.byteSeconds);
  try {
    const { facts, mayHaveRestarted } = await shakeHands(channel, options.takeOver ?? false);
    channel.firmware = FIRMWARES[facts.firmware];
    channel.window.bufferBytes = facts.bufferBytes;
    const firstReport = await reportWithOffset(channel);
    // A greeting alone proves nothing: grblHAL greets each new connection.
    const restarted = mayHaveRestarted && mayBeAtMachineZero(firstReport);
    if (channel.loss) throw channel.loss;
    pollStatus(channel, silenceSeconds);
    return new GrblLink(channel, { ...facts, restarted, firstReport });
  } catch (error) {
    await channel.close();
    throw error;
  }
}

/** Without the work offset, the first seconds of a job could pass with no known position. */
async function reportWithOffset(channel: Channel): Promise<StatusReport | undefined> {
  let report: StatusReport | undefined;
  for (let reports = 0; reports < REPORTS_PER_FIELD; reports++) {
    report = await requestStatus(channel, 1);
    if (!report || report.workOffset) break;
  }
  return report;
}

function mayBeAtMachineZero(report: StatusReport | undefined): boolean {
  if (!report) return true;
  const { position, frame, workOffset } = report;
  const machinePosition = frame === 'machine' ? position : workOffset && add(position, workOffset);
  return machinePosition?.every((length) => Math.abs(length) <= REPORT_ROUNDING) ?? true;
}
