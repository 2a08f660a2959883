import type { Clock } from '../../src/link/clock.ts';
import { characterSeconds, type LinkSettings } from '../../src/setup/link-settings.ts';

const DC1 = Uint8Array.of(0x11);
const DC3 = Uint8Array.of(0x13);
/** One read counts for no more than this share of the host's lag, unless it is more than the line could carry. */
const LAG_PER_READ = 0.1;

/** The time that a host keeps, and the seconds by which its bytes may be held up through no fault of its own. */
export interface HostTiming {
  clock: Clock;
  lag: number;
}

/**
 * The control's side of XON/XOFF. Under RTS/CTS the hardware would hold the sender back without fail, so there
 * it never says stop and the buffer has no limit.
 */
export class FlowControl {
  /** Since the buffer filled. Undefined while there is room. */
  private afterStop?: number;
  /** Those of them that came in a heap, because a process on the way stood still. */
  private heldUp = 0;
  private stopSaid = false;
  /** On the host's clock, and how many characters have come since. */
  private askedAt = 0;
  private sinceAsked = 0;
  private readonly host: HostTiming;
  private readonly link: LinkSettings;
  private readonly capacity: number;
  private readonly excused: number;
  private readonly send: (bytes: Uint8Array) => void;

  /** What the line can carry in the host's lag may follow DC3 on top of what the settings allow. */
  constructor(link: LinkSettings, capacity: number, host: HostTiming, send: (bytes: Uint8Array) => void) {
    this.link = link;
    this.capacity = capacity;
    this.host = host;
    this.excused = Math.floor(host.lag / characterSeconds(link));
    this.send = send;
  }

  /** How many characters have followed the last DC3, beyond those that the settings allow. */
  get late(): number {
    return Math.max((this.afterStop ?? 0) - this.link.charactersAfterStop, 0);
  }

  /**
   * To be told of each character, with what the buffer then holds and how many came before it in the same read.
   * Returns false if it is one too many.
   */
  admit(held: number, placeInRead: number): boolean {
    this.sinceAsked++;
    if (this.afterStop !== undefined) {
      this.afterStop++;
      if (this.wasHeldUp(placeInRead)) this.heldUp++;
    } else if (held >= this.capacity && this.link.flowControl === 'xon-xoff') {
      this.afterStop = 0;
      this.heldUp = 0;
      this.sayStop();
    }
    return this.late <= this.excused + this.heldUp;
  }

  /** Whether the buffer had filled, and has room again now that it holds this much. */
  reopens(held: number): boolean {
    if (this.afterStop === undefined || held > this.capacity / 2) return false;
    this.afterStop = undefined;
    return true;
  }

  /** Takes back a DC3 that was not for want of room. */
  releaseSender(): void {
    if (this.stopSaid && this.afterStop === undefined) this.sayReady();
  }

  sayReady(): void {
    this.stopSaid = false;
    this.askedAt = this.host.clock.now();
    this.sinceAsked = 0;
    this.send(DC1);
  }

  sayStop(): void {
    this.stopSaid = this.link.flowControl === 'xon-xoff';
    if (this.stopSaid) this.send(DC3);
  }

  private wasHeldUp(placeInRead: number): boolean {
    const { clock, lag } = this.host;
    if (lag === 0 || placeInRead < LAG_PER_READ * this.excused) return false;
    return this.sinceAsked * characterSeconds(this.link) <= clock.now() - this.askedAt + lag;
  }
}
