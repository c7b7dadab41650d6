// Follows a guide as its reader would: in an empty folder, saving each file and running each command.

import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { launchChromium } from '../support/chromium.js';
import { TARBALL } from '../support/project.js';
import { bundleWorker } from '../support/workerd.js';
import { importTool, OFFLINE, toolPath } from '../toolbox/index.js';
import { openEmptyDesk } from './desk.js';
import { commandsOf, run, TARBALL_IN_MANUAL } from './shell.js';

const WRANGLER_ADDRESS = 'localhost:8787';

/**
 * Gives the `page` that the guide's Vite serves, if it starts one, and the other blocks, which the guide says are
 * `shown` in that page.
 */
export async function follow(samples, t) {
  const desk = openEmptyDesk(t);
  const shown = [];
  for (const { language, code, file, output } of samples) {
    if (file) {
      writeFileSync(join(desk.root, file), `${await desk.connect(code)}\n`);
    } else if (language === 'sh') {
      let printed = '';
      for (const command of commandsOf(code)) printed += (await perform(command, desk)) ?? '';
      if (output) assert.equal(printed.trimEnd(), output);
    } else {
      shown.push(code);
    }
  }
  return { page: desk.page, shown };
}

async function perform(command, desk) {
  if (command === 'npx vite') return openInVite(desk);
  if (command === 'npx wrangler dev') return startWorker(desk);
  // The toolbox has the development tools already, at locked versions.
  const [, tool] = /^npm install --save-dev (.*)/.exec(command) ?? [];
  if (tool) return assert.ok(existsSync(toolPath(`.bin/${tool}`)), `the toolbox lacks ${tool}`);
  if (!command.startsWith('npm ')) return run(await desk.connect(command), desk);
  const env = { ...process.env, ...OFFLINE, npm_config_prefer_offline: 'true' };
  await run(command.replace(TARBALL_IN_MANUAL, `'${TARBALL}'`), { options: { cwd: desk.root, env } });
}

async function openInVite(desk) {
  const { createServer } = await importTool('vite');
  const server = await createServer({ root: desk.root, logLevel: 'silent', server: { host: '127.0.0.1', port: 0 } });
  desk.after(() => server.close());
  await server.listen();
  const browser = await launchChromium();
  desk.after(() => browser.close());
  desk.page = await browser.newPage();
  desk.page.setDefaultTimeout(120_000);
  await desk.page.goto(server.resolvedUrls.local[0]);
}

/** Wrangler bundles the Worker and workerd runs it, as in `wrangler dev`, but with no request to Cloudflare. */
async function startWorker(desk) {
  const env = { ...desk.options.env, ...OFFLINE };
  const start = await bundleWorker({
    path: (file) => join(desk.root, file),
    run: (program, ...args) => promisify(execFile)(program, args, { cwd: desk.root, env }),
  });
  const worker = await start();
  desk.after(() => worker.dispose());
  desk.addresses.set(WRANGLER_ADDRESS, (await worker.ready).host);
}
