import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { resultIn } from '../../../session/loop/printout.ts';
import { useConsole } from '../console-context.ts';
import { Button } from '../controls/button.tsx';
import { Callout } from '../controls/callout.tsx';
import { Prompt } from './prompt.tsx';

const MAX_MEGABYTES = 20;
/** The latest so many fit into a message, and are more than any one program has. */
const MOST_RESULTS = 5000;

export function ResultsPrompt({ missing }: { missing?: number }): JSX.Element {
  const { refusal, send } = useConsole();
  const picker = useRef<HTMLInputElement>(null);
  const [loaded, setLoaded] = useState<string>();
  const [fault, setFault] = useState<string>();

  const load = async (input: HTMLInputElement): Promise<void> => {
    const file = input.files?.[0];
    if (!file) return;
    setFault(undefined);
    try {
      if (file.size > MAX_MEGABYTES * 1e6) throw new Error(`it is over the limit of ${MAX_MEGABYTES} MB`);
      // A result is told by its ASCII alone, so the file's encoding does not matter.
      const results = (await file.text()).split(/[\r\n]+/).flatMap((line) => resultIn(line)?.[0] ?? []);
      if (results.length === 0) throw new Error('it holds no results of a measuring program');
      if (await send({ type: 'results', lines: results.slice(-MOST_RESULTS) })) setLoaded(file.name);
    } catch (error) {
      setFault(`${file.name} was not read: ${(error as Error).message}.`);
    }
    input.value = '';
  };
  const pick = (
    <Button kind="primary" icon="file" refusal={refusal()} onPress={() => picker.current?.click()}>
      Load results…
    </Button>
  );
  return (
    <Prompt title="Waiting for the results" tone="waiting" actions={pick}>
      {fault && <Callout severity="error">{fault}</Callout>}
      <p>
        If the control writes what the probe found to a file, load it here. The next program is then sent.
      </p>
      {missing ? (
        <Callout severity="warning">
          {loaded ? `Results that are not in ${loaded}` : 'Results still to come'}: {missing}
        </Callout>
      ) : null}
      <input ref={picker} type="file" hidden onChange={(event) => load(event.currentTarget)} />
    </Prompt>
  );
}
