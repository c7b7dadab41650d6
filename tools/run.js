// @ts-check
// Runs other programs from the project's root, and reports progress.

import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/**
 * Runs a program, and ends this process if it fails. With `capture`, gives what it printed.
 * @param {string} program
 * @param {string[]} args
 * @param {{ cwd?: string, env?: NodeJS.ProcessEnv, capture?: boolean }} [options]
 * @returns {string}
 */
export function run(program, args, { cwd = root, env = {}, capture = false } = {}) {
  const { status, error, stdout } = spawnSync(program, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', capture ? 'pipe' : 'inherit', 'inherit'],
    encoding: 'utf8',
    // On Windows, npm is a batch file.
    shell: process.platform === 'win32' && program === 'npm',
  });
  if (status === 0) return stdout ?? '';
  console.error(error ? `Cannot run ${program}: ${error.message}` : `Failed: ${program} ${args.join(' ')}`);
  process.exit(status ?? 1);
}

/**
 * Says what a long job does next, and how long it has run.
 * @param {string} what
 * @returns {void}
 */
export function step(what) {
  console.error(`[${Math.round(process.uptime())} s] ${what}`);
}
