// Imperfect terms in a dataset: kept where the store can hold them, and refused before any write where it cannot.

import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { diff, gravsearch, memoryStore, openDataset, parse, serialize, sparqlEndpoint } from 'recension';
import { fuseki, oxigraph } from '../servers/index.js';

const options = { performer: 'urn:x:editor', onWarning() {} };
const E = 'http://example.org/';
const IRIS = ['?tag[]=a', 'a#b#c', '100%', '%zz', 'a b', '{word}', 'a|b', '"a"', '\uFFFD'].map((end) => E + end);
const HELD_BY_FUSEKI = [
  ...IRIS.map((iri) => `<${E}mill> <${E}map> <${iri}>, "1"^^<${iri}> ; <${iri}> [ <${E}see> <${iri}> ] .`),
  `<${E}a#b#[c]> <${E}name> "Mill" .`,
];
const HELD_IN_MEMORY = [...HELD_BY_FUSEKI, `<${E}mill> <${E}name> "Mill"@en_GB .`];
const NEVER_HELD = [
  `<${E}mill> <${E}map> <${E}a\\u003E\\u0020}\\u0020;DROP\\u0020ALL#> .`,
  `<${E}mill> <${E}map> <${E}a\\u005Cu003E> .`,
  `<${E}mill> <${E}map> <\\u0020${E}> .`,
  `<${E}mill> <${E}name> "Mill"@en\\u0020GB .`,
  `<${E}Town Mill> <${E}name> "Mill" .`,
];

const assertSame = (quads, doc) => assert.equal(diff(quads, doc, { onWarning() {} }).toString(), '', doc);

for (const [name, kind, held] of [
  ['memory', undefined, HELD_IN_MEMORY],
  ['Fuseki', fuseki, HELD_BY_FUSEKI],
  ['Oxigraph', oxigraph, []],
]) {
  describe(name, { skip: kind?.skip() }, () => {
    let server, store;
    before(async () => {
      server = await kind?.start();
      store = server ? sparqlEndpoint(server.endpoint) : memoryStore();
    });
    after(() => server?.stop());

    it('refuses what it cannot hold, and writes nothing', async () => {
      for (const doc of [...NEVER_HELD, ...HELD_IN_MEMORY.filter((it) => !held.includes(it))]) {
        await assert.rejects(openDataset(store, E).sync(doc, options), { code: 'invalid' }, doc);
      }
      const spaced = openDataset(store, E).sync('<urn:x:a b> <urn:x:p> 1 .', options);
      await assert.rejects(spaced, { message: /^"urn:x:a b" is not a valid IRI: .*, so mend it$/ });
      const strict = openDataset(store, E).create(HELD_IN_MEMORY[0], { performer: options.performer });
      await assert.rejects(strict, { code: 'syntax', message: /onWarning/ });
      assert.deepEqual(await store.select('SELECT * { GRAPH ?g { ?s ?p ?o } }'), []);
    });

    it("runs a diff's SPARQL Update whole, or not at all", async () => {
      const doc = `<${E}mill> <${E}name> "Mill" ; <${E}map> <${IRIS[0]}>, <${IRIS[1]}>, <${IRIS[3]}> .`;
      const update = store.update(diff('', doc, { onWarning() {} }).toSparqlUpdate({ graph: 'urn:x:patched' }));
      await (held.length === 0 ? assert.rejects(update, { code: 'endpoint' }) : update);
      const found = await store.construct('CONSTRUCT { ?s ?p ?o } { GRAPH <urn:x:patched> { ?s ?p ?o } }');
      assertSame(found, held.length === 0 ? '' : doc);
    });

    if (held.length === 0) return;
    it('keeps the rest through export, history, mending and revert', async () => {
      for (const [n, doc] of held.entries()) {
        const mills = openDataset(store, `${E}mills/${n}/`);
        const { records } = await mills.sync(doc, options);
        assertSame((await mills.export()).quads, doc);
        assertSame((await mills.read(records[0].iri)).quads, doc);
        assert.equal(await mills.sync(doc, options), undefined, doc);

        const mended = `<${E}mill> <${E}name> "Town Mill" .`;
        const mending = await mills.sync(mended, options);
        assertSame(await store.construct(`CONSTRUCT { ?s ?p ?o } { GRAPH <${mills.iri}> { ?s ?p ?o } }`), mended);
        await mills.changes.revert(mending.iri, options);
        assertSame(await store.construct(`CONSTRUCT { ?s ?p ?o } { GRAPH <${mills.iri}> { ?s ?p ?o } }`), doc);
      }
    });
  });
}

it('a dataset keeps no imperfect prefix, and takes back what it gave out', async () => {
  const mills = openDataset(memoryStore(), E);
  const doc = `@prefix odd: <${E}a#b#> . @prefix unused: <${E}[]> . <mill> <map> odd:c .`;
  await mills.sync(doc, options);
  const { quads, prefixes } = await mills.export();
  assert.match(serialize(quads, { prefixes }), /a#b#c/);
  await mills.update([...quads, ...parse('<mill> <built> 1850 .', { baseIri: E })], { performer: options.performer });
  assert.equal((await mills.read(`${E}mill`)).quads.length, 2);
});

it('a search finds a loaded resource whose IRI is imperfect', async () => {
  const store = memoryStore();
  await store.load(`<${E}Town Mill> a <${E}Mill> ; <${E}map> <${IRIS[0]}> .`, { onWarning() {} });
  const search = await gravsearch(store, { model: 'rdf' });
  const { resources } = await search.run(`PREFIX knora-api: <http://api.knora.org/ontology/knora-api/simple/v2#>
    CONSTRUCT { ?mill knora-api:isMainResource true ; <${E}map> ?map } WHERE { ?mill a <${E}Mill> ; <${E}map> ?map }`);
  assert.equal(resources[0].iri, `${E}Town Mill`);
  assert.ok(JSON.stringify(resources).includes(IRIS[0]));
});
