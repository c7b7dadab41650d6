// Long lists and long chains of blank nodes have no limit, so nothing may follow them by recursion.

import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { apply, diff, gravsearch, liveDiff, memoryStore, merge, openDataset, parse, serialize } from 'recension';
import { asking } from '../search/plain/support.js';
import { keepHandlesAlive, LIMIT, many, performer, RDF } from './support.js';

keepHandlesAlive();

/** About as many frames as the engine's stack holds. */
const LENGTH = 10_000;

const links =
  (write) =>
  (last, length = LENGTH) =>
    `<urn:s> <urn:p> _:n0 . ${many(length, (n) => write(n, length))} _:n${length} <urn:last> ${last} .`;
const shapes = {
  'a flat list': (last, length = LENGTH) => `<urn:s> <urn:p> ( ${many(length, (n) => n % 7)} ${last} ) .`,
  'a chain of blank nodes': links((n) => `_:n${n} <urn:p> _:n${n + 1} .`),
  'lists within lists': links((n) => `_:n${n} <${RDF}first> _:n${n + 1} ; <${RDF}rest> () .`),
  'a ring of blank nodes': links(
    (n, length) => `_:n${n} <urn:p> _:n${n + 1} . ${n ? '' : `_:n${length} <urn:p> _:n0 .`}`,
  ),
};

for (const [name, write] of Object.entries(shapes)) {
  describe(name, () => {
    const [before, after] = [write(10), write(11)];
    const size = parse(before).length;

    it('is compared, shown and patched', () => {
      const change = diff(before, after);
      assert.equal(change.size, 2);
      assert.match(change.toString(), /\b11\b/);
      assert.equal(change.changes.length, 1);
      assert.match(change.toSparqlUpdate(), /\b11\b/);
      for (const patch of [change, change.toRdfPatch(), change.toChangeSet()]) {
        assert.equal(apply(before, patch).filter(({ object }) => object.value === '11').length, 1);
      }
      assert.equal(liveDiff(before).update(after).size, 2);
    });

    it('is shown when all of it is new', () => {
      const change = diff('', after);
      assert.match(change.toString(), /\b11\b/);
      assert.ok(change.changes.length > 0);
      assert.match(change.invert().toSparqlUpdate(), /^DELETE/m);
    });

    it('is written in every format and read back', () => {
      for (const format of ['turtle', 'trig', 'ntriples', 'nquads', 'rdfxml', 'jsonld']) {
        assert.equal(parse(serialize(before, { format }), { format }).length, size, format);
      }
    });

    it('is merged', () => {
      assert.equal(merge(before, after, write(12)).conflicts.length, 1);
    });

    it('is revised', async () => {
      // Writing is the slowest of these, so it gets a shorter one.
      const [before, after] = [10, 11].map((last) => write(last, LENGTH / 10));
      const dataset = openDataset(memoryStore(), 'urn:dataset/');
      await dataset.create(before, { performer });
      await dataset.update(after, { performer });
      const [newer, older] = await dataset.revisions.list('urn:s');
      assert.equal((await dataset.revisions.diff(older.iri, newer.iri)).size, 2);
      assert.equal((await dataset.read('urn:s')).quads.length, parse(after).length);
      await dataset.delete('urn:s', { performer, hard: true });
    });

    it('is found whole by a search, or refused', async () => {
      const store = memoryStore();
      await store.load(before);
      const search = await gravsearch(store, { model: 'rdf' });
      const page = search.run(asking('?it <urn:p> ?o', { construct: '?it <urn:p> ?o' }));
      if (name === 'a flat list') assert.equal((await page).toJsonLd()['urn:p']['@list'].length, LENGTH + 1);
      else await assert.rejects(page, LIMIT);
    });
  });
}
