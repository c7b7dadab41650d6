// Text search in standard SPARQL against the real thing: each store has to find what Lucene finds in Fuseki's index.

import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { gravsearch } from 'recension';
import { inMemory, onFuseki, onOxigraph, onVirtuoso } from './backends.js';

const LABEL = 'http://www.w3.org/2000/01/rdf-schema#label';
const KB = 'http://www.knora.org/ontology/knora-base#';

const PROSE = [
  ...['fern', 'Fern,', 'dry fern', 'fern dry moss', 'moss\u001Edry', 'dry\u00A0moss', 'dry\u2003 \n moss', 'ferns'],
  ...['Straße', 'STRASSE', 'Maßstab', 'Cæsar', 'eﬃcient', 'efﬁcient', 'Zürich', 'zurich', 'Zu\u0308rich', 'Łódź'],
  ...['ΟΔΟΣ', 'οδος', 'οδοσ', 'Москва', 'ᾈδης', '5\u212A', '5\u212B', '5å', 'İzmir', '𐐀𐐁', '🌿 fern', '苔'],
  ...['a-b', 'a+b', 'a - b', '(a)', '⒜', '[a]', 'a^b', 'a\\b', 'a.b', 'axb', 'a*b', '"a"', '“a”', 'a&&b', 'a:b', '$1'],
  ...['and', 'or not', 'fern\u0085', '1850', '⑱50', ' ', 'it’s', 'pressed '.repeat(12), 'e'.repeat(250)],
];

const QUERIES = String.raw`
  fern | FERN, | dry moss | dry AND moss | dry && moss fern | fern OR dry AND moss | +fern dry | fern -dry | -fern
  fern NOT moss | fern AND NOT moss | fern !dry | (dry moss) AND fern | fern AND (-dry) | dry^2.5 | "" AND fern
  "dry moss" | "fern dry" | "dry fern moss" | dry\ moss | dry\ m* | fern* | *ern | f?rn | ? | * | ?? | ???? | *s*s*
  strasse | straße | stras* | STRAß* | stra?e | stra??e | *se | massstab | mas?stab | caesar | ca*r | c?esar | efficient
  ef*ient | e?f?cient | zurich | ZÜR* | lodz | οδος | ΟΔΟΣ | МОСКВА | ᾀδης | 5k | 5\u212B | 5a | izmir | 𐐨𐐩 | 🌿 | 苔
  a-b | a+b | - b | \(a\) | ?a? | \[a\] | a\^b | a\\b | a.b | a\*b | "a*b" | \"a\" | a&&b | a\:b | $1 | and | or not
  1850 | 1??0 | it's | ANDROID | fern! | a -
  "pressed pressed pressed pressed pressed pressed pressed pressed pressed pressed"`
  .trim()
  .split(/ \| |\n +/);

const MALFORMED = ['(fern', 'fern)', '"fern', 'fern AND', 'OR fern', '()', 'fern^', '+-fern', 'a/b'];

/** Seeded mixtures of operators, and of wildcards with letters that ligatures stand for. */
function randomQueries(count, seed = 5) {
  const pick = (choices) => choices[((seed = (seed * 48271) % 2147483647) >> 4) % choices.length];
  const pattern = () => Array.from({ length: pick([2, 3, 4]) }, () => pick([...'***?sefia'])).join('');
  const operand = (depth) => (depth && pick([0, 0, 1]) ? `(${group(0)})` : pick(['fern', 'dry', 'moss', pattern()]));
  const clause = (depth) => pick(['', '', '', '+', '-', 'NOT ']) + operand(depth);
  const joined = (depth) => pick([' ', ' AND ', ' OR ']) + clause(depth);
  const group = (depth) => clause(depth) + Array.from({ length: pick([0, 1, 2]) }, () => joined(depth)).join('');
  return Array.from({ length: count }, () => group(1));
}

const labelled = (texts, name, more = '') =>
  texts.map((text, n) => `<urn:${name}:${n}> <${LABEL}> ${JSON.stringify(text)} ${more}.`).join('\n');

const matching = (terms) => `PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>
  CONSTRUCT { ?it api:isMainResource true }
  WHERE { ?it rdfs:label ?label FILTER api:matchText(?label, ${JSON.stringify(terms)}) }`;

/** The longest terms of two kinds that are accepted. A store may take too large an expression for no match. */
async function longestQueries() {
  const search = await gravsearch(inMemory.start().store, { model: 'rdf' });
  const longest = (piece) => {
    let length = 0;
    for (let step = 128; step >= 1; step /= 2) {
      try {
        search.compile(matching(`${piece.repeat(length + step)}*`));
        length += step;
      } catch (error) {
        assert.equal(error.code, 'limit');
      }
    }
    return `${piece.repeat(length)}*`;
  };
  return ['e', '?'].map(longest);
}

const irisOf = (rows) => rows.map(({ it }) => it.value).sort();

describe('text search', { skip: onFuseki.skip() }, () => {
  let indexed;
  before(async () => {
    indexed = await onFuseki.start();
    await indexed.load(labelled(PROSE, 'prose'), { graph: 'urn:prose' });
  });
  after(() => indexed?.stop());

  async function luceneHits(terms, name) {
    const text = JSON.stringify(terms).replaceAll('\\\\u', '\\\\\\u0075');
    const rows = await indexed.store.select(`SELECT ?it { ?it <http://jena.apache.org/text#query> (${text} 99999) }`);
    return irisOf(rows).filter((iri) => iri.startsWith(`urn:${name}:`));
  }

  /** The `rdf` model uses no index, so this tests the regular expressions alone. */
  async function assertSameHits(store, name, queries) {
    const search = await gravsearch(store, { model: 'rdf', graphs: [`urn:${name}`], pageSize: 9999, ontologies: [] });
    const wrong = [];
    for (const terms of queries) {
      const found = irisOf(await store.select(search.compile(matching(terms)).prequery));
      const hits = await luceneHits(terms, name);
      if (`${found}` !== `${hits}`) wrong.push(`${terms} finds [${found}], and not [${hits}]`);
    }
    search.dispose();
    assert.deepEqual(wrong, []);
  }

  const queries = [...QUERIES, 'fern\\', ...randomQueries(40)];
  it("has Lucene's hits on Fuseki", () => assertSameHits(indexed.store, 'prose', queries));

  for (const [where, backend] of [
    ['in memory', inMemory],
    ['on Oxigraph', onOxigraph],
    ['on Virtuoso', onVirtuoso],
  ]) {
    it(`has Lucene's hits ${where}`, { skip: backend.skip?.() }, async (t) => {
      const running = await backend.start();
      t.after(() => running.stop());
      await running.load(labelled(PROSE, 'prose'), { graph: 'urn:prose' });
      await assertSameHits(running.store, 'prose', [...queries, ...(await longestQueries())]);
    });
  }

  it('rejects what Lucene rejects, and says where', async () => {
    const search = await gravsearch(indexed.store, { model: 'rdf' });
    for (const terms of MALFORMED) {
      await assert.rejects(luceneHits(terms, 'prose'), { code: 'endpoint' }, terms);
      assert.throws(() => search.compile(matching(terms)), { code: 'invalid', location: { line: 3, column: 62 } });
    }
    search.dispose();
  });

  describe('on one label for each character', () => {
    const range = (from, to) => Array.from({ length: to - from }, (_, n) => String.fromCodePoint(from + n));
    const characters = [...range(0x21, 0x3001), ...range(0xa700, 0xa800), ...range(0xfb00, 0xfb07)];
    characters.push(...range(0xff00, 0xff60));
    const labels = characters.map((character) => `_${character}_`);

    before(() => indexed.load(labelled(labels, 'letter', `; <${KB}creationDate> 1 `), { graph: 'urn:letter' }));

    it('folds and splits as Lucene does', async () => {
      const letters = [...'abcdefghijklmnopqrstuvwxyz0123456789'].map((letter) => `_${letter}_`);
      const inTurn = [0, 1, 2].map((turn) => letters.filter((_, n) => n % 3 === turn).join(' '));
      await assertSameHits(indexed.store, 'letter', [...inTurn, '_', '_??_', '_???_', '_*e*_', '_\\"_ _-_ _ω_']);
    });

    it('finds more than the 10,000 hits at which Jena stops by default', async () => {
      const ontologies = [`<${KB}Resource> a <http://www.w3.org/2002/07/owl#Class> .`];
      const search = await gravsearch(indexed.store, { permissions: 'dsp', ontologies });
      const query = matching('_*').replace('?it rdfs', '?it a api:Resource ; rdfs');
      assert.match(search.compile(query).prequery, /text:query \("_\*" \d+\)/);
      assert.equal(await search.count(query), labels.length);
      search.dispose();
    });
  });
});
