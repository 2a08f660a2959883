import type { MeasuredState } from '../../src/inspection/probing/measured-feature.ts';
import type { Report } from '../../src/inspection/report.ts';
import { place, short, signed } from '../../src/inspection/report-words.ts';
import { lastRounds, type Measurement, type Round } from '../../src/inspection/rounds.ts';

/** The JSON report has them all. */
const SHOWN_FEATURES = 8;
const WORST_FIRST: MeasuredState[] = ['out-of-tolerance', 'undecided', 'in-tolerance', 'not-measured'];

/** What was measured on the real part, set apart from the model's figures above it. */
export function measuredLines({ rounds, measured }: Report): string[] {
  const { stockShift, calibration } = measured ?? {};
  const lastOfEach = lastRounds(rounds);
  const lines = [
    ...(calibration ? [`Probe      radius ${signed(calibration.radiusError)} mm`] : []),
    ...(stockShift ? [`Stock      off its mark by ${place(stockShift)} mm`] : []),
    ...rounds.flatMap((round) => [
      ...roundLines(round),
      ...(round.after && lastOfEach.includes(round) ? featureLines(round.after) : []),
    ]),
  ];
  return lines.length > 0 ? ['', 'The figures above are simulated. These were measured:', ...lines] : [];
}

function roundLines({ tool, round, before, after }: Round): string[] {
  const count = before.sizes ? `${before.sizes.length} sizes` : `${before.touches.length} touches`;
  const then = after ? `, ${signed(after.deviation)} mm after` : '';
  return [
    `${`Tool ${tool}`.padEnd(10)} round ${round}, ${count}: ${before.fit.message}`,
    `           off by ${signed(before.deviation)} mm before${then}`,
  ];
}

function featureLines({ features }: Measurement): string[] {
  const worstFirst = features.toSorted((a, b) => WORST_FIRST.indexOf(a.state) - WORST_FIRST.indexOf(b.state));
  const lines = worstFirst.slice(0, SHOWN_FEATURES).map(({ type, position, state, dimensions }) => {
    const sizes = dimensions.map(({ name, nominal, measured }) =>
      nominal === 0 ? `${name} ${signed(measured)}` : `${name} ${short(nominal)} is ${measured.toFixed(3)}`,
    );
    return [`  ${type} at ${place(position)}: ${state.replaceAll('-', ' ')}`, ...sizes].join(', ');
  });
  const rest = features.length - lines.length;
  return rest > 0 ? [...lines, `  ${rest} more, which --json lists`] : lines;
}
