import type { JSX } from 'preact';
import { fixed } from '../../../inspection/report-words.ts';
import { useConsole } from '../console-context.ts';
import { AXIS_LETTERS, UNIT_SIGNS } from '../wording/figures.ts';

export function Readout(): JSX.Element {
  const { state, units, isLive, tip } = useConsole();
  const absence = state.connected ? 'Not reported' : 'No machine';
  return (
    <section class={tip ? 'panel readout' : 'panel readout unknown'} aria-label="Position">
      <h2>
        Work position <span>{tip || !isLive ? UNIT_SIGNS[units] : absence}</span>
      </h2>
      <dl>
        {AXIS_LETTERS.map((letter, axis) => (
          <div key={letter}>
            <dt>{letter}</dt>
            <dd data-unit={tip && UNIT_SIGNS[units]}>{tip ? fixed(tip[axis], units) : '—'}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
