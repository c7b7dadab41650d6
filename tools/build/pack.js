// @ts-check
// Packs dist/ as npm would publish it, and installs the tarball where the outside tests import it.

import { renameSync, rmSync } from 'node:fs';
import { run } from '../run.js';

export const TARBALL = 'build/recension.tgz';

/** @returns {void} */
export function installPacked() {
  const quietly = ['--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  const packed = run('npm', ['pack', '--pack-destination=build', ...quietly], { capture: true });
  renameSync(`build/${packed.trim()}`, TARBALL);
  rmSync('pkg-tests/node_modules/recension', { recursive: true, force: true });
  const install = ['install', `../${TARBALL}`, '--no-save', '--no-package-lock', '--prefer-offline', ...quietly];
  run('npm', install, { cwd: 'pkg-tests', capture: true });
}
