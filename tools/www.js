// @ts-check
// Builds the editor into www/dist/ and serves it on loopback. The package is built first, unless it is up to date.
//
//   --no-serve  stop at the static files
//   --dev       serve the sources, and reload the page when they change

import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { setUp } from './build/set-up.js';
import { root, run } from './run.js';

const { values: flags } = parseArgs({ options: { dev: { type: 'boolean' }, 'no-serve': { type: 'boolean' } } });

process.chdir(root);
setUp();
if (!isPackageCurrent()) run(process.execPath, ['tools/build.js', '--no-pack']);
// Vite is imported late, since setUp may only just have installed it.
const vite = await import('vite');
const config = { root: 'www' };

if (flags.dev) {
  (await (await vite.createServer(config)).listen()).printUrls();
} else {
  await vite.build(config);
  if (!flags['no-serve']) (await vite.preview(config)).printUrls();
}

/** Whether dist/ is newer than its sources. The types are written last, so a build that broke off does not count. */
function isPackageCurrent() {
  /** @param {string} path */
  const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = ['src', 'js'].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file)),
  );
  const built = changed('dist/index.d.ts');
  return [...sources, 'Cargo.toml', 'Cargo.lock'].every((path) => changed(path) <= built);
}
