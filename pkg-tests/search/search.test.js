// The JavaScript face of search, on the herbarium and on a revisioned dataset.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { before, describe, it } from 'node:test';
import jsonld from 'jsonld';
import { gravsearch, memoryStore, openDataset } from 'recension';

const fixture = (name) => readFileSync(new URL(`../../tests/search/fixtures/${name}.ttl`, import.meta.url), 'utf8');

const API = 'PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>';
const HERB = 'http://0.0.0.0:3333/ontology/0ABC/herb/simple/v2#';

/** A query that returns all that it matches, with `?it` as its main resource. */
const asking = (statements, rest = '') => `${API} PREFIX herb: <${HERB}>
CONSTRUCT { ?it api:isMainResource true . ${statements} }
WHERE { ${statements} } ${rest}`;

const SHEETS = asking('?it herb:sheetCount ?sheets');
const member = { iri: 'http://rdfh.ch/users/member', projects: ['http://rdfh.ch/projects/0ABC'] };

async function labels(resources) {
  const found = [];
  for await (const { label } of resources) found.push(label);
  return found;
}

/** The flat rendering has to be the nested one's graph, and to hold nothing but references below its nodes. */
async function assertFlattens(search, query, options) {
  const nested = await search.run(query, options);
  const flat = (await search.run(query, { ...options, rendering: 'flat' })).toJsonLd();
  const quads = ({ '@context': context, ...rest }) =>
    jsonld.canonize({ '@context': context, '@graph': rest['@graph'] ?? rest }, { format: 'application/n-quads' });
  assert.equal(await quads(flat), await quads(nested.toJsonLd()));
  const nodes = flat['@graph'];
  assert.equal(new Set(nodes.map((node) => node['@id'])).size, nodes.length);
  const references = nodes.flatMap((node) => Object.values(node).flat()).filter((value) => value['@id']);
  assert.deepEqual([...new Set(references.flatMap(Object.keys))], ['@id']);
  return { resources: nested.resources, flat };
}

describe('a search of Knora data', () => {
  const ontologies = [fixture('base'), fixture('herbarium-ontology')];
  let store, search;

  before(async () => {
    store = memoryStore();
    await store.load(fixture('herbarium-data'), { graph: 'http://www.knora.org/data/0ABC/herbarium' });
    search = await gravsearch(store, { ontologies, pageSize: 2 });
  });

  it('gives typed values and nested resources as plain data', async () => {
    const query = asking('?it herb:collectedOn ?day ; herb:collectedBy ?who . ?who herb:hasName ?name');
    const [fern] = (await search.run(query, { schema: 'simple' })).resources;
    const { kind, calendar, start, userPermission } = fern.properties[`${HERB}collectedOn`][0];
    assert.deepEqual([fern.type, fern.label, fern.incoming], [`${HERB}Specimen`, 'Maidenhair fern', []]);
    assert.deepEqual([kind, calendar, userPermission], ['date', 'GREGORIAN', 'V']);
    assert.deepEqual(start, { year: 1851, month: 6, era: 'CE' });
    assert.equal(fern.properties[`${HERB}collectedBy`][0].target.properties[`${HERB}hasName`][0].value, 'Anna Atkins');
  });

  it('renders the same graph flat, with each node once and the main resources first', async () => {
    const query = asking('?it herb:collectedBy ?who . ?who herb:hasName ?name . ?other herb:collectedBy ?who');
    const { resources, flat } = await assertFlattens(search, query, { user: member });
    assert.deepEqual(
      flat['@graph'].slice(0, 2).map((node) => node['@id']),
      resources.map(({ iri }) => iri),
    );
    assert.equal(flat['knora-api:mayHaveMoreResults'], true);
  });

  it('keeps to the project that it was set up with, unless a request names one', async () => {
    const limited = await gravsearch(store, { ontologies, limitToProject: 'http://rdfh.ch/projects/0DEF' });
    assert.deepEqual([await limited.count(SHEETS), (await limited.run(SHEETS)).resources], [0, []]);
    assert.equal(await limited.count(SHEETS, { limitToProject: member.projects[0] }), await search.count(SHEETS));
    limited.dispose();
  });

  it('takes the page from the options before the query', async () => {
    const page = await search.run(`${SHEETS} OFFSET 7`, { page: 1 });
    assert.deepEqual([await labels(page.resources), page.number, page.mayHaveMoreResults], [['Peat moss'], 1, false]);
  });

  it('counts what the user may see', async () => {
    assert.deepEqual([await search.count(SHEETS), await search.count(SHEETS, { user: member })], [3, 4]);
  });

  it('walks all pages, also past one that permissions have emptied', async () => {
    const dsp = await gravsearch(store, { ontologies, pageSize: 1, permissions: 'dsp' });
    const found = await labels(dsp.all(`${SHEETS} ORDER BY ?sheets`));
    assert.deepEqual(found, ['Spring gentian', 'Maidenhair fern', 'Peat moss']);
  });

  it('inspects a query without throwing', () => {
    const { schema, mainResource, types, diagnostics } = search.inspect(SHEETS);
    assert.deepEqual([schema, mainResource, types['?it'], diagnostics], ['simple', '?it', `${HERB}Specimen`, []]);
    assert.equal(search.inspect('CONSTRUCT {').diagnostics[0].code, 'syntax');
    assert.equal(search.inspect(undefined).diagnostics[0].code, 'invalid');
  });

  it('compiles the main query from rows in any usual form', () => {
    const { prequery, mainQuery } = search.compile(SHEETS, { page: 3 });
    assert.match(prequery, /OFFSET 6/);
    const iri = 'http://rdfh.ch/0ABC/fern';
    for (const row of [{ it: iri }, { it: { type: 'uri', value: iri } }, new Map([['it', { value: iri }]])]) {
      assert.ok(mainQuery([row]).includes(`<${iri}>`));
    }
    assert.match(search.compile(SHEETS, { count: true }).prequery, /COUNT\(DISTINCT \?it\)/);
  });

  it('says where a query is wrong', async () => {
    await assert.rejects(search.run(asking('?it herb:sheetCount ?sheets', '\nLIMIT 5')), (error) => {
      assert.deepEqual([error.code, error.location.line], ['unsupported', 4]);
      return true;
    });
  });

  it('names the option that is wrong', async () => {
    const refuses = (promise, message) => assert.rejects(promise, { code: 'invalid', message });
    await refuses(gravsearch(store, { model: 'sql' }), /model/);
    await refuses(gravsearch(store, { pageSize: 0 }), /page size/);
    await refuses(gravsearch(store, { graphs: ['not an IRI'] }), /graphs/);
    await refuses(search.run(SHEETS, { page: -1 }), /page/);
    await refuses(search.run(SHEETS, { user: { ...member, systemAdmin: 'false' } }), /systemAdmin/);
    await refuses(search.run(SHEETS, null), /options/);
    await refuses(search.count(42), /query/);
  });

  it('stops when it is aborted', async () => {
    await assert.rejects(search.run(SHEETS, { signal: AbortSignal.abort() }), { name: 'AbortError' });
  });

  it('refuses work once it is disposed, while its pages stay usable', async () => {
    const brief = await gravsearch(store, { ontologies });
    const page = await brief.run(SHEETS);
    brief.dispose();
    await assert.rejects(brief.run(SHEETS), { code: 'invalid', message: /disposed/ });
    assert.equal(page.toJsonLd()['@graph'].length, 3);
  });
});

describe('a search of plain RDF', () => {
  it('renders incoming links, blank nodes and collections flat', async () => {
    const store = memoryStore();
    await store.load('<urn:review> <urn:of> <urn:book> . <urn:book> <urn:parts> (1 1 [ <urn:title> "Plates" ]) .');
    const search = await gravsearch(store, { model: 'rdf' });
    const { flat } = await assertFlattens(search, asking('?review <urn:of> ?it . ?it <urn:parts> ?parts'));
    assert.deepEqual(flat['@graph'].find((node) => node['@id'] === 'urn:review')['urn:of'], { '@id': 'urn:book' });
  });
});

describe('a search of a revisioned dataset', () => {
  const TITLE = 'http://purl.org/dc/terms/title';
  const record = (title) => `<https://example.org/books/algae> a <https://example.org/Book> ; <${TITLE}> "${title}" .`;

  it('finds what is published, and neither drafts nor history', async () => {
    const store = memoryStore();
    const books = openDataset(store, 'https://example.org/books/');
    const performer = 'https://example.org/users/editor';
    const search = await gravsearch(store, { model: 'rdf' });
    const titles = async () => {
      const { resources } = await search.run(asking(`?it <${TITLE}> ?title`));
      return resources.flatMap(({ properties }) => properties[TITLE].map(({ value }) => value));
    };

    await books.create(record('British Algæ'), { performer });
    const [draft] = await books.update(record('Photographs of British Algae'), { performer, status: 'unspecified' });
    assert.deepEqual(await titles(), ['British Algæ']);
    await books.revisions.publish(draft.revision, { performer });
    assert.deepEqual(await titles(), ['Photographs of British Algae']);
  });
});
