// @ts-check
// Installs what the build needs and a fresh machine lacks.

import { existsSync, readFileSync } from 'node:fs';
import { run, step } from '../run.js';

export const WASM_TARGET = 'wasm32-unknown-unknown';

/** @returns {void} */
export function setUp() {
  const { devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  if (Object.keys(devDependencies).some((name) => !existsSync(`node_modules/${name}`))) {
    step('Installing the npm packages');
    // Under `npm pack --dry-run` or a global install, npm would pass those settings down.
    const here = ['--no-dry-run', '--no-global'];
    run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--silent', ...here]);
  }
  const libraries = run('rustc', ['--print', 'target-libdir', '--target', WASM_TARGET], { capture: true });
  if (!existsSync(libraries.trim())) run('rustup', ['target', 'add', WASM_TARGET]);
}
