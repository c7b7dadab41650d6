// Rejects a request with a restricting parameter or a conditional header that its route would ignore. The OpenAPI
// document is the list of what each route honours.

import { type Guard, rejectIgnoredOptions } from '../engine/guards.js';
import { HttpError } from './errors.js';
import { operationOf } from './openapi/document.js';
import type { Part } from './openapi/parts.js';
import { RECORD, RECORDS } from './rest/routes.js';
import type { Route } from './router.js';

const WRITING: Guard[] = ['ifVersion', 'ifMatch', 'status', 'draft', 'dryRun', 'revision', 'asOf', 'before', 'after'];
const READING: Guard[] = ['ifVersion', 'status', 'revision', 'asOf', 'before'];
const PAGING: Guard[] = ['limit', 'after', 'page', 'offset'];
const SEARCHING: Guard[] = ['asOf', 'graph', 'graphs', 'limitToResourceClass'];

/** The reads that could be taken to work at a point. */
const WHOLE_DATASET = ['exportDataset', 'diffPoints', 'listRecords', 'listChanges', 'listTags'];

/** Conditional headers. A read may ignore `If-None-Match` and the like, since they only save a download. */
const READ_CONDITIONS = ['If-Match', 'If-Unmodified-Since'];
const WRITE_CONDITIONS = [...READ_CONDITIONS, 'If-None-Match', 'If', 'Content-Range'];

/** Throws a 400 if `route` would ignore a guard or a condition in `request`. */
export function checkGuards(route: Route, request: Request): void {
  const { parameters = [], id } = operationOf(route);
  const isWrite = route.method !== 'GET' && !route.path.startsWith('/v2/');
  const query = parameters.filter((parameter) => parameter.in === 'query');
  const takes = query.map(({ name }) => name as string);
  const refuses = guardsOf(route, isWrite, id).filter((guard) => !takes.includes(guard));

  const given = new URL(request.url).searchParams;
  const lists = query.filter(({ schema }) => (schema as Part).type === 'array').map(({ name }) => name);
  for (const name of [...takes, ...refuses].filter((it) => !lists.includes(it))) {
    if (new Set(given.getAll(name)).size > 1) throw new HttpError(400, `The parameter ${name} has several values`);
  }
  // HTML forms send empty fields, which count as absent.
  const filled = [...given].filter(([, value]) => value !== '');
  rejectIgnoredOptions('This request', { takes, refuses }, Object.fromEntries(filled));

  const ignored = (isWrite ? WRITE_CONDITIONS : READ_CONDITIONS).find(
    (header) => !parameters.some(({ name }) => name === header) && hasCondition(header, request.headers, isWrite),
  );
  if (ignored) throw new HttpError(400, `This request cannot take ${ignored}`);
}

function guardsOf({ path }: Route, isWrite: boolean, id: string): Guard[] {
  if (isWrite && !path.startsWith(RECORDS)) return [...WRITING, 'at', 'hard'];
  if (isWrite) return path === `${RECORD}/revisions` ? [...WRITING, 'limit'] : WRITING;
  if (path.startsWith('/v2/search')) return id.startsWith('count') ? SEARCHING : [...SEARCHING, ...PAGING];
  if (path.startsWith('/v2/')) return ['asOf'];
  if (!path.startsWith('/datasets/')) return [];
  if (WHOLE_DATASET.includes(id)) return [...READING, ...PAGING, 'at', 'only'];
  return id.startsWith('list') || id === 'readBlame' ? [...READING, ...PAGING] : READING;
}

function hasCondition(header: string, headers: Headers, isWrite: boolean): boolean {
  // In HTTP, `If-Match` overrides `If-Unmodified-Since`, and `*` holds for any resource that can be read.
  if (header === 'If-Unmodified-Since' && headers.has('If-Match')) return false;
  return headers.has(header) && (isWrite || headers.get(header) !== '*');
}
