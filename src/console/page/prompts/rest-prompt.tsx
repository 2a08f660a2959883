import type { JSX } from 'preact';
import type { Finding } from '../../../inspection/finding.ts';
import { FindingList } from '../checks/finding-list.tsx';
import { useConsole } from '../console-context.ts';
import { Button } from '../controls/button.tsx';
import { Prompt, StillCutting } from './prompt.tsx';

export function RestPrompt({ findings }: { findings: readonly Finding[] }): JSX.Element {
  const { refusal, send } = useConsole();
  const answers = (
    <>
      <Button kind="go" icon="play" refusal={refusal()} onPress={() => send({ type: 'rest', wanted: true })}>
        Cut it
      </Button>
      <Button refusal={refusal()} onPress={() => send({ type: 'rest', wanted: false })}>
        Leave it
      </Button>
    </>
  );
  return (
    <Prompt title="Cut a rest pass?" tone="waiting" actions={answers}>
      <p>
        The model shows material that the setup's tools can reach. A pass starts by itself, once its tool is
        in.
      </p>
      <StillCutting />
      <FindingList findings={findings} />
    </Prompt>
  );
}
