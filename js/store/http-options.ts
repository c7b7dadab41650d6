// Checks the options that say how to reach a server.

import { expectObject, expectString, wrongType } from '../engine/arguments.js';
import { checkOptions } from '../engine/options.js';
import { RecensionError } from '../error.js';
import { limitOf, type LimitOptions } from '../limits.js';
import type { Fetch, Sender } from './post.js';

/** The longest wait that a timer can hold. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

/** How to speak to a server. */
export interface HttpOptions extends LimitOptions {
  /** Headers for every request, such as `Authorization`. No error quotes their values. */
  headers?: RequestInit['headers'];
  /** What sends the requests, in place of the global `fetch`. */
  fetch?: Fetch;
  /** How long one request may take, to the end of its answer: a minute, if not given. */
  timeoutMs?: number;
}

/** `options`, checked, with the headers and the time limit as wasm takes them. */
export function readHttpOptions(options: HttpOptions): {
  sender: Sender;
  headers: [string, string][];
  timeoutMs?: number;
} {
  checkOptions('a connection', expectObject(options, 'the options'));
  // Browsers and Workers refuse a `fetch` that is called as the method of some other object.
  const send = options.fetch ?? ((url, init) => fetch(url, init));
  if (typeof send !== 'function') throw wrongType('fetch', 'a function', send);
  const sender = { send, maxBytes: limitOf(options.limits, 'responseBytes') };
  return { sender, headers: readHeaders(options.headers), timeoutMs: readTimeout(options.timeoutMs) };
}

/** An absolute address. The message never quotes the address, which may hold a password. */
export function readUrl(value: unknown, name: string): string {
  const text = value instanceof URL ? value.href : expectString(value, name);
  const page = (globalThis as { location?: { href: string } }).location?.href;
  try {
    const url = new URL(text, page);
    if (text && /^https?:$/.test(url.protocol)) return url.href;
  } catch {
    // Refused below.
  }
  throw new RecensionError('invalid', `${name} must be an http or https address`);
}

function readHeaders(headers?: RequestInit['headers']): [string, string][] {
  try {
    return [...new Headers(headers)];
  } catch {
    // The runtime's own message quotes the value.
    throw new RecensionError('invalid', 'headers has a name or a value that HTTP does not allow');
  }
}

function readTimeout(timeoutMs?: number): number | undefined {
  if (timeoutMs === undefined) return undefined;
  if (typeof timeoutMs === 'number' && timeoutMs > 0) return Math.min(Math.ceil(timeoutMs), MAX_TIMEOUT_MS);
  throw new RecensionError('invalid', 'timeoutMs must be a number above 0');
}
