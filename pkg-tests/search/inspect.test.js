// Diagnostics as an editor gets them: in UTF-16 offsets, with edits, and from any text.

import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';
import { gravsearch, memoryStore } from 'recension';

const ONTOLOGY = `
  @prefix ex: <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
  ex:author rdfs:domain ex:Book ; rdfs:range ex:Person .
  ex:pages rdfs:range <http://www.w3.org/2001/XMLSchema#integer> .`;

const FAULTY = `PREFIX ex: <http://example.org/> # 🌿
CONSTRUCT { ?book knora-api:isMainResource true } WHERE {
  ?book rdfs:label "🌿📚" ; ex:autor ?who
  ?book ex:pages ?pages FILTER(?pages > "100")
}`;

describe('inspect', () => {
  let search;
  before(async () => {
    search = await gravsearch(memoryStore(), { model: 'rdf', ontologies: [ONTOLOGY] });
  });
  const part = ({ from, to }) => FAULTY.slice(from, to);

  it('places every mistake at its token, also after an emoji', () => {
    const { diagnostics } = search.inspect(FAULTY);
    assert.deepEqual(diagnostics.map(part), ['?book', 'knora-api:isMainResource', 'ex:autor', '"100"']);
    assert.deepEqual(diagnostics.at(-1).related.map(part), ['?book ex:pages ?pages']);
  });

  it('gives fixes that together leave nothing wrong', () => {
    const edits = search.inspect(FAULTY).diagnostics.flatMap(({ fixes }) => fixes[0].edits);
    const apply = (text, { from, to, insert }) => text.slice(0, from) + insert + text.slice(to);
    const mended = edits.sort((a, b) => b.from - a.from).reduce(apply, FAULTY);
    assert.deepEqual(search.inspect(mended).diagnostics, []);
  });

  it('says where each variable stands, and why it has its type', () => {
    const { occurrences, reason } = search.inspect(FAULTY).variables.find(({ name }) => name === '?pages');
    assert.deepEqual(occurrences.map(part), ['?pages', '?pages']);
    assert.deepEqual([reason.rule, part(reason)], ['object-of-property', '?book ex:pages ?pages']);
  });

  it('agrees with compile on every beginning of a query, be it cut inside a surrogate pair', () => {
    for (let length = 0; length <= FAULTY.length; length++) {
      const text = FAULTY.slice(0, length);
      const { diagnostics } = search.inspect(text);
      assert.ok(diagnostics.every(({ from, to }) => from <= to && to <= length));
      const { code, message, from } = diagnostics.find(({ severity }) => severity === 'error');
      const lines = text.slice(0, from).split('\n');
      const location = { line: lines.length, column: lines.at(-1).length + 1 };
      assert.throws(
        () => search.compile(text),
        (error) => {
          assert.deepEqual([error.code, error.location], [code, location]);
          return error.message.startsWith(message);
        },
      );
    }
  });
});
