import { afterEach, expect, it, vi } from 'vitest';
import { ConsoleLink } from '../../../src/console/page/link/console-link.ts';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

/** A page that has heard one state, from a console whose clock runs at `pace` times its own. */
function linked(pace = 1) {
  vi.useFakeTimers();
  const [sockets, sent] = [[], []];
  class Socket {
    constructor() {
      sockets.push(this);
    }
    send(text) {
      sent.push(JSON.parse(text).request.type);
    }
    close() {}
  }
  vi.stubGlobal('WebSocket', Socket);
  const link = new ConsoleLink('ws://127.0.0.1/socket', () => {});
  const hear = (message, delay = 0) => {
    const sentAt = 123_456 + pace * (performance.now() - delay);
    sockets.at(-1).onmessage?.({ data: JSON.stringify({ ...message, sentAt }) });
  };
  /** Heartbeats that have each been `delay` ms on their way. */
  const listen = (seconds, delay = 0) => {
    for (let beat = 0; beat < 4 * seconds; beat++) {
      vi.advanceTimersByTime(250);
      hear({ kind: 'heartbeat' }, delay);
    }
    return link.status.contact;
  };
  sockets[0].onopen();
  hear({ kind: 'state', state: { refusals: {}, log: [] } });
  return { link, sockets, sent, listen };
}

it('is stale while all that it hears is old, and then sends only what stops the machine', async () => {
  const { link, sent, listen } = linked();
  expect([listen(5, 1000), listen(2, 3000)]).toEqual(['live', 'stale']);
  await expect(link.send({ type: 'start' })).rejects.toThrow('no contact');
  void link.send({ type: 'stop' });
  expect(listen(1)).toBe('live');
  expect(sent).toEqual(['stop']);
});

it('gives up a socket that stays behind', () => {
  const { sockets, listen } = linked();
  listen(12, 3000);
  expect(sockets).toHaveLength(2);
});

it.each([0.9995, 1.0005])('takes a clock that runs at %f for no delay, even after an hour', (pace) => {
  const { sockets, listen } = linked(pace);
  expect([listen(3600), sockets.length]).toEqual(['live', 1]);
});
