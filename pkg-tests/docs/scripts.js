// Runs JavaScript and HTML samples, in Node or in Chromium. Each function gives what the sample printed.

import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { serveFolder } from '../runtimes/static-server.js';
import { launchChromium } from '../support/chromium.js';
import { inRepository } from '../support/project.js';

const START = '-- the sample starts --';
const END = '-- the sample has ended --';

export const needsBrowser = ({ language, code }) =>
  language === 'html' || (language === 'js' && /\bdocument\.\w|\.wasm'/.test(code));

export async function runScript(sample, desk) {
  const file = join(desk.options.cwd, 'sample.mjs');
  writeFileSync(file, await desk.connect(`${sample.earlier}\nconsole.log('${START}');\n${sample.code}`));
  const printed = needsBrowser(sample)
    ? await runBundled(file, desk)
    : (await promisify(execFile)(process.execPath, [file], desk.options)).stdout;
  return printed.slice(printed.indexOf(START) + START.length + 1);
}

async function runBundled(file, desk) {
  await build({
    entryPoints: [file],
    outdir: desk.root,
    bundle: true,
    format: 'esm',
    loader: { '.wasm': 'file' },
    nodePaths: [inRepository('node_modules')],
    logLevel: 'silent',
  });
  // Vite and webpack would copy this by themselves.
  copyFileSync(join(desk.root, 'node_modules/recension/dist/recension.wasm'), join(desk.root, 'recension.wasm'));
  return runHtml({ code: '<script type="module">import "./sample.js";</script>' }, desk);
}

/** The page has ended when the last of its module scripts has. */
export async function runHtml({ code }, desk) {
  const html = (await desk.connect(code)).replace(/<\/script>\s*$/, `console.log('${END}');$&`);
  assert.ok(html.includes(END), 'an HTML sample must end with its module script');
  writeFileSync(join(desk.root, 'sample.html'), `<!doctype html><link rel="icon" href="data:,"><body>${html}`);
  const [server, browser] = await Promise.all([serveFolder(desk.root), launchChromium()]);
  try {
    const page = await browser.newPage();
    const lines = [];
    const ended = new Promise((resolve, reject) => {
      page.on('pageerror', reject);
      page.on('console', (message) => {
        if (message.type() === 'error') reject(new Error(message.text()));
        else if (message.text() === END) resolve();
        else lines.push(message.text());
      });
    });
    await Promise.all([page.goto(`${server.origin}/sample.html`, { timeout: 0 }), ended]);
    return lines.join('\n');
  } finally {
    server.close();
    await browser.close();
  }
}
