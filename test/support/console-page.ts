import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { expect } from 'vitest';
import { openPage } from './browser.ts';

type WindowOptions = BrowserContextOptions & { draws?: boolean };

/** A window on the console, worked as an operator would: by what it shows. */
export class ConsolePage {
  readonly page: Page;
  /** The requests that the page has sent. */
  readonly sent: { type: string }[] = [];

  constructor(page: Page) {
    this.page = page;
    page.on('websocket', (socket) =>
      socket.on('framesent', ({ payload }) => this.sent.push(JSON.parse(String(payload)).request)),
    );
  }

  /** Drawing in software is slow, so a window has WebGL only if it `draws`. */
  static async open(browser: Browser, { href }: URL, { draws, ...options }: WindowOptions = {}) {
    const window = new ConsolePage(await openPage(browser, href, options));
    if (!draws) {
      await window.page.context().addInitScript(() => {
        const { getContext } = HTMLCanvasElement.prototype;
        HTMLCanvasElement.prototype.getContext = function (kind, ...settings) {
          return kind === 'webgl2' ? null : getContext.call(this, kind, ...settings);
        };
      });
    }
    await window.page.goto(href);
    return window;
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  region(name: string) {
    return this.page.getByRole('region', { name, exact: true });
  }

  /** Waits for each to be allowed. */
  async press(...names: (string | RegExp)[]) {
    for (const name of names) await this.button(name).click();
  }

  showTab(name: string) {
    return this.page.getByRole('tab', { name }).click();
  }

  /** Waits for a state, and returns its name. */
  async reaches(state: string | RegExp) {
    const status = this.page.getByRole('status', { name: 'State' });
    return status.filter({ hasText: state }).innerText();
  }

  shows(region: string, text: string | RegExp) {
    return this.region(region).filter({ hasText: text }).waitFor();
  }

  position() {
    return this.region('Position').getByRole('definition').allInnerTexts();
  }

  standsAt(...position: string[]) {
    return expect.poll(() => this.position(), { timeout: 60_000 }).toEqual(position);
  }

  async connect(speed: string) {
    await this.press('Connect…', speed, 'Connect');
    await this.reaches('Ready');
  }
}
