// Installs the tools, unless those of the lock file are there. With `--chromium`, gets that too if the machine lacks it.

import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { aptInstallUnless } from '../servers/apt.js';

const lock = readFileSync(new URL('package-lock.json', import.meta.url), 'utf8');
const stamp = new URL('node_modules/.installed', import.meta.url);

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== lock) {
  // The install scripts of Deno and Bun put their programs in place.
  const { status } = spawnSync('npm ci --include=dev --no-audit --no-fund --no-update-notifier --loglevel=error', {
    cwd: new URL('.', import.meta.url),
    shell: true,
    stdio: 'inherit',
  });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stamp, lock);
}

if (process.argv.includes('--chromium')) aptInstallUnless(['chromium', '--version'], 'chromium');
