// Triple terms and text directions in the results of a search.

import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';
import { diff, gravsearch } from 'recension';
import { asking, PREFIXES } from './support.js';

const GRAPH = 'urn:x:claims';
const E = 'http://example.org/';
const MILL = `:mill rdfs:label "طاحونة"@ar--rtl ; :motto "ماء"@ar--rtl, "ماء"@ar`;
const DATA = `${MILL} ; :rumour <<( :miller :says <<( :mill :name "نهر"@ar--rtl )>> )>> ;
  :note [ a <<( :not :a :class )>> ; :about <<( [] :owns :mill )>> ] .`;

export function rdf12(running) {
  describe('RDF 1.2', () => {
    let search;
    before(async () => {
      await running().store.update(`${PREFIXES} INSERT DATA { GRAPH <${GRAPH}> { ${DATA} } }`);
      search = await gravsearch(running().store, { model: 'rdf', graphs: [GRAPH] });
    });
    const page = (name) => search.run(asking(`?it :${name} ?value`, { construct: `?it :${name} ?value` }));
    const values = async (name) => (await page(name)).resources[0].properties[E + name];
    const assertSays = async (name, turtle) =>
      assert.equal(String(diff(JSON.stringify((await page(name)).toJsonLd()), PREFIXES + turtle)), '');

    it('keeps the direction of a text and of a label', async () => {
      const text = { kind: 'text', value: 'ماء', language: 'ar' };
      assert.deepEqual(await values('motto'), [{ ...text, direction: 'rtl' }, text]);
      await assertSays('motto', `${MILL} .`);
    });

    it('gives a triple term as a value, and as a statement in JSON-LD', async () => {
      const triple = (subject, predicate, object) => ({
        kind: 'triple',
        value: { subject: E + subject, predicate: E + predicate, object },
      });
      const name = triple('mill', 'name', { kind: 'text', value: 'نهر', language: 'ar', direction: 'rtl' });
      assert.deepEqual(await values('rumour'), [triple('miller', 'says', name)]);
      await assertSays(
        'rumour',
        `:mill rdfs:label "طاحونة"@ar--rtl ; :rumour [ a rdf:Statement ; rdf:subject :miller ; rdf:predicate :says ;
          rdf:object [ a rdf:Statement ; rdf:subject :mill ; rdf:predicate :name ; rdf:object "نهر"@ar--rtl ] ] .`,
      );
    });

    it('gives the triple terms of a blank node, and takes none for a class', async () => {
      const [{ target }] = await values('note');
      assert.deepEqual(target.types, []);
      const [{ value }] = target.properties[`${E}about`];
      assert.deepEqual(value, { subject: '_:b1', predicate: `${E}owns`, object: { kind: 'link', value: `${E}mill` } });
    });

    it('says that a query cannot spell them', async () => {
      for (const where of ['?it :p "x"@ar--rtl', '?it :p ?o {| :by ?who |}', '?it :p <<( ?s ?p ?o )>>']) {
        await assert.rejects(search.run(asking(where)), { code: 'unsupported', message: /^Gravsearch has no/ }, where);
      }
    });
  });
}
