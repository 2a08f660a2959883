import {
  duration,
  findingCounts,
  short,
  signed,
  whatWasChecked,
  whole,
} from '../../inspection/report-words.ts';
import { lastRounds } from '../../inspection/rounds.ts';
import { hasStopped } from '../../session/loop/loop.ts';
import type { RunReport } from '../../session/run-report.ts';
import { type Content, html, type Markup } from './html.ts';
import type { ReportContents } from './report-page.ts';

interface Verdict {
  word: string;
  tone: 'good' | 'bad';
  /** What it rests on. */
  basis: string;
}

export function verdictOf({ report, isSimulated }: ReportContents): Verdict {
  const { run, ok, measured } = report;
  const tone = ok ? 'good' : 'bad';
  const counts = findingCounts(report);
  if (run && run.ending !== 'done') {
    const basis = `${howFar(run, measured !== undefined)}. The figures are those of its dry run.`;
    return { word: 'Not finished', tone: 'bad', basis };
  }
  if (hasStopped(report))
    return { word: 'Stopped', tone, basis: `Stopped before the end of the job, with ${counts}.` };
  const cut =
    run?.progress === 'sent' ? 'Sent to the machine' : `Cut on the ${isSimulated ? 'simulator' : 'machine'}`;
  return {
    word: ok ? 'Passed' : 'Failed',
    tone,
    basis: `${run ? cut : 'Dry run'}, with ${counts}. ${whatWasChecked(report, run !== undefined)}`,
  };
}

/** A corrected job has several programs, and the line is one of the last that it began. */
function howFar({ progress, line }: NonNullable<RunReport['run']>, isCorrected: boolean): string {
  const program = isCorrected ? 'the last program that it began' : 'its program';
  return line === 0
    ? `No whole move of ${program} was ${progress}`
    : `It was ${progress} up to line ${whole(line)} of ${program}`;
}

/** The head of the page: the verdict, and the figures that it rests on. */
export function verdictSection(contents: ReportContents, name: string, byline: string): Markup {
  const { word, tone, basis } = verdictOf(contents);
  return html`<header class="verdict ${tone}">
<h1><span class="word">${word}</span> <span class="name">${name}</span></h1>
<p>${basis}</p><p class="quiet">${byline}</p></header>
<dl class="figures">${keyFigures(contents)}</dl>`;
}

function keyFigures({ job, report }: ReportContents): Content {
  const { program, stock, deviation, rounds } = report;
  const tolerance = job.setup?.tolerance ?? Infinity;
  const against = (length: number): string =>
    `${length > tolerance ? 'beyond' : 'within'} the tolerance of ${short(tolerance)} mm`;
  const simulated = rounds.length > 0 ? ', simulated' : '';
  // A trial, or a pass that another has followed, says nothing of the part as it is.
  const [measured] = lastRounds(rounds)
    .flatMap(({ after }) => after?.deviation ?? [])
    .sort((one, other) => Math.abs(other) - Math.abs(one));
  const ofDesign = (name: string, length: number, text = length.toFixed(3)): Markup =>
    figure(name, `${text} mm`, against(Math.abs(length)), Math.abs(length) > tolerance);
  return [
    measured !== undefined && ofDesign('Furthest from the model, measured', measured, signed(measured)),
    deviation && [
      ofDesign(`Deepest gouge${simulated}`, deviation.maxGouge),
      ofDesign(`Most left over${simulated}`, deviation.maxExcess),
      deviation.unreachableArea > 0 &&
        figure(
          'Out of reach',
          `${deviation.unreachableArea.toFixed(1)} mm²`,
          "of the design, for this setup's tools",
        ),
    ],
    figure('Running time', duration(program.seconds), 'estimated, without tool changes'),
    stock && figure('Removed', `${whole(stock.removedVolume)} mm³`, `${whole(stock.volume)} mm³ are left`),
    figure(
      'Program',
      `${whole(program.lines)} lines`,
      `${whole(program.cutLength)} mm at feed, ${whole(program.rapidLength)} at rapid`,
    ),
  ];
}

function figure(name: string, value: string, note: string, isBad = false): Markup {
  return html`<div class="${isBad && 'bad'}"><dt>${name}</dt><dd><strong>${value}</strong> <span class="quiet">${note}</span></dd></div>`;
}
