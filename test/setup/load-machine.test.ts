import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { loadMachine } from '../../src/setup/load-machine.ts';
import { loadSetup } from '../../src/setup/load-setup.ts';
import { scratchFile } from '../support/scratch-folder.ts';
import { setupFile } from '../support/setup-file.ts';

const TEXT = 'controller: GRBL\ntravel: [10, 20, 4]\nmaxFeed: 100\nspindle: { maxRpm: 10000 }\n';

it.each([
  ['grbl-router', 'grbl'],
  ['fanuc-vmc', 'fanuc'],
  ['sinumerik-840d', 'sinumerik'],
])('ships %s with the promised travel, speeds and feeds', (name, controller) => {
  const machine = loadMachine(name);
  expect(machine).toMatchObject({ name, controller });
  for (const [axis, least] of [300, 300, 80].entries())
    expect(machine.travel[axis]).toBeGreaterThanOrEqual(least);
  expect(machine.spindle.minRpm).toBeLessThanOrEqual(1000);
  expect(machine.spindle.maxRpm).toBeGreaterThanOrEqual(12_000);
  expect(machine.maxFeed).toBeGreaterThanOrEqual(3000);
});

it('says so when a setup and a machine file are given for each other', () => {
  expect(() => loadSetup(scratchFile('mine.yaml', TEXT))).toThrow(/mine.yaml:1: this is a machine file/);
  expect(() => loadMachine(setupFile({}))).toThrow(/job.yaml:2: this is a setup/);
});

it('reads a machine file in inches, and fills in defaults in mm', () => {
  expect(loadMachine(scratchFile('mine.yaml', `units: inch\n${TEXT}`))).toMatchObject({
    name: 'mine',
    controller: 'grbl',
    travel: [254, 508, 101.6],
    rapidFeed: [2540, 2540, 2540],
    acceleration: [200, 200, 200],
    coolant: [],
    post: { arcs: true, blending: false, retract: 'clearance', clearance: 5 },
  });
});

it('finds a machine file from its setup, and a controller module from its machine file', () => {
  const setup = setupFile({ machine: 'mine.yaml' });
  const module = scratchFile('my post.mjs', '', dirname(setup));
  scratchFile('mine.yaml', TEXT.replace('GRBL', './my post.mjs'), dirname(setup));
  expect(loadSetup(setup).machine.controller).toBe(pathToFileURL(module).href);
});

it.each([
  [TEXT.replace('maxFeed', 'maxfeed'), /mine\.yaml:3: .*nearest known key is "maxFeed"/],
  [TEXT.replace('{', '{ minRpm: 20000,'), /mine\.yaml:4: minRpm is above maxRpm/],
  [TEXT.replace('GRBL', 'gone.mjs'), /mine\.yaml:1: there is no controller module/],
  [`${TEXT}post:\n  arcs: maybe\n`, /mine\.yaml:6: arcs must be one of true, false/],
])('names the line of a fault: %#', (text, message) => {
  expect(() => loadMachine(scratchFile('mine.yaml', text))).toThrow(message);
});

it('lists the profiles when a name is unknown', () => {
  expect(() => loadMachine('haas')).toThrow(
    /no machine or machine file "haas".*fanuc-vmc, fluidnc-router, grbl-router/,
  );
});
