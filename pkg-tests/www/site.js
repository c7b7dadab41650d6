// The editor's static build, served under a sub-path and opened in Chromium.

import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { serveFolder } from '../runtimes/static-server.js';
import { launchChromium } from '../support/chromium.js';

export const BOOKS = 'https://example.org/books/';

/** The address of a view of one of the example's records. */
export const at = (view, name) => `${view}?record=${encodeURIComponent(BOOKS + name)}`;

/** The caller must `stop()` it. */
export async function startSite() {
  const folder = mkdtempSync(join(tmpdir(), 'recension-www-'));
  const root = fileURLToPath(new URL('../../www', import.meta.url));
  await build({ root, logLevel: 'error', build: { outDir: join(folder, 'some/path') } });
  const [server, browser] = await Promise.all([serveFolder(folder), launchChromium()]);
  const home = `${server.origin}/some/path/index.html`;

  /** A first visit, in a profile of its own. The test fails if the page throws, or asks a host that it was not told to. */
  async function visit(t, address = '', { origins = [], ...options } = {}) {
    const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...options });
    context.setDefaultTimeout(90_000);
    const faults = [];
    context.on('weberror', (fault) => faults.push(fault.error().stack));
    context.on('request', (request) => {
      if (![server.origin, ...origins].includes(new URL(request.url()).origin)) faults.push(request.url());
    });
    t.after(async () => {
      await context.close();
      assert.deepEqual(faults, []);
    });
    return new Tab(await context.newPage(), home).go(address);
  }

  async function stop() {
    await browser.close();
    server.close();
    rmSync(folder, { recursive: true });
  }
  return { visit, stop };
}

/** What a user does with one tab. Each step waits for what it needs. */
class Tab {
  constructor(page, home) {
    this.page = page;
    this.home = home;
  }

  async go(address) {
    await this.page.goto(`${this.home}#/${address}`);
    return this;
  }

  async another(address) {
    return new Tab(await this.page.context().newPage(), this.home).go(address);
  }

  role = (role, name) => this.page.getByRole(role, { name, exact: true });
  press = (name) => this.role('button', name).click();
  follow = (name) => this.role('link', name).click();
  choose = (menu, label) => this.role('combobox', menu).selectOption({ label });
  fill = (label, text) => this.page.getByLabel(label, { exact: true }).fill(text);
  sees = (text, within = 'body') => this.page.locator(within).getByText(text).first().waitFor();
  seesNo = (text, within = 'body') => this.page.locator(within).getByText(text).first().waitFor({ state: 'detached' });
  finds = (count) => this.sees(new RegExp(`^${count} results?$`), 'h2');
  texts = (selector) => this.page.locator(selector).allTextContents();

  async code() {
    await this.page.locator('.cm-line').first().waitFor();
    return (await this.texts('.cm-line')).join('\n');
  }

  async setCode(text) {
    await this.page.locator('.cm-content').press('ControlOrMeta+a');
    await this.page.keyboard.insertText(text);
  }

  async replace(old, replacement) {
    await this.sees(old, '.cm-content');
    await this.setCode((await this.code()).replace(old, replacement));
  }

  async publish(old, replacement) {
    await this.replace(old, replacement);
    await this.press('Publish');
    await this.sees('Type in the Turtle');
  }

  upload(label, name, text, within = 'body') {
    const file = { name, mimeType: 'text/plain', buffer: Buffer.from(text) };
    return this.page.locator(within).getByLabel(label).setInputFiles(file);
  }

  async download(button) {
    const [file] = await Promise.all([this.page.waitForEvent('download'), this.press(button)]);
    return readFile(await file.path(), 'utf8');
  }
}
