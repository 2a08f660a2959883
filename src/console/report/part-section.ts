import type { Vec3 } from '../../geometry/vector.ts';
import type { Finding } from '../../inspection/finding.ts';
import { BAND_COLOURS, bandLabels, MATERIAL_COLOURS } from '../../inspection/picture/colours.ts';
import type { Picture } from '../../inspection/picture/picture.ts';
import { findingCounts, inWords, place, short, sourceLine } from '../../inspection/report-words.ts';
import { base64, type Content, html, type Markup } from './html.ts';
import type { ReportContents } from './report-page.ts';

const NO_PICTURE = html`<section class="quiet">No picture of the stock could be made.</section>`;

/** The 3D view beside the findings. Without scripts, and on paper, a still takes its place. */
export function partSection(contents: ReportContents): Markup {
  const { report, picture } = contents;
  const findings =
    report.findings.length > 0
      ? html`<ol class="findings">${report.findings.map(findingItem)}</ol>`
      : html`<p class="quiet">None.</p>`;
  return html`<div class="part${picture && report.findings.length > 0 && ' paired'}">
${picture ? pictureSection(contents, picture) : report.stock && NO_PICTURE}
<section id="findings"><h2>Findings ${report.findings.length > 0 && html`<span class="quiet">${findingCounts(report)}</span>`}</h2>${findings}</section></div>`;
}

/** The page's script lets it be clicked. */
export function placeButton(point: Vec3, decimals = 3): Markup {
  const text = place(point.map((length) => Number(length.toFixed(decimals))));
  return html`<button type="button" class="place" data-at="${point.join(',')}" disabled>${text}</button>`;
}

function pictureSection({ job, report }: ReportContents, { still, stock, followsMachine }: Picture): Markup {
  const isPartial = followsMachine && report.run?.ending !== 'done';
  const tolerance = stock?.isDeviationMap ? job.setup?.tolerance : undefined;
  const ofStock = tolerance === undefined ? 'The machined stock' : 'Deviation from the design';
  const heading = stock ? ofStock : "The program's paths";
  const caption = stock
    ? `The simulated stock ${isPartial ? 'as far as it was cut' : 'that was checked'}, drawn at ${short(stock.spacing)} mm.`
    : 'A colour for each tool or operation; rapids are dashed.';
  return html`<section id="picture"><h2>${heading}</h2>
<div id="view" hidden></div>
<div id="still"><img alt="${heading}" src="data:image/png;base64,${base64(still)}">${tolerance !== undefined && legend(tolerance)}</div>
<p class="quiet">${caption} <span id="viewpoints" hidden>Drag to turn, or look from:
${['corner', 'top', 'front', 'right'].map((name) => html` <button type="button" data-from="${name}">${name}</button>`)}</span></p></section>`;
}

function legend(tolerance: number): Markup {
  const bands = BAND_COLOURS.map(
    (colour, band) =>
      html`<rect x="${50 * band}" y="18" width="50" height="12" fill="${colour}" stroke="#555" stroke-width="0.5"/>`,
  );
  const edges = bandLabels(tolerance).map(
    (label, edge) => html`<text x="${50 * edge + 50}" y="44">${label}</text>`,
  );
  return html`<svg class="legend" viewBox="-2 0 530 48" text-anchor="middle">${bands}${edges}
<text x="75" y="13">gouge</text><text x="175" y="13">in tolerance</text><text x="275" y="13">left over</text><text x="340" y="44">mm</text>
<rect x="375" y="18" width="12" height="12" fill="${MATERIAL_COLOURS.beside}"/><text x="392" y="28" text-anchor="start">beside or below the part</text></svg>`;
}

function findingItem({ kind, severity, file, line, at, message }: Finding): Content {
  return html`<li class="${severity}"><div><span class="tag ${severity === 'error' ? 'bad' : 'doubt'}">${severity}</span>
<strong>${inWords(kind)}</strong> <span class="quiet">${sourceLine({ file, line })}</span> ${at && placeButton(at)}</div>${message}</li>\n`;
}
