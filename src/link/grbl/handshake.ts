import { MachineError } from '../machine-link.ts';
import { isAtRest } from './at-rest.ts';
import type { Channel } from './channel.ts';
import { askForFacts, type ControllerFacts, REPLY_SECONDS } from './controller-facts.ts';
import { halt, reset } from './halt.ts';
import type { StatusReport } from './replies.ts';
import { requestStatus } from './requests.ts';
import { POLL_SECONDS } from './status-poll.ts';

/** How long to wait for a banner before speaking first. */
const BOOT_SECONDS = 2.5;
const ATTEMPTS = 4;
/** FluidNC logs its start, which takes as long as joining its network does. */
const ATTEMPTS_WHILE_STARTING = 20;

export interface Handshake {
  facts: ControllerFacts;
  /** It greeted us unasked, or at first said nothing. */
  mayHaveRestarted: boolean;
}

/**
 * Finds out what is at the other end. Unless it is to take over, it only asks: nothing is reset, unlocked,
 * stored or moved.
 */
export async function shakeHands(channel: Channel, takeOver: boolean): Promise<Handshake> {
  let lastHeard: string | undefined;
  let mayHaveRestarted = false;
  let attempts = ATTEMPTS;
  const stopListening = channel.events.add((event) => {
    if (event.kind === 'banner' && !channel.resetting) mayHaveRestarted = true;
    if (event.kind === 'text') lastHeard = event.text;
    if (event.kind === 'text' && event.text.startsWith('[MSG:INFO:')) attempts = ATTEMPTS_WHILE_STARTING;
  });
  // Many boards restart when the port opens, and a boot loader should not be spoken to. Others stay silent.
  const booted = channel.waitFor(BOOT_SECONDS, (event) => event.kind === 'banner' || undefined);
  channel.listen();
  // One byte does a boot loader no harm, and a machine that is cutting unwatched cannot wait.
  if (takeOver) channel.sendRealtime('hold');
  await booted;
  if (takeOver && !(await haltWhateverItDoes(channel))) mayHaveRestarted = true;

  // An attempt fails on a late banner, or on half a line that an earlier sender left behind. That stump
  // joins our `$I` and is refused, whereas a bare line feed would run it.
  for (let attempt = 0; attempt < attempts; attempt++) {
    const report = await requestStatus(channel, REPLY_SECONDS);
    if (report?.state === 'Starting') await channel.waitFor(REPLY_SECONDS, () => undefined);
    if (!report || report.state === 'Starting') continue;
    refuseIfBusy(channel.port, report);
    const facts = await askForFacts(channel);
    if (!facts) continue;
    stopListening();
    return { facts, mayHaveRestarted };
  }
  throw notGrbl(channel.port, lastHeard);
}

/**
 * Even an idle controller is reset: it may be in a dwell, or have its spindle on or half a line in its buffer.
 * Returns false if it did not report. It is then homing, blocked by a limit alarm, starting, or not there.
 */
async function haltWhateverItDoes(channel: Channel): Promise<boolean> {
  const report = (await requestStatus(channel, 1)) ?? (await requestStatus(channel, 1));
  if (report && report.state !== 'Starting') {
    // Braking is followed by reports, and the link's own poll has not begun.
    const stopPolling = channel.clock.every(POLL_SECONDS, () => channel.sendRealtime('status'));
    await halt(channel).finally(stopPolling);
    return true;
  }
  await reset(channel);
  return false;
}

function refuseIfBusy(port: string, report: StatusReport): void {
  if (isAtRest(report)) return;
  throw new MachineError(
    'refused',
    `The controller at ${port} is busy (${report.state}). Let it finish, or reset it, and connect again.`,
  );
}

function notGrbl(port: string, lastHeard?: string): MachineError {
  const message =
    lastHeard === undefined
      ? `No answer from ${port}. Check the port and the baud rate, and that the controller is on. ` +
        'A GRBL that is homing stays silent until it is done, and one that hit a limit until it is reset.'
      : `${port} does not answer as GRBL 1.1 does: it said ${JSON.stringify(lastHeard.slice(0, 60))}. ` +
        'Check the baud rate and the firmware.';
  return new MachineError('disconnected', message);
}
