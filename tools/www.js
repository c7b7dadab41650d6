// @ts-check
// Builds the editor into www/dist/ and serves it on loopback. The package is built first.
//
//   --no-serve  stop at the static files, which are for deployment and so have the release build
//   --dev       serve the sources, and reload the page when they change

import { parseArgs } from 'node:util';
import { setUp } from './build/set-up.js';
import { root, run } from './run.js';

const { values: flags } = parseArgs({ options: { dev: { type: 'boolean' }, 'no-serve': { type: 'boolean' } } });

process.chdir(root);
setUp();
run(process.execPath, ['tools/build.js', '--no-pack', ...(flags['no-serve'] ? [] : ['--quick'])]);
// Vite is imported late, since setUp may only just have installed it.
const vite = await import('vite');
const config = { root: 'www' };

if (flags.dev) {
  (await (await vite.createServer(config)).listen()).printUrls();
} else {
  await vite.build(config);
  if (!flags['no-serve']) (await vite.preview(config)).printUrls();
}
