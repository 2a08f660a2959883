import type { JSX } from 'preact';
import { useConsole } from '../console-context.ts';
import { Button } from '../controls/button.tsx';

const OUT_OF_REACH = 'There is no contact with the console. Stop the machine at the machine.';

/** They never move, and are offered even while the console is silent: it may still be listening. */
export function HoldAndStop(): JSX.Element {
  const { state, link, isLive, send } = useConsole();
  // Also once all is sent and the link is closed, as the control may still be cutting.
  const isDripFeed = state.session?.link?.dripFeed;
  const refusal = (control: 'hold' | 'stop'): string | undefined => {
    if (isLive) return state.refusals[control];
    return link.status.isOpen ? undefined : OUT_OF_REACH;
  };
  return (
    <>
      <Button kind="hold" icon="pause" refusal={refusal('hold')} onPress={() => send({ type: 'hold' })}>
        Hold
      </Button>
      <Button kind="stop" icon="stop" refusal={refusal('stop')} onPress={() => send({ type: 'stop' })}>
        <span>
          Stop <small>{isDripFeed ? 'Stops only the sending' : 'Not an emergency stop'}</small>
        </span>
      </Button>
    </>
  );
}
