import type { JSX } from 'preact';
import { whole } from '../../../inspection/report-words.ts';
import type { SessionState } from '../../../session/session-state.ts';
import { useConsole } from '../console-context.ts';
import { Button } from '../controls/button.tsx';
import { Callout } from '../controls/callout.tsx';
import { Facts } from '../controls/facts.tsx';
import type { ShownSession } from '../phase.ts';
import { clockTime } from '../wording/figures.ts';
import { capitalised, toolName } from '../wording/names.ts';
import { Prompt } from './prompt.tsx';
import { ONLY_SENT } from './start-prompt.tsx';

const TITLES: Partial<Record<SessionState, string>> = {
  checking: 'Checking the machine',
  preparing: 'Preparing the next move',
  lifting: 'Lifting the tool',
  probing: 'Measuring the tool',
  measuring: 'Probing the part',
  streaming: 'Cutting',
  held: 'Held',
};

/** While the program has the machine. */
export function CutPrompt({ session }: { session: ShownSession }): JSX.Element {
  const { state, refusal, send } = useConsole();
  const { job, secondsLeft, playhead } = state;
  const { cut, link, programSeconds } = session;
  const done = programSeconds ? Math.min((cut?.seconds ?? 0) / programSeconds, 1) : 0;
  const isHeld = session.state === 'held';
  // Only the view knows of a change that the machine makes itself, but until a program moves it has the tool before.
  const isInProgram = session.state === 'streaming' || session.state === 'measuring';
  const tool = (isInProgram && playhead?.tool) || state.spindle?.tool;
  const facts = [
    [link?.dripFeed ? 'Sent' : 'Done', `${Math.floor(done * 100)} %`],
    ['Time left', secondsLeft === undefined ? '—' : clockTime(secondsLeft)],
    ['Line', cut?.line ? whole(cut.line) : '—'],
  ] as const;
  const resume = isHeld && (
    <Button kind="go" icon="play" refusal={refusal('resume')} onPress={() => send({ type: 'resume' })}>
      Resume
    </Button>
  );
  return (
    <Prompt title={titleOf(session)} tone={isHeld ? 'waiting' : 'moving'} actions={resume}>
      <progress aria-label="Progress" value={done} />
      <Facts large facts={facts} />
      {isHeld && <p>The spindle may still be turning.</p>}
      {!isHeld && tool ? <p>{capitalised(toolName(tool, job))}</p> : null}
      {link?.dripFeed && <Callout severity="warning">{ONLY_SENT}</Callout>}
    </Prompt>
  );
}

function titleOf({ state, status, link }: ShownSession): string {
  if (state === 'held' && status?.pausedAtLine !== undefined)
    return `The program pauses at line ${whole(status.pausedAtLine)}`;
  if (link?.dripFeed && status?.state === 'waiting') return 'Press cycle start on the control';
  return state === 'streaming' && link?.dripFeed ? 'Sending' : (TITLES[state] ?? '');
}
