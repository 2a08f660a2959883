import type { JSX } from 'preact';
import { findingCounts, whatWasChecked, whole } from '../../../inspection/report-words.ts';
import type { SessionState } from '../../../session/session-state.ts';
import { useConsole } from '../console-context.ts';
import { Button } from '../controls/button.tsx';
import { Callout } from '../controls/callout.tsx';
import type { ShownSession } from '../phase.ts';
import { length } from '../wording/figures.ts';
import { capitalised } from '../wording/names.ts';
import { statusOf } from '../wording/status.ts';
import { Obstacles, Prompt, StillCutting } from './prompt.tsx';
import { ReportLink } from './report-link.tsx';

const BREAKS: Partial<Record<SessionState, string>> = {
  aborted: 'The job was stopped',
  alarmed: 'The machine has a fault',
  disconnected: 'No link to the machine',
  failed: 'The job failed',
};

export function EndingPrompt({ session }: { session: ShownSession }): JSX.Element {
  return session.state === 'done' ? <Finished session={session} /> : <BrokenOff session={session} />;
}

function Finished({ session: { report, link } }: { session: ShownSession }): JSX.Element {
  const { state, units, refusal, showSheet } = useConsole();
  const { findings = [], ok } = report ?? {};
  const hasStopped = findings.some(({ kind }) => kind === 'correction-stopped');
  const title = `${link?.dripFeed ? 'Sent' : 'Cut'}, and ${ok ? 'passed' : 'failed'}`;
  const actions = (
    <>
      <ReportLink kind="primary" />
      <Button refusal={refusal('connect')} onPress={() => showSheet('connect')}>
        Run again…
      </Button>
    </>
  );
  return (
    <Prompt
      title={hasStopped ? 'Stopped before the end' : title}
      tone={ok ? 'good' : 'bad'}
      actions={actions}
    >
      <p>
        {report && `${capitalised(findingCounts(report))}.`}
        {state.port === undefined && ' It was cut on the simulator.'}
        {report && ` ${whatWasChecked(report, true)}`}
      </p>
      <StillCutting />
      {state.port !== undefined && state.spindle?.toolLength ? (
        <Callout severity="warning">
          A tool length of {length(state.spindle.toolLength, units)} is in force, which a reset clears. Set Z
          zero again before the next job.
        </Callout>
      ) : null}
    </Prompt>
  );
}

function BrokenOff({
  session: { state: ending, link, status, report },
}: {
  session: ShownSession;
}): JSX.Element {
  const { state, refusal, showSheet, select } = useConsole();
  const { failure, resumableAt, port } = state;
  const mayRunOn = port !== undefined && link?.dripFeed && status !== undefined && status.state !== 'waiting';
  const canGoOn = state.refusals.restart === undefined;
  const restart = (): void => {
    select(undefined);
    showSheet('restart');
  };
  const connect = (
    <Button
      kind={canGoOn ? 'plain' : 'primary'}
      refusal={refusal('connect')}
      onPress={() => showSheet('connect')}
    >
      {canGoOn ? 'Start over…' : 'Connect…'}
    </Button>
  );
  const open = (
    <Button kind="primary" icon="folder" refusal={refusal('open')} onPress={() => showSheet('open')}>
      Open a job…
    </Button>
  );
  const actions = (
    <>
      {canGoOn ? (
        <Button kind="primary" refusal={refusal('restart')} onPress={restart}>
          Go on…
        </Button>
      ) : null}
      {report ? connect : open}
    </>
  );
  return (
    <Prompt title={BREAKS[ending] ?? ''} tone={statusOf(state).tone} actions={actions}>
      {mayRunOn && (
        <Callout severity="error">
          Sending has stopped, but the control runs on through its buffer. Stop it at its panel.
        </Callout>
      )}
      {failure && <Callout severity="error">{failure}</Callout>}
      <Obstacles />
      {resumableAt ? (
        <p>
          It was cut up to <strong>line {whole(resumableAt)}</strong>. Either button gives you back the jog,
          and starts nothing.
        </p>
      ) : (
        !failure && (
          <p>
            {canGoOn ? 'To go on, find on the control the line that it had reached.' : state.refusals.restart}
          </p>
        )
      )}
    </Prompt>
  );
}
