// Runs a function from `Request` to `Response` on Node's HTTP server.

import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { describeFailure } from './report.js';

/** Above Node's default, since a Gravsearch query in a URL's path grows severalfold when it is percent-encoded. */
const MAX_HEADER_BYTES = 128 * 1024;

/** How long a client that is still sending a refused body has to take notice of the answer. */
const LINGER_MS = 2000;

export type Fetch = (request: Request) => Promise<Response>;

/** Starts a server, and resolves once it is listening. */
export async function listen(handle: Fetch, host: string, port: number): Promise<Server> {
  const server = createServer({ maxHeaderSize: MAX_HEADER_BYTES }, (incoming, outgoing) => {
    answer(handle, incoming, outgoing).catch((error: unknown) => {
      console.error(describeFailure(error));
      outgoing.destroy();
    });
  });
  await once(server.listen(port, host), 'listening');
  return server;
}

async function answer(handle: Fetch, incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
  const disconnected = new AbortController();
  outgoing.once('close', () => outgoing.writableEnded || disconnected.abort());
  const chunks = incoming.iterator({ destroyOnReturn: false }) as AsyncIterator<Uint8Array, undefined>;
  const request = toRequest(incoming, chunks, disconnected.signal);
  const malformed = { code: 'invalid', message: 'The method, the host or the path cannot be read' };
  const response = request ? await handle(request) : Response.json(malformed, { status: 400 });
  const body = new Uint8Array(await response.arrayBuffer());
  outgoing.statusCode = response.status;
  for (const [name, value] of response.headers) outgoing.setHeader(name, value);
  outgoing.end(body);
  await chunks.return?.();
  discardRest(incoming);
}

/** The body is taken from the connection only as fast as the handler reads it. */
function toRequest(
  incoming: IncomingMessage,
  chunks: AsyncIterator<Uint8Array, undefined>,
  signal: AbortSignal,
): Request | undefined {
  const { method, url = '/', headersDistinct } = incoming;
  const headers = Object.entries(headersDistinct).flatMap(([name, values = []]) =>
    values.map((value): [string, string] => [name, value]),
  );
  const pull = async (stream: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    const { value } = await chunks.next();
    if (value) stream.enqueue(value);
    else stream.close();
  };
  const body = method === 'GET' || method === 'HEAD' ? null : new ReadableStream({ pull }, { highWaterMark: 0 });
  const init = { method, headers, body, signal, duplex: 'half' };
  try {
    const { origin } = new URL(`http://${incoming.headers.host ?? 'localhost'}`);
    return new Request(url.startsWith('/') ? origin + url : url, init);
  } catch {
    return undefined;
  }
}

/** Drains the request for a while, since closing with unread data would reset the connection and lose the response. */
function discardRest(incoming: IncomingMessage): void {
  incoming.resume();
  if (!incoming.complete) setTimeout(() => incoming.complete || incoming.destroy(), LINGER_MS).unref();
}
