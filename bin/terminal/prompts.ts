import type { Units } from '../../src/geometry/units.ts';
import { findingCounts, fixed, short } from '../../src/inspection/report-words.ts';
import type { Job } from '../../src/session/job.ts';
import type { SessionView } from '../../src/session/session-state.ts';
import { findingLines, summary } from './summary.ts';

// What the operator is told when a session waits.

export const KEYS = 'Keys: space holds, r resumes, + and - change the feed, Ctrl-C stops.';
export const DRIP_FEED_WARNING =
  "Progress is what has been sent, not what is cut. Only the machine's own panel can stop it.";
export const PRESS_RESET = 'Press RESET on the control first: it may hold half a line.';
export const RUNS_ON =
  'Sending has stopped, but the control will run on through its buffer. Stop it at its panel.';

export function startPrompt({ report, restart, link, checkpoint }: SessionView, job: Job): string[] {
  const lines = report
    ? [summary(report, job.setup?.tolerance), '', `The dry run passed, with ${findingCounts(report)}.`]
    : [];
  const tool = toolName(checkpoint?.tool ?? 0, job);
  if (link?.dripFeed) {
    const from = restart ? [PRESS_RESET, `The tool will go home, then back to line ${restart.line}.`] : [];
    return [
      ...lines,
      ...from,
      DRIP_FEED_WARNING,
      'Type go to send, then press cycle start on the control; or stop.',
    ];
  }
  const isKnown = !checkpoint?.changingTool;
  if (restart) lines.push(`The tool will lift, and go back to line ${restart.line}.`);
  lines.push(
    isKnown
      ? `In the spindle must be ${tool}.`
      : `You will be asked for the tool. Set zero only with ${tool}.`,
  );
  if (restart && isKnown)
    lines.push('If it has been replaced, or has moved in its collet, touch it off and zero z first.');
  return [...lines, 'Type go to start, or stop. Before that: jog x10 z-1, zero x y z, home, unlock.'];
}

/** Told even when nobody is asked. */
export function zeroWarning({ zeroMayBeStale }: SessionView): string[] {
  const doubt =
    'The controller has just started and cannot home, so a zero that you set before may have moved.';
  return zeroMayBeStale ? [`${doubt} Check where it takes the tip to be.`] : [];
}

export function toolPrompt({ toolChange, link }: SessionView, job: Job): string[] {
  const request = `Line ${toolChange?.line}: put in ${toolName(toolChange?.tool ?? 0, job)}.`;
  if (!toolChange?.needsTouchOff)
    return [request, `Type go when it is in, or stop.${link?.dripFeed ? '' : ' To make room: jog z20.'}`];
  return [
    request,
    'Touch it off: jog z-1 until the tip is at a known height, then zero z (or zero z0.1 on a 0.1 shim), then go.',
    'If its tip is exactly where the last one was, type same. To end the job, stop.',
  ];
}

export const RESULTS_PROMPT =
  'Waiting for the control to print its results. If it writes them to a file, type load and its name.';

export function restPrompt({ restOffer = [] }: SessionView): string[] {
  return [
    ...findingLines(restOffer),
    "The model shows material that the setup's tools can reach. Cut a rest pass for it? Type y or n.",
  ];
}

export function readout({ tip }: SessionView, units: Units): string[] {
  const words = tip?.map((length, axis) => 'XYZ'[axis] + fixed(length, units));
  return words ? [`The tip is at ${words.join(' ')} ${units}.`] : [];
}

function toolName(number: number, { setup }: Job): string {
  if (number === 0) return "the program's first tool";
  const tool = setup?.tools.find((candidate) => candidate.number === number);
  if (!setup || !tool) return `tool ${number}`;
  const diameter = short(tool.diameter, setup.units);
  return `tool ${number} (${diameter} ${setup.units} ${tool.type}${tool.name ? `, ${tool.name}` : ''})`;
}
