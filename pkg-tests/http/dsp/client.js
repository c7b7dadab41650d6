// DSP-API's own client, connected to a handler on loopback.

import { once } from 'node:events';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { createHandler } from 'recension/http';
import XMLHttpRequest from 'xhr2';

/** The client is published for bundlers and browsers: its imports have no extensions, and it uses `XMLHttpRequest`. */
function loadClient() {
  const { outputFiles } = buildSync({
    stdin: {
      contents: `export * from '@dasch-swiss/dsp-js'; export { firstValueFrom } from 'rxjs';`,
      resolveDir: fileURLToPath(new URL('.', import.meta.url)),
    },
    bundle: true,
    write: false,
    format: 'cjs',
    platform: 'node',
    logLevel: 'error',
  });
  const module = { exports: {} };
  const run = new Function('module', 'require', 'XMLHttpRequest', 'window', 'self', outputFiles[0].text);
  run(module, createRequire(import.meta.url), XMLHttpRequest, globalThis, globalThis);
  return module.exports;
}

export const dsp = loadClient();

/** The result of one of the client's calls. */
export const result = (observable) => dsp.firstValueFrom(observable);

/** The `apiHost` of a search that the client can read. Any host but `localhost` and `0.0.0.0` goes without its port. */
export const HOST = '127.0.0.1';

/** Serves `search`, with each of `users` known by its key as a bearer token. Gives `{ as(token), stop() }`. */
export async function serve(search, users = {}) {
  const authenticate = (request) => users[request.headers.get('authorization')?.replace('Bearer ', '')];
  const handle = createHandler({ search, authenticate });
  const server = createServer(async (incoming, outgoing) => {
    const { url, method, headers } = incoming;
    const body = method === 'POST' ? await buffer(incoming) : undefined;
    const response = await handle(new Request(`http://${HOST}${url}`, { method, headers, body }));
    outgoing.writeHead(response.status, Object.fromEntries(response.headers)).end(await response.text());
  });
  await once(server.listen(0, HOST), 'listening');
  return {
    as: (token = '') =>
      new dsp.KnoraApiConnection(new dsp.KnoraApiConfig('http', HOST, server.address().port, '', token)).v2,
    stop() {
      server.closeAllConnections();
      return once(server.close(), 'close');
    },
  };
}
