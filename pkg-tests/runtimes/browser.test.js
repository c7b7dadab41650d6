// The package in Chromium: as it is, and through bundlers that have no configuration.

import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { promisify } from 'node:util';
import { launchChromium, skipWithoutChromium } from '../support/chromium.js';
import { createProject } from '../support/project.js';
import { importTool } from '../toolbox/index.js';
import { consumer, EXPECTED } from './expected.js';
import { serveFolder } from './static-server.js';

const SMALL = '/node_modules/recension/dist/browser/diff.js';
const SMALL_WASM = '/node_modules/recension/dist/recension-diff.wasm';

describe('Chromium', { skip: skipWithoutChromium() }, () => {
  let browser;
  before(async () => (browser = await launchChromium()));
  after(() => browser?.close());

  async function newPage(t) {
    const page = await browser.newPage();
    page.setDefaultTimeout(180_000);
    t.after(() => page.close());
    return page;
  }

  /** The JSON that the page at `url` comes to show. An uncaught error fails the test. */
  async function shownAt(t, url) {
    const page = await newPage(t);
    const failed = new Promise((_, reject) => page.on('pageerror', reject));
    const shown = page.goto(url).then(() => page.locator('body', { hasText: '{' }).textContent());
    return JSON.parse(await Promise.race([shown, failed]));
  }

  describe('with no bundler', () => {
    let project, server;
    before(async () => {
      project = await createProject(consumer('browser'));
      server = await serveFolder(project.root);
    });
    after(() => Promise.all([server?.close(), project?.remove()]));

    /** A page where `entry` is `recension/diff`, not yet started, and `size()` uses it. */
    async function unstarted(t) {
      const page = await newPage(t);
      const fetched = [];
      page.on('request', (request) => request.url().endsWith('.wasm') && fetched.push(request.url()));
      await page.goto(`${server.origin}/blank.html`);
      await page.evaluate(async (url) => {
        globalThis.entry = await import(url);
        globalThis.size = () => globalThis.entry.diff('', '<urn:a> <urn:b> 1 .').size;
      }, SMALL);
      return { page, fetched };
    }

    it('runs a module script', async (t) => {
      assert.deepEqual(await shownAt(t, `${server.origin}/index.html`), EXPECTED);
    });

    it('runs in a Web Worker', async (t) => {
      assert.deepEqual(await shownAt(t, `${server.origin}/worker.html`), { ...EXPECTED, served: null });
    });

    it('says that init() was forgotten, or not awaited, and works after it', async (t) => {
      const { page } = await unstarted(t);
      const message = /RecensionError: Recension is not loaded yet: call `await init\(\)` from "recension\/diff" first/;
      await assert.rejects(page.evaluate('size()'), message);
      await assert.rejects(page.evaluate('entry.init(), size()'), message);
      assert.equal(await page.evaluate('entry.init().then(size)'), 1);
    });

    it('fetches once and keeps its handles, however often init() is called', async (t) => {
      const { page, fetched } = await unstarted(t);
      await page.evaluate('Promise.all([entry.init(), entry.init()])');
      await page.evaluate('void (live = entry.liveDiff("<urn:a> <urn:b> 1 ."))');
      assert.equal(await page.evaluate('entry.init().then(() => live.update("").size)'), 1);
      assert.deepEqual(fetched, [server.origin + SMALL_WASM]);
    });

    it('says why the file did not load, and tries again', async (t) => {
      const { page } = await unstarted(t);
      for (const [answer, message] of [
        [{ status: 503 }, /recension-diff\.wasm answered with 503/],
        [{ contentType: 'text/html', body: '<!doctype html>' }, /recension-diff\.wasm answered with a web page/],
      ]) {
        await page.route('**/*.wasm', (route) => route.fulfill(answer), { times: 1 });
        await assert.rejects(page.evaluate('entry.init()'), message);
      }
      assert.equal(await page.evaluate('entry.init().then(size)'), 1);
    });

    for (const [kind, wasm] of Object.entries({
      'an address': `"${SMALL_WASM}?moved"`,
      'a response of no media type': `new Response(await (await fetch("${SMALL_WASM}?moved")).arrayBuffer())`,
      bytes: `await (await fetch("${SMALL_WASM}?moved")).arrayBuffer()`,
      'a module': `await WebAssembly.compileStreaming(fetch("${SMALL_WASM}?moved"))`,
    })) {
      it(`starts from ${kind}`, async (t) => {
        const { page, fetched } = await unstarted(t);
        assert.equal(await page.evaluate(`(async () => entry.init({ wasm: ${wasm} }))().then(size)`), 1);
        assert.deepEqual(fetched, []);
      });
    }
  });

  describe('through a bundler', () => {
    const expected = { ...EXPECTED, lint: 'error' };
    let project, server;
    before(async () => {
      project = await createProject(consumer('bundled'), { linked: ['@codemirror'] });
      server = await serveFolder(project.root);
    });
    after(() => Promise.all([server?.close(), project?.remove()]));

    for (const [name, tool] of Object.entries({ 'Vite 8': 'vite', 'Vite 7': 'vite7' })) {
      const settings = () => ({ root: project.root, logLevel: 'warn' });

      it(`runs from the dev server of ${name}`, async (t) => {
        const vite = await importTool(tool);
        const dev = await vite.createServer({ ...settings(), server: { host: '127.0.0.1', port: 0 } });
        t.after(() => dev.close());
        await dev.listen();
        assert.deepEqual(await shownAt(t, dev.resolvedUrls.local[0]), expected);
      });

      it(`runs when ${name} has built it`, async (t) => {
        const vite = await importTool(tool);
        await vite.build({ ...settings(), base: `/${tool}/`, build: { outDir: tool } });
        assert.deepEqual(await shownAt(t, `${server.origin}/${tool}/index.html`), expected);
      });
    }

    it('runs when webpack has built it', async (t) => {
      const { default: webpack } = await importTool('webpack');
      const settings = { context: project.root, mode: 'production', output: { path: project.path('dist') } };
      const { errors, warnings } = (await promisify(webpack)(settings)).compilation;
      // Its advice on the size of assets aside, it has nothing to say.
      assert.deepEqual([...errors, ...warnings.filter(({ name }) => !/SizeLimit|NoAsyncChunks/.test(name))], []);
      assert.deepEqual(await shownAt(t, `${server.origin}/webpack.html`), expected);
    });
  });
});
