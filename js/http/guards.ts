// Refuses a request with a parameter or a condition that its route would drop. What a route honours is what the
// OpenAPI document lists for it.

import { type Guard, refuseDropped } from '../engine/guards.js';
import { HttpError } from './errors.js';
import { operationOf } from './openapi/document.js';
import type { Part } from './openapi/parts.js';
import { RECORD } from './rest/routes.js';
import type { Route } from './router.js';

const WRITING: Guard[] = ['ifVersion', 'ifMatch', 'status', 'revision', 'asOf', 'before', 'after'];
const READING: Guard[] = ['ifVersion', 'status', 'revision', 'asOf', 'before'];
const PAGING: Guard[] = ['limit', 'after', 'page', 'offset'];
const SEARCHING: Guard[] = ['asOf', 'graph', 'graphs', 'limitToResourceClass'];

/** The headers that make a request conditional or partial. Those for caches only ever save a reader some bytes. */
const READ_CONDITIONS = ['If-Match', 'If-Unmodified-Since'];
const WRITE_CONDITIONS = [...READ_CONDITIONS, 'If-None-Match', 'If', 'Content-Range'];

/** Throws a 400 if `route` would drop something that the sender of `request` counts on. */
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
  // A form sends its empty fields too.
  const filled = [...given].filter(([, value]) => value !== '');
  refuseDropped('This request', { takes, refuses }, Object.fromEntries(filled));

  const dropped = (isWrite ? WRITE_CONDITIONS : READ_CONDITIONS).find(
    (header) => !parameters.some(({ name }) => name === header) && asksFor(header, request.headers, isWrite),
  );
  if (dropped) throw new HttpError(400, `This request cannot take ${dropped}`);
}

function guardsOf({ path }: Route, isWrite: boolean, id: string): Guard[] {
  if (isWrite) return path === `${RECORD}/revisions` ? [...WRITING, 'limit'] : WRITING;
  if (path.startsWith('/v2/search')) return id.startsWith('count') ? SEARCHING : [...SEARCHING, ...PAGING];
  if (path.startsWith('/v2/')) return ['asOf'];
  if (!path.startsWith('/datasets/')) return [];
  return id.startsWith('list') || id === 'readBlame' ? [...READING, ...PAGING] : READING;
}

function asksFor(header: string, headers: Headers, isWrite: boolean): boolean {
  // As HTTP has it, `If-Match` takes the place of the date. And whatever can be read matches `*`.
  if (header === 'If-Unmodified-Since' && headers.has('If-Match')) return false;
  return headers.has(header) && (isWrite || headers.get(header) !== '*');
}
