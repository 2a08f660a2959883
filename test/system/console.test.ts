import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Page, WebSocketRoute } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchBrowser, openPage, skipWithoutBrowser, TOUCH_SCREEN } from '../support/browser.ts';
import { startMillbridge } from '../support/command-line.ts';
import { startConsole } from '../support/console-client.ts';
import { ConsolePage } from '../support/console-page.ts';
import { FAST, pocketSetup } from '../support/corrected-jobs.ts';
import { ptyPair } from '../support/pty-pair.ts';
import { scratchFile, scratchFolder } from '../support/scratch-folder.ts';
import { smallSetup } from '../support/small-job.ts';

const PATIENT = { timeout: 60_000 };
const MARKUP = '<img src=x onerror=alert(1)>';

describe.skipIf(skipWithoutBrowser)('the console in a browser', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  it('opens an example, dry-runs it, plays it and cuts it', async () => {
    const { url } = await startConsole();
    const window = await ConsolePage.open(browser, url, { draws: true });
    const { page } = window;
    await window.reaches('No job');
    await window.press('Open a job…', 'examples', /^mould\.yaml/, 'Open and dry-run');
    await window.reaches('Dry run passed');
    const atTool = page.locator('[role=option][aria-current=true]');
    const lineAtTool = async () => Number(await atTool.getAttribute('aria-posinset'));
    const lines = Number(await atTool.getAttribute('aria-setsize'));
    await expect.poll(lineAtTool, PATIENT).toBeGreaterThan(lines - 10);

    await page.getByRole('slider').fill('20');
    await expect.poll(lineAtTool, PATIENT).toBeLessThan(100);
    await window.press('Play the dry run');
    await expect.poll(lineAtTool, PATIENT).toBeGreaterThan(100);
    await window.press('Pause the dry run');
    await window.connect('1000×');
    await window.shows('Next step', 'tool 1 (6 mm flat end mill)');
    await window.press('Start', 'Tool is in, go on');
    await window.shows('Next step', 'Cut, and passed');
  });

  it('clicks through to a planted gouge, and shows markup in names and comments as text', async () => {
    const setup = smallSetup({
      tools: [{ number: 1, type: 'flat', diameter: 6, name: MARKUP }],
      operations: [],
    });
    // The part's top is at Z -1.
    const lines = [
      'G21 G90',
      'T1',
      'S8000 M3',
      'G0 X-8 Y6',
      'G0 Z-1.5',
      `G1 X28 F600 ; ${MARKUP}`,
      'G0 Z5',
      'M30',
    ];
    const program = scratchFile(`${MARKUP}.nc`, lines.join('\n'), dirname(setup));
    const { url } = await startConsole(program, '--setup', setup);
    const window = await ConsolePage.open(browser, url, { draws: true });
    const { page } = window;
    await window.reaches('Dry run failed');
    expect(await window.button('Connect…').count()).toBe(0);

    await window.press(/^error: Gouge/);
    await window.shows('Selection', /cuts 0\.500 mm into the design.*Line 6.*G1 X28/);
    expect(await page.getByRole('option', { selected: true }).textContent()).toBe(`6 ${lines[5]}`);
    await page.locator('.view-mark').waitFor();

    // Seen from above, the pass runs through the middle of the view.
    await window.press('Clear the selection');
    // The view is framed anew when the stock arrives, and that may not have happened yet.
    const pickMiddle = async () => {
      await window.press('Top');
      await page.getByRole('img', { name: '3D view' }).click();
      await page.waitForTimeout(500);
      return (await window.region('Selection').allInnerTexts()).join();
    };
    await expect.poll(pickMiddle, PATIENT).toMatch(/Cut here, 0\.500 mm into the design.*Line 6/s);

    expect(await page.getByRole('banner').innerText()).toContain(`${MARKUP}.nc`);
    expect(await page.getByRole('list', { name: 'Tools' }).innerText()).toContain(MARKUP);
    await window.press('Open a job');
    await window.button(`${MARKUP}.nc Program`).waitFor();
    expect(await page.locator('img[src=x]').count()).toBe(0);
  });

  it('runs a job on a touch screen, through a pause, a hold, a reload, a restart and a tool change', async () => {
    const setup = smallSetup({ part: undefined, operations: [] });
    // Line 8 takes longer than any browser, and the restart leaves it out.
    const first = [
      'G21 G90',
      'T1',
      'S8000 M3',
      'G0 X-8 Y6',
      'G0 Z-1',
      'G1 X4 F600',
      'M0',
      'G1 X-80 F1',
      'G0 Z5',
    ];
    const second = ['M5', 'T2 M6', 'S8000 M3', 'G0 X-8 Y12', 'G0 Z-1', 'G1 X28 F2000', 'G0 Z5', 'M30'];
    const text = [...first, ...second].join('\n');
    const { url } = await startConsole(scratchFile('job.nc', text, dirname(setup)), '--setup', setup);
    const window = await ConsolePage.open(browser, url, TOUCH_SCREEN);
    const { page } = window;
    await window.connect('10×');
    await window.press('Start');
    await window.shows('Next step', 'The program pauses at line 7');
    await window.standsAt('4.000', '6.000', '-1.000');
    await window.press('Resume');
    await window.reaches('Cutting');

    // A control that is not allowed says why when it is tapped.
    await window.button('Open a job').tap({ force: true });
    await page.getByText('The machine is cutting.').waitFor();
    await window.showTab('Machine');
    await window.press('Feed up');
    await window.shows('Overrides', '110 %');
    expect(await smallTargets(page)).toEqual([]);

    // Space holds, and does not press the button that has the focus.
    await page.keyboard.press('Space');
    await window.press('Resume');
    await window.reaches('Cutting');
    expect(window.sent.filter(({ type }) => type === 'override')).toHaveLength(1);

    await page.reload();
    await window.reaches('Cutting');
    await window.press('Hold');
    await window.reaches('Held');
    const other = await ConsolePage.open(browser, url);
    await other.reaches('Held');
    const heldAt = await other.position();
    await window.standsAt(...heldAt);
    await other.page.close();
    await window.press('Resume');
    await expect
      .poll(async () => Number((await window.position())[0]), PATIENT)
      .toBeLessThan(Number(heldAt[0]));

    await window.press(/^Stop/, 'Go on…');
    await page.getByRole('textbox', { name: 'Line', exact: true }).fill('10');
    await page.getByText('The lines between are left out.').waitFor();
    await window.press('Get ready', 'Start');
    await window.shows('Next step', /Put in tool 2.*5 mm flat end mill/);
    await page.getByLabel('same length').uncheck();
    // Enter in that box must not touch the tool off where it hangs.
    await page.getByLabel('same length').press('Enter');
    await page.getByText('Type the Z at which the tip stands.').waitFor();
    expect(await window.button('Tool is in, go on').isDisabled()).toBe(true);
    await page.getByLabel('Jog to a known Z').fill((await window.position())[2]);
    await window.press('Touch off');
    await window.shows('Next step', 'Touched off');
    expect(await smallTargets(page)).toEqual([]);
    await window.press('Tool is in, go on');
    await window.shows('Next step', 'Cut, and passed');
  });

  it('goes through a correction round, and its report opens from disk', async () => {
    const faults = scratchFile('faults.yaml', 'tools: { 2: { diameterError: -0.12 } }');
    const out = join(scratchFolder(), 'job');
    const { url } = await startConsole(pocketSetup(), '--faults', faults, '--out', out);
    const window = await ConsolePage.open(browser, url);
    await window.connect('1000×');
    await window.press('Start');
    for (const tool of [2, 9, 2, 9]) {
      await window.shows('Next step', `Put in tool ${tool}`);
      await window.press('Tool is in, go on');
    }
    await window.shows('Next step', 'Cut, and passed');
    await window.showTab('Measured');
    const round = await window.page.getByRole('article', { name: 'Tool 2, round 1' }).innerText();
    const [before, after] = round.match(/-?\d\.\d{3}/g)?.map(Number) ?? [];
    // A cutter that is 0.12 mm too thin leaves half of that on each wall.
    expect(before).toBeCloseTo(0.06, 2);
    expect(after).toBeCloseTo(0, 2);

    const [served] = await Promise.all([window.page.context().waitForEvent('page'), window.press('Report')]);
    await served.getByRole('heading', { level: 1, name: /Passed/ }).waitFor();
    await served.close();
    const written = () => readdirSync(out, { recursive: true }).find((name) => name.endsWith('report.html'));
    await expect.poll(written, PATIENT).toBeDefined();
    const address = pathToFileURL(join(out, written())).href;
    const report = await openPage(browser, address);
    await report.goto(address);
    await report.getByRole('heading', { level: 1, name: /Passed/ }).waitFor();
    await report.getByRole('heading', { name: /^Correction/ }).waitFor();
    await report.locator('canvas').first().waitFor();
  });

  it("loads an 840D's results from a file, and cuts the rest pass that it then offers", async () => {
    const boundary = [
      [0, 0],
      [14, 0],
      [14, 20],
      [0, 20],
    ];
    const setup = pocketSetup({
      machine: 'sinumerik-840d',
      operations: [{ type: 'rough', tool: 2, leave: 0, stepdown: 3, boundary, ...FAST }],
      correction: { probe: 9, output: 'PROBED', findStock: true, maxRounds: 0 },
    });
    const pty = await ptyPair();
    const control = startMillbridge('simulate', '--port', pty.machine, '--setup', setup, '--speed', 'max');
    let written = '';
    control.child.stderr.on('data', (text) => {
      written += text;
    });
    await control.prints(/listening on/);
    const { url } = await startConsole(setup, '--port', pty.host);
    const window = await ConsolePage.open(browser, url, TOUCH_SCREEN);
    const load = async (name: string, text: string) => {
      const [chooser] = await Promise.all([
        window.page.waitForEvent('filechooser'),
        window.press('Load results…'),
      ]);
      await chooser.setFiles({
        name,
        mimeType: 'text/plain',
        buffer: Buffer.from(`\ufeff${text}`, 'utf16le'),
      });
    };
    await window.press('Start sending');
    const toCome = await window.page.getByText('Results still to come').innerText();
    const count = Number(toCome.match(/\d+/)[0]);
    const results = () => written.match(/^written to PROBED.*\n/gm) ?? [];
    await expect.poll(() => results().length, PATIENT).toBe(count);

    await load('notes.txt', 'x'.repeat(5000));
    await window.shows('Next step', 'notes.txt was not read: it holds no results');
    await load('early.txt', results().slice(0, -2).join(''));
    await window.shows('Next step', 'Results that are not in early.txt: 2');
    await load('all.txt', results().join(''));
    await window.shows('Next step', /Cut a rest pass.*Excess/);
    await window.press('Cut it');
    await window.shows('Next step', 'Sent, and passed');
  });

  describe('by hand', () => {
    async function readyToJog(keys: object = {}) {
      const setup = smallSetup({ part: undefined, operations: [], ...keys });
      const program = scratchFile('job.nc', 'G21 G90\nG0 Z20\nM30', dirname(setup));
      const { url, child } = await startConsole(program, '--setup', setup);
      const window = await ConsolePage.open(browser, url);
      await window.connect('Real time');
      return { window, page: window.page, child };
    }

    it('sets zero and steps in inches, and no key jogs while something is typed', async () => {
      const inches = {
        stock: { box: { min: [0, 0, -0.3], max: [1, 0.6, 0] } },
        tools: [{ number: 1, type: 'flat', diameter: 0.25 }],
      };
      const { window, page } = await readyToJog({ units: 'inch', ...inches });
      await window.press('Set zero…');
      for (const axis of 'XYZ') await page.getByLabel(`New ${axis}`).fill('1,5');
      await window.press('Set zero');
      await window.standsAt('1.5000', '1.5000', '1.5000');
      await window.press('0.1', 'X+');
      await window.standsAt('1.6000', '1.5000', '1.5000');

      await window.reaches('Ready');
      await page.keyboard.press('PageDown');
      await window.press(/^Keys/);
      await window.showTab('Commands');
      await page.getByRole('textbox', { name: 'Command' }).press('ArrowLeft');
      await page.getByRole('listbox').press('PageDown');
      await window.press('0.01');
      await page.keyboard.press('ArrowUp');
      await window.standsAt('1.6000', '1.5100', '1.5000');
      await window.reaches('Ready');

      // The second click of a double click whose first was on another button.
      await window.button('Start').dispatchEvent('click', { detail: 2 });
      await window.press('X−');
      await window.standsAt('1.5900', '1.5100', '1.5000');
      // Space is for holding, and makes no further step with the button that has the focus.
      await window.reaches('Ready');
      await page.keyboard.press('Space');
      await expect.poll(() => window.sent.at(-1)).toEqual({ type: 'hold' });
      const jogs = window.sent.filter(({ type }) => type === 'jog');
      expect(jogs).toMatchObject([{ by: [2.54, 0, 0] }, { by: [0, 0.254, 0] }, { by: [-0.254, 0, 0] }]);
    });

    it('ends a held jog however the operator lets go, and when contact is lost', async () => {
      const { window, page, child } = await readyToJog();
      await window.press('Cont.', 'Slow', /^Keys/);
      const lettingGo = [
        () => page.keyboard.up('ArrowRight'),
        () => page.evaluate(() => dispatchEvent(new Event('blur'))),
        () => page.evaluate(() => document.dispatchEvent(new Event('visibilitychange'))),
        () => page.evaluate(() => dispatchEvent(new Event('pointercancel'))),
        async () => {
          child.kill('SIGSTOP');
          await page.getByRole('alert').getByText('No contact with the console').waitFor();
          expect(await window.reaches('')).toBe('Unknown');
          child.kill('SIGCONT');
        },
      ];
      for (const letGo of lettingGo) {
        const from = window.sent.length;
        await page.keyboard.down('ArrowRight');
        await window.reaches('Moving');
        await letGo();
        await window.reaches('Ready');
        // The key's own repeats start nothing more.
        if (letGo !== lettingGo[0]) await page.keyboard.down('ArrowRight');
        await window.press('Slow');
        const sent = window.sent.slice(from).map(({ type }) => type);
        expect(sent.join(' ')).toMatch(/^(holdJog )+endJog$/);
        await page.keyboard.up('ArrowRight');
      }

      const [x] = await window.position();
      await window.button('X−').hover();
      await page.mouse.down();
      await expect.poll(async () => Number((await window.position())[0]), PATIENT).toBeLessThan(Number(x));
      await page.mouse.up();
      await window.reaches('Ready');
      expect(window.sent.at(-1)).toEqual({ type: 'endJog' });

      // The second tap of a double tap, on a jog button that the first has uncovered.
      const from = window.sent.length;
      await window.button('X−').evaluate((button) => {
        document.querySelector('main').dispatchEvent(new MouseEvent('click', { bubbles: true }));
        button.dispatchEvent(new PointerEvent('pointerdown', { bubbles: true }));
      });
      await page.keyboard.press('Escape');
      await expect.poll(() => window.sent.slice(from)).toEqual([{ type: 'hold' }]);
    });
  });

  it('takes stock and tools from the form, lists a million lines, and connects again by itself', async () => {
    const setup = smallSetup({ part: undefined, operations: [] });
    const folder = dirname(setup);
    const pass = 'G21 G90\nT1\nS8000 M3\nG0 X-8 Y6\nG0 Z-1\nG1 X28 F600\nG0 Z5\n';
    scratchFile('long.nc', `${pass}${'\n'.repeat(999_991)}(last but one)\nM30\n`, folder);
    const { url } = await startConsole(scratchFile('short.nc', pass, folder));
    const window = await ConsolePage.open(browser, url);
    const { page } = window;
    const sockets: WebSocketRoute[] = [];
    await page.routeWebSocket(/socket/, (socket) => {
      socket.connectToServer();
      sockets.push(socket);
    });
    await page.reload();
    await window.reaches('Dry run passed');

    await window.press('Open a job', /^long\.nc/);
    const sizes = { 'X to': '20', 'Y to': '12', 'Z from': '-5', Diameter: '6' };
    expect(await window.button('Open and dry-run').isDisabled()).toBe(true);
    for (const [label, value] of Object.entries(sizes)) await page.getByLabel(label).fill(value);
    await window.press('Open and dry-run');
    // 20 mm long, 6 wide and 1 deep.
    await page.getByText('0.12 cm³').waitFor();

    const list = page.getByRole('listbox');
    await list.locator('[aria-current=true]', { hasText: 'G0 Z5' }).waitFor();
    await list.evaluate((element) => element.scrollTo(0, element.scrollHeight));
    await list.getByRole('option', { name: '999999 (last but one)' }).click();
    await list.getByRole('option', { name: '1000000 M30' }).waitFor();
    expect(await list.getByRole('option').count()).toBeLessThan(20);

    await sockets[0].close();
    await expect.poll(() => sockets.length, PATIENT).toBe(2);
    await window.reaches('Dry run passed');
    await page.getByLabel('Go to line').fill('500,000');
    await page.keyboard.press('Enter');
    await list.getByRole('option', { name: '500000', selected: true }).waitFor();
  });
});

/** The controls that are too small for a finger. */
function smallTargets(page: Page) {
  return page
    .locator('button:visible, input[type=text]:visible')
    .evaluateAll((controls) =>
      controls
        .filter(({ offsetWidth, offsetHeight }) => Math.min(offsetWidth, offsetHeight) < 44)
        .map(({ outerHTML }) => outerHTML),
    );
}
