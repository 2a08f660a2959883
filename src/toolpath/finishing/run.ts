import { levelDistance } from '../../geometry/polyline.ts';
import { distance, type Vec3 } from '../../geometry/vector.ts';

/** The tip's way through one unbroken cut. A closed one ends on its first point. */
export type Run = Vec3[];

export function isClosed(run: Run): boolean {
  return run.length > 2 && distance(run[0], run[run.length - 1]) === 0;
}

/** A point, moved level and square to a heading: to the right of it, or to the left if `offset` is negative. */
export function sideways([x, y, z]: Vec3, from: Vec3, to: Vec3, offset: number): Vec3 {
  const share = offset / (levelDistance(from, to) || 1);
  return [x + (to[1] - from[1]) * share, y - (to[0] - from[0]) * share, z];
}

/** mm along a run. */
export interface Slack {
  /** Each stretch goes on at least this far beyond its ends. */
  overlap: number;
  /** A shorter gap between two is not left out. */
  bridge: number;
}

/** The stretches of a run whose segments are wanted. `isWanted` has an entry for each. */
export function stretchesOf(run: Run, isWanted: boolean[], slack: Slack = { overlap: 0, bridge: 0 }): Run[] {
  const count = isWanted.length;
  if (!isWanted.includes(false)) return count > 0 ? [run] : [];
  const lengths = isWanted.map((_, index) => distance(run[index], run[index + 1]));
  const [behind, ahead] = [1, -1].map((sense) => gapsToWanted(isWanted, lengths, sense, isClosed(run)));
  const isKept = isWanted.map(
    (wanted, index) =>
      wanted ||
      Math.min(behind[index], ahead[index]) < slack.overlap ||
      behind[index] + lengths[index] + ahead[index] < slack.bridge,
  );
  if (!isKept.includes(false)) return [run];

  const first = isClosed(run) ? isKept.indexOf(false) : 0;
  const stretches: Run[] = [];
  for (let step = 0; step < count; step++) {
    const index = (first + step) % count;
    if (!isKept[index]) continue;
    if (step === 0 || !isKept[(index || count) - 1]) stretches.push([run[index]]);
    stretches[stretches.length - 1].push(run[index + 1]);
  }
  return stretches;
}

/** For each segment, the way back to the last wanted one before it, going forwards or backwards by `sense`. */
function gapsToWanted(isWanted: boolean[], lengths: number[], sense: number, wraps: boolean): number[] {
  const count = isWanted.length;
  const gaps = new Array<number>(count);
  let gap = Infinity;
  for (let step = 0; step < (wraps ? 2 : 1) * count; step++) {
    const index = sense > 0 ? step % count : count - 1 - (step % count);
    gaps[index] = gap;
    gap = isWanted[index] ? 0 : gap + lengths[index];
  }
  return gaps;
}
