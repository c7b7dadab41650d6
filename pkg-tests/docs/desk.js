// What a reader of one page has at hand: a folder, the packed package, and the servers that samples name.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fuseki, solr } from '../servers/index.js';
import { inRepository } from '../support/project.js';

const COPIED = ['examples/collection', 'tests/search/fixtures'];

/** The real server that each address in the manual stands for. */
const SERVERS = new Map([
  ['127.0.0.1:3030', fuseki],
  ['127.0.0.1:8983', solr],
]);
const ADDRESS = /(?:127\.0\.0\.1|localhost):\d+/g;

const started = new Map();

/** The `skip` option of a test that runs `code`. */
export const skipWithoutServers = (code) =>
  [...SERVERS].map(([address, server]) => code.includes(address) && server.skip()).find(Boolean) ?? false;

export const stopServers = () => Promise.allSettled([...started.values()].map(async (server) => (await server).stop()));

async function addressOfServer(address) {
  assert.ok(SERVERS.has(address), `no server stands for ${address}`);
  if (!started.has(address)) started.set(address, SERVERS.get(address).start({ unionDefaultGraph: true }));
  const { queryUrl, url } = await started.get(address);
  return new URL(queryUrl ?? url).host;
}

/** A desk in a copy of the examples, with the package installed. It lasts as long as the test `t`. */
export function openDesk(t) {
  const desk = openEmptyDesk(t);
  const { root, options } = desk;
  for (const folder of COPIED) cpSync(inRepository(folder), join(root, folder), { recursive: true });
  symlinkSync(inRepository('pkg-tests/node_modules'), join(root, 'node_modules'));
  options.cwd = join(root, 'examples');
  // A page may have its reader install another package, which is then one of the development dependencies.
  symlinkSync(inRepository('node_modules'), join(options.cwd, 'node_modules'));
  execFileSync('git', ['init', '--quiet', root], options);
  return desk;
}

/** A desk in an empty folder, where a guide starts. */
export function openEmptyDesk(t) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'recension-docs-')));
  const cleanUps = [() => rmSync(root, { recursive: true, force: true })];
  // Last first, so that nothing still writes to the folder when it is removed.
  t.after(async () => {
    for (const cleanUp of cleanUps.toReversed()) await cleanUp();
  });
  const PATH = join(root, 'node_modules/.bin') + delimiter + process.env.PATH;
  const options = { cwd: root, env: { PATH, HOME: root, GIT_CONFIG_NOSYSTEM: '1' } };

  /** The address at which each server of the page really listens. */
  const addresses = new Map();
  /** `code` with those addresses. No sample runs with an address at which some other program may listen. */
  async function connect(code) {
    for (const address of code.match(ADDRESS) ?? []) {
      if (!addresses.has(address)) addresses.set(address, await addressOfServer(address));
    }
    return code.replaceAll(ADDRESS, (address) => addresses.get(address));
  }
  return { root, options, addresses, connect, after: (cleanUp) => cleanUps.push(cleanUp) };
}
