import type { JSX } from 'preact';
import type { Units } from '../../../geometry/units.ts';
import type { MeasuredFeature, MeasuredState } from '../../../inspection/probing/measured-feature.ts';
import { ERROR_NAMES, ERROR_WORDS } from '../../../inspection/probing/tool-errors.ts';
import { fixed, place, short } from '../../../inspection/report-words.ts';
import type { Round } from '../../../inspection/rounds.ts';
import type { ConsoleState } from '../../protocol/console-state.ts';
import { useConsole } from '../console-context.ts';
import { Callout } from '../controls/callout.tsx';
import { Facts } from '../controls/facts.tsx';
import { Icon, type IconName } from '../controls/icon.tsx';
import { signedLength } from '../wording/figures.ts';
import { capitalised, titleOf } from '../wording/names.ts';
import type { Tone } from '../wording/status.ts';

const MARKS: Record<MeasuredState, [Tone, IconName]> = {
  'in-tolerance': ['good', 'passed'],
  'out-of-tolerance': ['bad', 'error'],
  undecided: ['waiting', 'warning'],
  'not-measured': ['quiet', 'minus'],
};

export function hasMeasurements({ session, rounds = [] }: ConsoleState): boolean {
  const measured = session?.report?.measured;
  return rounds.length > 0 || measured?.stockShift !== undefined || measured?.calibration !== undefined;
}

/** What was measured on the real part. */
export function RoundsPane(): JSX.Element {
  const { state, units } = useConsole();
  const { rounds = [], session } = state;
  const measured = session?.report?.measured;
  return (
    <div>
      {measured?.calibration && (
        <p class="round">
          The probe's radius is out by {signedLength(measured.calibration.radiusError, units)}.
        </p>
      )}
      {measured?.stockShift && (
        <p class="round">The stock is off its mark by {place(measured.stockShift, units)}.</p>
      )}
      {rounds.toReversed().map((round, index) => (
        <RoundEntry key={rounds.length - index} round={round} />
      ))}
    </div>
  );
}

function RoundEntry({ round: { tool, round, before, after, correction } }: { round: Round }): JSX.Element {
  const { units } = useConsole();
  const count = before.sizes ? `${before.sizes.length} sizes by hand` : `${before.touches.length} touches`;
  const pending = correction ? 'not yet measured' : 'not corrected';
  const errors = ERROR_NAMES.flatMap((name) => {
    const error = before.fit.errors[name];
    return error ? [[capitalised(ERROR_WORDS[name]), signedLength(error.value, units)] as const] : [];
  });
  const facts = [
    ['Off by, before', signedLength(before.deviation, units)],
    ['Off by, after', after ? signedLength(after.deviation, units) : pending],
    ...errors,
  ] as const;
  return (
    <article aria-label={`Tool ${tool}, round ${round}`}>
      <div class="round">
        <h3>
          Tool {tool}, round {round} <span class="muted">{count}</span>
        </h3>
        <Facts facts={facts} />
        {before.fit.verdict !== 'fitted' && (
          <Callout severity="warning">{capitalised(before.fit.message)}</Callout>
        )}
      </div>
      {after?.features.map((feature, index) => (
        <FeatureRow key={index} feature={feature} />
      ))}
    </article>
  );
}

function FeatureRow({ feature }: { feature: MeasuredFeature }): JSX.Element {
  const { units, select } = useConsole();
  const [tone, icon] = MARKS[feature.state];
  const [name, sizes] = [titleOf(feature.type), sizesOf(feature, units)];
  return (
    <button
      type="button"
      class={`finding ${tone}`}
      onClick={() => select({ at: feature.position, caption: `${name}: ${sizes}` })}
    >
      <Icon name={icon} />
      <strong>{name}</strong>
      <span class="verdict">{titleOf(feature.state)}</span>
      <span class="message">{capitalised(sizes)}</span>
    </button>
  );
}

function sizesOf({ dimensions }: MeasuredFeature, units: Units): string {
  const sizes = dimensions.map(({ name, nominal, measured }) =>
    nominal === 0
      ? `${name} ${signedLength(measured, units)}`
      : `${name} ${short(nominal, units)} is ${fixed(measured, units)}`,
  );
  return sizes.join(', ') || 'no sizes';
}
