// The match functions and standoff in the herbarium, which mean the same on every store, with an index or without.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, before, describe, it } from 'node:test';
import { gravsearch, memoryStore, sparqlEndpoint } from 'recension';
import { fuseki } from '../servers/index.js';
import { asGraphDb, inMemory, onFuseki, onOxigraph, onServer, onVirtuoso } from './backends.js';

const FIXTURES = ['base', 'herbarium-ontology', 'herbarium-data', 'herbarium-diary'];
const fixture = (name) => readFileSync(new URL(`../../tests/search/fixtures/${name}.ttl`, import.meta.url), 'utf8');

const member = { iri: 'http://rdfh.ch/users/member', projects: ['http://rdfh.ch/projects/0ABC'] };

const query = (where, schema = 'v2') => `PREFIX api: <http://api.knora.org/ontology/knora-api/${schema}#>
  PREFIX herb: <http://0.0.0.0:3333/ontology/0ABC/herb/${schema}#> PREFIX data: <http://rdfh.ch/0ABC/>
  PREFIX standoff: <http://api.knora.org/ontology/standoff/v2#> PREFIX : <http://example.org/>
  PREFIX simple: <http://api.knora.org/ontology/knora-api/simple/v2#>
  CONSTRUCT { ?it api:isMainResource true } WHERE { ${where} }`;

const note = (terms) => `?it herb:hasNote ?note FILTER api:matchText(?note, '${terms}')`;
const label = (terms, of = '?it') => `FILTER api:matchLabel(${of}, '${terms}')`;
const anywhere = (terms, of = '?it') => `FILTER api:matchFulltext(${of}, '${terms}')`;
const TAGGED = '?it herb:hasNote ?note . ?note api:textValueHasStandoff ?tag .';
const inTag = (kind, terms) =>
  `${TAGGED} ?tag a standoff:Standoff${kind}Tag FILTER api:matchTextInStandoff(?note, ?tag, '${terms}')`;
const dated = (test) => `${TAGGED} ?tag a api:StandoffDateTag FILTER(api:toSimpleDate(?tag) ${test}^^simple:Date)`;

/** What is shown, `WHERE`, what the public finds, and what a member of the project finds if that is more. */
const TEXT = [
  ['a word of a text', note('PETALS'), 'gentian'],
  ['not the comment on a text', note('daylight'), ''],
  ['not a deleted text, nor an earlier version', note('mould unidentified'), ''],
  ['not a hidden text', note('smuggled'), '', 'clover'],
  ['two matches of one text', `${note('fronds petals')} FILTER api:matchText(?note, "blue")`, 'gentian'],
  ['a label, with nothing else to bind the resource', label('fern* lost slipper'), 'fern', 'fern orchid'],
  ['the label of a linked resource', `?it herb:determinedBy ?who ${label('haller', '?who')}`, 'fern'],
  ['the label of a fixed resource', `BIND(data:moss AS ?it) ${label('peat alpine')}`, 'moss'],
  ['labels, values and comments', anywhere('peat wedel daylight'), 'fern gentian moss'],
  ['all the words in one string', anywhere('petals AND daylight'), ''],
  ['a list node, and not through a deleted value', anywhere('farne'), 'fern'],
  ['the nodes below a list node', anywhere('flowering'), 'gentian', 'gentian orchid'],
  ['not the IRIs in links and list values', anywhere('*0ABC*'), ''],
  ['nothing hidden, deleted or outdated', anywhere('smuggled mould unidentified lost donor'), '', 'clover'],
  ['anywhere in a linked resource', `?it herb:determinedBy ?who ${anywhere('albrecht', '?who')}`, 'fern'],
  ['either branch', `{ ${note('vicia')} } UNION { ?it a herb:Specimen ${anywhere('peat')} }`, 'moss vetch'],
  ['no match', `${label('red tufted')} FILTER NOT EXISTS { ${note('smuggled')} }`, 'clover vetch', 'vetch'],
  ['no match anywhere', `${label('red tufted')} FILTER NOT EXISTS { ${anywhere('vicia')} }`, 'clover'],
  ['one match less another', `${label('red tufted')} MINUS { ${label('vetch')} }`, 'clover'],
  ['an optional match', `${label('peat tufted')} OPTIONAL { ${note('vicia')} }`, 'moss vetch'],
  [
    'a match of what is optional',
    '?it a herb:Specimen OPTIONAL { ?it herb:hasNote ?note } FILTER api:matchText(?note, "vicia")',
    'vetch',
  ],
  ['an optional label', `?it a herb:Specimen OPTIONAL { ?it herb:determinedBy ?who } ${label('h*', '?who')}`, 'fern'],
];

const STANDOFF = [
  ['words in a tag, after characters that take two units', inTag('Italic', 'trifolium pratense'), 'clover'],
  ['nothing just outside a tag', inTag('Italic', 'pratense,'), ''],
  ['not words in different tags', inTag('Italic', 'trifolium june'), ''],
  ['operators, wildcards and folding in a tag', inTag('Paragraph', 'ZURICH AND trif*'), 'clover'],
  ['alternatives in a tag', inTag('Italic', 'vicia OR june'), 'clover vetch'],
  ['a phrase in a tag', inTag('Italic', '"vicia cracca"'), 'vetch'],
  ['not a tag of a hidden text', inTag('Italic', 'smuggled'), '', 'clover'],
  ['a link to anything that is not deleted', `${TAGGED} FILTER api:standoffLink(?it, ?tag, ?target)`, 'clover'],
  ['a link from a fixed resource', 'FILTER api:standoffLink(data:clover, ?tag, ?it)', 'haller', 'atkins haller'],
  ['not a link in a hidden text', `${TAGGED} FILTER api:standoffLink(?it, ?tag, data:atkins)`, '', 'clover'],
  [
    'two links',
    'FILTER api:standoffLink(?it, ?one, data:haller) FILTER api:standoffLink(?it, ?two, data:atkins)',
    '',
    'clover',
  ],
  ['a date', dated('= "JULIAN:1851-05-25"'), 'clover'],
  ['no other date', dated('> "GREGORIAN:1851-06"'), ''],
  [
    'an ancestor',
    `${TAGGED} ?tag a api:StandoffDateTag ; api:standoffTagHasStartAncestor ?p . ?p a standoff:StandoffParagraphTag`,
    'clover',
  ],
  ['no tag as its own ancestor', `${TAGGED} ?tag api:standoffTagHasStartAncestor ?d . ?d a api:StandoffDateTag`, ''],
];

/** The main resources by the prequery alone, which nothing filters afterwards. */
async function found(search, text, user) {
  const rows = await search.store.select(search.gravsearch.compile(text, { user }).prequery);
  return rows.map(({ it }) => it.value.split('/').pop()).join(' ');
}

/** Fuseki's dialect on a store that knows nothing of `text:query`, like a Fuseki that is built without `jena-text`. */
const withoutJenaText = {
  skip: onOxigraph.skip,
  async start() {
    const running = await onOxigraph.start();
    return { ...running, store: sparqlEndpoint({ ...running.server.endpoint, dialect: 'fuseki' }) };
  },
};

for (const [where, backend] of Object.entries({
  'in memory': inMemory,
  'on Fuseki': onFuseki,
  'on a Fuseki with no index': onServer(fuseki),
  "in Fuseki's dialect with no text:query": withoutJenaText,
  'on Oxigraph': onOxigraph,
  'on Virtuoso': onVirtuoso,
  "in GraphDB's dialect": asGraphDb,
})) {
  describe(`text and standoff ${where}`, { skip: backend.skip?.() }, () => {
    let running, search;
    before(async () => {
      running = await backend.start();
      for (const name of FIXTURES) await running.load(fixture(name), { graph: `urn:${name}` });
      await running.loaded?.();
      search = { store: running.store, gravsearch: await gravsearch(running.store) };
    });
    after(() => (search?.gravsearch.dispose(), running?.stop()));

    for (const testCase of [...TEXT, ...STANDOFF]) {
      const [title, pattern, forAll, forMembers = forAll] = testCase;
      it(`finds ${title}`, async () => {
        assert.equal(await found(search, query(pattern)), forAll);
        const schema = TEXT.includes(testCase) ? 'simple/v2' : 'v2';
        assert.equal(await found(search, query(pattern, schema), member), forMembers);
      });
    }

    it('keeps to the graphs that are searched', async () => {
      const graphs = backend === asGraphDb ? ['urn:nothing'] : ['urn:herbarium-diary'];
      const narrow = await gravsearch(running.store, { graphs });
      assert.equal(await narrow.count(query(anywhere('vicia petals'))), backend === asGraphDb ? 0 : 1);
      narrow.dispose();
    });

    it(`${backend === onFuseki ? 'runs' : 'refuses'} what only Lucene can match`, async () => {
      for (const terms of ['petels~1', '"petals blue"~1', '/pet.ls/', '[petal TO petam]', 'text:petals']) {
        const counted = search.gravsearch.count(query(note(terms)));
        if (backend === onFuseki) assert.equal(await counted, 1);
        else await assert.rejects(counted, { code: 'unsupported', location: { line: 5, column: 104 } });
      }
    });
  });
}

describe('a text index', () => {
  async function prequery(dialect, pattern) {
    const fetch = async () => new Response('', { headers: { 'content-type': 'text/turtle' } });
    const store = sparqlEndpoint({ queryUrl: 'http://127.0.0.1/query', dialect, fetch });
    const search = await gravsearch(store, { ontologies: FIXTURES.slice(0, 2).map(fixture) });
    return search.compile(query(pattern)).prequery;
  }

  it('is asked before anything else', async () => {
    const pattern = `?it a herb:TypeSpecimen . ${note('"dry fern"')}`;
    assert.match(await prequery('fuseki', pattern), /WHERE {\s*{\s*\?note text:query \("\\"dry fern\\"" 2147483647\)/);
    assert.match(
      await prequery('graphdb', pattern),
      /WHERE {\s*{\s*\?\w+ <[^>]*#fullTextSearchIndex> "\\"dry fern\\""/,
    );
  });

  it('is not asked once for each row', async () => {
    assert.doesNotMatch(await prequery('fuseki', `?it a herb:Specimen OPTIONAL { ${note('fern')} }`), /text:query/);
  });
});

describe('text search in plain RDF', () => {
  let search;
  before(async () => {
    const store = memoryStore();
    await store.load(`PREFIX : <http://example.org/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
      :algae rdfs:label "British Algæ"@en, "Algen"@de ; :about :ferns ; :year 1843 .
      :ferns :name "Ferns" ; :note "After the algae" . :name rdfs:subPropertyOf rdfs:label .`);
    search = { store, gravsearch: await gravsearch(store, { model: 'rdf' }) };
  });

  for (const [title, pattern, expected] of [
    ['a literal', '?it :note ?note FILTER api:matchText(?note, "ALGAE")', 'ferns'],
    ['no IRI', '?it :about ?what FILTER api:matchText(?what, "*ferns")', ''],
    ['a label in any language, or below rdfs:label', label('algen ferns'), 'algae ferns'],
    ['two labels of one resource', `${label('algen')} ${label('british')}`, 'algae'],
    ['any literal of a resource', anywhere('1843 after'), 'algae ferns'],
  ]) {
    it(`finds ${title}`, async () => assert.equal(await found(search, query(pattern, 'simple/v2')), expected));
  }

  it('refuses terms that are too large to match, before any store can take them for no match', () => {
    for (const terms of ['a'.repeat(200), '?'.repeat(200), 'fern '.repeat(900), `${'('.repeat(9999)}fern`]) {
      assert.throws(() => search.gravsearch.compile(query(label(terms), 'simple/v2')), { code: 'limit' });
    }
  });
});
