// Real servers at their limits.

import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { gravsearch, openDataset, sparqlEndpoint } from 'recension';
import { fuseki, oxigraph, virtuoso } from '../servers/index.js';

const range = (start, end) => Array.from({ length: end - start }, (_, n) => start + n);
const sheets = range(0, 95)
  .map((n) => `<urn:sheet:${n}> <urn:number> ${n} .`)
  .join('\n');
const numbers = (rows) => rows.map(({ n }) => Number(n.value));
const sorted = (rows) => numbers(rows).sort((a, b) => a - b);
/** Has no solution, and takes far too long to find that out. */
const ENDLESS = `${range(0, 7)
  .map((n) => `?s${n} ?p${n} ?n${n} .`)
  .join(' ')} FILTER(?n0 + ?n1 + ?n2 + ?n3 + ?n4 + ?n5 + ?n6 < 0)`;

describe('Virtuoso with a cap of 10 rows', { skip: virtuoso.skip() }, () => {
  const ALL = 'SELECT ?n FROM <urn:herbarium> { ?sheet <urn:number> ?n }';
  let server, store;
  before(async () => {
    server = await virtuoso.start({ maxRows: 10 });
    store = sparqlEndpoint(server.endpoint);
    await server.load(sheets, { graph: 'urn:herbarium' });
  });
  after(() => server?.stop());

  it('gives all rows, with or without its dialect', async () => {
    assert.deepEqual(sorted(await store.select(ALL)), range(0, 95));
    assert.deepEqual(sorted(await sparqlEndpoint({ queryUrl: server.queryUrl }).select(ALL)), range(0, 95));
  });

  it('keeps to the order, limit and offset of the query', async () => {
    const slice = async (clauses) => numbers(await store.select(`${ALL} ORDER BY ?n ${clauses}`));
    for (const limit of [9, 10, 11, 19, 20]) assert.deepEqual(await slice(`LIMIT ${limit}`), range(0, limit));
    assert.deepEqual(await slice('offset 7 limit 25\n'), range(7, 32));
    assert.deepEqual(await slice('LIMIT 500 OFFSET 76'), range(76, 95));
    assert.deepEqual(await slice('OFFSET 85'), range(85, 95));
    await assert.rejects(slice('# LIMIT 10'), { code: 'endpoint', message: /cap of 10 rows/ });
  });

  it('keeps rows that are alike, and blank nodes across pages', async () => {
    await server.load(`_:press <urn:holds> ${range(0, 25).join(', ')} .`, { graph: 'urn:press' });
    const rows = await store.select('SELECT ?press FROM <urn:press> { ?press <urn:holds> ?n }');
    assert.equal(rows.length, 25);
    assert.ok(rows.every(({ press }) => press.termType === 'BlankNode' && press.equals(rows[0].press)));
  });

  /** Reads 30 sheets in order, while `change` makes an update, or none, ahead of each request. */
  async function readWhile(graph, change) {
    await server.load(`<urn:press> <urn:holds> ${range(0, 30).join(', ')} .`, { graph });
    let requests = 0;
    async function meddling(url, init) {
      const update = change(requests++);
      if (update) await store.update(`WITH <${graph}> ${update} WHERE {}`);
      return fetch(url, init);
    }
    const reader = sparqlEndpoint({ ...server.endpoint, fetch: meddling });
    return numbers(await reader.select(`SELECT ?n FROM <${graph}> { ?press <urn:holds> ?n } ORDER BY ?n`));
  }

  it('does not mix the pages from before and after a write', async () => {
    const swap = 'DELETE { <urn:press> <urn:holds> 0, 29 } INSERT { <urn:press> <urn:holds> -1, 30 }';
    assert.deepEqual(await readWhile('urn:once', (request) => request === 1 && swap), [-1, ...range(1, 29), 30]);
  });

  it('fails if the rows keep changing', async () => {
    const reading = readWhile('urn:always', (request) => `INSERT { <urn:press> <urn:holds> ${-1 - request} }`);
    await assert.rejects(reading, { code: 'endpoint', message: /rows change/ });
  });

  /** The store, where Virtuoso is told to lower its cap for each request for which `capOf` gives a number. */
  function cappedAt(capOf) {
    let requests = 0;
    function capping(url, init) {
      const cap = capOf(requests++);
      return fetch(cap ? `${url}?maxrows=${cap}` : url, init);
    }
    return sparqlEndpoint({ ...server.endpoint, fetch: capping });
  }

  it('takes a whole answer after one that was cut off, though the two differ', async () => {
    const query = `SELECT ?n (STR(NOW()) AS ?now) { VALUES ?n { ${range(0, 8).join(' ')} } }`;
    assert.deepEqual(sorted(await cappedAt((request) => request === 0 && 3).select(query)), range(0, 8));
  });

  it('reads on after a page that was cut off below the cap', async () => {
    const uneven = cappedAt((request) => request % 2 === 1 && 4);
    assert.deepEqual(numbers(await uneven.select(`${ALL} ORDER BY ?n`)), range(0, 95));
  });

  it('fails on a graph that it cuts off without a word', async () => {
    const graph = 'CONSTRUCT { ?s ?p ?o } FROM <urn:herbarium> { ?s ?p ?o }';
    assert.equal((await store.construct(`${graph} LIMIT 9`)).length, 9);
    for (const endpoint of [store, sparqlEndpoint({ queryUrl: server.queryUrl })]) {
      await assert.rejects(endpoint.construct(graph), { code: 'endpoint', message: /cap of 10 rows/ });
    }
  });

  it('opens a search on ontologies that are larger than the cap, with or without its dialect', async () => {
    const classes = range(0, 12).map((n) => `<urn:class:C${n}> a rdfs:Class ; rdfs:comment "Class ${n}" .`);
    const ontology = `@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n${classes.join('\n')}`;
    await server.load(ontology, { graph: 'urn:ontology' });
    for (const endpoint of [store, sparqlEndpoint({ queryUrl: server.queryUrl })]) {
      const search = await gravsearch(endpoint, { model: 'rdf' });
      const offers = search.complete('PREFIX c: <urn:class:> CONSTRUCT {} WHERE { ?it a c:');
      const comments = offers.filter(({ iri }) => iri?.startsWith('urn:class:')).map((it) => it.documentation);
      assert.deepEqual(new Set(comments), new Set(range(0, 12).map((n) => `Class ${n}`)));
    }
  });

  it('fails on a partial result', async () => {
    const hasty = (url, init) => fetch(url, { ...init, body: `${init.body}&timeout=1000` });
    const query = `SELECT (COUNT(*) AS ?n) FROM <urn:herbarium> { ${ENDLESS} }`;
    const error = { code: 'timeout', status: 200, message: /incomplete results/ };
    await assert.rejects(sparqlEndpoint({ ...server.endpoint, fetch: hasty }).select(query), error);
  });

  it('gives its own message', async () => {
    await assert.rejects(store.select('SELECT nonsense'), { code: 'endpoint', status: 400, message: /syntax error/ });
  });
});

describe('Fuseki with a time limit', { skip: fuseki.skip() }, () => {
  let server, store;
  before(async () => {
    server = await fuseki.start({ timeoutMs: 2000 });
    store = sparqlEndpoint(server.endpoint);
    await server.load(sheets);
    // A first query loads Java's classes, which must not count against the time of the next.
    await store.select('SELECT * { { ?s ?p ?o } UNION { ?s ?p ?o FILTER(?o + 1 < 0) } }').catch(() => {});
  });
  after(() => server?.stop());

  it('fails when time runs out after the answer has begun', async () => {
    const query = `SELECT ?a { { ?a ?b ?c } UNION { ${ENDLESS} } }`;
    await assert.rejects(store.select(query), { code: 'timeout', status: 200, message: /Query cancelled/ });
  });

  it('fails when time runs out before, and does not ask again', async () => {
    let requests = 0;
    const counted = sparqlEndpoint({ ...server.endpoint, fetch: (url, init) => (requests++, fetch(url, init)) });
    await assert.rejects(counted.select(`SELECT * { ${ENDLESS} }`), { code: 'timeout', status: 503 });
    assert.equal(requests, 1);
  });

  it('gives its own message', async () => {
    await assert.rejects(store.update('INSERT nonsense'), { code: 'endpoint', status: 400, message: /line 1/i });
  });
});

for (const [name, kind] of Object.entries({ Fuseki: fuseki, Oxigraph: oxigraph, Virtuoso: virtuoso })) {
  describe(name, { skip: kind.skip() }, () => {
    let server;
    before(async () => (server = await kind.start()));
    after(() => server?.stop());

    it('gets text as it was written, with or without its dialect', async () => {
      for (const dialect of [server.endpoint.dialect, 'generic']) {
        const store = sparqlEndpoint({ ...server.endpoint, dialect });
        const text = `Linné, 林奈 🌿 (${dialect})`;
        await store.update(`INSERT DATA { GRAPH <urn:g> { <urn:flora> <urn:author> "${text}" } }`);
        const [{ o }] = await store.select(`SELECT ?o FROM <urn:g> { ?s ?p ?o FILTER(STR(?o) = "${text}") }`);
        assert.equal(o.value, text);
      }
    });

    // Oxigraph holds no such IRI.
    if (kind === oxigraph) return;

    it('gives an invalid IRI as it is, and is never sent another in its place', async () => {
      const [graph, odd] = ['http://example.org/books/', 'http://example.org/?q=a|b'];
      const store = sparqlEndpoint(server.endpoint);
      const books = openDataset(store, graph);
      const [{ iri }] = await books.create('<flora> <pages> 1 .', { performer: 'urn:editor' });
      await server.load(`<${iri}> <urn:link> <${odd.replace('|', '\\u007C')}> .`, { graph });
      assert.ok((await books.read(iri)).quads.some(({ object }) => object.value === odd));

      const outcome = await books.update('<flora> <pages> 2 .', { performer: 'urn:editor' }).catch((error) => error);
      assert.equal(outcome.code, kind === fuseki ? undefined : 'endpoint');
      const links = await store.construct('CONSTRUCT { ?s <urn:link> ?o } { GRAPH ?g { ?s <urn:link> ?o } }');
      assert.deepEqual(
        links.map(({ object }) => object.value),
        [odd],
      );
    });
  });
}

describe('Virtuoso with a cap of 200 rows', { skip: virtuoso.skip() }, () => {
  let server;
  before(async () => (server = await virtuoso.start({ maxRows: 200 })));
  after(() => server?.stop());

  it('commits a write that an import of more records than the cap has overtaken', async () => {
    const books = openDataset(sparqlEndpoint(server.endpoint), 'https://example.org/books/');
    const performer = 'https://example.org/users/editor';
    const book = (n) => `<${books.iri}${n}> <urn:number> "${n}" .\n`;
    await books.create(book('first'), { performer });
    let importing;
    const beforeWrite = async () =>
      void (await (importing ??= books.create(range(0, 250).map(book).join(''), { performer })));
    await books.create(book('last'), { performer, beforeWrite });
    assert.deepEqual(
      (await books.changes.list()).map(({ records }) => records.length),
      [1, 250, 1],
    );
  });
});
