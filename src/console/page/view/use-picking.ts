import { useEffect, useRef } from 'preact/hooks';
import type { Units } from '../../../geometry/units.ts';
import type { Vec3 } from '../../../geometry/vector.ts';
import { fixed } from '../../../inspection/report-words.ts';
import type { Questions } from '../../protocol/messages.ts';
import type { PartView } from '../../viewer/part-view.ts';
import { useConsole } from '../console-context.ts';
import { length } from '../wording/figures.ts';

/** A click on the stock selects the line that cut it there. */
export function usePicking(view: PartView): void {
  const context = useConsole();
  const latest = useRef<typeof context | undefined>(context);
  latest.current = context;

  useEffect(() => {
    const pick = async (at: Vec3): Promise<void> => {
      if (!latest.current) return;
      const { link, select, notify, units } = latest.current;
      try {
        const maker = await link.ask({ type: 'maker', at });
        select({ ...maker.place, at, caption: captionOf(maker, units) });
      } catch (error) {
        notify((error as Error).message);
      }
    };
    view.onPick((at) => void pick(at));
    return () => {
      latest.current = undefined;
    };
  }, [view]);
}

function captionOf({ place, deviation }: Questions['maker']['answer'], units: Units): string {
  const cut = place ? 'Cut here' : 'Not cut here';
  if (deviation === undefined) return cut;
  if (Number(fixed(deviation, units)) === 0) return `${cut}, on the design`;
  return `${cut}, ${length(Math.abs(deviation), units)} ${deviation < 0 ? 'into' : 'over'} the design`;
}
