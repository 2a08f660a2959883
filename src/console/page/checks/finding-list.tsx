import type { JSX } from 'preact';
import type { Finding } from '../../../inspection/finding.ts';
import { sourceLine } from '../../../inspection/report-words.ts';
import { type Selection, useConsole } from '../console-context.ts';
import { Icon } from '../controls/icon.tsx';
import { useReveal } from '../use-reveal.ts';
import { baseName, capitalised, titleOf } from '../wording/names.ts';

/** A click on one shows its place and its line. */
export function FindingList({ findings }: { findings: readonly Finding[] }): JSX.Element {
  return (
    <ul class="findings">
      {findings.map((finding, index) => (
        <li key={index}>
          <FindingRow finding={finding} />
        </li>
      ))}
    </ul>
  );
}

export function findingSelection({ kind, message, at, line, file }: Finding): Selection {
  return { caption: `${titleOf(kind)}: ${message}`, at, line, file };
}

function FindingRow({ finding }: { finding: Finding }): JSX.Element {
  const { kind, severity, line, file, at, message } = finding;
  const { selection } = useConsole();
  const reveal = useReveal();
  const content = (
    <>
      <Icon name={severity} />
      <strong>
        <span class="unseen">{severity}: </span>
        {titleOf(kind)}
      </strong>
      {line !== undefined && <span class="where">{sourceLine({ file: file && baseName(file), line })}</span>}
      <span class="message">{capitalised(message)}</span>
    </>
  );
  if (line === undefined && !at) return <div class={`finding ${severity}`}>{content}</div>;
  const isSelected = JSON.stringify(selection) === JSON.stringify(findingSelection(finding));
  return (
    <button
      type="button"
      class={`finding ${severity}`}
      aria-current={isSelected}
      onClick={() => reveal(findingSelection(finding))}
    >
      {content}
    </button>
  );
}
