// Installs, starts and stops a real server on loopback. What differs between servers is in their recipes.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { skipBecause } from '../support/shared.js';

const cache = process.env.RECENSION_SERVERS ?? fileURLToPath(new URL('../../.cache/servers', import.meta.url));
const START_TIMEOUT_MS = 120_000;
const START_ATTEMPTS = 3;

/**
 * A server, from its recipe:
 * - `name` and `version`;
 * - `install(home)` puts the program in the empty folder `home`;
 * - `command({ home, data, port, adminPort, options })` gives the program and its arguments, and may write files to
 *   `data`. `adminPort` is for a server that listens on a second port;
 * - `readyPath` answers 200 once the server is up;
 * - `prepare({ adminPort })`, if there is one, sets the running server up;
 * - `describe(origin)` gives what tests need of the running server.
 */
export function defineServer(recipe) {
  const home = join(cache, `${recipe.name}-${recipe.version}`);
  const absence = `${recipe.name} is not installed: run \`node pkg-tests/servers/install.js ${recipe.name}\``;
  return {
    name: recipe.name,
    home,
    install: () => install(recipe, home),
    /** The `skip` option of a suite that needs this server. */
    skip: () => !existsSync(home) && skipBecause(absence),
    /** Starts the server with no data. The caller must `stop()` it. */
    start: (options = {}) => start(recipe, home, options),
  };
}

/** Runs an installer to its end. */
export function run(program, ...args) {
  const { status, error } = spawnSync(program, args, { stdio: 'inherit' });
  if (status !== 0) throw new Error(`${program} failed: ${error?.message ?? `exit status ${status}`}`);
}

/** `home` appears only when the installation is whole. */
function install(recipe, home) {
  if (existsSync(home)) return;
  mkdirSync(cache, { recursive: true });
  const staging = mkdtempSync(`${home}.`);
  try {
    recipe.install(staging);
    renameSync(staging, home);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

/** A port that was free may be taken before the server binds it, so a failed start is tried again. */
async function start(recipe, home, options) {
  for (let attempt = 1; ; attempt++) {
    const [port, adminPort] = await Promise.all([freePort(), freePort()]);
    const origin = `http://127.0.0.1:${port}`;
    const data = mkdtempSync(join(tmpdir(), `recension-${recipe.name}-`));
    const server = launch(recipe.command({ home, data, port, adminPort, options }), data);
    if (await becomesReady(origin + recipe.readyPath, server)) {
      await recipe.prepare?.({ adminPort }).catch((error) => server.stop().then(() => Promise.reject(error)));
      return { ...recipe.describe(origin), stop: server.stop };
    }
    await server.stop();
    if (attempt === START_ATTEMPTS) throw new Error(`${recipe.name} did not start:\n${server.log()}`);
  }
}

function launch([program, ...args], data) {
  const child = spawn(program, args, { cwd: data, stdio: ['ignore', 'pipe', 'pipe'] });
  let log = '';
  let isRunning = true;
  const record = (text) => (log = (log + text).slice(-4000));
  [child.stdout, child.stderr].forEach((stream) => stream.on('data', record));
  child.on('error', record);
  const closed = new Promise((resolve) => child.on('close', resolve)).then(() => (isRunning = false));
  // Its data is thrown away, so it need not shut down in good order.
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);
  async function stop() {
    process.off('exit', kill);
    kill();
    await closed;
    rmSync(data, { recursive: true, force: true });
  }
  return { stop, log: () => log, isRunning: () => isRunning };
}

async function becomesReady(url, server) {
  const signal = AbortSignal.timeout(START_TIMEOUT_MS);
  while (server.isRunning() && !signal.aborted) {
    const response = await fetch(url, { signal }).catch(() => undefined);
    await response?.body?.cancel();
    if (response?.ok) return true;
    await sleep(50);
  }
  return false;
}

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}
