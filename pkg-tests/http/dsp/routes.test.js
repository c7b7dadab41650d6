// The options, media types and statuses of DSP-API's routes.

import assert from 'node:assert/strict';
import { after, describe, it } from 'node:test';
import { diff, gravsearch, parse, sparqlEndpoint } from 'recension';
import { createHandler, HttpError } from 'recension/http';
import { inMemory } from '../../search/backends.js';
import { API, KB, loadHerbarium, member, ONTOLOGY, PROJECT, query, resource, taxon } from './herbarium.js';

const SEARCH = '/v2/searchextended';
const HERB = 'http://0.0.0.0:3333/ontology/0ABC/herb/v2';
const SPECIMENS = query('', '?it a herb:Specimen');
const NOTE = query('?it herb:hasNote ?note', `BIND(<${resource('daisy')}> AS ?it) ?it herb:hasNote ?note`);

const path = (route, segment, parameters = '') => `${route}/${encodeURIComponent(segment)}${parameters}`;
const ontologyPath = (iri, parameters) => path('/v2/ontologies/allentities', iri, parameters);

/** A function that sends a request to a handler for `search`, and the errors that the handler kept to itself. */
function sender(search, options) {
  const hidden = [];
  const handle = createHandler({ search, onError: (error) => hidden.push(error), ...options });
  const send = (target, { body, ...headers } = {}) =>
    handle(new Request(`http://localhost${target}`, { method: body === undefined ? 'GET' : 'POST', headers, body }));
  return Object.assign(send, { hidden, search, json: async (...request) => (await send(...request)).json() });
}

async function herbarium({ more, handler, ...options } = {}) {
  const running = inMemory.start();
  await loadHerbarium(running, more);
  const search = await gravsearch(running.store, options);
  after(() => (search.dispose(), running.stop()));
  return sender(search, handler);
}

async function assertError(response, status, message) {
  assert.deepEqual([response.status, response.headers.get('content-type')], [status, 'application/json']);
  assert.match((await response.json()).message, message);
}

const send = await herbarium({ pageSize: 2 });

/** A request to each route, as its target and what else `send` takes. */
const EVERY_ROUTE = [
  [SEARCH, { body: SPECIMENS }],
  [`${SEARCH}/count`, { body: SPECIMENS }],
  [path(SEARCH, SPECIMENS)],
  [path(`${SEARCH}/count`, SPECIMENS)],
  [path('/v2/searchIncomingLinks', resource('haller'))],
  [path('/v2/searchIncomingRegions', resource('scan'))],
  [path('/v2/searchStillImageRepresentations', resource('gentian'))],
  [path('/v2/searchStillImageRepresentationsCount', resource('gentian'))],
  [ontologyPath(HERB)],
  [path('/v2/lists', taxon('plants'))],
  [path('/v2/node', taxon('ferns'))],
];

describe('a query', () => {
  it('is the body or a segment of the path', async () => {
    const text = `${SPECIMENS} # 100% + ü?`;
    const expected = (await send.search.run(text)).toJsonLd();
    assert.deepEqual(await send.json(SEARCH, { body: text }), expected);
    assert.deepEqual(await send.json(path(SEARCH, text)), expected);
  });

  it('is counted either way', async () => {
    const expected = { 'schema:numberOfItems': 5, '@context': { schema: 'http://schema.org/' } };
    assert.deepEqual(await send.json(`${SEARCH}/count`, { body: SPECIMENS }), expected);
    assert.deepEqual(await send.json(path(`${SEARCH}/count`, SPECIMENS)), expected);
  });
});

describe('the options', () => {
  const note = async (parameters, headers) =>
    (await send.json(SEARCH + parameters, { body: NOTE, ...headers }))['herb:hasNote'];

  it('choose the schema, where the header wins', async () => {
    assert.equal(typeof (await note('')), 'object');
    assert.equal(await note('?schema=Simple'), 'Bellis');
    assert.equal(await note('?schema=complex', { 'x-knora-accept-schema': 'SIMPLE' }), 'Bellis');
  });

  it('choose the markup, where the parameter wins', async () => {
    const header = { 'x-knora-accept-markup': 'Standoff' };
    assert.ok('knora-api:textValueAsXml' in (await note('')));
    assert.ok('knora-api:valueAsString' in (await note('', header)));
    assert.ok('knora-api:textValueAsXml' in (await note('?markup=XML', header)));
  });

  it('choose the rendering, and caches are told so', async () => {
    const response = await send(SEARCH, { body: NOTE, 'x-knora-json-ld-rendering': 'Flat' });
    const ids = (await response.json())['@graph'].map((node) => node['@id']);
    assert.deepEqual(ids, [resource('daisy'), resource('daisy/values/v0')]);
    assert.match(response.headers.get('vary'), /accept-schema.*accept-markup.*json-ld-rendering.*Accept/);
  });

  it('limit each search to a project', async () => {
    for (const [target, request] of EVERY_ROUTE.slice(0, 8)) {
      const limited = (project) => send.json(`${target}?limitToProject=${encodeURIComponent(project)}`, request);
      assert.deepEqual(await limited(PROJECT), await send.json(target, request));
      const other = await limited('http://rdfh.ch/projects/0DEF');
      assert.equal(other['schema:numberOfItems'] ?? Object.keys(other).length, 0);
    }
  });

  it('get a 400 when they are invalid', async () => {
    for (const route of [SEARCH, `${SEARCH}/count`]) {
      for (const name of ['schema', 'markup', 'limitToProject']) {
        await assertError(await send(`${route}?${name}=no+such`, { body: NOTE }), 400, new RegExp(name));
      }
      for (const name of ['x-knora-accept-schema', 'x-knora-accept-markup', 'x-knora-json-ld-rendering']) {
        await assertError(await send(route, { body: NOTE, [name]: 'other' }), 400, new RegExp(name));
      }
    }
    for (const offset of ['-1', '1.5', '', '99999999999']) {
      await assertError(await send(`${EVERY_ROUTE[4][0]}?offset=${offset}`), 400, /offset/);
    }
    await assertError(await send(ontologyPath(HERB, '?allLanguages=1')), 400, /allLanguages/);
  });
});

describe('Accept', () => {
  const formats = {
    'text/turtle': 'turtle',
    'application/trig': 'trig',
    'application/rdf+xml': 'rdfxml',
    'application/n-quads': 'nquads',
  };

  it('is JSON-LD by default, and for JSON', async () => {
    const response = await send(SEARCH, { body: NOTE });
    assert.equal(response.headers.get('content-type'), 'application/ld+json');
    assert.deepEqual(await send.json(SEARCH, { body: NOTE, accept: 'application/json' }), await response.json());
  });

  for (const [accept, format] of Object.entries(formats)) {
    it(`gives each route's triples as ${accept}, in the default graph`, async () => {
      const empty = [SEARCH, { body: `${SPECIMENS} OFFSET 9` }];
      for (const [target, request] of [...EVERY_ROUTE, empty]) {
        const quads = parse(await (await send(target, request)).text(), { format: 'jsonld' });
        const graph = { termType: 'DefaultGraph', value: '' };
        const triples = quads.map(({ subject, predicate, object }) => ({ subject, predicate, object, graph }));
        const response = await send(target, { ...request, accept });
        assert.equal(response.headers.get('content-type').split(';')[0], accept);
        assert.equal(diff(triples, { data: await response.text(), format }).size, 0, target);
      }
    });
  }

  it('gets an empty 406 if nothing fits', async () => {
    for (const [target, request] of EVERY_ROUTE) {
      const response = await send(target, { ...request, accept: 'text/html' });
      assert.deepEqual([response.status, await response.text()], [406, '']);
    }
  });

  it('gets a 406 for text that XML cannot hold', async () => {
    const odd = await herbarium({ more: '<daisy/values/v0> kb:valueHasComment "\\u0001" .' });
    await assertError(await odd(SEARCH, { body: NOTE, accept: 'application/rdf+xml' }), 406, /RDF\/XML/);
  });
});

describe('a fault', () => {
  it('in the query is a 400 with its place', async () => {
    const faults = [
      '',
      'SELECT * { ?s ?p ?o }',
      query('', '?it herb:sheetCount ?n FILTER(?n = "one")'),
      query('', '?it herb:collectedOn ?day FILTER(?day = "soon"^^api:Date)'),
      query('', `?it a herb:Specimen ; <${HERB}#sheetCount> ?n`),
    ];
    for (const body of faults) {
      const response = await send(SEARCH, { body, accept: 'text/turtle' });
      await assertError(response, 400, /line \d+, column \d+/);
    }
  });

  it("is a 404 for a name that the query's schema lacks", async () => {
    for (const where of [
      '?it a herb:Tree',
      '?it herb:age ?n',
      '?it herb:scanOfValue ?v',
      '?it api:valueHasString ?s',
    ]) {
      for (const route of [SEARCH, `${SEARCH}/count`]) {
        await assertError(await send(route, { body: query('', where) }), 404, /line 4/);
      }
    }
    await assertError(await send(SEARCH, { body: query('', '?it api:hasPermissions ?p') }), 400, /cannot be searched/);
  });

  it("in a resource's IRI is a 400", async () => {
    for (const iri of ['fern', `${resource('fern')}> . ?a ?b <urn:c`, `${resource('fern')}\n`, resource('\\u003E')]) {
      await assertError(await send(path('/v2/searchIncomingLinks', iri)), 400, /not a resource's IRI/);
    }
  });

  it('in the credentials is a 401, and a refusal a 403, on every route', async () => {
    const authenticate = (request) => {
      if (request.headers.get('authorization') === 'Bearer member') return member;
      throw new HttpError(401, 'Wrong credentials');
    };
    const closed = sender(send.search, { authenticate, authorize: ({ action }) => action !== 'search' });
    for (const [target, request] of EVERY_ROUTE) {
      await assertError(await closed(target, { ...request, authorization: 'Bearer other' }), 401, /Wrong/);
      await assertError(await closed(target, { ...request, authorization: 'Bearer member' }), 403, /search/);
    }
  });

  it('in the stored data is a 500 that only the host learns of', async () => {
    const more = `<daisy> herb:sheetCount <daisy/values/n> .
      <daisy/values/n> a kb:IntValue ; kb:valueHasInteger "many" ; kb:hasPermissions "V knora-admin:UnknownUser" .`;
    const broken = await herbarium({ more });
    const body = query('?it herb:sheetCount ?n', '?it herb:sheetCount ?n');
    await assertError(await broken(SEARCH, { body }), 500, /^Internal server error$/);
    assert.match(broken.hidden[0].message, /not well formed/);
  });

  for (const [given, status] of [
    [400, 500],
    [404, 500],
    [500, 500],
    [504, 504],
  ]) {
    it(`in the store, a ${given}, is a ${status} that tells nothing of it`, async () => {
      let isOpen = false;
      const fetch = async () =>
        isOpen
          ? new Response('secret trace', { status: given, headers: { 'retry-after': '600' } })
          : new Response('', { headers: { 'content-type': 'application/n-triples' } });
      const search = await gravsearch(sparqlEndpoint({ queryUrl: 'http://127.0.0.1/secret', fetch }));
      isOpen = true;
      const failing = sender(search);
      const body = query('', '?it a api:Resource');
      for (const request of [[SEARCH, { body }], [`${SEARCH}/count`, { body }], ...EVERY_ROUTE.slice(-2)]) {
        const response = await failing(...request);
        assert.equal(response.status, status);
        assert.doesNotMatch(await response.text(), /secret|127/);
      }
      assert.equal(failing.hidden.length, 4);
      search.dispose();
    });
  }
});

describe('the list routes', () => {
  it('tell nothing of what is not a list node', async () => {
    for (const route of ['/v2/node', '/v2/lists']) {
      const answer = async (name) => {
        const response = await send(path(route, resource(name)));
        return [response.status, (await response.text()).replace(name, '')];
      };
      assert.equal((await answer('orchid'))[0], 404);
      assert.deepEqual(await answer('orchid'), await answer('nothing'));
      await assertError(await send(path(route, 'no IRI')), 400, /not an IRI/);
    }
    await assertError(await send(path('/v2/lists', taxon('ferns'))), 404, /not the root/);
  });

  it('leave a resource and a cycle out of a list', async () => {
    const more = `taxon:orchids kb:hasSubListNode <orchid>, taxon:flowering, taxon:plants .
      <orchid> kb:hasRootNode taxon:plants .`;
    const target = path('/v2/lists', taxon('plants'));
    assert.deepEqual(await (await herbarium({ more })).json(target), await send.json(target));
  });

  it('refuse a list that is too deep', async () => {
    const node = (at) =>
      `taxon:n${at} a kb:ListNode ; kb:hasRootNode taxon:plants ; kb:hasSubListNode taxon:n${at + 1} .`;
    const more = `taxon:plants kb:hasSubListNode taxon:n0 . ${Array.from({ length: 60 }, (_, at) => node(at)).join('')}`;
    await assertError(await (await herbarium({ more }))(path('/v2/lists', taxon('plants'))), 400, /levels deep/);
  });

  it('keep to the graphs that are searched', async () => {
    const narrow = await herbarium({ graphs: ['urn:other'] });
    await assertError(await narrow(path('/v2/node', taxon('ferns'))), 404, /not a list node/);
  });
});

describe('the ontology route', () => {
  const entity = (ontology, id) => ontology['@graph'].find((node) => node['@id'] === id);

  it('gives every language on request, and tags a text that has none', async () => {
    const specimen = entity(await send.json(ontologyPath(HERB, '?allLanguages=true')), `${HERB}#Specimen`);
    assert.deepEqual(specimen['rdfs:label'].map(Object.values), [
      ['en', 'specimen'],
      ['de', 'Beleg'],
    ]);
    assert.deepEqual(specimen['rdfs:comment'], { '@language': 'und', '@value': 'A pressed plant' });
  });

  it("has the complex schema's names, and none of the stored form's", async () => {
    const api = await send.json(ontologyPath(API));
    assert.deepEqual(entity(api, 'knora-api:creationDate')['knora-api:objectType'], { '@id': 'xsd:dateTimeStamp' });
    assert.ok(entity(api, 'knora-api:intValueAsInt'));
    assert.doesNotMatch(JSON.stringify(api), new RegExp(`valueHasInteger|valueHasStartJDN|${KB}`));
  });

  it('serves the ontologies that the search was given', async () => {
    const given = await herbarium({ ontologies: [ONTOLOGY.replace('"min=1"', '"min=2"')] });
    const sheetCount = entity(await given.json(ontologyPath(HERB)), `${HERB}#sheetCount`);
    assert.equal(sheetCount['salsah-gui:guiAttribute'], 'min=2');
    assert.deepEqual((await given.json(ontologyPath(API)))['@graph'], (await send.json(ontologyPath(API)))['@graph']);
  });

  it('refuses what is no ontology in the complex schema', async () => {
    for (const iri of [HERB.replace('herb', 'zoo'), `${HERB}#Specimen`, `${HERB}#`, KB.slice(0, -1), 'é']) {
      await assertError(await send(ontologyPath(iri)), 404, /no ontology/);
    }
    await assertError(await send(ontologyPath(HERB.replace('v2', 'simple/v2'))), 400, /simple schema/);
  });
});
