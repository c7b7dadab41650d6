// A query of any depth and length is answered or refused, on the stack that the wasm really has.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { gravsearch, memoryStore } from 'recension';
import { asking } from '../search/plain/support.js';
import { keepHandlesAlive, LIMIT, many, nested } from './support.js';

keepHandlesAlive();

const store = memoryStore();
await store.load('<http://example.org/a> <http://example.org/n> 1 ; <http://example.org/t> "fern" .');
const search = await gravsearch(store, { model: 'rdf' });

/** Each size is answered or refused: the first must be answered, and the last refused. */
async function assertBounded(run) {
  await run(5);
  for (const size of [14, 30, 120, 490]) {
    await run(size).catch((error) => assert.equal(error.code, 'limit', `at ${size}: ${error.message}`));
  }
  await assert.rejects(run(50_000), LIMIT);
}

const patterns = {
  'nested OPTIONAL': (n) => nested('OPTIONAL { ?it :n ?n ', '', '}', n),
  'nested NOT EXISTS': (n) => nested('FILTER NOT EXISTS { ?it :n ?n ', '', '}', n + (n % 2)),
  'nested brackets': (n) => `FILTER${nested('(?n = 2 || ', '?n = 1', ')', n)}`,
  'a chain of ||': (n) => `FILTER(${many(n, (k) => `?n > ${k}`, ' || ')})`,
  'a chain of &&': (n) => `FILTER(${many(n, (k) => `?n > -${k}`, ' && ')})`,
  'a chain of UNION': (n) => many(n, (k) => `{ ?it :n ?v${k} }`, ' UNION '),
  'a chain of OPTIONAL': (n) => many(n, (k) => `OPTIONAL { ?it :n ?v${k} }`),
  'a chain of MINUS': (n) => many(n, (k) => `MINUS { ?it :other ?v${k} }`),
  'a chain of FILTER': (n) => many(n, (k) => `FILTER(?n > -${k})`),
  'a chain of statements': (n) => many(n, (k) => `?it :n ?v${k} .`),
};

describe('Gravsearch', () => {
  const text = {
    'nested search terms': (n) => `?it :t ?t FILTER api:matchText(?t, "${nested('(fern ', 'moss', ')', n)}")`,
    'a chain of search terms': (n) => `?it :t ?t FILTER api:matchText(?t, "${many(n, () => 'fern', ' AND ')}")`,
  };
  for (const [name, write] of Object.entries({ ...patterns, ...text })) {
    it(`bounds ${name}`, () =>
      assertBounded(async (n) => {
        const query = asking(`?it :n ?n . ${write(n)}`);
        search.inspect(query);
        search.complete(query, query.length - 3);
        assert.equal((await search.run(query)).resources.length, 1);
      }));
  }

  it('refuses deep groups, chains of ! and a long text', async () => {
    for (const where of [nested('{', '', '}', 3000), `FILTER(${'!'.repeat(9000)}?n)`, `#${'a'.repeat(300_000)}\n`]) {
      await assert.rejects(search.run(asking(`?it :n ?n . ${where}`)), { code: /^(limit|unsupported)$/ });
    }
  });

  it('survives regular expressions that are deep, huge or would backtrack', async () => {
    const run = (pattern) => search.count(asking(`?it :t ?t FILTER regex(?t, "${pattern}")`));
    assert.equal(await run(nested('(', 'fern', ')', 40)), 1);
    assert.equal(await run('^(.*)*(.*)*(.*)*x$'), 0);
    for (const pattern of [nested('(', 'fern', ')', 50_000), nested('(', 'fern|', '){100}', 6)]) {
      await assert.rejects(run(pattern), { code: /^(limit|unsupported)$/ });
    }
  });
});

describe('SPARQL in memory', () => {
  const own = {
    'nested groups': (n) => nested('{', '', '}', n),
    'nested subqueries': (n) => nested('{ SELECT * { ', '?it :n ?n', ' } }', n),
    'nested paths': (n) => `?it ${nested('(', ':n', ')+', n)} ?n`,
    'nested !': (n) => `FILTER(${nested('!(', 'false', ')', n | 1)})`,
    'a chain of +': (n) => `FILTER(${many(n, () => '?n', ' + ')})`,
    'a chain of BIND': (n) => many(n, (k) => `BIND(1 AS ?v${k})`),
    'a chain of path steps': (n) => `?it ${many(n, () => ':n', '|')} ?n`,
  };
  for (const [name, write] of Object.entries({ ...patterns, ...own })) {
    it(`bounds ${name}`, () =>
      assertBounded(async (n) => {
        const query = `PREFIX : <http://example.org/> SELECT DISTINCT ?it { ?it :n ?n . ${write(n)} }`;
        assert.equal((await store.select(query)).length, 1);
      }));
  }
});

describe('markup', () => {
  const fixture = (name) => readFileSync(new URL(`../../tests/search/fixtures/${name}.ttl`, import.meta.url), 'utf8');

  /** A note with `count` tags, in which tag 0 is the root and `parentOf` gives the others their parents. */
  async function note(count, parentOf) {
    const tag = (n) => `<note> kb:valueHasStandoff <tag/${n}> . <tag/${n}> a kb:StandoffTag ;
      ${n > 0 ? `kb:standoffTagHasStartParent <tag/${parentOf(n)}> ;` : ''}
      kb:standoffTagHasStartIndex ${n} ; kb:standoffTagHasStart 0 ; kb:standoffTagHasEnd 3 .`;
    const data = `${fixture('herbarium-data')} <sedge> herb:hasNote <note> . ${many(count, tag)}
      <note> a kb:TextValue ; kb:hasPermissions "V knora-admin:UnknownUser" ; kb:valueHasString "dry" ;
        kb:valueHasMapping <http://rdfh.ch/standoff/mappings/StandardMapping> .`;
    const herbarium = memoryStore();
    await herbarium.load(data, { graph: 'urn:data' });
    const knora = await gravsearch(herbarium, { ontologies: [fixture('base'), fixture('herbarium-ontology')] });
    const statement = '?it <http://0.0.0.0:3333/ontology/0ABC/herb/simple/v2#hasNote> ?note';
    const query = asking(`BIND(<http://rdfh.ch/0ABC/sedge> AS ?it) ${statement}`, { construct: statement });
    return (await knora.run(query)).toJsonLd()['herb:hasNote'];
  }

  it('may nest to any depth', async () => {
    assert.equal((await note(5000, (n) => n - 1))['knora-api:textValueAsXml'].split('</').length, 5001);
  });

  it('is left out if its tags are inside each other', async () => {
    assert.equal((await note(3, (n) => 3 - n))['knora-api:valueAsString'], 'dry');
  });
});
