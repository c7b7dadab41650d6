// The effect `post`: one HTTP exchange over fetch, read to its end within limits of time and size.

import { RecensionError } from '../error.js';
import { readAtMost } from '../stream.js';

/** What Recension needs of `fetch`. */
export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

/** What sends requests, and how large an answer may be. */
export interface Sender {
  send: Fetch;
  maxBytes: number;
}

/** `Request` in src/store/endpoint/http.rs. */
export interface PostRequest {
  server: string;
  url: string;
  headers: [string, string][];
  body: string;
  timeoutMs: number;
}

/** `Response` in src/store/endpoint/http.rs. */
export interface PostResponse {
  status: number;
  headers: [string, string][];
  body: Uint8Array;
}

/** Sends `request`. Rejects on timeout or when `signal` aborts, even if a custom `fetch` ignores signals. */
export function post(sender: Sender, request: PostRequest, signal?: AbortSignal): Promise<PostResponse> {
  return new Promise((resolve, reject) => {
    const controller = new AbortController();
    const cleanUp = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', onAbort);
    };
    const giveUp = (error: Error): void => {
      cleanUp();
      reject(error);
      controller.abort();
    };
    const onAbort = (): void => giveUp(new Error('the request was aborted'));
    const onTimeout = (): void =>
      giveUp(new RecensionError('timeout', `${request.server} did not answer within ${request.timeoutMs} ms`));
    const timer = setTimeout(onTimeout, request.timeoutMs);
    signal?.addEventListener('abort', onAbort);
    void exchange(sender, request, controller.signal).finally(cleanUp).then(resolve, reject);
  });
}

async function exchange({ send, maxBytes }: Sender, request: PostRequest, signal: AbortSignal): Promise<PostResponse> {
  const { server, url, headers, body } = request;
  let status: number | undefined;
  try {
    // Following a redirect would drop the body, and carry the credentials to another host.
    const init: RequestInit = {
      method: 'POST',
      headers: Object.fromEntries(headers),
      body,
      signal,
      redirect: 'manual',
    };
    const response = await send(url, init);
    status = response.status;
    const answer = await readAnswer(response, maxBytes);
    if (answer) return { status, headers: [...response.headers], body: answer };
  } catch (error) {
    // The error is not kept as the cause, since it may quote credentials. Rust redacts those from the message.
    const failure = status === undefined ? 'cannot be reached' : 'sent an answer that was cut short';
    throw new RecensionError('endpoint', `${server} ${failure}: ${describe(error)}`, { status });
  }
  const message = `${server} sent more than ${maxBytes} bytes; ask for less, or raise limits.responseBytes`;
  throw new RecensionError('limit', message, { status });
}

/** The body, unless it is over `limit`. A `fetch` that has no web streams can only be measured afterwards. */
async function readAnswer(response: Response, limit: number): Promise<Uint8Array | undefined> {
  if (typeof response.body?.getReader === 'function') return readAtMost(response.body, limit);
  const bytes = new Uint8Array(await response.arrayBuffer());
  return bytes.length > limit ? undefined : bytes;
}

/** Node's own message is only "fetch failed". The reason is in its cause. */
function describe(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.cause instanceof Error && error.cause.message
    ? `${error.message} (${error.cause.message})`
    : error.message;
}
