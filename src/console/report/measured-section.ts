import { ERROR_NAMES, ERROR_WORDS } from '../../inspection/probing/tool-errors.ts';
import type { Report } from '../../inspection/report.ts';
import { place, short, signed } from '../../inspection/report-words.ts';
import { lastRounds, type Measurement, type Round } from '../../inspection/rounds.ts';
import { featureTable } from './feature-section.ts';
import { type Content, html, table } from './html.ts';

/** All that comes from the real part, in a frame of its own. */
export function measuredSection({ rounds, measured }: Report, isSimulated: boolean | undefined): Content {
  const { stockShift, calibration } = measured ?? {};
  if (rounds.length === 0 && !stockShift && !calibration) return undefined;
  const bearings = [
    calibration && html`<p>The probe's radius was out by ${signed(calibration.radiusError)} mm.</p>`,
    stockShift && html`<p>The stock was off its mark by ${place(stockShift)} mm.</p>`,
  ];
  return html`<section id="measured"><h2>Correction <span class="tag measured">measured</span></h2>
<p class="quiet">These figures were measured on the ${isSimulated ? "simulator's" : 'real'} part. All others on this page are simulated${rounds.length > 0 && ', with the tools as they were measured'}.</p>
${bearings}${rounds.length > 0 && roundTable(rounds)}${lastRounds(rounds).map(lastMeasurement)}</section>`;
}

function roundTable(rounds: Round[]): Content {
  return table(rounds, [
    { heading: 'Tool', cell: ({ tool }) => `T${tool}` },
    { heading: 'Round', cell: ({ round }) => round },
    {
      heading: 'Measured',
      cell: ({ before, allowance }) => [
        countOf(before),
        allowance > 0 && html`<div class="quiet">with ${short(allowance)} mm left on</div>`,
      ],
    },
    { heading: 'Found', cell: ({ before }) => before.fit.message },
    { heading: 'Allowed for, mm', cell: allowedFor },
    { heading: 'Off before, mm', isFigure: true, cell: ({ before }) => signed(before.deviation) },
    {
      heading: 'Off after, mm',
      isFigure: true,
      cell: ({ after }) => (after ? signed(after.deviation) : 'not measured'),
    },
  ]);
}

function countOf({ sizes, touches }: Measurement): string {
  if (sizes) return `${sizes.length} sizes by hand`;
  const rejected = touches.filter((touch) => touch.rejected).length;
  return `${touches.length} touches${rejected > 0 ? `, ${rejected} rejected` : ''}`;
}

function allowedFor({ correction }: Round): Content {
  if (!correction) return 'the job stopped';
  const names = ERROR_NAMES.filter((name) => short(correction[name]) !== '0');
  return names.length === 0
    ? 'nothing'
    : names.map((name) => html`<div class="unbroken">${ERROR_WORDS[name]} ${signed(correction[name])}</div>`);
}

function lastMeasurement({ tool, before, after }: Round): Content {
  const { features, sizes } = after ?? before;
  const rows = features.map((feature) => ({
    ...feature,
    dimensions: feature.dimensions.map((size) => ({ ...size, found: size.measured })),
  }));
  const readings =
    sizes &&
    table(sizes, [
      { heading: 'Read by hand', cell: ({ name }) => name },
      { heading: 'Expected, mm', isFigure: true, cell: ({ expected }) => expected.toFixed(3) },
      { heading: 'Read, mm', isFigure: true, cell: ({ measured }) => measured.toFixed(3) },
      {
        heading: 'Off by, mm',
        isFigure: true,
        cell: ({ expected, measured }) => signed(measured - expected),
      },
    ]);
  if (rows.length === 0 && !readings) return undefined;
  return html`<h3>What T${tool} left, ${after ? 'as last measured' : 'in an earlier pass'}</h3>${readings}${rows.length > 0 && featureTable(rows, 'Measured')}`;
}
