import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { detectFormat, diff, liveDiff, memoryStore, parse, prefixesOf, serialize } from 'recension';
import * as small from 'recension/diff';

const turtle = '@prefix ex: <http://example.org/> . ex:mill ex:name "Moulin é"@fr ; ex:owners ( ex:abbey [] ) .';

describe('RDF/XML and JSON-LD', () => {
  for (const format of ['rdfxml', 'jsonld']) {
    it(`${format} is compared with Turtle, and loaded into a store`, async () => {
      const text = serialize(turtle, { format });
      assert.equal(diff(turtle, text).size, 0);
      assert.match(diff(text, text.replace('Moulin', 'Mill')).toString(), /ex:mill/);
      const store = memoryStore();
      await store.load(text);
      assert.equal(diff(turtle, await store.dump()).size, 0);
    });

    it(`${format} sends users of the small entry to the full one`, () => {
      const refusal = { code: 'unsupported', message: /import from `recension`/ };
      assert.throws(() => small.parse(serialize(turtle, { format })), refusal);
      assert.throws(() => small.serialize(turtle, { format }), refusal);
    });
  }

  for (const format of ['rdfxml', 'jsonld']) {
    it(`${format} is followed live, also while it is invalid`, () => {
      const text = serialize(turtle, { format });
      const outcome = (work) => {
        try {
          return work().toString();
        } catch ({ code, message, location }) {
          return { code, message, location };
        }
      };
      const live = liveDiff(text);
      const edited = text.replace('Moulin', 'Mill');
      for (const next of [edited, ...[1, 5, 60, -9].map((end) => text.slice(0, end)), turtle, text]) {
        assert.deepEqual(
          outcome(() => live.update(next)),
          outcome(() => diff(text, next)),
        );
      }
      assert.equal(live.update(edited).size, 2);
    });
  }

  it('gives the prefixes that a document declares', () => {
    assert.deepEqual(prefixesOf(turtle), { ex: 'http://example.org/' });
    assert.equal(prefixesOf(serialize(turtle, { format: 'rdfxml' })).ex, 'http://example.org/');
  });

  it('detects every format', () => {
    for (const format of ['turtle', 'ntriples', 'rdfxml', 'jsonld']) {
      assert.equal(small.detectFormat(serialize(turtle, { format })), format);
    }
    for (const format of ['trig', 'nquads']) {
      assert.equal(detectFormat(serialize('<x:g> { <x:a> <x:p> 1 }', { format })), format);
    }
  });

  it('follows the encoding that XML declares', () => {
    const text = serialize(turtle, { format: 'rdfxml' }).replace('UTF-8', 'ISO-8859-1');
    assert.equal(diff(Buffer.from(text, 'latin1'), text).size, 0);
  });

  it('takes contexts from the caller', () => {
    const text = '{ "@context": "https://example.org/c", "@id": "x:a", "name": "Mill" }';
    const contexts = { 'https://example.org/c': { name: 'x:name' } };
    assert.equal(diff(text, '<x:a> <x:name> "Mill" .', { contexts }).size, 0);
    assert.equal(liveDiff('', { contexts }).update(text).size, 1);
    assert.throws(() => diff('', text), { code: 'unsupported', side: 'after', message: /example\.org\/c/ });
  });

  it('has stack enough for the deepest nesting that it allows', () => {
    const json = (depth) => '{"x:p":'.repeat(depth) + '1' + '}'.repeat(depth);
    const xml = (depth) => '<p xmlns="x:">'.repeat(depth) + '</p>'.repeat(depth);
    assert.equal(parse(json(128)).length, 128);
    assert.equal(parse(xml(256)).length, 256);
    for (const text of [json(129), xml(257)]) assert.throws(() => parse(text), { code: 'limit' });
  });
});
