// What the handler keeps from other origins, from shared caches and from the client, and what it refuses to read.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gravsearch, memoryStore, openDataset, RecensionError, sparqlEndpoint } from 'recension';
import { createHandler } from 'recension/http';
import { faulty, reply } from '../store/faulty.js';
import { authenticate, BOOKS, client, everyRequest, FLORA, library, recordPath, titled, TITLES } from './support.js';

const record = recordPath(FLORA);
const origin = 'https://editor.example.org';
const search = ['POST', '/v2/searchextended', { body: TITLES, 'content-type': 'application/sparql-query' }];
const preflight = { origin, 'access-control-request-method': 'PUT', 'access-control-request-headers': 'if-match' };
const grants = ({ headers }) => Object.fromEntries([...headers].filter(([name]) => name.startsWith('access-control-')));

test('CORS is off until origins are named', async () => {
  const { send } = await library();
  assert.deepEqual(grants(await send('GET', record, { origin })), {});
  assert.deepEqual(grants(await send('OPTIONS', record, preflight)), {});
});

test('a named origin may send versions and read them, also of an error, and no other origin may', async () => {
  const { send, anonymous } = await library({ cors: [`${origin}/`] });
  assert.deepEqual(grants(await anonymous('OPTIONS', record, preflight)), {
    'access-control-allow-origin': origin,
    'access-control-allow-methods': 'GET, HEAD, PUT, DELETE, OPTIONS',
    'access-control-allow-headers': 'if-match',
    'access-control-max-age': '600',
  });
  for (const answer of [await send('GET', record, { origin }), await anonymous('GET', record, { origin })]) {
    assert.deepEqual(grants(answer), {
      'access-control-allow-origin': origin,
      'access-control-expose-headers': 'ETag, Link, Location',
    });
  }
  for (const other of [`${origin}.example.net`, 'http://editor.example.org', 'null']) {
    const answer = await send('GET', record, { origin: other });
    assert.deepEqual(grants(answer), {});
    assert.match(answer.headers.get('vary'), /Origin/);
  }
});

test('cookies are granted only when asked for, and never to all origins', async () => {
  const granted = async (cors) => grants(await client(createHandler({ cors }))('GET', '/openapi.json', { origin }));
  assert.equal((await granted({ origins: [origin], credentials: true }))['access-control-allow-credentials'], 'true');
  const toAll = await granted('*');
  assert.deepEqual([toAll['access-control-allow-origin'], toAll['access-control-allow-credentials']], ['*', undefined]);
});

test('a write that any page could send without a preflight is refused', async () => {
  const { send, books } = await library();
  const body = new TextEncoder().encode(titled('new', 'A'));
  for (const type of [undefined, 'text/plain', 'application/x-www-form-urlencoded', 'text/plain; a=text/turtle']) {
    assert.equal((await send('POST', '/datasets/books/records', { body, 'content-type': type })).status, 415);
  }
  assert.equal((await books.records()).length, 2);
});

test('no answer that depends on the user is publicly cacheable, not even an anonymous one', async () => {
  for (const options of [
    { authorize: () => true },
    { authorize: undefined },
    { authenticate: undefined, authorize: () => true },
  ]) {
    const { send, anonymous, flora } = await library(options);
    for (const [method, path, init] of [search, ...everyRequest(flora)]) {
      for (const ask of [anonymous, send]) {
        assert.match((await ask(method, path, init)).headers.get('cache-control'), /private|no-store/, path);
      }
    }
  }
});

test('an answer that is the same for all may be cached, by its type and until its version changes', async () => {
  const { anonymous } = await library({ authenticate: undefined, authorize: undefined });
  const { headers } = await anonymous('GET', record);
  assert.deepEqual([headers.get('cache-control'), headers.get('vary')], ['no-cache', 'Accept']);
});

test("the store's address, credentials and errors go to onError, and not to the client", async (t) => {
  const rawError =
    (status) =>
    (response, { headers }) =>
      reply(status, `TDB2 failed in /var/lib/store for ${headers.authorization} at ${headers.host}`)(response);
  const faults = [
    [rawError(500), 502],
    [rawError(400), 502],
    [rawError(401), 502],
    [rawError(200), 502],
    [(response) => response.destroy(), 502],
    [rawError(504), 504],
  ];
  for (const [fault, expected] of faults) {
    const noRows = reply(200, '{"head":{"vars":[]},"results":{"bindings":[]}}', {
      'content-type': 'application/sparql-results+json',
    });
    const noTriples = reply(200, '', { 'content-type': 'application/n-triples' });
    const { url } = await faulty(
      t,
      (response, { body }) => (/CONSTRUCT/.test(body) ? noTriples : noRows)(response),
      fault,
    );
    const store = sparqlEndpoint({ queryUrl: url.replace('//', '//admin:hunter2@') });
    const reported = [];
    const handle = createHandler({
      search: await gravsearch(store, { model: 'rdf' }),
      datasets: { books: openDataset(store, BOOKS) },
      authorize: () => true,
      onError: (error) => reported.push(error),
    });
    const reads = everyRequest({ archived: 'urn:a', published: 'urn:b', draft: 'urn:c' }).filter(
      ([method]) => method === 'GET',
    );
    for (const request of [search, ...reads]) {
      const { status, text, headers } = await client(handle)(...request.slice(0, 3));
      assert.ok(request === search ? status >= 500 : status === expected, `${status} for ${request[1]}`);
      assert.doesNotMatch(text + [...headers], /127\.0|sparql|admin|hunter2|Basic|TDB2|var\/lib/);
    }
    assert.equal(reported.filter((error) => error instanceof RecensionError).length, reads.length + 1);
  }
});

test("an error of the host's own functions allows nothing, and goes only to onError", async () => {
  const fail = () => Promise.reject(new RecensionError('not-found', 'no row in the table of passwords'));
  const failures = [
    [{ authenticate: fail }, 401, 'The credentials were not accepted'],
    [{ authenticate: () => ({ name: 'editor' }) }, 500, 'Internal server error'],
    [{ authorize: fail }, 500, 'Internal server error'],
  ];
  for (const [options, ...expected] of failures) {
    const reported = [];
    const { send } = await library({ ...options, onError: (error) => reported.push(error) });
    const { status, json } = await send('GET', record);
    assert.deepEqual([status, json.message, reported.length], [...expected, 1]);
  }
});

test('when only the search index fails, the client learns what was written and no more', async () => {
  const index = { put: () => Promise.reject(new Error('solr.internal refused')), remove() {} };
  const books = openDataset(memoryStore(), BOOKS, { index });
  const handle = createHandler({ datasets: { books }, authenticate, authorize: () => true, onError() {} });
  const { status, json, text } = await client(handle, 'editor')('POST', '/datasets/books/records', {
    body: titled(FLORA, 'A'),
  });
  assert.deepEqual([status, json.written], [502, [{ iri: FLORA, version: (await books.read(FLORA)).version }]]);
  assert.doesNotMatch(text, /solr/);
});

test('an oversized body gets 413 without being read whole', async () => {
  const { send, flora } = await library({ maxBodyBytes: 1000 });
  for (const [method, path, options] of [
    search,
    ...everyRequest(flora).filter(([, , { body, json }]) => body ?? json),
  ]) {
    for (const [length, expected] of [
      [undefined, 1100],
      ['10', 1100],
      ['1001', 0],
    ]) {
      let sent = 0;
      const pull = (stream) => stream.enqueue(new Uint8Array(100).fill(32), (sent += 100));
      const body = new ReadableStream({ pull }, { highWaterMark: 0 });
      const { status } = await send(method, path, { ...options, body, 'content-length': length });
      assert.deepEqual([status, sent], [413, expected], `${method} ${path}`);
    }
  }
  assert.equal((await send('PUT', record, { body: titled(FLORA, 'A').padEnd(1000) })).status, 200);
});
