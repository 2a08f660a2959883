import type { Tool } from '../../cutter/tool.ts';
import type { ProgramPlace } from '../../inspection/finding.ts';
import type { ToolFigures } from '../../inspection/report.ts';
import { duration, short, sourceLine, TOOL_KINDS, whole } from '../../inspection/report-words.ts';
import { type Content, html, table } from './html.ts';

/** Time and load for each tool. `tools` are the setup's. */
export function loadSection(figures: ToolFigures[], tools: readonly Tool[]): Content {
  if (figures.length === 0) return undefined;
  const total = figures.reduce((sum, { seconds }) => sum + seconds, 0) || 1;
  const named = ({ number }: ToolFigures): Content => {
    const tool = tools.find((each) => each.number === number);
    const name =
      tool &&
      html` <span class="quiet">Ø${short(tool.diameter)} ${tool.name ?? TOOL_KINDS[tool.type]}</span>`;
    return [number === 0 ? 'not named' : `T${number}`, name];
  };
  const share = ({ seconds }: ToolFigures): Content =>
    figures.length > 1 &&
    html`<div class="bar"><div style="width:${((100 * seconds) / total).toFixed(1)}%"></div></div>`;
  const rows = table(figures, [
    { heading: 'Tool', cell: named },
    { heading: 'Share of time', cell: share },
    { heading: 'Time', isFigure: true, cell: ({ seconds }) => duration(seconds) },
    {
      heading: 'In the cut',
      isFigure: true,
      cell: ({ cuttingSeconds: cutting }) => cutting !== undefined && duration(cutting),
    },
    {
      heading: 'Removes, mm³',
      isFigure: true,
      cell: ({ removedVolume: volume }) => volume !== undefined && whole(volume),
    },
    {
      heading: 'Peak rate, mm³/s',
      isFigure: true,
      cell: ({ peakRemovalRate: peak }) => peak && at(peak.rate.toFixed(1), peak),
    },
    {
      heading: 'Peak engagement',
      isFigure: true,
      cell: ({ peakEngagement: peak }) => peak && at(`${whole(peak.angle)}°`, peak),
    },
    {
      heading: 'Peak power, kW',
      isFigure: true,
      cell: ({ peakPower: peak }) => peak && at(Number(peak.kilowatts.toPrecision(2)), peak),
    },
  ]);
  return html`<section id="load"><h2>Time and load <span class="tag plain">simulated</span></h2>${rows}</section>`;
}

function at(figure: string | number, place: ProgramPlace): Content {
  return [figure, place.line !== undefined && html`<div class="quiet">${sourceLine(place)}</div>`];
}
