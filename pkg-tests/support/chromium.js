// Launches the machine's Chromium, or the browser that RECENSION_CHROMIUM names, under Playwright.

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { importTool, skipWithoutTools } from '../toolbox/index.js';
import { skipBecause } from './shared.js';

const executablePath =
  process.env.RECENSION_CHROMIUM ??
  ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path));

/** The `skip` option of a suite that needs the browser. */
export const skipWithoutChromium = () =>
  skipWithoutTools() || (!executablePath && skipBecause('Chromium is absent: install it, or set RECENSION_CHROMIUM'));

/** Playwright's `Browser`, which can reach only this machine. The caller must `close()` it. */
export async function launchChromium() {
  const { chromium } = await importTool('playwright-core');
  const args = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost', '--no-proxy-server'];
  return chromium.launch({ executablePath, args, timeout: 180_000 });
}
