// RDF 1.2 across the boundary to JavaScript, and beside N3.js.

import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { DataFactory, Parser } from 'n3';
import { apply, diff, liveDiff, merge, parse, serialize } from 'recension';
import * as small from 'recension/diff';

const { blankNode, literal, namedNode, quad } = DataFactory;
const [s, p] = [namedNode('urn:s'), namedNode('urn:p')];
const turtle = (text) => `PREFIX : <http://example.org/> ${text}`;
const sample = turtle(`
  :mill :built 1850 {| :source [ :name "Survey" ] {| :sure true |} |} ; :name "طاحونة"@ar--rtl ~ :naming .
  << [] :owns :mill >> :says <<( :mill :was <<( _:x :name "Mill"@en-GB--ltr )>> )>> .`);

describe('RDF 1.2 as RDF/JS', () => {
  it('is what N3.js makes of the same text, and N3.js reads what is written', () => {
    assert.equal(diff(new Parser().parse(sample), sample).toString(), '');
    for (const format of ['turtle', 'trig', 'ntriples', 'nquads']) {
      assert.equal(
        diff(
          new Parser({ format: format.replace(/^n/, 'n-') }).parse(serialize(sample, { format })),
          sample,
        ).toString(),
        '',
      );
    }
  });

  it('has terms that equal those of N3.js, and no others', () => {
    const [{ object }] = parse('<urn:s> <urn:p> <<( <urn:s> <urn:p> "a"@ar--rtl )>> .');
    const [same, ...others] = ['rtl', 'ltr', undefined].map((direction) =>
      quad(s, p, literal('a', { language: 'ar', direction })),
    );
    assert.ok(object.equals(same) && same.equals(object));
    assert.ok(others.every((other) => !object.equals(other) && !other.equals(object)));
    assert.equal(object.object.datatype.value, 'http://www.w3.org/1999/02/22-rdf-syntax-ns#dirLangString');
  });

  it('survives JSON', () => {
    assert.ok(diff(JSON.parse(JSON.stringify(parse(sample))), sample).isEmpty);
  });

  it('refuses what RDF 1.2 does not allow', () => {
    const directed = (language, direction) => ({ termType: 'Literal', value: 'a', language, direction });
    const endless = { termType: 'Quad', subject: s, predicate: p };
    endless.object = endless;
    for (const [bad, code] of [
      [quad(quad(s, p, s), p, s), 'invalid'],
      [quad(s, p, quad(quad(s, p, s), p, s)), 'invalid'],
      [quad(s, p, quad(s, p, s, s)), 'invalid'],
      [quad(s, p, quad(s, blankNode(), s)), 'invalid'],
      [quad(s, p, directed('', 'rtl')), 'invalid'],
      [quad(s, p, directed('ar', 'up')), 'invalid'],
      [endless, 'limit'],
    ]) {
      assert.throws(() => parse([bad]), { code });
    }
  });
});

describe('a change of RDF 1.2', () => {
  const after = sample.replace('true', 'false').replace('en-GB--ltr', 'en-GB--rtl');

  it('is shown, applied and undone', () => {
    const change = diff(sample, after);
    assert.equal(change.size, 4);
    const replaced = change.changes.flatMap(({ predicates }) => predicates).flatMap(({ additions }) => additions);
    assert.deepEqual(replaced.map(({ termType }) => termType).sort(), ['Literal', 'Quad']);
    for (const patch of [change, change.toRdfPatch(), change.toChangeSet()]) {
      assert.equal(diff(apply(sample, patch), after).toString(), '');
    }
    assert.equal(diff(apply(after, change.invert()), sample).toString(), '');
    assert.equal(liveDiff(sample).update(after).toString(), change.toString());
  });

  it('conflicts with the removal of the triple that it annotates', () => {
    const { conflicts } = merge(...[':a :p 1, 2 .', ':a :p 1 {| :by :x |}, 2 .', ':a :p 2 .'].map(turtle));
    assert.deepEqual(
      conflicts.map(({ kind }) => kind),
      ['removed'],
    );
    assert.ok(conflicts[0].ours.some(({ object }) => object.termType === 'Quad'));
  });

  it('keeps its direction in JSON-LD, which has no triple terms', () => {
    const text = '<urn:s> <urn:p> "a"@ar--rtl .\n';
    assert.equal(serialize(serialize(text, { format: 'jsonld' }), { format: 'ntriples' }), text);
    assert.throws(() => serialize(sample, { format: 'jsonld' }), { code: 'unsupported', message: /triple term/ });
  });
});

describe('recension/diff', () => {
  const refusal = { code: 'unsupported', message: /RDF 1\.2.*import from `recension`/ };

  it('refuses RDF 1.2 as text, as quads and in patches, and names the other entry', () => {
    for (const text of [
      ':a :p 1 ~ :r .',
      ':a :p 1 {| :q 2 |} .',
      '<< :a :p 1 >> :q 2 .',
      ':a :p <<( :a :p 1 )>> .',
      ':a :p "x"@ar--rtl .',
    ]) {
      const change = diff('', turtle(text));
      assert.throws(() => small.diff(turtle(text), turtle(text)), refusal);
      assert.throws(() => small.parse(turtle(text), { onWarning() {} }), refusal);
      assert.throws(() => small.parse(change.additions), refusal);
      for (const patch of [change, change.toRdfPatch(), change.toChangeSet()])
        assert.throws(() => small.apply('', patch), refusal);
    }
    assert.throws(() => small.parse('VERSION "1.2"'), refusal);
  });
});
