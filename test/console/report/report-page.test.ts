import { createHash } from 'node:crypto';
import { inflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { reportPage } from '../../../src/console/report/report-page.ts';
import { BAND_COLOURS, channelsOf } from '../../../src/inspection/picture/colours.ts';
import { assumedPlacement } from '../../../src/inspection/placement.ts';
import { JobModel } from '../../../src/session/model/job-model.ts';
import { SceneView } from '../../support/scene-view.ts';
import { jobOf, passAt, smallSetup } from '../../support/small-job.ts';

const HOSTILE = `</script><img src=x onerror="alert('&')"><!--`;

async function verified(z: number, keys = {}, resolution = undefined) {
  const job = { ...jobOf(smallSetup(keys), passAt(z)), resolution };
  const model = new JobModel(() => {});
  const blank = await model.load(job);
  const report = model.verify([job.program], assumedPlacement(job.machine, blank, job.setup));
  return { job, report, picture: model.picture() };
}

const withoutCode = (page) => page.replace(/<(script|style|footer)\b.*?<\/\1>/gs, '');
const textOf = (page) =>
  withoutCode(page)
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ')
    .trim();
const sectionOf = (page, id) => textOf(page.match(new RegExp(`<section id="${id}">.*?</section>`, 's'))[0]);

function viewIn(page) {
  const view = new SceneView();
  view.apply(inflateSync(Buffer.from(page.match(/<script id="frame"[^>]*>([^<]*)/)[1], 'base64')));
  return view;
}

describe('the HTML report', () => {
  it('gives the verdict first, and all else as text', async () => {
    const page = reportPage(await verified(-1.3, { workholding: { vise: { grip: 2 } } }));
    expect(textOf(page)).toMatch(
      /^Failed: pass.nc Failed pass.nc Dry run, with 1 error.* Deepest gouge 0.300 mm beyond/,
    );
    expect(sectionOf(page, 'findings')).toMatch(
      /error gouge line 6 X\S+ Y\S+ Z\S+ cuts 0.300 mm into the design/,
    );
    expect(sectionOf(page, 'features')).toMatch(
      /planar face X10 Y6 Z-1 out of tolerance surface .* outside profile .* not cut/,
    );
    expect(sectionOf(page, 'load')).toMatch(/T1 Ø6 flat end mill \d+ s \d+ s 187 /);
    const sheet = sectionOf(page, 'sheet');
    expect(sheet).toContain('Stock 24 × 16 × 8');
    expect(sheet).toContain(
      "the stock's left face at X-2, front face at Y-2, top at Z0".replace("'", '&#39;'),
    );
    expect(sheet).toContain('jaws along X, gripping 2');
  });

  it.each([undefined, 0.04])(
    'shows the stock that was checked, at a resolution of %s',
    async (resolution) => {
      const contents = await verified(-1.3, {}, resolution);
      const page = reportPage(contents);
      expect(viewIn(page).deviationsAt(-1.3, [1, 19], [4, 8])).toEqual([-0.3]);
      expect(page.length).toBeLessThan(1.5e6);
      expect(contents.picture.stock.spacing).toBeCloseTo(resolution ? 0.12 : 0.25, 6);
    },
  );

  it('has a still in which a gouge has its colour', async () => {
    const gougeShare = async (z) => {
      const png = Buffer.from((await verified(z)).picture.still);
      const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
      const rows = inflateSync(png.subarray(41, 41 + png.readUInt32BE(33)));
      const [red, green] = channelsOf(BAND_COLOURS[0]);
      let count = 0;
      for (let pixel = 0; pixel < width * height; pixel++) {
        const at = 4 * pixel + Math.floor(pixel / width) + 1;
        if (Math.abs(rows[at + 1] / rows[at] - green / red) < 0.02) count++;
      }
      return count / (width * height);
    };
    expect(await gougeShare(-1.3)).toBeGreaterThan(0.05);
    expect(await gougeShare(-1)).toBe(0);
  });

  it("keeps users' words as text, and asks for nothing outside itself", async () => {
    const { job, report, picture } = await verified(-1, {
      tools: [{ number: 1, type: 'flat', diameter: 6, name: HOSTILE }],
      operations: [],
    });
    const finding = { kind: HOSTILE, severity: 'warning', file: HOSTILE, at: [1, 2, 3], message: HOSTILE };
    const setup = { ...job.setup, name: HOSTILE, material: HOSTILE };
    const named = { ...job, setup, program: undefined, machine: { ...job.machine, name: HOSTILE } };
    const page = reportPage({ job: named, report: { ...report, findings: [finding] }, picture });
    expect(page).not.toMatch(/<img src=x|<!--/);
    expect(page.match(/&#60;\/script&#62;/g).length).toBe(11);
    expect(page.match(/<\/script/gi).length).toBe(2);

    const addresses = [...withoutCode(page).matchAll(/\b(?:src|href)="([^"]*)"/g)].map(
      ([, address]) => address,
    );
    expect(addresses.map((address) => address.slice(0, 5))).toEqual(Array(4).fill('data:'));
    expect(page.match(/<style>.*?<\/style>/s)[0]).not.toMatch(/url\(|@import/);
    const hash = createHash('sha256')
      .update(page.match(/<script>(.*)<\/script>/s)[1])
      .digest('base64');
    expect(page).toContain(
      `"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'"`,
    );
  });

  it('keeps what was measured apart, and needs no picture', async () => {
    const { job, report } = await verified(-1);
    const measurement = (deviation) => ({
      by: 'hand',
      touches: [],
      sizes: [{ name: 'width', expected: 12, measured: 12 + 2 * deviation }],
      deviation,
      fit: { message: 'radius -0.077 mm' },
      features: [],
    });
    const correction = { radius: -0.077, length: 0, x: 0, y: 0 };
    const rounds = [
      {
        tool: 1,
        round: 1,
        allowance: 0.3,
        before: measurement(0.077),
        correction,
        after: measurement(0.011),
      },
    ];
    const run = { ending: 'done', progress: 'cut', line: 6 };
    const page = reportPage({ job, report: { ...report, rounds, run } });
    expect(sectionOf(page, 'measured')).toMatch(
      /on the real part.* radius -0.077 \+0.077 \+0.011 .* width 12.000 12.022 \+0.022/,
    );
    expect(textOf(page)).toMatch(
      /Furthest from the model, measured \+0.011 mm .* Deepest gouge, simulated 0.000 mm/,
    );
    expect(page).not.toContain('<script');
    expect(textOf(page)).toContain('The part was measured.');

    // The trial was where it should be, but that is 0.3 mm off the design.
    const onlyTrial = [{ ...rounds[0], before: measurement(0.002), after: undefined }];
    const unchecked = textOf(reportPage({ job, report: { ...report, rounds: onlyTrial, run } }));
    expect(unchecked).toContain('The last pass of tool 1 was not measured.');
    expect(unchecked).not.toContain('Furthest from the model');

    const brokenOff = { ...report, rounds, measured: {}, run: { ...run, ending: 'aborted', line: 0 } };
    expect(textOf(reportPage({ job, report: brokenOff }))).toContain(
      'No whole move of the last program that it began was cut.',
    );
  });

  it('never calls a job passed that did not finish, and writes a sheet in its own unit', async () => {
    const { job, report, picture } = await verified(-1);
    const run = { ending: 'aborted', progress: 'sent', line: 5 };
    const inInches = { ...job, setup: { ...job.setup, units: 'inch' } };
    const page = reportPage({
      job: inInches,
      report: { ...report, run },
      picture: { ...picture, followsMachine: true },
    });
    expect(textOf(page)).toMatch(/^Not finished.* It was sent up to line 5.* as far as it was cut/);
    expect(sectionOf(page, 'sheet')).toMatch(/lengths in inches.* Stock 0.9449 × 0.6299 × 0.315 /);
  });
});
