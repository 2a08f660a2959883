import { fromCallback, fromPromise } from 'xstate';
import type { MachineError, MachineStatus } from '../../link/machine-link.ts';
import { followLatest } from '../follow-latest.ts';
import type { CutProgress } from '../model/tool-follower.ts';
import { ready } from '../ready.ts';
import type { SessionContext, Update } from '../session-context.ts';
import { byHand } from '../steps/by-hand.ts';
import { check } from '../steps/check.ts';
import { connect } from '../steps/connect.ts';
import * as correct from '../steps/correct.ts';
import * as cut from '../steps/cut.ts';
import * as dryRun from '../steps/dry-run.ts';
import { listenToProbe, measure } from '../steps/measure.ts';

/** What the watchers tell the statechart. */
export type WatcherEvent =
  | { type: 'progress'; fraction: number }
  | { type: 'status'; status: MachineStatus }
  | { type: 'cut'; cut: CutProgress }
  | { type: 'fault'; error: MachineError }
  | { type: 'modelFailed'; error: unknown };

/** Work that a state waits for. Each is given the context, and returns what it has found out. */
const STEPS = { ...dryRun, connect, check, ...cut, ...correct, listenToProbe, measure };
export type StepName = keyof typeof STEPS;

/** `watch` returns the function that ends it. */
const watcher = (watch: (context: SessionContext, tell: (event: WatcherEvent) => void) => () => void) =>
  fromCallback<WatcherEvent, SessionContext>(({ input, sendBack }) => watch(input, sendBack));

export const actors = {
  step: fromPromise<Update, { name: StepName; context: SessionContext }>(({ input }) =>
    STEPS[input.name](input.context),
  ),

  byHand: fromPromise<Update, SessionContext>(({ input }) => byHand(input)),

  watchProgress: watcher(({ model }, tell) =>
    model.progress.add((fraction) => tell({ type: 'progress', fraction })),
  ),

  watchStatus: watcher(({ link }, tell) =>
    ready(link).onStatus((status) => tell({ type: 'status', status })),
  ),

  watchFaults: watcher(({ link }, tell) => ready(link).onFault((error) => tell({ type: 'fault', error }))),

  followTool: watcher(({ link, model, cursor }, tell) =>
    followLatest(
      ready(link),
      async (status) => {
        // Until the first line is sent, the link still counts those of the program before.
        const accepted = Math.min(status.accepted, ready(cursor).position - 1);
        tell({ type: 'cut', cut: await model.call('follow', { ...status, accepted }) });
      },
      (error) => tell({ type: 'modelFailed', error }),
    ),
  ),
};
