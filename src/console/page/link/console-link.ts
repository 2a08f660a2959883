import type { ConsoleState } from '../../protocol/console-state.ts';
import {
  type ConsoleCommand,
  HEARTBEAT_MS,
  type PageMessage,
  type Question,
  type Questions,
  type ServerMessage,
  STALE_MS,
} from '../../protocol/messages.ts';

const RETRY_MS = 1000;
/** A socket that has been silent or behind for this long is given up, as the browser may take minutes to notice. */
const ABANDON_MS = 10_000;
/** ms in each heartbeat by which the two clocks may drift apart: ten times what a poor crystal does. */
const DRIFT_MS = HEARTBEAT_MS / 1000;
/** These can do no harm by arriving late, so they are tried even while the console is silent. */
const ALWAYS_SENT = new Set(['stop', 'hold', 'endJog']);

export const NO_CONTACT = 'There is no contact with the console.';

export interface LinkStatus {
  /** The last that was heard. */
  state?: ConsoleState;
  contact: 'awaited' | 'live' | 'stale';
  /** A stale socket may still be open. */
  isOpen: boolean;
}

interface Waiting {
  resolve: (answer: unknown) => void;
  reject: (error: Error) => void;
}

/** The page's socket. It connects again by itself, and never keeps a command to send it later. */
export class ConsoleLink {
  status: LinkStatus = { contact: 'awaited', isOpen: false };
  private readonly url: string;
  private readonly takeFrame: (frame: Uint8Array) => void;
  private readonly listeners = new Set<(status: LinkStatus) => void>();
  private readonly waiting = new Map<number, Waiting>();
  private socket?: WebSocket;
  private lastId = 0;
  /** Counted, not timed: while the page itself is too busy to listen, the console is not to blame. */
  private missedBeats = 0;
  /** ms by which the page's clock is ahead of the console's, to judge by the quickest message on this socket. */
  private clockLead = Infinity;

  constructor(url: string, takeFrame: (frame: Uint8Array) => void) {
    this.url = url;
    this.takeFrame = takeFrame;
    this.open();
    setInterval(() => this.missBeat(), HEARTBEAT_MS);
  }

  /** Returns a function that ends the subscription. */
  subscribe(listener: (status: LinkStatus) => void): () => void {
    this.listeners.add(listener);
    listener(this.status);
    return () => this.listeners.delete(listener);
  }

  /** Rejects with the reason if the command is refused. */
  async send(command: ConsoleCommand): Promise<void> {
    await this.request(command);
  }

  ask<Asked extends Question>(question: Asked): Promise<Questions[Asked['type']]['answer']> {
    return this.request(question) as Promise<Questions[Asked['type']]['answer']>;
  }

  private request(request: PageMessage['request']): Promise<unknown> {
    const { contact, isOpen, state } = this.status;
    if (!isOpen || (contact !== 'live' && !ALWAYS_SENT.has(request.type)))
      return Promise.reject(new Error(NO_CONTACT));
    const message: PageMessage = { id: ++this.lastId, job: state?.job?.id, request };
    this.socket?.send(JSON.stringify(message));
    return new Promise((resolve, reject) => this.waiting.set(message.id, { resolve, reject }));
  }

  private open(): void {
    const socket = new WebSocket(this.url);
    socket.binaryType = 'arraybuffer';
    socket.onopen = () => this.update({ isOpen: true });
    socket.onmessage = ({ data }) => this.hear(data);
    socket.onclose = () => this.drop();
    this.socket = socket;
    this.missedBeats = 0;
    this.clockLead = Infinity;
  }

  private hear(data: string | ArrayBuffer): void {
    if (typeof data !== 'string') {
      this.takeFrame(new Uint8Array(data));
      return;
    }
    const message: ServerMessage = JSON.parse(data);
    if ('id' in message) {
      this.settle(message);
      return;
    }
    const state = message.kind === 'state' ? message.state : this.status.state;
    const isFresh = this.delayOf(message.sentAt) < STALE_MS;
    if (isFresh) this.missedBeats = 0;
    const contact = isFresh && state ? 'live' : this.status.contact;
    if (state !== this.status.state || contact !== this.status.contact) this.update({ state, contact });
  }

  /** ms that a message has waited on its way. */
  private delayOf(sentAt: number): number {
    const lead = performance.now() - sentAt;
    this.clockLead = Math.min(this.clockLead, lead);
    return lead - this.clockLead;
  }

  private settle(message: Extract<ServerMessage, { id: number }>): void {
    const waiting = this.waiting.get(message.id);
    this.waiting.delete(message.id);
    if (message.kind === 'answer') waiting?.resolve(message.answer);
    else waiting?.reject(new Error(message.reason));
  }

  private missBeat(): void {
    this.clockLead += DRIFT_MS;
    const silence = ++this.missedBeats * HEARTBEAT_MS;
    if (silence >= STALE_MS && this.status.contact !== 'stale') this.update({ contact: 'stale' });
    if (silence >= ABANDON_MS) this.drop();
  }

  private drop(): void {
    const { socket } = this;
    if (!socket) return;
    this.socket = undefined;
    socket.onopen = socket.onmessage = socket.onclose = null;
    socket.close();
    this.update({ contact: 'stale', isOpen: false });
    for (const { reject } of this.waiting.values()) reject(new Error(NO_CONTACT));
    this.waiting.clear();
    setTimeout(() => this.open(), RETRY_MS);
  }

  private update(changes: Partial<LinkStatus>): void {
    this.status = { ...this.status, ...changes };
    for (const listener of this.listeners) listener(this.status);
  }
}
