// Conditional requests. A record's version is its entity tag.

import { RecensionError, type Written } from 'recension';
import type { Context } from '../context.js';
import { HttpError } from '../errors.js';
import { type Scope, unlessAbsent } from './scope.js';

/** How often a write that several versions would satisfy is tried, while other writers get in between. */
const ATTEMPTS = 5;

/** The versions that a header names; `'*'` for any. */
type Versions = string[] | '*';

/** The `ETag` header for `version`. */
export function entityTag(version: string): { etag: string } {
  return { etag: `"${version}"` };
}

/** The answer to a write of one record. */
export function writtenResponse(written: Written, status = 200): Response {
  return Response.json(written, { status, headers: entityTag(written.version) });
}

/** Whether the client that reads a record has it at `version` already. */
export function isUnchanged(context: Context, version: string): boolean {
  const expected = versionsIn(context, 'If-Match');
  if (expected && !includes(expected, version)) throw new HttpError(412, 'The record is at another version');
  return includes(versionsIn(context, 'If-None-Match') ?? [], version);
}

/** Runs `write` with the version that `If-Match` asks for. The store decides whether `record` is still at it. */
export async function ifMatch<T>(scope: Scope, record: string, write: (ifVersion?: string) => Promise<T>): Promise<T> {
  refuseHeaders(scope.context, 'If-None-Match');
  const expected = versionsIn(scope.context, 'If-Match');
  if (!expected) return write();
  if (expected !== '*' && expected.length === 1) return failingAs412('conflict', write(expected[0]));
  for (let attempt = 1; ; attempt++) {
    const live = await unlessAbsent(scope.dataset.read(record));
    if (!live || !includes(expected, live.version)) throw new HttpError(412, 'The record is not live at that version');
    try {
      return await write(live.version);
    } catch (error) {
      if (!(error instanceof RecensionError && error.code === 'conflict') || attempt === ATTEMPTS) throw error;
    }
  }
}

/** What `writing` gives. The error `code` means that a condition of the request does not hold. */
export async function failingAs412<T>(code: 'conflict' | 'exists', writing: Promise<T>): Promise<T> {
  try {
    return await writing;
  } catch (error) {
    throw error instanceof RecensionError && error.code === code ? new HttpError(412, error.message, { code }) : error;
  }
}

/** Refuses conditions that a write cannot honour, since its sender counts on them. */
export function refuseHeaders(context: Context, ...names: ('If-Match' | 'If-None-Match')[]): void {
  const given = names.find((name) => context.header(name) !== undefined);
  if (given) throw new HttpError(400, `This request cannot take ${given}`);
}

/** A weak tag counts as well: proxies that compress a response weaken its tag, and the version stays the same. */
function versionsIn(context: Context, header: string): Versions | undefined {
  const value = context.header(header);
  if (value === undefined || value === '*') return value;
  return value.split(',').map((tag) => tag.trim().replace(/^(?:W\/)?"(.*)"$/, '$1'));
}

function includes(versions: Versions, version: string): boolean {
  return versions === '*' || versions.includes(version);
}
