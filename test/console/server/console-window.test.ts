import { EventEmitter } from 'node:events';
import { expect, test, vi } from 'vitest';
import { ConsoleWindow } from '../../../src/console/server/console-window.ts';
import { Listeners } from '../../../src/link/listeners.ts';

test('a window that does not read is sent nothing more, and then only the latest; its stop is still taken', async () => {
  const unread = [];
  const socket = Object.assign(new EventEmitter(), {
    OPEN: 1,
    readyState: 1,
    bufferedAmount: 1,
    send: (data, taken) => unread.push({ data, taken }),
  });
  let version = 1;
  const taken = [];
  const changes = new Listeners();
  const changesSince = async (known) => ({ frame: Uint8Array.of(known, version), version });
  const stub = {
    changes,
    get state() {
      return { version };
    },
    playhead: { moves: changes, changesSince },
    jog: { letGo: () => taken.push('let go') },
    take: ({ request }) => new Promise(() => taken.push(request.type)),
  };
  new ConsoleWindow(socket, stub);
  await vi.waitUntil(() => unread.length === 2);

  for (const type of ['choices', 'stop'])
    socket.emit('message', JSON.stringify({ id: 1, request: { type } }));
  expect(taken).toEqual(['choices', 'stop']);
  while (version < 4) {
    version++;
    changes.tell();
    await new Promise((resolve) => setTimeout(resolve, 60));
  }
  expect(unread).toHaveLength(2);

  for (const each of unread.splice(0)) each.taken();
  await vi.waitUntil(() => unread.length === 2, 10_000);
  const latest = [expect.stringContaining('"state":{"version":4}'), Uint8Array.of(1, 4)];
  expect(unread.map(({ data }) => data)).toEqual(expect.arrayContaining(latest));
  socket.emit('close');
  expect(taken.at(-1)).toBe('let go');
});
