import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { whole } from '../../../inspection/report-words.ts';
import { useConsole } from '../console-context.ts';
import { Button } from '../controls/button.tsx';
import { Callout } from '../controls/callout.tsx';
import { TextField } from '../controls/fields.tsx';
import { Sheet } from '../controls/sheet.tsx';
import { typedLine } from '../wording/figures.ts';

export function RestartSheet(): JSX.Element {
  const { state, selection, refusal, send, showSheet } = useConsole();
  const { resumableAt, session, connected } = state;
  const [port, setPort] = useState(state.port);
  // A job goes on in the last of its programs.
  const last = (session?.programs.length ?? 1) - 1;
  const isInLast = selection?.file === undefined && (selection?.program ?? last) === last;
  const selected = isInLast ? selection?.line : undefined;
  const [typed, setTyped] = useState(String(selected ?? resumableAt ?? ''));
  const line = typedLine(typed);
  const newPort = port === state.port ? undefined : port?.trim() || undefined;
  const why = refusal('restart') ?? (line === undefined ? 'Type the number of a line.' : undefined);
  const submit = async (): Promise<void> => {
    if (line !== undefined && (await send({ type: 'restart', line, port: newPort }))) showSheet(undefined);
  };
  return (
    <Sheet
      title="Restart from a line"
      onSubmit={submit}
      actions={
        <Button kind="primary" refusal={why}>
          Get ready
        </Button>
      }
    >
      <p class="muted">
        Nothing moves until you press Start. The way back is dry-run first, and may begin a few lines earlier.
      </p>
      <TextField label="Line" keys="numeric" value={typed} onChange={setTyped} />
      {!connected && port !== undefined && <TextField label="Port" value={port} onChange={setPort} />}
      {session?.link?.dripFeed ? (
        <Callout severity="warning">
          All before this line counts as cut. Read it off the control: more was sent than was cut.
        </Callout>
      ) : (
        resumableAt !== undefined &&
        line !== undefined &&
        line > resumableAt + 1 && (
          <Callout severity="warning">
            The job is cut up to line {whole(resumableAt)}. The lines between are left out.
          </Callout>
        )
      )}
    </Sheet>
  );
}
