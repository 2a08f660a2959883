import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { whole } from '../../../inspection/report-words.ts';
import type { ToolChangeRequest } from '../../../session/session-state.ts';
import { useConsole } from '../console-context.ts';
import { Button } from '../controls/button.tsx';
import { CheckField, TextField } from '../controls/fields.tsx';
import { Icon } from '../controls/icon.tsx';
import type { ShownSession } from '../phase.ts';
import { typedLength, UNIT_SIGNS } from '../wording/figures.ts';
import { toolWords } from '../wording/names.ts';
import { Obstacles, Prompt } from './prompt.tsx';

const NOT_TOUCHED_OFF = 'Touch the tool off first, or tick that it has the same length.';
export const STILL_MOVING = 'The machine is still moving.';

export function ToolChangePrompt({
  session,
  request,
}: {
  session: ShownSession;
  request: ToolChangeRequest;
}): JSX.Element {
  const { state, units, refusal, send } = useConsole();
  const { needsTouchOff } = request;
  const [wasAsked, setAsked] = useState(needsTouchOff);
  if (needsTouchOff && !wasAsked) setAsked(true);
  // The simulator's tools all have one length.
  const [isSameLength, setSameLength] = useState(session.link?.simulated === true);
  // Enter in the box for the same length submits too, and must find no height waiting.
  const [height, setHeight] = useState('');
  const z = typedLength(height, units);
  const tool = state.job?.tools.find(({ number }) => number === request.tool);
  const busy = refusal() ?? (session.state === 'movingByHand' ? STILL_MOVING : undefined);

  const touchOff = async (): Promise<void> => {
    if (z !== undefined && (await send({ type: 'touchOff', z }))) setHeight('');
  };
  const goOn = (
    <Button
      kind="go"
      icon="play"
      refusal={busy ?? (needsTouchOff && !isSameLength ? NOT_TOUCHED_OFF : undefined)}
      onPress={() => send({ type: 'toolChanged', sameLength: needsTouchOff && isSameLength })}
    >
      Tool is in, go on
    </Button>
  );
  return (
    <Prompt title={`Put in tool ${request.tool}`} tone="waiting" actions={goOn} onSubmit={touchOff}>
      <Obstacles />
      <p>
        {tool && <strong>{toolWords(tool, units)}, </strong>}
        {tool ? 'for' : 'For'} line {whole(request.line)}.
      </p>
      {wasAsked && (
        <>
          <div class="row">
            <TextField
              label="Jog to a known Z, and type it"
              unit={UNIT_SIGNS[units]}
              value={height}
              onChange={setHeight}
            />
            <Button refusal={busy ?? (z === undefined ? 'Type the Z at which the tip stands.' : undefined)}>
              Touch off
            </Button>
          </div>
          {needsTouchOff ? (
            <CheckField label="Or: same length as the last" value={isSameLength} onChange={setSameLength} />
          ) : (
            <p class="check good">
              <Icon name="passed" /> Touched off
            </p>
          )}
        </>
      )}
    </Prompt>
  );
}
