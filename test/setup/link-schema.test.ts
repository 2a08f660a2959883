import { expect, it } from 'vitest';
import { withLinkDefaults } from '../../src/setup/link-schema.ts';
import { loadMachine } from '../../src/setup/load-machine.ts';
import { machineWith } from '../support/machine-file.ts';

it.each([
  ['grbl', { protocol: 'grbl', baud: 115_200, dataBits: 8, parity: 'none', stopBits: 1 }],
  ['Fanuc', { protocol: 'drip-feed', baud: 9600, dataBits: 7, parity: 'even', stopBits: 2, tapeEnd: '%' }],
  ['sinumerik', { protocol: 'drip-feed', dataBits: 8, lineEnd: '\r\n', tapeEnd: '\x1a' }],
])('gives %s its usual link, which one stated key leaves alone', (controller, link) => {
  expect(machineWith('', controller).link).toMatchObject(link);
  expect(machineWith('link: { waitForReady: false }', controller).link).toMatchObject({
    ...link,
    waitForReady: false,
  });
});

it("gives a user's own module GRBL's baud rate if it has GRBL's protocol", () => {
  expect(withLinkDefaults('./my-post.mjs', { protocol: 'grbl' }).baud).toBe(115_200);
  expect(withLinkDefaults('./my-post.mjs', { protocol: 'drip-feed' }).baud).toBe(9600);
});

it.each(['grbl-router', 'fanuc-vmc', 'sinumerik-840d'])('shows the defaults in %s', (name) => {
  const { link, controller } = loadMachine(name);
  expect(link).toEqual(machineWith('', controller).link);
});

it.each([
  ['framing: 7E2', { dataBits: 7, parity: 'even', stopBits: 2 }],
  ['framing: 7E1', { dataBits: 7, parity: 'even', stopBits: 1 }],
  ['framing: 8e1', { dataBits: 8, parity: 'even', stopBits: 1 }],
  ['framing: "7E2"', { dataBits: 7, parity: 'even', stopBits: 2 }],
  ['framing: 8o2', { dataBits: 8, parity: 'odd', stopBits: 2 }],
  ['flowControl: RTS/CTS', { flowControl: 'rts-cts' }],
  ['lineEnd: CR', { lineEnd: '\r' }],
  ['tapeStart: None', { tapeStart: '' }],
  ['tapeEnd: "%"', { tapeEnd: '%' }],
  ['tapeEnd: Ctrl-Z', { tapeEnd: '\x1a' }],
  ['silenceSeconds: 5', { silenceSeconds: 5 }],
  ['protocol: file', { protocol: 'file' }],
])('reads %s', (line, link) => {
  expect(machineWith(`link:\n  ${line}`, 'sinumerik').link).toMatchObject(link);
});

it.each([
  ['framing: 9N1', /such as 7E2 or 8N1/],
  ['framing: 8', /such as 7E2 or 8N1/],
  ['framing: true', /such as 7E2 or 8N1/],
  ['baud: 9600.5', /baud/],
  ['silenceSeconds: 0.2', /silenceSeconds/],
  ['baud: 0', /baud/],
  ['charactersAfterStop: 1', /charactersAfterStop/],
  ['flowControl: none', /xon-xoff, rts-cts/],
  ['tapeStart: "%\\nG0Z-9"', /plain ASCII/],
  ['buad: 9600', /nearest known key is "baud"/],
])('refuses %s, with its line', (line, message) => {
  const load = () => machineWith(`link:\n  ${line}`);
  expect(load).toThrow(/mine\.yaml:6: /);
  expect(load).toThrow(message);
});
