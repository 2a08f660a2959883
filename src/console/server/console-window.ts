import { setTimeout as sleep } from 'node:timers/promises';
import type { RawData, WebSocket } from 'ws';
import { HEARTBEAT_MS, type ServerMessage } from '../protocol/messages.ts';
import { readMessage } from '../protocol/request-schema.ts';
import type { OperatorConsole } from './operator-console.ts';
import { reasonOf } from './refused.ts';

/** ms between two states, and between two frames of the scene. */
const UPDATE_MS = 100;
/** A window that has left this many bytes unread is given up. It can connect again. */
const MAX_UNSENT_BYTES = 500_000_000;
const NOT_UNDERSTOOD = 1008;

/** One page's socket. A page that is slow is sent less, and nothing is queued for it. */
export class ConsoleWindow {
  private readonly socket: WebSocket;
  private readonly console: OperatorConsole;
  private sentState = '';
  private sceneVersion = 0;

  constructor(socket: WebSocket, operatorConsole: OperatorConsole) {
    this.socket = socket;
    this.console = operatorConsole;
    const sendState = this.paced(() => this.sendState());
    const sendFrame = this.paced(() => this.sendFrame());
    const subscriptions = [
      operatorConsole.changes.add(sendState),
      operatorConsole.playhead.moves.add(sendFrame),
    ];
    const heartbeat = setInterval(() => {
      if (socket.bufferedAmount === 0) void this.say({ kind: 'heartbeat', sentAt: performance.now() });
      if (socket.bufferedAmount > MAX_UNSENT_BYTES) socket.terminate();
    }, HEARTBEAT_MS);
    socket.on('message', (data, isBinary) => void this.take(data, isBinary));
    socket.on('error', () => operatorConsole.jog.letGo(this));
    socket.on('close', () => {
      operatorConsole.jog.letGo(this);
      clearInterval(heartbeat);
      for (const unsubscribe of subscriptions) unsubscribe();
    });
    sendState();
    sendFrame();
  }

  /** Each request is begun as it arrives, so that a stop waits for no other. */
  private async take(data: RawData, isBinary: boolean): Promise<void> {
    const message = isBinary
      ? { id: undefined, fault: 'A message must be text.' }
      : readMessage(String(data));
    if (message.id === undefined) {
      this.console.jog.letGo(this);
      return this.socket.close(NOT_UNDERSTOOD, 'This is not a message of the console.');
    }
    const { id } = message;
    if ('fault' in message) return this.say({ kind: 'refusal', id, reason: message.fault });
    try {
      await this.say({ kind: 'answer', id, answer: await this.console.take(message, this) });
    } catch (error) {
      await this.say({ kind: 'refusal', id, reason: reasonOf(error) });
    }
  }

  /** Returns what asks for `send`. However often it is asked meanwhile, one more follows the one under way. */
  private paced(send: () => Promise<void>): () => void {
    let isWanted = false;
    let isBusy = false;
    const catchUp = async (): Promise<void> => {
      isBusy = true;
      // A change is told of from within the session, which must get on first.
      await sleep(0);
      while (isWanted && this.socket.readyState === this.socket.OPEN) {
        isWanted = false;
        await send();
        await sleep(UPDATE_MS, undefined, { ref: false });
      }
      isBusy = false;
    };
    return () => {
      isWanted = true;
      if (!isBusy) catchUp().catch(() => this.socket.terminate());
    };
  }

  private async sendState(): Promise<void> {
    const { state } = this.console;
    const text = JSON.stringify(state);
    if (text === this.sentState) return;
    this.sentState = text;
    await this.say({ kind: 'state', state, sentAt: performance.now() });
  }

  private async sendFrame(): Promise<void> {
    const changes = await this.console.playhead.changesSince(this.sceneVersion);
    if (!changes) return;
    this.sceneVersion = changes.version;
    await this.write(changes.frame);
  }

  private say(message: ServerMessage): Promise<void> {
    return this.write(JSON.stringify(message));
  }

  /** Resolves once the system has taken it, or the socket has closed. */
  private write(data: string | Uint8Array): Promise<void> {
    return new Promise((resolve) => this.socket.send(data, () => resolve()));
  }
}
