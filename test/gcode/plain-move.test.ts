import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Dialect } from '../../src/gcode/dialect.ts';
import { Interpreter } from '../../src/gcode/interpreter.ts';
import { DIALECTS } from '../support/read-program.ts';

const MODES = [
  ...[
    'G1 F300',
    'G1 F300',
    'G1 F12.5',
    'G0',
    'G2',
    'G90',
    'G91',
    'G20',
    'G21',
    'G70',
    'G700',
    'G71',
    'G93',
    'G94',
  ],
  ...[
    'G95',
    'S900 M3',
    'G55',
    'G54',
    'G92 X1.',
    'G52 Y2.',
    'G43.1 Z3.',
    'G49',
    'G61',
    'G60',
    'G64',
    'G41 D1',
  ],
  ...[
    'G40',
    'G68 X0 Y0 R30.',
    'G69',
    'ROT Z30',
    'TRANS',
    'G81 Z-1. R1. F50.',
    'G80',
    'RNDM=1',
    'RNDM=0',
    'M30',
  ],
];
const ODD_NUMBERS = [
  '',
  '-',
  '.',
  '-0',
  '-0.',
  '+1.',
  '1.2.3',
  '1 0',
  '100000.',
  '0.1234567890123456789',
  '00000001',
];

const number = fc.oneof(
  { weight: 12, arbitrary: fc.integer({ min: -99_999, max: 99_999 }).map((n) => (n / 1000).toFixed(3)) },
  { weight: 2, arbitrary: fc.integer({ min: -20, max: 20 }).map(String) },
  { weight: 1, arbitrary: fc.constantFrom(...ODD_NUMBERS) },
);
const word = fc.oneof(
  {
    weight: 8,
    arbitrary: fc.tuple(fc.constantFrom(...'XYZXYZXYZFx'), number).map((parts) => parts.join('')),
  },
  {
    weight: 1,
    arbitrary: fc.constantFrom('G1', 'G01', 'G1.', 'G0', 'F0', 'N5', 'N1.5', 'N10000001', '(a)', '/'),
  },
);
const move = fc
  .tuple(fc.array(word, { maxLength: 4 }), fc.constantFrom('', ' '))
  .map(([words, space]) => words.join(space));
const line = fc.oneof({ weight: 4, arbitrary: move }, { weight: 1, arbitrary: fc.constantFrom(...MODES) });

/** A snapshot ends a run of moves that share one state, so only some lines are followed by one. */
function allThatHappens(dialect: Dialect, lines: string[]) {
  const events: unknown[] = [];
  const sink = (action, state) => events.push(action, { ...state });
  const interpreter = new Interpreter(dialect, sink, { lenient: true });
  for (const [index, text] of ['G1 F100', ...lines].entries()) {
    events.push(
      interpreter.execute(text),
      index % 4 === 1 ? interpreter.state : { ...interpreter.passingState },
    );
  }
  return events;
}

describe.each(Object.entries(DIALECTS))('the short cut for plain moves on %s', (_name, dialect) => {
  it('gives the same actions, states and refusals as the full interpreter', () => {
    const inFull = { ...dialect, plainMoves: undefined };
    const agrees = fc.property(fc.array(line, { maxLength: 30, size: 'max' }), (lines) => {
      expect(allThatHappens(dialect, lines)).toEqual(allThatHappens(inFull, lines));
    });
    fc.assert(agrees, { seed: 9, numRuns: Number(process.env.MILLBRIDGE_FUZZ_RUNS ?? 150) });
  });

  it('is taken', () => {
    const parsed: string[] = [];
    const parse: Dialect['parse'] = (scanner, state) => {
      parsed.push(scanner.text);
      dialect.parse(scanner, state);
    };
    allThatHappens({ ...dialect, parse }, ['X1.5Y-2.', 'N7 G01 Z.25 F200']);
    expect(parsed).toHaveLength(1);
  });
});
