// Conditional requests.

import { type ChangeDetails, RecensionError, type Written } from 'recension';
import type { Context } from '../context.js';
import { HttpError } from '../errors.js';
import type { RdfType } from '../media.js';
import { entityTag, originalTag, tagOf, versionOf } from './entity-tags.js';
import { type Scope, unlessNotFound } from './scope.js';

/** How often a write whose `If-Match` allows several versions is tried, if concurrent writes keep changing them. */
const ATTEMPTS = 5;

/** The versions that a header names; `'*'` for any. */
type Versions = string[] | '*';

/** The answer to a write of one record. */
export function writtenResponse(written: Written, status = 200): Response {
  return Response.json(written, { status, headers: entityTag(written.version) });
}

/** Whether `If-None-Match` names the record at `version` in `type`. Throws a 412 if `If-Match` does not hold. */
export function isUnchanged(context: Context, version: string, type: RdfType): boolean {
  const expected = headerTags(context, 'If-Match', versionOf);
  if (expected && !includes(expected, version)) throw new HttpError(412, 'The record is at another version');
  return includes(headerTags(context, 'If-None-Match', originalTag) ?? [], tagOf(version, type));
}

/**
 * Runs `write` with the version that `If-Match` and `ifVersion` (in the query or `inBody`) require. The dataset checks
 * the version as part of the write, so there is no race.
 */
export async function ifMatch<T>(
  scope: Scope,
  record: string,
  write: (ifVersion?: string) => Promise<T>,
  inBody?: string,
): Promise<T> {
  const expected = expectedVersions(scope.context, record, inBody);
  if (!expected) return write();
  if (expected !== '*' && expected.length === 1) return failingAs412('conflict', write(expected[0]));
  for (let attempt = 1; ; attempt++) {
    const live = await unlessNotFound(scope.dataset.read(record));
    if (!live || !includes(expected, live.version)) throw new HttpError(412, 'The record is not live at that version');
    try {
      return await write(live.version);
    } catch (error) {
      if (!(error instanceof RecensionError && error.code === 'conflict') || attempt === ATTEMPTS) throw error;
    }
  }
}

/** Awaits `writing`, and turns an error with `code` into a 412. */
export async function failingAs412<T>(code: 'conflict' | 'exists', writing: Promise<T>): Promise<T> {
  try {
    return await writing;
  } catch (error) {
    if (!(error instanceof RecensionError && error.code === code)) throw error;
    throw new HttpError(412, error.message, { code, problems: error.problems });
  }
}

/** Refuses a condition that the route takes, but not together with the rest of this request. */
export function refuseCondition(name: string, value: string | undefined): void {
  if (value !== undefined) throw new HttpError(400, `This request cannot take ${name}`);
}

/** Parses an `ifVersion` parameter. The record's IRI may be left out if the request is about `only` one record. */
export function readIfVersion(text: string, only?: string): [record: string, version: string] {
  const [version, record = only, more] = text.split(' ').reverse();
  if (!record || !version || more !== undefined) {
    throw new HttpError(400, "ifVersion must be a record's IRI, a space and its version");
  }
  if (only !== undefined && record !== only) throw new HttpError(400, `ifVersion names another record than <${only}>`);
  return [record, versionOf(version)];
}

/** An entity tag does not name its record, so a write of several records has one `ifVersion` parameter for each. */
export function versionsByRecord({ url }: Context, inBody: [string, string][] = []): Map<string, string> {
  const pairs = [...url.searchParams.getAll('ifVersion').map((text) => readIfVersion(text)), ...inBody];
  const versions = new Map(pairs);
  const twice = pairs.find(([iri, version]) => versions.get(iri) !== version);
  if (twice) throw new HttpError(400, `ifVersion has several versions for <${twice[0]}>`);
  return versions;
}

/** The version of a proposal that the request's conditions name, if they name any. It must be the one it is at. */
export function ifProposalMatch(
  context: Context,
  { iri, version }: ChangeDetails,
  inBody?: string,
): string | undefined {
  const expected = expectedVersions(context, iri, inBody);
  if (!expected || expected === '*') return undefined;
  if (!expected.includes(version)) throw new HttpError(412, 'The proposal is at another version');
  return version;
}

/** The versions of `record` that meet every condition of the request, if it has any. */
function expectedVersions(context: Context, record: string, inBody?: string): Versions | undefined {
  let expected = headerTags(context, 'If-Match', versionOf);
  for (const text of [context.query('ifVersion'), inBody].filter((it) => it !== undefined)) {
    const [, version] = readIfVersion(text, record);
    if (expected && expected !== '*' && !expected.includes(version)) {
      throw new HttpError(412, 'The conditions of the request name different versions');
    }
    expected = [version];
  }
  return expected;
}

function headerTags(context: Context, header: string, read: (tag: string) => string): Versions | undefined {
  const value = context.header(header);
  return value === undefined || value === '*' ? value : [...new Set(value.split(',').map(read))];
}

function includes(versions: Versions, version: string): boolean {
  return versions === '*' || versions.includes(version);
}
