import type { Channel } from './channel.ts';

/** Between requests for status: the rate that GRBL's manual advises. */
export const POLL_SECONDS = 0.2;
/** The longest that a homing cycle may keep the controller silent, in seconds. */
const HOMING_SECONDS = 600;
/** Likewise a `$` command that writes the EEPROM, which may rewrite all of it. */
const EEPROM_SECONDS = 10;

/**
 * Asks for status for as long as the channel lives, and declares the link lost when reports stop. An `ok`
 * can take any time, so only reports show life. It counts unanswered polls and not elapsed time, so that
 * a stall of our own process is not blamed on the controller.
 */
export function pollStatus(channel: Channel, silenceSeconds: number): void {
  let unanswered = 0;
  const cancel = channel.clock.every(POLL_SECONDS, () => {
    if (unanswered * POLL_SECONDS < allowedSilence(channel, silenceSeconds)) {
      unanswered++;
      channel.sendRealtime('status');
      return;
    }
    // It may hear us though we cannot hear it.
    channel.sendRealtime('hold');
    channel.lose('the controller has stopped answering');
  });
  channel.events.add((event) => {
    const endsExcusedSilence = event.kind === 'banner' || (event.kind === 'answer' && !event.line?.source);
    if (event.kind === 'status' || event.kind === 'alarm' || endsExcusedSilence) unanswered = 0;
    if (event.kind === 'lost') cancel();
  });
}

function allowedSilence(channel: Channel, usualSeconds: number): number {
  const { deafUntilReset, reportsWhileHoming } = channel.firmware;
  if (channel.needsReset && deafUntilReset) return Infinity;
  if (channel.homing && !reportsWhileHoming) return HOMING_SECONDS;
  const oldest = channel.window.unanswered.at(0);
  return oldest?.alone && oldest.text.startsWith('$') ? Math.max(EEPROM_SECONDS, usualSeconds) : usualSeconds;
}
