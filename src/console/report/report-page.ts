import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Picture } from '../../inspection/picture/picture.ts';
import type { Job } from '../../session/job.ts';
import type { RunReport } from '../../session/run-report.ts';
import { featureSection } from './feature-section.ts';
import { base64, type Content, html, Markup } from './html.ts';
import { loadSection } from './load-section.ts';
import { measuredSection } from './measured-section.ts';
import { partSection } from './part-section.ts';
import { setupSheet } from './setup-sheet.ts';
import { verdictOf, verdictSection } from './verdict.ts';

/** Where the build leaves the page's script and style, from this file as source or as built. */
const BUNDLE = new URL(
  import.meta.url.endsWith('.ts') ? '../../../dist/report/' : '../../../report/',
  import.meta.url,
);

export interface ReportContents {
  job: Job;
  report: RunReport;
  /** From `Session.picture`. */
  picture?: Picture;
  /** It was our own simulator that cut. On a drip feed's port, that cannot be told. */
  isSimulated?: boolean;
}

/** A report as one HTML file that asks for nothing else. Only its 3D view needs scripts. */
export function reportPage(contents: ReportContents): string {
  const { job, report, picture, isSimulated } = contents;
  const name = jobName(job);
  const written = new Date().toLocaleString('en-GB', { dateStyle: 'long', timeStyle: 'short' });
  // Nothing in a script may end its element, or open a comment in it.
  const script = picture && bundled('report.js').replace(/<(?=\/script|!--)/gi, '\\x3c');
  const scripts = script ? `'sha256-${createHash('sha256').update(script).digest('base64')}'` : "'none'";
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src ${scripts}`;
  return html`<!doctype html>
<html lang="en-GB"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Markup(policy)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${verdictOf(contents).word}: ${name}</title><link rel="icon" href="data:,">
<style>${new Markup(bundled('report.css'))}</style></head>
<body><main>
${verdictSection(contents, name, `For ${job.machine.name}. Written by millbridge on ${written}.`)}
${partSection(contents)}
${measuredSection(report, isSimulated)}
${featureSection(report.features)}
${loadSection(report.tools, job.setup?.tools ?? [])}
${setupSheet(contents, name)}
</main>${picture && script && viewer(picture, script)}</body></html>
`.text;
}

export function jobName({ setup, program }: Job): string {
  return program === undefined ? (setup?.name ?? '') : basename(program);
}

function viewer({ frame }: Picture, script: string): Content {
  // Vite's compiler calls for a helper of its own where a tagged template holds this text.
  const end = new Markup('</script>');
  return html`<footer><details><summary>Licences of the 3D view</summary><pre>${bundled('licences.txt')}</pre></details></footer>
<script id="frame" type="application/octet-stream">${base64(frame)}${end}
<script>${new Markup(script)}${end}`;
}

function bundled(name: string): string {
  return readFileSync(new URL(name, BUNDLE), 'utf8');
}
