import type { JSX } from 'preact';
import { place, whole } from '../../../inspection/report-words.ts';
import { useConsole } from '../console-context.ts';
import { Button } from '../controls/button.tsx';
import { Icon } from '../controls/icon.tsx';
import { useAnswer } from '../link/use-answer.ts';
import { baseName } from '../wording/names.ts';

/** Says what is marked in the view, and which line it comes from. */
export function SelectionBar(): JSX.Element | null {
  const { state, selection, select, units } = useConsole();
  if (!selection?.caption) return null;
  const { caption, at, line, file, program = state.playhead?.program ?? 0 } = selection;
  return (
    <section class="selection-bar" aria-label="Selection" aria-live="polite">
      <Icon name="pin" />
      <div>
        <p>{caption}</p>
        <p class="muted">
          {line !== undefined && <SourceLine program={program} file={file} line={line} />}
          {at && <span>{place(at, units)}</span>}
        </p>
      </div>
      <Button kind="quiet" icon="close" label="Clear the selection" onPress={() => select(undefined)} />
    </section>
  );
}

function SourceLine({ program, file, line }: { program: number; file?: string; line: number }): JSX.Element {
  const { answer } = useAnswer({ type: 'lines', program, file, from: line, count: 1 });
  return (
    <>
      <span>{file ? `${baseName(file)}, line ${whole(line)}` : `Line ${whole(line)}`}</span>
      {answer && <code>{answer.lines[0]}</code>}
    </>
  );
}
