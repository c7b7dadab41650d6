import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { DataFactory } from 'n3';
import * as full from 'recension';
import * as small from 'recension/diff';

const ex = 'http://example.org/';
const mill = (name, city) => `@prefix ex: <${ex}> .
ex:mill ex:name "${name}"@en ; ex:address [ ex:city "${city}" ; ex:number 7 ] .`;
const [before, after] = [mill('Old Mill', 'Ghent'), mill('Town Mill', 'Gent')];
const objects = (quads) => quads.map((quad) => quad.object.value);

for (const [entry, { apply, diff, merge, parse, serialize }] of Object.entries({
  recension: full,
  'recension/diff': small,
})) {
  const assertSame = (actual, expected) => assert.equal(diff(expected, actual).toString(), '');

  describe(`apply from ${entry}`, () => {
    const d = diff(before, after);
    const forms = {
      'a diff': d,
      'a diff of the small entry': small.diff(before, after),
      'an RDF Patch': d.toRdfPatch(),
      'the bytes of an RDF Patch': Buffer.from(d.toRdfPatch()),
      'a change set': d.toChangeSet(),
      'the quads of a change set': parse(d.toChangeSet()),
    };
    for (const [name, patch] of Object.entries(forms)) {
      it(`applies ${name}, where it fits`, () => {
        assertSame(apply(before, patch), after);
        assert.throws(() => apply(after, patch), { code: 'conflict' });
      });
    }

    it('undoes a diff', () => assertSame(apply(after, d.invert()), before));

    it('passes over absent removals when lenient', () => {
      assertSame(apply(after, d.toRdfPatch(), { lenient: true }), after);
    });

    it('knows blank nodes whose labels Turtle cannot write', () => {
      const { blankNode, literal, namedNode, quad } = DataFactory;
      const says = (...texts) => texts.map((text) => quad(blankNode('a "b>'), namedNode(`${ex}p`), literal(text)));
      const d = diff(says('1', '2'), says('1', '3'));
      for (const patch of [d, d.toRdfPatch(), d.toChangeSet()])
        assertSame(apply(says('1', '2'), patch), says('1', '3'));
    });

    it('says what is wrong with a patch', () => {
      const location = { line: 2, column: 1 };
      assert.throws(() => apply(before, 'TX .\nA <x:s> .\nTC .'), { code: 'syntax', side: 'patch', location });
      for (const patch of [undefined, null, 7, {}]) assert.throws(() => apply(before, patch), { code: 'invalid' });
    });

    it('pairs a removal with the addition that replaced it', () => {
      const [{ removal, addition }, ...others] = d.changes[0].predicates[0].replacements;
      assert.deepEqual([removal.value, addition.value, others], ['Old Mill', 'Town Mill', []]);
    });
  });

  describe(`merge from ${entry}`, () => {
    it("makes both sides' changes, and keeps the prefixes", () => {
      const { quads, conflicts, prefixes } = merge(before, mill('Town Mill', 'Ghent'), mill('Old Mill', 'Gent'));
      assert.deepEqual([conflicts, prefixes], [[], { ex }]);
      assertSame(serialize(quads, { prefixes }), after);
    });

    it('reports a conflict as data, and takes the preferred side', () => {
      const sides = [before, mill('Town Mill', 'Ghent'), mill('New Mill', 'Gent')];
      const { quads, conflicts } = merge(...sides);
      const [{ kind, subject, predicate, base, ours, theirs, message }, ...others] = conflicts;
      assert.deepEqual([kind, subject.value, predicate.value, others], ['value', `${ex}mill`, `${ex}name`, []]);
      assert.deepEqual([base, ours, theirs].map(objects), [['Old Mill'], ['Town Mill'], ['New Mill']]);
      assert.equal(message, 'ex:mill ex:name: both sides changed it');
      assertSame(quads, after);
      assertSame(merge(...sides, { prefer: 'theirs' }).quads, sides[2]);
    });

    it('names the side or the option that is wrong', () => {
      assert.throws(() => merge(before, before, '<x:s> .'), { code: 'syntax', side: 'theirs' });
      assert.throws(() => merge('', '', '', { prefer: 'mine' }), { code: 'invalid' });
    });
  });
}
