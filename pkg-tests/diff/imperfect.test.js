// `onWarning`, in every call that reads a document.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DataFactory } from 'n3';
import * as whole from 'recension';
import * as small from 'recension/diff';

const ODD = 'http://example.org/find?tag[]=a b';
const text = `@prefix : <http://example.org/> .\n:mill :map <${ODD}> .\n`;

/** What `work` gives, and where each of its warnings was. */
function warned(work) {
  const places = [];
  const onWarning = ({ side, location }) => places.push([side, location?.line].filter(Boolean).join(':'));
  return { result: work({ onWarning }), places };
}

for (const [entry, { apply, diff, liveDiff, merge, parse, prefixesOf, serialize }] of Object.entries({
  whole,
  small,
})) {
  test(`${entry}: keeps the term and reports its place, or else names the option`, () => {
    const warnings = [];
    assert.equal(parse(text, { onWarning: (warning) => warnings.push(warning) })[0].object.value, ODD);
    const message = `<${ODD}> is not a valid IRI: Invalid IRI code point '[' (line 2, column 12)`;
    assert.deepEqual(warnings, [{ message, location: { line: 2, column: 12 } }]);
    assert.throws(() => parse(text), { code: 'syntax', message: /onWarning/, location: { line: 2, column: 12 } });
    assert.throws(() => parse(text, { onWarning: true }), { code: 'invalid', message: /onWarning must be a function/ });
  });

  test(`${entry}: says which document a warning is about`, () => {
    assert.deepEqual(warned((options) => diff(text, `\n${text}`, options)).places, ['before:2', 'after:3']);
    assert.deepEqual(warned((options) => merge(text, '', text, options)).places, ['base:2', 'theirs:2']);
    assert.deepEqual(warned((options) => diff('', { data: text, ...options })).places, ['after:2']);
    assert.throws(() => warned((options) => diff(text, { data: text, ...options })), { side: 'before' });
    const live = warned((options) => liveDiff(text, options).update({ from: 0, insert: '\n\n' }));
    assert.deepEqual([live.result.isEmpty, live.places], [true, ['before:2', 'after:4']]);
  });

  test(`${entry}: carries the term through patches, or refuses`, () => {
    const changes = warned((options) => diff('', text, options)).result;
    for (const patch of [changes.toRdfPatch(), changes.toChangeSet()]) {
      const { result, places } = warned((options) => apply('', patch, options));
      assert.equal(result[0].object.value, ODD);
      assert.match(places.join(), /^patch:\d+$/);
    }
    assert.throws(() => changes.toSparqlUpdate(), { code: 'unsupported', message: /SPARQL cannot spell/ });
  });

  test(`${entry}: takes back the quads that it gave out, and warns of others`, () => {
    const doc = '@prefix a: <urn:a#b#> . a:mill a:name "Mill"@en_GB, "1"^^<urn:[t]> .';
    const [quads, prefixes] = warned((options) => [parse(doc, options), prefixesOf(doc, options)]).result;
    assert.ok(warned((options) => diff(serialize(quads, { prefixes }), quads, options)).result.isEmpty);

    const foreign = [...quads, DataFactory.quad(quads[0].subject, quads[0].predicate, DataFactory.namedNode(ODD))];
    assert.throws(() => serialize(foreign), { code: 'invalid', message: /find\?tag.*onWarning/ });
    assert.match(warned((options) => serialize(foreign, options)).result, /tag\[\]=a\\u0020b/);
    assert.throws(() => serialize('', { prefixes }), { code: 'invalid', message: /onWarning/ });
  });

  test(`${entry}: throws what onWarning throws, and works on`, () => {
    const live = liveDiff('', { onWarning: () => live.text });
    for (const thrown of [new RangeError('Maximum call stack'), { code: 'syntax' }, undefined]) {
      const onWarning = () => {
        assert.equal(parse('<a> <b> <c> .').length, 1);
        throw thrown;
      };
      assert.throws(
        () => diff(text, text, { onWarning }),
        (error) => error === thrown,
      );
    }
    assert.equal(live.update(text).size, 1);
  });
}

test('reports each of 100,000 imperfect terms, in every syntax', () => {
  const lines = Array.from({ length: 100_000 }, (_, n) => `<urn:s:${n}> <urn:p:q> <urn:o:[${n}]> .\n`).join('');
  for (const format of ['turtle', 'rdfxml', 'jsonld']) {
    const doc = whole.serialize(lines, { format, onWarning() {} });
    assert.equal(new Set(warned((options) => whole.parse(doc, options)).places).size, 100_000, format);
  }
});

test('a store in memory holds the term, and is unchanged if onWarning throws', async () => {
  const store = whole.memoryStore();
  const dumps = [];
  const onWarning = () => {
    dumps.push(store.dump());
    throw new Error('no');
  };
  await assert.rejects(store.load(text, { onWarning }), { message: 'no' });
  assert.deepEqual([await dumps[0], await store.dump()], ['', '']);

  await store.load(`${text} :mill :name "Mill"@en_GB .`, { onWarning() {} });
  const spelt = `<${ODD.replace(' ', '\\u0020')}>`;
  const rows = await store.select(`SELECT ?o { ?s ?p ?o ; ?q "Mill"@en_GB FILTER(?o = ${spelt} && 1 < 2) } # <a b>`);
  assert.deepEqual(
    rows.map(({ o }) => o.value),
    [ODD],
  );
  await store.update(`DELETE WHERE { ?s ?p ${spelt} }`);
  assert.equal(await store.dump(), '<http://example.org/mill> <http://example.org/name> "Mill"@en_gb .\n');
});
