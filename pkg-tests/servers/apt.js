// Gets what a server needs of the system from Debian's packages, when the machine lacks it.

import { spawnSync } from 'node:child_process';
import { run } from './server.js';

/** Installs `packages` unless the command `probe` succeeds. */
export function aptInstallUnless([program, ...args], ...packages) {
  if (spawnSync(program, args, { stdio: 'ignore' }).status === 0) return;
  const apt = [...(process.getuid() === 0 ? [] : ['sudo']), 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq'];
  run(...apt, 'update');
  run(...apt, 'install', '--yes', '--no-install-recommends', ...packages);
}
