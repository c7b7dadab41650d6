// Reads a request's body, and no more of it than is allowed.

import { readAtMost } from '../stream.js';
import { HttpError } from './errors.js';

/** The body of `request`. One of over `limit` bytes gets a 413 as soon as that is known, whatever its headers say. */
export async function readBody(request: Request, limit: number): Promise<Uint8Array> {
  const tooLarge = () => new HttpError(413, `The body is larger than ${limit} bytes`);
  if (Number(request.headers.get('content-length')) > limit) throw tooLarge();
  if ((request.headers.get('content-encoding') ?? 'identity').toLowerCase() !== 'identity') {
    throw new HttpError(415, 'The body must not be compressed', { headers: { 'accept-encoding': 'identity' } });
  }
  if (!request.body) return new Uint8Array();
  const bytes = await readAtMost(request.body, limit).catch(() => {
    throw new HttpError(400, 'The body broke off');
  });
  if (!bytes) throw tooLarge();
  return bytes;
}

/** `bytes` as text. Anything but UTF-8 gets a 400. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new HttpError(400, 'The body is not UTF-8');
  }
}
