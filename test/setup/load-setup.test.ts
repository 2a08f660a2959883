import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { partUnits } from '../../bin/flag-values.ts';
import { unitScale } from '../../src/mesh/mesh-format.ts';
import { loadSetup } from '../../src/setup/load-setup.ts';
import { setupFile } from '../support/setup-file.ts';

const TEXT = `version: 1
machine: grbl-router
material: aluminium
tolerance: 0.02
part:
  file: part.stl
stock:
  box: { min: [0, 0, -20], max: [80, 50, 0] }
origin: model
workOffset: G55
tools:
  - { number: 1, type: flat, diameter: 6, name: Fräser }
  - number: 2
    type: ball
    diameter: 4
operations:
  - { type: rough, tool: 1, stepdown: 2, stepover: 2.4, leave: 0.25 }
  - { type: raster, tool: 2, cusp: 0.01 }
`;

const load = (content: object | string) => loadSetup(setupFile(content));
const withoutPaths = (content: object | string) => ({ ...load(content), file: '', part: undefined });

describe('a good setup', () => {
  it('gives what the file states, as plain data', () => {
    const file = setupFile(TEXT);
    const setup = loadSetup(file);
    expect(setup).toMatchObject({
      name: 'job',
      units: 'mm',
      tolerance: 0.02,
      workOffset: 2,
      machine: { controller: 'grbl' },
      part: { file: join(dirname(file), 'part.stl') },
      stock: { box: { min: [0, 0, -20], max: [80, 50, 0] } },
      operations: [
        { line: 17, tool: { name: 'Fräser' }, stepdown: 2, stepover: 2.4, leave: 0.25, leaveStated: true },
        { line: 18, tool: { type: 'ball' }, spacing: { cusp: 0.01 }, leave: 0, leaveStated: false },
      ],
    });
    expect(structuredClone(setup)).toEqual(setup);
  });

  it('converts every length and feed from inches, and no angle, speed or default', () => {
    const setup = load({
      units: 'inch',
      part: { file: 'part.stl', translate: [1, 0, 0], rotate: [0, 0, 90] },
      stock: { margin: 0.1 },
      tools: [{ number: 1, type: 'bull', diameter: 0.25, cornerRadius: 0.05, stickout: 1, flutes: 3 }],
      operations: [
        { type: 'rough', tool: 1, feed: 40, plungeFeed: 10, rpm: 9000, stepdown: 0.1, stepover: 0.2 },
        { type: 'raster', tool: 1, cusp: 0.001, leave: 0.01, angle: 45 },
      ],
    });
    expect(setup).toMatchObject({
      tolerance: 0.05,
      part: { scale: [25.4, 25.4, 25.4], translate: [25.4, 0, 0], rotate: [0, 0, 90] },
      stock: { margin: { below: [2.54, 2.54, 2.54] } },
      tools: [{ diameter: 6.35, cornerRadius: 1.27, stickout: 25.4, flutes: 3 }],
      operations: [
        { feed: 1016, plungeFeed: 254, rpm: 9000, stepdown: 2.54, stepover: 5.08, leave: 0.3 },
        { spacing: { cusp: 0.0254 }, leave: 0.254, angle: 45 },
      ],
    });
  });

  it.each([
    ['Millimeters', 1],
    ['centimetres', 10],
    ['Metre', 1000],
    ['in', 25.4],
  ])('takes %s for the unit of a part, as the flag does', (units, factor) => {
    expect(load({ part: { file: 'part.stl', units } }).part.scale[0]).toBe(factor);
    expect(unitScale('part.stl', partUnits(units))).toBe(factor);
  });

  it('takes feeds and speeds from the material', () => {
    // 200 m/min on 6 mm is 10,610 rpm; two teeth of 0.036 mm at 10,600 rpm make 763 mm/min.
    const [rough] = load({ material: 'Aluminum' }).operations;
    expect(rough).toMatchObject({ rpm: 10_600, feed: 763, plungeFeed: 254, stepdown: 1.5, coolant: 'off' });
  });

  it('lets the caller replace the machine', () => {
    const setup = loadSetup(setupFile({ machine: 'gone.yaml' }), { machine: 'fanuc-vmc' });
    expect(setup.machine.name).toBe('fanuc-vmc');
    expect(setup.operations[0].coolant).toBe('flood');
  });

  it('switches on the coolant of a machine that is dry by default', () => {
    const setup = load({ operations: [{ type: 'rough', tool: 1, coolant: 'flood' }] });
    expect(setup.operations[0].coolant).toBe('flood');
  });

  it('needs no part and no operations to serve a program', () => {
    const setup = load({ part: undefined, operations: undefined });
    expect(setup).toMatchObject({ part: undefined, operations: [], origin: 'model', workOffset: 1 });
  });

  it.each([
    ['bull', { type: 'flat' }],
    ['taperedBall', { type: 'ball' }],
    ['cone', { type: 'cone', angle: 90 }],
    ['drill', { type: 'drill', angle: 118 }],
  ])('completes a %s tool that has only a diameter', (type, shape) => {
    const { tools } = load({ tools: [{ number: 1, type, diameter: 6 }], operations: [] });
    expect(tools).toEqual([{ number: 1, diameter: 6, ...shape }]);
  });

  it.each([
    ['CRLF', TEXT.replaceAll('\n', '\r\n')],
    ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['Latin-1', Buffer.from(TEXT, 'latin1')],
    [
      'names in capitals',
      TEXT.replace(/grbl-router|aluminium|flat|rough|model|part\.stl/g, (name) => name.toUpperCase()),
    ],
    ['a Windows path', TEXT.replace('part.stl', '.\\part.stl')],
    ['uneven spaces in a point', TEXT.replace('[0, 0, -20]', '[0,0, -20]')],
  ])('reads the same with %s', (_, content) => {
    expect(withoutPaths(content)).toEqual(withoutPaths(TEXT));
  });

  it('reads JSON that is indented with tabs', () => {
    const setup = loadSetup(setupFile(JSON.stringify(parse(TEXT), null, '\t'), 'job.json'));
    expect(setup.tools).toEqual(load(TEXT).tools);
  });
});

describe('a faulty setup', () => {
  it.each([
    ['tolerance', 'tolerence', 4, 'unknown key "tolerence"; the nearest known key is "tolerance"'],
    ['stepdown', 'step_down', 17, 'the nearest known key is "stepdown"'],
    ['    diameter', '    diamter', 15, 'the nearest known key is "diameter"'],
    ['    type', '    typ', 14, 'the nearest known key is "type"'],
    ['type: raster, ', '', 18, 'type is missing'],
    ['    diameter: 4\n', '', 13, 'diameter is missing'],
    ['diameter: 4', 'diameter: 4mm', 15, 'diameter must be a number, not "4mm"'],
    ['diameter: 4', 'diameter: -4', 15, 'diameter must be from 0.001 to 100000, not -4'],
    ['diameter: 4', 'diameter: .inf', 15, 'diameter must be a number, not Infinity'],
    ['diameter: 4', 'diameter:', 15, 'diameter has no value'],
    ['diameter: 6', 'diameter:6', 12, 'needs a space after its colon'],
    ['0.02', '0,02', 4, 'has a decimal comma; write 0.02'],
    ['2.4', '2,4', 17, 'has a decimal comma; write 2.4'],
    ['-20]', '-20,5]', 8, 'has a decimal comma; write -20.5'],
    ['[80, 50, 0]', '[0,5, 1]', 8, 'has a decimal comma; write 0.5, or 0, 5 for two numbers'],
    ['[80, 50, 0]', '[80,5; 50; 0]', 8, 'decimal comma'],
    ['[80, 50, 0]', '[80,5,50,0]', 8, 'not decimal commas'],
    ['0.02', '1,200', 4, 'write 1.200, or 1200 if it marks thousands'],
    ['0.02', '0.02 mm', 4, 'write it without a unit'],
    ['0.02', '"0.02"', 4, 'write it without quotes'],
    ['-20]', '–20]', 8, 'its minus is a typeset one'],
    ['version: 1', 'version: 2', 1, 'reads version 1'],
    ['version: 1', 'version: "1"', 1, 'version must be a number'],
    ['origin: model', '// a note', 9, 'a comment starts with #'],
    ['origin: model', 'tolerance: 1', 9, 'this key is given twice'],
    ['  file', '\tfile', 6, 'indented with a tab'],
    ['part.stl', '"parts\\mine.stl"', 6, 'a backslash starts an escape'],
    ['part.stl', 'gone.stl', 6, 'there is no part file "gone.stl"'],
    ['grbl-router', 'grbl', 2, 'the built-in ones are'],
    ['aluminium', 'cheese', 3, 'material must be one of aluminium, '],
    ['G55', 'G53', 10, 'workOffset must be one of G54, '],
    ['model', 'top-bottom', 9, 'origin must be model, or a point of the stock'],
    ['[80, 50, 0]', '[80, 50, -20]', 8, 'max must be above min in Z'],
    ['[80, 50, 0]', '[80, 50]', 8, 'max must be three numbers'],
    ['  box', '  margin: 1\n  box', 7, 'stock needs exactly one of box, margin, cylinder, skin, file'],
    ['number: 2', 'number: 1', 13, 'tool 1 is already listed on line 12'],
    ['tool: 2', 'tool: 7', 18, 'there is no tool 7; the tools list has 1, 2'],
    ['ball', 'probe', 18, 'tool 2 is a probe'],
    ['type: flat', 'type: bull, cornerRadius: 4', 12, 'at most half the diameter'],
    ['type: flat', 'type: flat, cornerRadius: 1', 12, 'cornerRadius does not go with type flat'],
    ['cusp: 0.01', 'stepdown: 1', 18, 'stepdown does not go with type raster'],
    ['type: flat', 'type: taperedBall, angle: 10', 12, 'needs both its angle and its tipDiameter'],
    ['2.4', '40', 17, 'it is a length, not a percentage'],
    ['cusp: 0.01', 'cusp: 0.01, stepover: 1', 18, 'give one of them'],
    ['cusp: 0.01', 'rpm: 30000', 18, 'turns at 1000 to 24000'],
    ['cusp: 0.01', 'plungeFeed: 3001', 18, 'cuts at up to 3000 mm/min'],
    ['cusp: 0.01', 'coolant: mist', 18, 'has no mist coolant'],
    ['part:\n  file: part.stl\n', '', 14, 'operations need a part'],
    ['origin: model', 'correction: { probe: 9 }', 9, 'there is no tool 9'],
    ['  box', '  cylinder', 8, 'unknown key "min"'],
    ['raster', 'chamfer', 18, 'cusp does not go with type chamfer'],
    ['ball', 'tap', 18, 'tool 2 is a tap'],
  ])('%j written as %j is refused on line %i', (good, bad, line, reason) => {
    const file = setupFile(TEXT.replace(good, bad));
    expect(() => loadSetup(file)).toThrow(`${file}:${line}: `);
    expect(() => loadSetup(file)).toThrow(reason);
  });

  it('names an extra key wherever it stands', () => {
    const shapes = ['flat', 'ball', 'bull', 'cone', 'taperedBall', 'drill', 'probe'];
    const tools = shapes.map((type, index) => ({ number: index + 1, type, diameter: 6 }));
    for (const stock of [{ margin: { top: 1 } }, parse(TEXT).stock]) {
      const setup = { ...parse(TEXT), tools, stock };
      const { part, operations } = setup;
      for (const section of [setup, part, stock, stock.margin ?? stock.box, ...tools, ...operations]) {
        section.remarks = 'checked';
        expect(() => load(setup)).toThrow('unknown key "remarks"');
        delete section.remarks;
      }
    }
  });

  const tenfold = (level: number) => `a${level + 1}: &a${level + 1} [${`*a${level}, `.repeat(10)}]\n`;

  it.each([
    ['nothing', '# only a comment\n', 'it is empty'],
    ['a program', 'G0 X0\nM30\n', 'the file must be a set of keys and values'],
    ['too much', '#'.repeat(300_000), 'it is too large'],
    ['deep nesting', '['.repeat(5000) + ']'.repeat(5000), 'nested deeper'],
    ['aliases that multiply', `a0: &a0 1\n${[0, 1, 2, 3, 4, 5, 6, 7].map(tenfold).join('')}`, 'aliases'],
  ])('that holds %s is refused', (_, content, reason) => {
    expect(() => load(content)).toThrow(reason);
  });
});
