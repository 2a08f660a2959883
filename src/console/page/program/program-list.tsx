import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { clamp } from '../../../geometry/vector.ts';
import type { Finding } from '../../../inspection/finding.ts';
import { useLines } from './use-lines.ts';
import { useRowWindow } from './use-row-window.ts';

/** px. */
const ROW_HEIGHT = matchMedia('(pointer: coarse)').matches ? 44 : 24;
/** Brackets after a name or `=` are an 840D's arguments or sums. */
const COMMENT = /((?<![a-z_]{2}\d*|=)\([^)]*\)|;.*)/i;

interface ProgramListProps {
  program: number;
  file?: string;
  /** The line that the tool is on. */
  current?: number;
  selected?: number;
  /** Those in this file. */
  findings: readonly Finding[];
  onSelect: (line: number) => void;
}

/** Give it a `key`: it keeps the lines of one file. */
export function ProgramList({
  program,
  file,
  current,
  selected,
  findings,
  onSelect,
}: ProgramListProps): JSX.Element {
  const { scroller, top, rows, range, scrollTo, isBeingRead, onScroll, onWheel } = useRowWindow(ROW_HEIGHT);
  const first = Math.floor(top) + 1;
  const { total, refusal, lineAt } = useLines(program, file, first, Math.ceil(rows) + 1);
  const count = clamp(total - first + 1, 0, Math.ceil(rows) + 1);
  const followed = selected ?? current;

  useEffect(() => {
    if (followed === undefined || (followed > top + 1 && followed < top + rows - 1)) return;
    if (selected === undefined && isBeingRead()) return;
    scrollTo(followed - Math.ceil(rows / 2), total);
  }, [followed, total, rows]);

  const moveSelection = (event: KeyboardEvent): void => {
    const page = Math.floor(rows);
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: total, Home: -total };
    const step = steps[event.key as keyof typeof steps];
    if (!step || total === 0) return;
    event.preventDefault();
    onSelect(clamp((followed ?? first) + step, 1, total));
  };
  const selectClicked = ({ target }: MouseEvent): void => {
    const line = (target as Element).closest('[aria-posinset]')?.getAttribute('aria-posinset');
    if (line) onSelect(Number(line));
  };

  if (refusal) return <p class="placeholder">{refusal}</p>;
  const paneStyle = {
    height: `${rows * ROW_HEIGHT}px`,
    '--row-height': `${ROW_HEIGHT}px`,
    '--rise': `${(first - 1 - top) * ROW_HEIGHT}px`,
    '--digits': String(total).length,
  };
  return (
    <div
      ref={scroller}
      class="program-list"
      role="listbox"
      aria-label="Program lines"
      aria-activedescendant={selected === undefined ? undefined : `line-${selected}`}
      tabIndex={0}
      onScroll={() => onScroll(total)}
      onWheel={(event) => onWheel(event, total)}
      onKeyDown={moveSelection}
      onClick={selectClicked}
    >
      <div class="rows" style={paneStyle}>
        {Array.from({ length: count }, (_, index) => first + index).map((line) => (
          // biome-ignore lint/a11y/useFocusableInteractive: the list keeps the focus, as its rows come and go
          <div
            key={line}
            id={`line-${line}`}
            class={findings.find((finding) => finding.line === line)?.severity}
            role="option"
            aria-posinset={line}
            aria-setsize={total}
            aria-selected={line === selected}
            aria-current={line === current}
          >
            <span class="number">{line}</span> <Code text={lineAt(line) ?? ''} />
          </div>
        ))}
      </div>
      <div style={{ height: `${range(total)}px` }} />
    </div>
  );
}

function Code({ text }: { text: string }): JSX.Element {
  const parts = text
    .split(COMMENT)
    .map((part, index) => (index % 2 === 1 ? <i key={index}>{part}</i> : part));
  return <code title={text}>{parts}</code>;
}
