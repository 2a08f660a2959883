import { useLayoutEffect } from 'preact/hooks';
import type { ConsoleState } from '../protocol/console-state.ts';
import type { ConsoleLink } from './link/console-link.ts';

const DOUBLE_CLICK = { ms: 500, pixels: 20 };

/** Escape holds whatever moves, also from within a field, and closes a sheet. */
export function useEscapeKey(link: ConsoleLink, closeSheet: () => void): void {
  useLayoutEffect(() => {
    const take = ({ key }: KeyboardEvent): void => {
      if (key !== 'Escape') return;
      closeSheet();
      // With nothing to hold it is refused, which needs no telling.
      link.send({ type: 'hold' }).catch(() => {});
    };
    addEventListener('keydown', take);
    return () => removeEventListener('keydown', take);
  }, [link]);
}

/**
 * Space holds, as in the terminal. With a machine connected it presses no button but Stop, even when there is nothing
 * to hold: the focus is still on the jog that the operator may be trying to end.
 */
export function useSpaceKey(link: ConsoleLink): void {
  useLayoutEffect(() => {
    let isTaken = false;
    const take = (event: KeyboardEvent): void => {
      if (event.key !== ' ') return;
      if (event.type === 'keydown' && !event.repeat) {
        isTaken = isSpaceForHold(link.status.state, document.activeElement);
        if (isTaken) link.send({ type: 'hold' }).catch(() => {});
      }
      if (!isTaken) return;
      event.preventDefault();
      if (event.type === 'keydown') event.stopPropagation();
    };
    const listening = new AbortController();
    for (const name of ['keydown', 'keyup'] as const)
      addEventListener(name, take, { capture: true, signal: listening.signal });
    return () => listening.abort();
  }, [link]);
}

function isSpaceForHold(state: ConsoleState | undefined, focused: Element | null): boolean {
  if (!state || focused?.matches('input[type=text], .stop')) return false;
  return (
    state.refusals.hold === undefined || (state.connected === true && !focused?.matches('input, select'))
  );
}

/** A press may put another button under the finger, such as Start. A double click must not press that too. */
export function useDoubleClickGuard(): void {
  useLayoutEffect(() => {
    let last: { button: Element | null; click: MouseEvent } | undefined;
    const guard = (event: MouseEvent): void => {
      const button = (event.target as Element).closest('main button');
      // A held jog begins as the pointer goes down, when the browser has not yet counted the clicks.
      const isSecond = event.type === 'click' ? event.detail > 1 : last && follows(event, last.click);
      if (button && isSecond && button !== last?.button) {
        event.preventDefault();
        event.stopPropagation();
      } else if (event.type === 'click') {
        last = { button, click: event };
      }
    };
    const listening = new AbortController();
    for (const name of ['click', 'pointerdown'] as const)
      addEventListener(name, guard, { capture: true, signal: listening.signal });
    return () => listening.abort();
  }, []);
}

function follows(press: MouseEvent, click: MouseEvent): boolean {
  const apart = Math.hypot(press.clientX - click.clientX, press.clientY - click.clientY);
  return press.timeStamp - click.timeStamp < DOUBLE_CLICK.ms && apart < DOUBLE_CLICK.pixels;
}
