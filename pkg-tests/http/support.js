// A handler over two small datasets, and a client that holds each response against the OpenAPI document.

import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { Validator } from '@cfworker/json-schema';
import { gravsearch, memoryStore, openDataset } from 'recension';
import { createHandler, HttpError } from 'recension/http';

export const openApi = createRequire(import.meta.url)('recension/openapi.json');

export const BOOKS = 'https://example.org/books/';
export const MAPS = 'https://example.org/maps/';
export const FLORA = `${BOOKS}flora`;
export const FAUNA = `${BOOKS}fauna`;
export const TITLE = 'http://purl.org/dc/terms/title';
export const user = (name) => `https://example.org/users/${name}`;
export const setUpBy = { performer: user('importer') };

export const titled = (iri, title) => `<${iri}> <${TITLE}> "${title}" .\n`;
export const recordPath = (iri, dataset = 'books') => `/datasets/${dataset}/records/${encodeURIComponent(iri)}`;
export const revisionPath = (iri, revision, dataset) =>
  `${recordPath(iri, dataset)}/revisions/${encodeURIComponent(revision)}`;
export const changePath = (change) => `/datasets/books/changes/${encodeURIComponent(change.iri ?? change)}`;
export const diffPath = (iri, older, newer) => `${recordPath(iri)}/diff?${new URLSearchParams({ older, newer })}`;

export const TITLES = `PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>
  CONSTRUCT { ?it api:isMainResource true ; <${TITLE}> ?title } WHERE { ?it <${TITLE}> ?title }`;

/** The header `x-user` names the user. */
export function authenticate({ headers }) {
  const name = headers.get('x-user');
  if (name === 'impostor') throw new HttpError(401, 'Wrong password');
  return name ? { iri: user(name) } : undefined;
}

/**
 * Flora has two revisions and a draft, Fauna has two revisions, and so has a record of Flora's IRI among the maps.
 * Users may do everything unless `options` say otherwise.
 */
export async function library({ datasetOptions, ...options } = {}) {
  const store = memoryStore();
  const [books, maps] = [BOOKS, MAPS].map((iri) => openDataset(store, iri, datasetOptions));
  const revise = async (dataset, iri, first, second) => {
    await dataset.create(titled(iri, first), setUpBy);
    await dataset.update(titled(iri, second), setUpBy);
    const [published, archived] = (await dataset.revisions.list(iri)).map((revision) => revision.iri);
    return { published, archived, version: (await dataset.read(iri)).version };
  };
  const flora = await revise(books, FLORA, 'Flora Laponica', 'Flora Lapponica');
  const fauna = await revise(books, FAUNA, 'Fauna Svecica', 'Fauna Suecica');
  const map = await revise(maps, FLORA, 'Lapland, a sketch', 'Lapland');
  [{ revision: flora.draft }] = await books.update(titled(FLORA, 'Unreviewed'), { ...setUpBy, status: 'staging' });
  const handle = createHandler({
    search: await gravsearch(store, { model: 'rdf' }),
    datasets: { books, maps },
    authenticate,
    authorize: ({ user }) => user !== undefined,
    ...options,
  });
  return { store, books, maps, flora, fauna, map, handle, send: client(handle, 'editor'), anonymous: client(handle) };
}

/** One request for each route to records and revisions, which succeeds in a fresh {@link library}, and its actions. */
export function everyRequest({ archived, published, draft }) {
  const record = recordPath(FLORA);
  const body = titled(FLORA, 'Changed');
  return [
    ['GET', '/datasets/books/records', {}, ['read']],
    ['GET', record, {}, ['read']],
    ['GET', '/datasets/books/records?includeDeleted=true', {}, ['history', 'read']],
    ['GET', `${record}?asOf=2999-01-01`, {}, ['history']],
    ['GET', `${record}/revisions`, {}, ['history']],
    ['GET', revisionPath(FLORA, draft), {}, ['history']],
    ['GET', `${revisionPath(FLORA, draft)}/status`, {}, ['history']],
    ['GET', diffPath(FLORA, archived, published), {}, ['history']],
    ['GET', `${record}/log`, {}, ['history']],
    ['GET', `${record}/blame`, {}, ['history']],
    ['GET', '/datasets/books/pending', {}, ['history']],
    ['GET', `/datasets/books/revisions/${encodeURIComponent(draft)}`, {}, ['history']],
    ['POST', '/datasets/books/records', { body: titled(`${BOOKS}new`, 'New') }, ['create']],
    ['PUT', recordPath(`${BOOKS}put`), { body: titled(`${BOOKS}put`, 'New'), 'if-none-match': '*' }, ['create']],
    ['PUT', record, { body }, ['update']],
    ['PUT', `${record}?status=staging`, { body }, ['draft']],
    ['PUT', `${record}?revision=false`, { body }, ['update', 'erase']],
    ['PATCH', '/datasets/books/records', { body }, ['update']],
    ['PATCH', '/datasets/books/records?status=staging', { body }, ['draft']],
    ['PATCH', '/datasets/books/records?revision=false', { body }, ['update', 'erase']],
    ['PUT', `${revisionPath(FLORA, draft)}/status`, { json: { status: 'published' } }, ['publish']],
    ['DELETE', revisionPath(FLORA, archived), {}, ['erase']],
    ['DELETE', `${record}/revisions`, {}, ['erase']],
    ['DELETE', record, {}, ['delete']],
    ['DELETE', `${record}?hard=true`, {}, ['delete', 'erase']],
  ];
}

/** A {@link library} with the tag `v1`, then a `published` change of Fauna, and the editor's `proposal` for Flora. */
export async function libraryWithChanges(options) {
  const at = await library(options);
  await at.books.tags.set('v1', setUpBy);
  const published = await at.books.commit({ put: titled(FAUNA, 'Fauna, revised') }, setUpBy);
  const proposal = await at.books.commit(
    { put: titled(FLORA, 'Proposed') },
    { performer: user('editor'), draft: true },
  );
  return { ...at, published, proposal };
}

/** As {@link everyRequest}, for the other routes of a dataset. Each succeeds in a fresh {@link libraryWithChanges}. */
export function everyChangeRequest({ published = 'urn:a', proposal = 'urn:b' } = {}) {
  const at = (path) => `/datasets/books${path}`;
  const body = titled(FLORA, 'Changed');
  const novel = titled(`${BOOKS}new`, 'New');
  const renaming = { json: { from: FAUNA, to: `${BOOKS}animals` } };
  const none = { json: {} };
  return [
    ['GET', at(''), {}, ['read']],
    ['GET', at('/export'), {}, ['read']],
    ['POST', at('/records-in'), { body }, ['read']],
    ['GET', at('/export?at=v1'), {}, ['history']],
    ['GET', at('/records?asOf=2999-01-01'), {}, ['history']],
    ['GET', at('/diff?older=v1'), {}, ['history']],
    ['GET', at('/changes'), {}, ['history']],
    ['GET', at('/changes?after=0'), {}, ['history']],
    ['GET', changePath(proposal), {}, ['history']],
    ['GET', `${changePath(proposal)}/diff`, {}, ['history']],
    ['GET', `${changePath(proposal)}/review`, {}, ['history']],
    ['GET', at('/tags'), {}, ['history']],
    ['POST', at('/changes'), { body }, ['update']],
    ['POST', at('/changes'), { body: novel }, ['create']],
    ['POST', at('/changes'), { json: { put: body + novel, remove: [FAUNA] } }, ['create', 'update', 'delete']],
    ['POST', at('/changes?draft=true'), { json: { put: body + novel, remove: [FAUNA] } }, ['draft']],
    ['POST', at('/sync'), { body: body + novel }, ['read', 'create', 'update', 'delete']],
    ['POST', at('/sync?draft=true'), { body: body + novel }, ['read', 'draft']],
    ['POST', at('/rename'), renaming, ['read', 'create', 'delete']],
    ['POST', at('/rename?draft=true'), renaming, ['read', 'draft']],
    ['POST', at('/restore'), { json: { at: 'v1' } }, ['history', 'publish', 'update']],
    ['POST', at('/restore'), { json: { at: 'v1', draft: true } }, ['history', 'draft']],
    ['PATCH', changePath(proposal), { body: novel }, ['history', 'draft']],
    ['POST', `${changePath(proposal)}/approve`, none, ['history', 'publish']],
    ['POST', `${changePath(proposal)}/reject`, none, ['history', 'publish']],
    ['POST', `${changePath(proposal)}/comments`, { json: { text: 'Why?' } }, ['history', 'draft']],
    ['POST', `${changePath(published)}/revert`, none, ['history', 'publish', 'update']],
    ['POST', `${changePath(published)}/revert?draft=true`, none, ['history', 'draft']],
    ['PUT', at('/tags/v2'), {}, ['publish']],
    ['DELETE', at('/tags/v1'), {}, ['publish', 'delete']],
    ['POST', at('/reindex'), { json: { records: [FLORA] } }, ['create']],
  ];
}

/** Runs `check(request, library)` for each of {@link everyChangeRequest}, in a library of its own. */
export async function forEachChangeRequest(options, check) {
  for (const index of everyChangeRequest().keys()) {
    const at = await libraryWithChanges({ datasetOptions: { index: { put() {}, remove() {} } }, ...options });
    await check(everyChangeRequest(at)[index], at);
  }
}

/** Gives `send(method, path, { body | json, ...headers })`. A body is Turtle unless the headers say otherwise. */
export function client(handle, name) {
  return async (method, path, { json, body = json && JSON.stringify(json), ...given } = {}) => {
    const type = body && { 'content-type': json ? 'application/json' : 'text/turtle' };
    const headers = Object.entries({ 'x-user': name, ...type, ...given }).filter(([, value]) => value !== undefined);
    const request = new Request(new URL(path, 'http://localhost'), { method, headers, body, duplex: 'half' });
    const response = await handle(request);
    const text = await response.text();
    const answer = { status: response.status, headers: response.headers, text };
    if (text && /json/.test(response.headers.get('content-type'))) answer.json = JSON.parse(text);
    assertDocumented(request, answer);
    return answer;
  };
}

/** The path of the OpenAPI document that a request is for, if any. */
export function documentedPath(method, path) {
  const fits = (template) => new RegExp(`^${template.replace(/\{\w+\}/g, '[^/]+')}$`).test(path.split('?')[0]);
  return Object.keys(openApi.paths).find((template) => fits(template) && openApi.paths[template][method.toLowerCase()]);
}

function assertDocumented({ method, url }, { status, headers, text, json }) {
  const path = documentedPath(method, new URL(url).pathname);
  if (!path) return;
  const listed = openApi.paths[path][method.toLowerCase()].responses[status];
  assert.ok(listed, `${status} is documented for ${method} ${path}`);
  const response = listed.$ref ? openApi.components.responses[listed.$ref.split('/').pop()] : listed;
  if (!text) return;
  const type = headers.get('content-type').split(';')[0];
  assert.ok(response.content?.[type], `${type} is documented for ${status} of ${method} ${path}`);
  const { schema } = response.content[type];
  if (schema)
    assert.deepEqual(new Validator(closed({ ...schema, components: openApi.components })).validate(json).errors, []);
}

/** A schema that also refuses the fields which it does not list. */
function closed(schema) {
  const close = (_, part) => (part?.properties ? { ...part, additionalProperties: false } : part);
  return JSON.parse(JSON.stringify(schema), close);
}
