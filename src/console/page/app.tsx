import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ConsoleState } from '../protocol/console-state.ts';
import {
  ConsoleContext,
  type ConsoleContextValue,
  type Selection,
  type SheetName,
} from './console-context.ts';
import { Header } from './header/header.tsx';
import { Notice } from './header/notice.tsx';
import { StaleBanner } from './header/stale-banner.tsx';
import { type ConsoleLink, NO_CONTACT } from './link/console-link.ts';
import { RestartSheet } from './machine/restart-sheet.tsx';
import { TouchPlateSheet } from './machine/touch-plate-sheet.tsx';
import { useTip } from './machine/use-tip.ts';
import { ZeroSheet } from './machine/zero-sheet.tsx';
import { ConnectSheet } from './opening/connect-sheet.tsx';
import { OpenSheet } from './opening/open-sheet.tsx';
import { SmallLayout } from './small-layout.tsx';
import { useSheet } from './use-sheet.ts';
import { useSmallScreen } from './use-small-screen.ts';
import { useDoubleClickGuard, useEscapeKey, useSpaceKey } from './use-window-guards.ts';
import type { Stage } from './view/stage.ts';
import { WideLayout } from './wide-layout.tsx';
import { baseName } from './wording/names.ts';
import { statusOf } from './wording/status.ts';

const NOTHING_HEARD: ConsoleState = { refusals: {}, log: [] };

const SHEETS: Record<SheetName, () => JSX.Element> = {
  open: OpenSheet,
  connect: ConnectSheet,
  zero: ZeroSheet,
  touchPlate: TouchPlateSheet,
  restart: RestartSheet,
};

export function App({ link, stage }: { link: ConsoleLink; stage: Stage }): JSX.Element {
  const [{ state = NOTHING_HEARD, contact }, setStatus] = useState(link.status);
  const [selection, select] = useState<Selection>();
  const [sheet, showSheet] = useSheet();
  const [notice, setNotice] = useState<{ text: string }>();
  const isLive = contact === 'live';
  const isCutting = state.playhead?.mode === 'following';
  const tip = useTip(isLive ? state.session : undefined);
  const notify = (text: string): void => setNotice({ text });

  const context: ConsoleContextValue = {
    state,
    link,
    isLive,
    tip,
    units: state.job?.units ?? 'mm',
    send: (command) =>
      link.send(command).then(
        () => true,
        (error: Error) => {
          notify(error.message);
          return false;
        },
      ),
    refusal: (control) => (isLive ? control && state.refusals[control] : NO_CONTACT),
    notify,
    selection,
    select,
    showSheet,
  };

  useEffect(() => link.subscribe(setStatus), [link]);
  useEffect(() => select(undefined), [state.job?.id, isCutting]);
  useEffect(() => setNotice(undefined), [state.job?.id, sheet]);
  useEscapeKey(link, () => showSheet(undefined));
  useSpaceKey(link);
  useDoubleClickGuard();
  useTitle(state, isLive);

  const Layout = useSmallScreen() ? SmallLayout : WideLayout;
  const Sheet = sheet && SHEETS[sheet];
  return (
    <ConsoleContext.Provider value={context}>
      <Header />
      <main>
        <div class={`workspace ${contact}`} inert={Sheet !== undefined || !isLive}>
          <Layout stage={stage} />
        </div>
        {/* What was typed for one job may be in other units than the next one's. */}
        {Sheet && <Sheet key={state.job?.id} />}
        {contact === 'stale' && <StaleBanner hasHeard={state !== NOTHING_HEARD} />}
      </main>
      <Notice notice={notice} onGone={() => setNotice(undefined)} />
    </ConsoleContext.Provider>
  );
}

/** So that a tab in the background still tells when the machine wants something. */
function useTitle(state: ConsoleState, isLive: boolean): void {
  const parts = [
    isLive ? statusOf(state).words : 'No contact',
    state.job && baseName(state.job.file),
    'millbridge',
  ];
  const title = parts.filter(Boolean).join(' · ');
  useEffect(() => {
    document.title = title;
  }, [title]);
}
