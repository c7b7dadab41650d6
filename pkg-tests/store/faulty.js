// A server on loopback that misbehaves as it is told to.

import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/**
 * Gives each request to the next of `replies`, and all further ones to the last. It stops when the test `t` ends.
 * `requests` holds what it was sent.
 */
export async function faulty(t, ...replies) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const seen = { url: request.url, headers: request.headers, body: await text(request), at: performance.now() };
    replies[Math.min(requests.push(seen), replies.length) - 1](response, seen);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}/sparql`, requests };
}

/** A whole response. */
export const reply =
  (status, body = '', headers = {}) =>
  (response) =>
    response.writeHead(status, headers).end(body);

/** The start of a response, after which the connection breaks. */
export const broken = (start, headers) => (response) =>
  response.writeHead(200, headers).write(start, () => response.destroy());
