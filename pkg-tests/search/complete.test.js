// Completion. In each query, ‸ marks the cursor.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { gravsearch, memoryStore } from 'recension';

const fixture = (name) => readFileSync(new URL(`../../tests/search/fixtures/${name}.ttl`, import.meta.url), 'utf8');

const API = 'PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>';
const HERB = 'http://0.0.0.0:3333/ontology/0ABC/herb/simple/v2#';
const SIMPLE = `${API}\nPREFIX herb: <${HERB}>`;
const COMPLEX = SIMPLE.replaceAll('/simple/', '/');
const LIBRARY = `${API}\nPREFIX lib: <http://example.org/library/>`;

const where = (text, prefixes = SIMPLE) => `${prefixes}\nCONSTRUCT { ?it api:isMainResource true } WHERE { ${text}`;

const herbarium = await gravsearch(memoryStore(), { ontologies: ['base', 'herbarium-ontology'].map(fixture) });

const complete = (query, search = herbarium) => search.complete(query.replace('‸', ''), query.indexOf('‸'));
const labels = (query, search) => complete(query, search).map(({ label }) => label);
const ofKind = (kind, query, search) => complete(query, search).flatMap((it) => (it.kind === kind ? it.label : []));

/** Of the names in `wanted` and `unwanted`, exactly the former have to be offered. */
function assertOffers(query, wanted, unwanted, search) {
  const found = labels(query, search);
  const offered = `${wanted} ${unwanted}`.split(' ').filter((label) => found.includes(label));
  assert.deepEqual(offered, wanted.split(' '), query);
}

function accept(query, completion) {
  const edits = [completion, ...(completion.additionalEdits ?? [])];
  return edits.reduce((text, it) => text.slice(0, it.from) + it.insert + text.slice(it.to), query.replace('‸', ''));
}

describe('completion in Knora', () => {
  it('offers the properties of the subject, inherited ones included', () => {
    for (const text of [
      '?it a herb:TypeSpecimen . ?it ‸',
      '?it a herb:TypeSpecimen ; ‸',
      '?it a herb:TypeSpecimen . OPTIONAL { ?it ‸',
      '?it ‸\n ?it a herb:TypeSpecimen }',
      '?scan herb:scanOf ?it . FILTER NOT EXISTS { $it ‸ ?x } }',
      '{ ?it a herb:Collector } UNION { ?it herb:altitude ?m ; ‸',
    ]) {
      assertOffers(where(text), 'herb:hasNote api:hasComment rdfs:label', 'herb:hasName herb:collectedByValue');
    }
  });

  it('takes a property of any resource for one of a class only if a cardinality says so', async () => {
    const pressing = `PREFIX : <http://www.knora.org/ontology/0ABC/herb#> PREFIX owl: <http://www.w3.org/2002/07/owl#>
      PREFIX kb: <http://www.knora.org/ontology/knora-base#> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
      :Press rdfs:subClassOf kb:Resource, [ owl:onProperty :weight ] . :ScrewPress rdfs:subClassOf :Press .
      :weight rdfs:subPropertyOf kb:hasValue .
      :motto rdfs:subPropertyOf kb:hasValue ; kb:subjectClassConstraint kb:Resource .`;
    const search = await gravsearch(memoryStore(), { ontologies: [fixture('base'), pressing] });
    assert.equal(labels(where('?it a herb:ScrewPress ; ‸'), search)[0], 'herb:weight');
    assertOffers(where('?it a herb:ScrewPress ; ‸'), 'api:isPartOf', 'herb:motto', search);
    assertOffers(where('?it a api:Resource ; ‸'), 'herb:weight herb:motto', 'api:resourceProperty', search);
  });

  it('replaces the whole of a half-typed name, also after an emoji', () => {
    const query = where('?it rdfs:label "🌿" ; herb:alt‸xyz ?m }');
    const from = query.indexOf('herb:alt');
    const [label, iri, detail] = ['herb:altitude', `${HERB}altitude`, 'altitude in metres'];
    assert.deepEqual(complete(query), [{ label, kind: 'property', insert: label, from, to: from + 11, iri, detail }]);
  });

  it('matches the start of a name first, then its inside and its labels', () => {
    assert.deepEqual(labels(where('?it herb:coll‸')), [
      'herb:collectedBy',
      'herb:collectedOn',
      'herb:firstCollectedBy',
    ]);
    assert.deepEqual(labels(where('?it a herb:Specimen ; number‸')), ['herb:sheetCount']);
  });

  it('offers classes after a, the likely ones first', () => {
    assertOffers(where('?it a ‸'), 'herb:Specimen herb:Scan api:Resource', 'herb:hasNote api:StandoffTag');
    assert.equal(labels(where('?it herb:scanOf ?s ; a herb:Specimen, ‸'))[0], 'herb:Scan');
  });

  it('adds a missing PREFIX line, under a name that is free', () => {
    for (const [prefixes, typed, label] of [
      [API, 'herb:Coll', 'herb:Collector'],
      [`${API} PREFIX herb: <urn:other:>`, 'Coll', 'herb2:Collector'],
    ]) {
      const query = where(`?it a ${typed}‸ }`, prefixes);
      const [first] = complete(query);
      assert.equal(first.label, label);
      assert.equal(herbarium.inspect(accept(query, first)).types['?it'], `${HERB}Collector`);
    }
  });

  it('reaches below a value only in the complex schema', () => {
    const text = '?it herb:sheetCount ?n . ?n ‸';
    assertOffers(
      where(text, COMPLEX),
      'api:intValueAsInt api:valueHasComment',
      'api:textValueHasLanguage herb:hasNote',
    );
    assert.deepEqual(ofKind('property', where(text)), []);
  });

  it('offers only properties and classes that the query can use', () => {
    for (const prefixes of [SIMPLE, COMPLEX]) {
      for (const text of ['?it a herb:Specimen ; herb:‸ ?x }', '?it a ‸ }']) {
        const query = where(text, prefixes);
        const names = complete(query).filter(({ label }) => /^herb:|Representation/.test(label));
        assert.ok(names.length > 3);
        for (const name of names) herbarium.compile(accept(query, name));
      }
    }
  });

  const FACTS = '?it herb:hasNote ?note ; herb:collectedOn ?day ; herb:hasTaxon ?taxon ; herb:collectedBy ?who .';

  it('offers the variables and functions that fit in a filter', () => {
    assertOffers(where(`${FACTS} FILTER(‸`), '?note ?day regex lang api:matchText', 'api:toSimpleDate herb:hasNote');
    assertOffers(where(`${FACTS} FILTER(‸`, COMPLEX), 'api:toSimpleDate', 'lang');
    assertOffers(where(`${FACTS} FILTER(?day > 1 && ‸`), '?note regex', 'api:matchText');
    assert.deepEqual(labels(where(`${FACTS} FILTER api:matchText(‸`)), ['?note']);
    assert.deepEqual(labels(where(`${FACTS} FILTER(api:matchLabel(?‸, "fern"))`)), ['?it', '?who']);
    assert.deepEqual(labels(where(`${FACTS} ?it herb:determinedBy ?other FILTER(?who != ‸`)), ['?other']);
    assert.deepEqual(labels(where(`${FACTS} FILTER(?day = "GREGORIAN:1850"^^api:D‸`))[0], 'api:Date');
    assert.deepEqual(labels(where(`${FACTS} FILTER(?day = "GREGORIAN:1850"^^‸`))[0], 'api:Date');
  });

  it('keeps to the variables that a filter can see', () => {
    assert.deepEqual(ofKind('variable', where('{ ?it herb:hasNote ?a } UNION { ?it herb:altitude ?b FILTER(‸')), [
      '?b',
      '?it',
    ]);
    assert.deepEqual(ofKind('variable', where('FILTER(‸) ?it herb:hasNote ?a MINUS { ?it herb:altitude ?b }')), [
      '?a',
      '?it',
    ]);
  });

  it('offers what has an order after ORDER BY', () => {
    assert.deepEqual(labels(where(`${FACTS} } ORDER BY ‸`)), ['?note', '?day', 'ASC', 'DESC', 'OFFSET']);
    assert.deepEqual(labels(where(`${FACTS} } ORDER BY DESC(?d‸`)), ['?day']);
  });

  it('starts CONSTRUCT with the main resource and what WHERE states', () => {
    const construct = (text) => labels(`${SIMPLE} CONSTRUCT { ${text} WHERE { ?it herb:sheetCount ?n }`);
    assert.deepEqual(construct('?it ‸ }').slice(0, 2), ['api:isMainResource', 'herb:sheetCount']);
    assert.deepEqual(construct('?it api:isMainResource ‸'), ['true']);
    assert.equal(construct('?it api:isMainResource true ; herb:sheetCount ‸')[0], '?n');
    assert.ok(!construct('?it ‸').includes('rdfs:label'));
  });

  it('offers keywords, declarations and a name for a new variable', () => {
    assert.deepEqual(labels('‸'), ['PREFIX', 'CONSTRUCT']);
    assert.equal(complete('PREFIX he‸')[0].insert, `herb: <${HERB}>`);
    assert.deepEqual(labels(where('?it a herb:Scan . opt‸'))[0], 'OPTIONAL');
    assert.equal(labels(where('?it herb:hasNote ‸'))[0], '?note');
  });

  it('offers nothing in strings and comments', () => {
    for (const text of ['?it rdfs:label "a ‸ b"', '?it rdfs:label "a ‸', '?it rdfs:label """a\n?it ‸', '# ?it ‸\n']) {
      assert.deepEqual(labels(where(text)), [], text);
    }
    assertOffers(where('# a note\n ?it ‸ # another'), 'herb:hasNote', 'herb:Scan');
  });

  it('takes any text and any offset', () => {
    const query = where(
      `${FACTS} { ?it ^a|é:🌿 [] } UNION { BIND(<urn:x> AS ?y) } FILTER(!regex(?n, "é"^^x:y)) } ORDER BY`,
    );
    for (let at = 0; at <= query.length; at++) {
      for (const text of [query, query.slice(0, at), query.slice(0, at) + query.slice(at + 3)]) {
        for (const { from, to } of herbarium.complete(text, at)) assert.ok(from <= at && at <= to && to <= text.length);
      }
    }
    for (const offset of [-1, NaN, 1e12, 0.5, undefined]) assert.equal(herbarium.complete('', offset).length, 2);
    assert.deepEqual(herbarium.complete(null, 0), []);
    assertOffers(where(`${'{'.repeat(5000)} ?it ‸`), 'herb:hasNote', 'herb:Scan');
  });
});

describe('completion in plain RDF', async () => {
  const ontology = `PREFIX : <http://example.org/library/> PREFIX schema: <https://schema.org/>
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    :Letter rdfs:subClassOf :Work . :Work rdfs:subClassOf :Letter . :Person a rdfs:Class .
    :title a <http://www.w3.org/2002/07/owl#DatatypeProperty> ; rdfs:domain :Work ;
      rdfs:label "Titel"@de, "title"@en ; rdfs:comment "What it is called." .
    :subtitle rdfs:subPropertyOf :title .
    :sender schema:domainIncludes :Letter, :Parcel ; schema:rangeIncludes :Person .
    :born rdfs:domain :Person .`;
  const library = await gravsearch(memoryStore(), { model: 'rdf', ontologies: [ontology] });

  it('follows domains and ranges, also those of schema.org and of superproperties', () => {
    assertOffers(where('?it a lib:Letter ; ‸', LIBRARY), 'lib:title lib:subtitle lib:sender', 'lib:born', library);
    assertOffers(where('?it lib:sender ?who . ?who ‸', LIBRARY), 'lib:born', 'lib:title', library);
  });

  it('gives the label and the comment, also of an ontology in the store', async () => {
    const store = memoryStore();
    await store.load(ontology);
    const search = await gravsearch(store, { model: 'rdf' });
    const [{ detail, documentation }] = complete(where('?it a lib:Work ; lib:ti‸', LIBRARY), search);
    assert.deepEqual([detail, documentation], ['title', 'What it is called.']);
    assertOffers(where('?it a lib:Person ; ‸', LIBRARY), 'lib:born', 'lib:sender', search);
  });

  it('offers the names in the query when there is no ontology', async () => {
    const bare = await gravsearch(memoryStore(), { model: 'rdf' });
    const facts = '?it a lib:Letter ; lib:sender ?who . ?who';
    assert.deepEqual(labels(where(`${facts} ‸`, LIBRARY), bare), ['a', 'rdfs:label', 'lib:sender', 'rdfs:comment']);
    assert.deepEqual(labels(where(`${facts} a ‸`, LIBRARY), bare), ['lib:Letter', 'api:Resource']);
  });
});
