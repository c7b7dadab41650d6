// Who may do what on `recension serve`.

import { createHash, timingSafeEqual } from 'node:crypto';
import { BlockList, isIP } from 'node:net';
import { type HandlerOptions, HttpError } from 'recension/http';
import type { Fetch } from './listen.js';

const loopback = new BlockList();
loopback.addSubnet('127.0.0.0', 8);
loopback.addAddress('::1', 'ipv6');

/** Whoever sends `token` is the user `iri`, and may do everything. Others may search, and read or export live records. */
export function editorAccess(iri: string, token: string): Pick<HandlerOptions, 'authenticate' | 'authorize'> {
  const expected = digest(token);
  return {
    authenticate({ headers }) {
      const credentials = headers.get('authorization');
      if (credentials === null) return undefined;
      if (timingSafeEqual(digest(/^Bearer +(.*)/i.exec(credentials)?.[1] ?? ''), expected)) return { iri };
      throw new HttpError(401, 'The token is wrong');
    },
    authorize: ({ user, action }) => user !== undefined || action === 'search' || action === 'read',
  };
}

/** Whether `host`, a name or an address, can only be this machine. */
export function isLoopback(host: string): boolean {
  const address = host.replace(/^\[(.*)\]$/, '$1');
  const family = isIP(address);
  return family === 0 ? /(^|\.)localhost$/.test(host) : loopback.check(address, family === 6 ? 'ipv6' : 'ipv4');
}

/**
 * Guards against DNS rebinding, by answering only requests whose `Host` is this machine or one of `names`. Otherwise a
 * web page could point its own name at 127.0.0.1, and read the answers.
 */
export function restrictHosts(names: string[], handle: Fetch): Fetch {
  return async (request) => {
    const { hostname } = new URL(request.url);
    if (isLoopback(hostname) || names.some((name) => name.toLowerCase() === hostname)) return handle(request);
    const message = `To be reached as ${hostname}, the server needs --allow-host`;
    return Response.json({ code: 'forbidden', message }, { status: 403 });
  };
}

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
