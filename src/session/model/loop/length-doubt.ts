import { millimetres, rounded } from '../../../inspection/finding.ts';
import type { ErrorFit } from '../../../inspection/probing/error-fit.ts';
import { COVERAGE } from '../../../inspection/probing/robust-fit.ts';
import type { Setup } from '../../../setup/setup.ts';
import { type Loop, measures, withLoopFindings } from '../../loop/loop.ts';

// A pass that is measured too high may come from a short cutter, or from how cutter or probe sat in the spindle that
// once. So a small length is believed only after the probe has been taken out, put back, and has read it again.

/** mm. A smaller length does no harm if it is wrong, and no working tool change scatters by a greater one. */
const DOUBTFUL = { from: 0.005, to: 0.05 };
/** How often the probe is put in for one measurement: to see whether it repeats, and if not, by how much. */
const SEATINGS = { repeating: 2, scattering: 3 };

/** The standard deviation of a tool's length from change to change, mm, as it is stated or has been seen. */
function changeScatterOf({ correction }: Setup, loop: Loop): number {
  return correction?.changeScatter ?? loop.changeScatter ?? 0;
}

/** How often the probe has been put in since the last pass. */
export function seatingsOf({ programs }: Loop): number {
  const since = programs.slice(programs.findLastIndex((program) => !measures(program)));
  return 1 + since.filter(({ kind }) => kind === 'reseat').length;
}

/** mm of uncertainty that the probe's own length adds to the height of all that it has just touched. */
export function heightDoubt(setup: Setup, loop: Loop): number {
  return (COVERAGE * changeScatterOf(setup, loop)) / Math.sqrt(seatingsOf(loop));
}

/** mm. A length that is found to be out by less may be no more than how cutter and probe sat. */
export function lengthDoubt(setup: Setup, loop: Loop): number {
  return Math.hypot(heightDoubt(setup, loop), COVERAGE * changeScatterOf(setup, loop));
}

export function wantsReseating(
  { correction }: Setup,
  loop: Loop,
  { verdict, correction: found }: ErrorFit,
): boolean {
  if (verdict !== 'fitted' || correction?.changeScatter !== undefined) return false;
  const seatings = seatingsOf(loop);
  if (seatings > 1) return seatings < (loop.changeScatter ? SEATINGS.scattering : SEATINGS.repeating);
  return Math.abs(found.length) > DOUBTFUL.from && Math.abs(found.length) < DOUBTFUL.to;
}

/** `scatter` is what the last seatings have shown, mm. So few may by chance show too little, so the most is kept. */
export function withChangeScatter(loop: Loop, scatter: number | undefined): Loop {
  if (scatter === undefined || scatter <= (loop.changeScatter ?? 0)) return loop;
  const message = `tool changes do not repeat: the probe's length scatters by about ${millimetres(scatter)} from one to the next, and floors are cut and measured no better`;
  const findings = loop.findings.filter(({ kind }) => kind !== 'change-scatter');
  return withLoopFindings({ ...loop, findings, changeScatter: scatter }, [
    { kind: 'change-scatter', severity: 'warning', amount: rounded(scatter), message },
  ]);
}
