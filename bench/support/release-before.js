// @ts-check
// The package as it was last released, to measure against. It is built from the repository's history, once.

import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root, run, step } from '../../tools/run.js';

const COMMIT = 'b882248';

/**
 * The release's main entry.
 * @param {string} [folder] Has the `package.json` and the `dist` of a copy that is built already.
 * @returns {Promise<typeof import('recension')>}
 */
export const releaseBefore = (folder = built()) => import(pathToFileURL(resolve(folder, 'dist/node/index.js')).href);

/** @returns {string} */
function built() {
  const folder = join(root, '.cache', `release-${COMMIT}`);
  const done = join(folder, 'built');
  if (existsSync(done)) return folder;
  step(`Building the release before, ${COMMIT}, in ${folder}`);
  mkdirSync(folder, { recursive: true });
  const archive = join(folder, 'source.tar');
  run('git', ['archive', '--output', archive, COMMIT]);
  run('tar', ['-xf', archive], { cwd: folder });
  rmSync(archive);
  run(process.execPath, ['tools/build.js', '--no-pack'], { cwd: folder });
  writeFileSync(done, '');
  return folder;
}
