// The size of a write, and of a server's answer.

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { describe, it } from 'node:test';
import { gzipSync } from 'node:zlib';
import { memoryStore, openDataset, solrIndex, sparqlEndpoint } from 'recension';
import { faulty, reply } from '../store/faulty.js';
import { keepHandlesAlive, LIMIT, many, nested, performer } from './support.js';

keepHandlesAlive();

describe('limits.recordsPerWrite', () => {
  const records = (count) => many(count, (n) => `<urn:r${n}> <urn:p> [] .`);

  it('refuses one record too many, and writes nothing', async () => {
    const store = memoryStore();
    const index = { put() {}, remove() {} };
    const dataset = openDataset(store, 'urn:dataset/', { index, limits: { recordsPerWrite: 3 } });
    await assert.rejects(dataset.create(records(4), { performer }), LIMIT);
    await assert.rejects(dataset.create(records(4), { performer, mode: 'searchindex' }), LIMIT);
    assert.equal(await store.dump(), '');
    assert.equal((await dataset.create(records(3), { performer })).length, 3);
    await assert.rejects(dataset.update(records(4), { performer }), LIMIT);
  });

  it('is 50,000 unless it is set', async () => {
    const text = many(50_001, (n) => `<urn:r${n}> <urn:p> 1 .`);
    await assert.rejects(openDataset(memoryStore(), 'urn:dataset/').create(text, { performer }), LIMIT);
  });
});

describe('limits.responseBytes', () => {
  const JSON_RESULTS = { 'content-type': 'application/sparql-results+json' };
  const EMPTY = '{"head":{"vars":[]},"results":{"bindings":[]}}';
  const limits = { responseBytes: 100_000 };
  const ask = (url, options) => sparqlEndpoint({ queryUrl: url, limits, ...options }).select('SELECT * {}');

  it('holds to the byte', async (t) => {
    const { url } = await faulty(t, ...[0, 1].map((more) => reply(200, EMPTY.padEnd(100_000 + more), JSON_RESULTS)));
    assert.deepEqual(await ask(url), []);
    await assert.rejects(ask(url), LIMIT);
  });

  it('hangs up on an answer that never ends, whatever its status', async (t) => {
    for (const status of [200, 503]) {
      const closed = [];
      const { url } = await faulty(t, (response) => {
        const pour = () => response.write(' '.repeat(1 << 16));
        closed.push(once(response.writeHead(status, JSON_RESULTS).on('drain', pour), 'close'));
        pour();
      });
      await assert.rejects(ask(url), { ...LIMIT, status });
      await assert.rejects(sparqlEndpoint({ queryUrl: url, limits }).update('CLEAR ALL'), LIMIT);
      await assert.rejects(solrIndex({ url, limits }).remove(['urn:r']), LIMIT);
      assert.equal((await Promise.all(closed)).length, 3);
    }
  });

  it('counts an answer after decompression', async (t) => {
    const { url } = await faulty(t, reply(200, gzipSync(EMPTY.padEnd(1e6)), { 'content-encoding': 'gzip' }));
    await assert.rejects(ask(url), LIMIT);
  });

  it('holds for a fetch without streams', async (t) => {
    const { url } = await faulty(t, reply(200, EMPTY, JSON_RESULTS), reply(200, EMPTY.padEnd(1e6), JSON_RESULTS));
    const plain = async (...request) => {
      const response = await fetch(...request);
      return { status: response.status, headers: response.headers, arrayBuffer: () => response.arrayBuffer() };
    };
    assert.deepEqual(await ask(url, { fetch: plain }), []);
    await assert.rejects(ask(url, { fetch: plain }), LIMIT);
  });
});

it("a server's answer may not nest without end", async (t) => {
  const triple = nested('{"type":"triple","value":{"subject":', '{}', '}}', 50_000);
  const xmlTriple = nested('<triple><subject>', '', '</subject></triple>', 50_000);
  for (const [type, body] of [
    ['sparql-results+json', `{"head":{"vars":["a"]},"results":{"bindings":[{"a":${triple}}]}}`],
    ['sparql-results+json', nested('[', '', ']', 50_000)],
    ['sparql-results+xml', `<sparql><head><variable name="a"/></head><results><result><binding name="a">${xmlTriple}`],
  ]) {
    const { url } = await faulty(t, reply(200, body, { 'content-type': `application/${type}` }));
    await assert.rejects(sparqlEndpoint({ queryUrl: url }).select('SELECT * {}'), { code: 'endpoint' });
  }
});
