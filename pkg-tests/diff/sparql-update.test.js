import assert from 'node:assert/strict';
import { after as afterAll, before as beforeAll, describe, it } from 'node:test';
import { diff, serialize, sparqlEndpoint } from 'recension';
import { fuseki, oxigraph } from '../servers/index.js';
import { skipWithout } from '../support/shared.js';
import { pair, pairIds } from './real-pairs.js';

const trig = (text) => `PREFIX : <http://example.org/> ${text}`;
const numbers = (count) => Array.from({ length: count }, (_, number) => number).join(' ');
const times = (count, text) => Array(count).fill(text).join(', ');
const ring = (name, length) =>
  Array.from({ length }, (_, at) => `_:${name}${at} :p _:${name}${(at + 1) % length} . `).join('');

const cases = {
  'nothing at all': [':a :p [] .', ':a :p [] .'],
  'text that looks like SPARQL': [':a :p "\\\\u0022" .', ':a :p "\\" } ; DROP ALL #", "\\\\U0022\\\\\\u0001%" .'],
  'names that look like other things': [
    'PREFIX a: <urn:a:> PREFIX graph: <urn:g:> PREFIX filter: <urn:f:> graph:x a:p :1.3.0, [ a:p filter:x ] .',
    'PREFIX a: <urn:a:> PREFIX graph: <urn:g:> PREFIX filter: <urn:f:> graph:x a:p :%41:b, [ a:p filter:y ] .',
  ],
  'one of identical siblings': [`:a :p ${times(50, '[ :q 1 ]')} .`, `:a :p ${times(48, '[ :q 1 ]')}, [ :q 2 ] .`],
  'one of identical siblings under a blank node': [
    `:a :p [ :p ${times(12, '[ :q 1 ]')} ] .`,
    `:a :p [ :p ${times(11, '[ :q 1 ]')}, [ :q 1, 2 ] ] .`,
  ],
  'a node of which less is said than of its siblings': [
    ':a :p :n, [ :q 1 ; :r 1 ], _:x, _:y, [ :q 1 ] . _:x :q 1 . :b :p _:x . _:y :q 1 . :n :q 1 . :g { _:y :q 1 }',
    ':a :p :n, [ :q 1 ; :r 1 ], _:x, _:y, [ :q 2 ] . _:x :q 1 . :b :p _:x . _:y :q 1 . :n :q 1 . :g { _:y :q 1 }',
  ],
  'one of two lists that differ only at the end': [':a :p (1 1 1 2), (1 1 1 3) .', ':a :p (1 0 1 1 2), (1 1 1 3) .'],
  'a long list': [`:a :p (${numbers(300)}) .`, `:a :p (${numbers(300).replace(' 150 ', ' 150 :new ')}) .`],
  'the longest list that one clause finds': [`:a :p (${numbers(49)}) .`, `:a :p (${numbers(49)} 1) .`],
  'one of long lists that are alike': [
    `:a :p (${numbers(60)} 1), (${numbers(60)} 2), (${numbers(60)} 2) .`,
    `:a :p (${numbers(60)} 1), ([ :q 1 ] ${numbers(60)} 2), (${numbers(60)} 2) .`,
  ],
  'a whole long list of blank nodes': [`:g { :a :p (${numbers(60).replace(/\d+/g, '[ :q $& ]')}) }`, ''],
  'a long cycle beside a shorter one': [
    ring('x', 110) + ring('y', 55),
    `${ring('x', 110)} ${ring('y', 55)} _:x0 :q 1 .`,
  ],
  'a cycle beside a shorter one': [
    '_:x :p _:x . _:y :p _:z . _:z :p _:y . _:a :p _:b . _:b :p _:c . _:c :p _:d . _:d :p _:a .',
    '_:x :p _:x . _:y :p _:z . _:z :p _:y . _:a :p _:b . _:b :p _:c . _:c :p _:d . _:d :p _:a ; :q 1 .',
  ],
  'a link between two twins': [':a :p [], [] .', ':a :p _:x, _:y . _:x :q _:y .'],
  'annotations and directions': [
    ':a :p "x"@ar--rtl {| :by :x |}, [ :q 1 {| :by :x |} ] . << [] :p 1 >> :by :x .',
    ':a :p "x"@ar--ltr {| :by :x |}, [ :q 1 {| :by :y |} ] . << [ ] :p 1 >> :by [] {| :on 1 |} .',
  ],
  'a node beside one that is also in a triple term': [
    ':a :p [ :q 1 ] {| :by :x |}, [ :q 1 ], _:x . _:x :q 1 . :b :p <<( :b :p <<( _:x :p 1 )>> )>> .',
    ':a :p [ :q 1 ] {| :by :x |}, [ :q 2 ], _:x . _:x :q 1 . :b :p <<( :b :p <<( _:x :p 1 )>> )>> .',
  ],
  'an annotated long list': [`:a :p (${numbers(60)}) {| :by :x |} .`, `:a :p (${numbers(60)} 1) {| :by :y |} .`],
  'named graphs': [':g { :a :p 1, _:x } :h { _:x :q 1 }', ':g { :a :p _:x } :h { _:x :q [] } :a :p 1, [] .'],
};

/** Few predicates and values among many blank nodes, so that look-alikes abound. */
function randomPair(seed) {
  const pick = (count) => (seed = (seed * 48271) % 2147483647) % count;
  const term = () => (pick(4) ? `_:n${pick(9)}` : `:i${pick(2)}`);
  const quad = () => `${pick(6) ? '' : ':g'} { ${term()} :p${pick(2)} ${term()} }`;
  const before = Array.from({ length: 3 + pick(8) }, quad);
  return [before, [...before.filter(() => pick(5)), quad(), quad()]].map((quads) => trig(quads.join('\n')));
}

describe('toSparqlUpdate on Oxigraph', { skip: oxigraph.skip() }, () => {
  let server;
  beforeAll(async () => (server = await oxigraph.start()));
  afterAll(() => server?.stop());

  async function update(body) {
    const headers = { 'content-type': 'application/sparql-update' };
    const response = await fetch(server.updateUrl, { method: 'POST', headers, body });
    assert.ok(response.ok, await response.text());
  }

  /** What the store holds after loading `doc` and running `request`. */
  async function stored(doc, request) {
    await update('DROP ALL');
    await server.load(serialize(doc, { format: 'nquads' }), { type: 'application/n-quads' });
    if (request !== undefined) await update(request);
    return (await fetch(new URL('/store', server.queryUrl), { headers: { accept: 'application/n-quads' } })).text();
  }

  /** The store respells some literals, so `after` goes through it too. */
  async function assertUpdates(before, after, request = diff(before, after).toSparqlUpdate()) {
    assert.equal(diff(await stored(after), await stored(before, request)).toString(), '');
  }

  for (const [name, sides] of Object.entries(cases)) {
    it(`changes ${name}, and back`, async () => {
      const [before, after] = sides.map(trig);
      await assertUpdates(before, after);
      await assertUpdates(after, before, diff(before, after).invert().toSparqlUpdate());
    });
  }

  it('changes random graphs', async () => {
    for (let seed = 1; seed <= 60; seed++) await assertUpdates(...randomPair(seed));
  });

  it('changes only the graph that it is given', async () => {
    const [before, after] = [':a :p 1, [ :q 1 ]', ':a :p 2, [ :q 2 ]'];
    const request = diff(trig(`${before} .`), trig(`${after} .`)).toSparqlUpdate({ graph: 'http://example.org/g' });
    const within = (text) => trig(`:g { ${text} } :h { ${before} } ${before} .`);
    await assertUpdates(within(before), within(after), request);
  });

  for (const id of pairIds) {
    it(`changes ${id}`, { skip: skipWithout('rdf/pairs') }, () => {
      const { before, after } = pair(id);
      return assertUpdates(before, after);
    });
  }
});

describe('toSparqlUpdate on Fuseki', { skip: fuseki.skip() }, () => {
  it('makes one node of a new blank node that is also in a triple term', async (t) => {
    const server = await fuseki.start();
    t.after(() => server.stop());
    const store = sparqlEndpoint({ queryUrl: server.queryUrl, updateUrl: server.updateUrl });
    const [before, after] = [':a :p [ :q 1 ] .', ':a :p [ :q 1, [] {| :on 1 |} ] .'].map(trig);
    await store.update(diff('', before).toSparqlUpdate());
    await store.update(diff(before, after).toSparqlUpdate());
    const url = `${server.queryUrl}?query=${encodeURIComponent('CONSTRUCT WHERE { ?s ?p ?o }')}`;
    const stored = await fetch(url, { headers: { accept: 'application/n-triples' } });
    assert.equal(diff(await stored.text(), after).toString(), '');
  });
});

describe('toSparqlUpdate', () => {
  it('refuses what SPARQL cannot say', () => {
    assert.throws(() => diff('', trig('_:g { :a :p 1 }')).toSparqlUpdate(), { code: 'unsupported' });
    assert.throws(() => diff('', trig(':a :p 1 .')).toSparqlUpdate({ graph: 'x:g> { } #' }), { code: 'invalid' });
  });
});
