import fc from 'fast-check';
import { expect, it } from 'vitest';
import { packedLine, packedLines } from '../../postprocessors/packed-lines.ts';
import type { Dialect } from '../../src/gcode/dialect.ts';
import type { Note } from '../../src/gcode/notes.ts';
import { textSource } from '../../src/gcode/source.ts';
import { wireLines } from '../../src/gcode/wire-program.ts';
import { DIALECTS } from '../support/read-program.ts';

const RUNS = Number(process.env.MILLBRIDGE_FUZZ_RUNS ?? 100);

it('plain words lose their spaces and nothing else, one line at a time or many', () => {
  // The low bytes of the last two are a space and an X.
  const character = fc.oneof(
    { weight: 40, arbitrary: fc.constantFrom(...'AXZ09.+-  ') },
    { weight: 1, arbitrary: fc.constantFrom(...'x(;,/@[:\t!éĠŘ') },
  );
  const lines = fc.array(fc.string({ unit: character }), { minLength: 1, maxLength: 4 });
  const agrees = fc.property(lines, (texts) => {
    const expected = texts.map((text) =>
      /^[A-Z0-9.+ -]*$/.test(text) ? text.replaceAll(' ', '') : undefined,
    );
    expect(texts.map(packedLine)).toEqual(expected);
    const areWanted = expected.every((text) => text !== undefined && !text.includes('AA'));
    expect(packedLines(texts, /AA/)).toEqual(areWanted ? expected : undefined);
  });
  fc.assert(agrees, { seed: 9, numRuns: 5 * RUNS });
});

const PLAIN = ['X1 Y2', 'X-1.5Z.25', 'Z 3', 'N7 G01 Z-2 F300', 'G0 Z+7', 'G2 X1 I1', 'S900', 'N5', '', ' '];
const OTHERS = [
  ...['T1', 'T2', 'M6', 'M0', 'M3', 'M30', 'G90', 'G91', 'G20', 'G21', 'G80', 'G28', 'G 1 0', 'O1'],
  ...[
    'G98 G81 X0 Z-9 R-3|X5|G80',
    'G98 G81 X0 Z-9 R-3|G80',
    'G99 G81 Z-9 R-3',
    'X1,5',
    'X1!',
    'x1',
    '/Z4',
    '%',
  ],
];

function wired(dialect: Dialect, lines: string[]) {
  const notes: Note[] = [];
  const sent = [...wireLines(textSource(lines.join('\n')), dialect, (note) => notes.push(note))];
  return JSON.stringify({ sent, notes });
}

it("GRBL's wire program is the same whether plain lines are taken many at once or singly", () => {
  const { grbl } = DIALECTS;
  let batches = 0;
  const counting: Dialect = {
    ...grbl,
    wire(output) {
      const wire = grbl.wire(output);
      return {
        translate: (line) => wire.translate(line),
        translatePlain(lines) {
          const sent = wire.translatePlain(lines);
          if (sent?.length > 100) batches++;
          return sent;
        },
      };
    },
  };
  // Powers of two put what follows a run at the head of a batch, where it meets what the batch has left.
  const stretch = fc
    .tuple(
      fc.array(fc.constantFrom(...OTHERS), { maxLength: 2 }),
      fc.array(fc.constantFrom(...PLAIN), { minLength: 1 }),
      fc.constantFrom(256, 512, 512, 300),
    )
    .map(([others, plain, length]) => {
      const head = others.flatMap((text) => text.split('|'));
      return Array.from({ length }, (_, index) => head[index] ?? plain[index % plain.length]);
    });
  const agrees = fc.property(fc.array(stretch, { minLength: 2, maxLength: 4 }), (stretches) => {
    const lines = stretches.flat().with(0, 'T1 G0 Z9');
    // A line with a comment is not plain.
    const commented = lines.map((line) => `${line}(a)`);
    expect(wired(counting, lines)).toBe(wired(grbl, commented));
  });
  fc.assert(agrees, { seed: 9, numRuns: RUNS });
  expect(batches).toBeGreaterThan(RUNS / 2);
});
