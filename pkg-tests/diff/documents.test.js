import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { runInNewContext } from 'node:vm';
import { DataFactory, Parser, Writer } from 'n3';
import { diff, parse, serialize } from 'recension/diff';

const { blankNode, defaultGraph, literal, namedNode, quad, variable } = DataFactory;
const [a, p] = [namedNode('x:a'), namedNode('x:p')];
const text = `<x:é> <x:p> "", "🌿 leaf"@en-GB, "\uFEFFmark", 1.50 . <x:g> { <x:a> <x:p> <x:🌿> }`;

describe('parse', () => {
  it("gives quads that equal N3.js's, both ways round", () => {
    const [ours, theirs] = [parse(text), new Parser().parse(text)];
    assert.equal(ours.length, 5);
    ours.forEach((one, at) => {
      assert.ok(one.equals(theirs[at]) && theirs[at].equals(one), one.object.value);
      assert.ok(!one.equals(theirs[(at + 1) % 5]) && !one.equals(null) && !one.object.equals(undefined));
    });
  });

  it('gives quads that N3.js can write', () => {
    assert.equal(diff(text, new Writer({ format: 'N-Quads' }).quadsToString(parse(text))).isEmpty, true);
  });

  it('takes the quads of any iterable, each once', () => {
    function* quads() {
      yield quad(blankNode('any label'), p, literal('x', 'EN'));
      yield { subject: blankNode('any label'), predicate: p, object: literal('x', 'en') };
    }
    const [only, ...others] = parse(quads());
    assert.deepEqual([only.subject.value, only.object.language, others], ['any label', 'en', []]);
  });

  it('takes bytes from another realm', () => {
    const bytes = runInNewContext('Uint8Array.from(source)', { source: Buffer.from(text) });
    assert.deepEqual(parse(bytes), parse(text));
  });

  it('refuses quads that are not RDF', () => {
    const wrong = [
      null,
      { subject: a },
      quad(literal('x'), p, a),
      quad(a, blankNode(), a),
      quad(a, p, defaultGraph()),
      quad(a, p, variable('v')),
      quad(a, p, namedNode('x:> . <x:b')),
      quad(a, p, literal('x', 'en .')),
      quad(a, p, literal('\uD83C')),
    ];
    for (const item of wrong) assert.throws(() => parse([item]), { code: 'invalid' });
    assert.throws(() => parse([quad(quad(a, p, a), p, a)]), { code: 'unsupported' });
  });

  it('says where a string has half of a surrogate pair', () => {
    assert.throws(() => parse('<x:a> <x:p> "\uD83C" .'), { code: 'syntax', location: { line: 1, column: 14 } });
  });

  it('reads nesting up to its limit, and no further', () => {
    const nested = (depth) => `<x:a> <x:p> ${'[ <x:p> '.repeat(depth)} 1 ${']'.repeat(depth)} .`;
    assert.throws(() => parse(nested(100_000)), { code: 'limit' });
    assert.equal(parse(nested(128)).length, 129);
  });

  it('names the formats that there are', () => {
    assert.throws(() => parse('', { format: 'ttl' }), { code: 'unsupported', message: /turtle, ntriples/ });
  });
});

describe('serialize', () => {
  it('writes what N3.js reads, in each format', () => {
    const triples = '<x:a> <x:p> ( 1 [ <x:q> """two\n"lines\\"""" ] ), _:twice ; <x:q> _:twice .';
    for (const format of ['turtle', 'ntriples', 'trig', 'nquads']) {
      assert.equal(diff(triples, new Parser().parse(serialize(triples, { format }))).isEmpty, true, format);
    }
  });

  it("adds the given prefixes to the document's own", () => {
    const written = serialize('PREFIX x: <x:> x:a <y:p> <z:b> .', { prefixes: { y: 'y:', z: namedNode('z:') } });
    assert.equal(written, '@prefix x: <x:> .\n@prefix y: <y:> .\n@prefix z: <z:> .\n\nx:a y:p z:b .\n');
  });

  it('refuses prefixes that could not be read back', () => {
    for (const prefixes of [{ 'a b': 'x:' }, { a: 'x:>' }, { a: 7 }]) {
      assert.throws(() => serialize('', { prefixes }), { code: 'invalid' });
    }
  });
});
