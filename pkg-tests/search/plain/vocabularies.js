// Search of schema.org and of the PhySH thesaurus, against plain SPARQL that means the same.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { before, describe, it } from 'node:test';
import { gravsearch } from 'recension';
import { shared, skipWithout } from '../../support/shared.js';
import { asking, PREFIXES } from './support.js';

const PAGE_SIZE = 10;

/** Each case binds `?it` and `?key`. `sparql` is the plain pattern, where it is not the same text. */
const CASES = {
  schemaorg: [
    { where: '?it schema:domainIncludes schema:Person ; rdfs:label ?key' },
    { where: '?it rdfs:subClassOf schema:CreativeWork ; rdfs:label ?key MINUS { ?it schema:isPartOf ?part }' },
    {
      where: '?it a schema:MedicalEnumeration ; rdfs:label ?key',
      sparql: '?it a ?class ; rdfs:label ?key . ?class rdfs:subClassOf* schema:MedicalEnumeration',
    },
    { where: '?it schema:rangeIncludes schema:Date ; schema:domainIncludes ?class . ?class rdfs:label ?key' },
  ],
  physh: [
    { where: '?it skos:altLabel ?key FILTER regex(?key, "^quantum", "i")' },
    { where: '?it skos:broader ?up ; skos:prefLabel ?key . ?up skos:prefLabel "Optical techniques"@en' },
    {
      where: '?it skos:prefLabel ?key FILTER api:matchText(?key, "laser*")',
      sparql: '?it skos:prefLabel ?key FILTER regex(?key, "(^| )laser", "i")',
    },
  ],
};

const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

/** The resources in the order of their greatest keys, descending. */
function ranked(rows) {
  const sorted = rows.toSorted((a, b) => compare(b.key.value, a.key.value) || compare(a.it.value, b.it.value));
  return [...new Set(sorted.map((row) => row.it.value))];
}

/** `backend()` gives the running store. */
export function vocabularies(backend) {
  for (const [name, cases] of Object.entries(CASES)) {
    describe(name, { skip: skipWithout('rdf', 'pairs', name) }, () => {
      const graph = `http://example.org/${name}`;
      let search;

      before(async () => {
        await backend().load(readFileSync(shared('rdf', 'pairs', name, 'after.ttl'), 'utf8'), { graph });
        search = await gravsearch(backend().store, { model: 'rdf', pageSize: PAGE_SIZE });
      });

      for (const { where, sparql = where } of cases) {
        it(`pages and counts ${where}`, async () => {
          const plain = `${PREFIXES} SELECT ?it ?key WHERE { GRAPH <${graph}> { ${sparql} } }`;
          const expected = ranked(await backend().store.select(plain));
          assert.ok(expected.length > PAGE_SIZE);
          assert.equal(await search.count(asking(where)), expected.length);
          for (const page of [0, Math.ceil(expected.length / PAGE_SIZE) - 1]) {
            const { resources } = await search.run(asking(where, { order: 'DESC(?key)' }), { page });
            assert.deepEqual(
              resources.map(({ iri }) => iri),
              expected.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE),
            );
          }
        });
      }
    });
  }
}
