import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { Parser, Store } from 'n3';
import * as full from 'recension';
import * as small from 'recension/diff';

const ex = 'http://example.org/';
const cs = 'http://purl.org/vocab/changeset/schema#';
const mill = (name, city = 'Ghent') => `@prefix ex: <${ex}> .
ex:mill ex:name "${name}"@en ; ex:address [ ex:city "${city}" ; ex:number 7 ] .`;
const values = (terms) => terms.map((term) => term.value);
const objects = (quads) => quads.map((quad) => quad.object.value);

for (const [entry, { diff, parse, serialize, RecensionError }] of Object.entries({
  recension: full,
  'recension/diff': small,
})) {
  describe(`diff from ${entry}`, () => {
    it('gives the removals and the additions', () => {
      const d = diff(mill('Old Mill'), mill('Town Mill'));
      assert.deepEqual([d.size, d.isEmpty, d.budgetExhausted], [2, false, false]);
      assert.deepEqual([objects(d.removals), objects(d.additions)], [['Old Mill'], ['Town Mill']]);
      assert.equal(d.removals, d.removals);
    });

    it('finds no difference between the forms of one document', () => {
      const text = mill('Mühle 🌿');
      const forms = [
        Buffer.from(`\uFEFF${text}`, 'utf16le'),
        new Store(new Parser().parse(text)),
        { data: serialize(text, { format: 'ntriples' }).replaceAll('_:b0', '_:other'), format: 'ntriples' },
      ];
      for (const form of forms) assert.equal(diff(text, form).isEmpty, true);
      assert.equal(diff(text, text).toString(), '');
    });

    it('names blank nodes as parse does in before', () => {
      const before = mill('Mill');
      const [removal] = diff(before, mill('Mill', 'Gent')).removals;
      assert.ok(parse(before).some((quad) => quad.equals(removal)));
    });

    it('groups changes by subject and predicate, with the way to a blank node', () => {
      const [named, blank, ...others] = diff(mill('Old Mill'), mill('Town Mill', 'Gent')).changes;
      assert.deepEqual(
        [named.subject.value, named.graph.termType, 'path' in named],
        [`${ex}mill`, 'DefaultGraph', false],
      );
      assert.deepEqual(values([blank.path.root, blank.path.steps[0].predicate]), [`${ex}mill`, `${ex}address`]);
      const [{ predicate, removals, additions }] = blank.predicates;
      assert.deepEqual(values([predicate, ...removals, ...additions]), [`${ex}city`, 'Ghent', 'Gent']);
      assert.deepEqual(others, []);
    });

    it("shows changes with the documents' prefixes, either way round", () => {
      const d = diff(mill('Old Mill'), mill('Town Mill'));
      assert.equal(`${d}`, '  ex:mill\n-   ex:name "Old Mill"@en\n+   ex:name "Town Mill"@en\n');
      assert.equal(`${d.invert()}`, '  ex:mill\n-   ex:name "Town Mill"@en\n+   ex:name "Old Mill"@en\n');
    });

    it('writes a change set that N3.js reads', () => {
      const options = { creator: 'The "editor"', reason: 'New name', date: new Date('2024-05-01T09:30:00Z') };
      const store = new Store(new Parser().parse(diff(mill('Old Mill'), mill('Town Mill')).toChangeSet(options)));
      const value = (name) => store.getObjects(null, cs + name)[0].value;
      assert.deepEqual(['subjectOfChange', 'creatorName', 'changeReason', 'createdDate'].map(value), [
        `${ex}mill`,
        'The "editor"',
        'New name',
        '2024-05-01T09:30:00Z',
      ]);
      assert.ok(objects(store.getQuads(store.getObjects(null, `${cs}addition`)[0])).includes('Town Mill'));
    });

    it('compares literals by value when asked', () => {
      const sides = ['<x:a> <x:p> 01 .', '<x:a> <x:p> 1 .'];
      assert.deepEqual([diff(...sides).size, diff(...sides, { literals: 'value' }).size], [2, 0]);
    });

    it('lets a side have a base of its own', () => {
      const after = { data: '<../a> <x:p> 1 .', baseIri: `${ex}deeper/` };
      assert.equal(diff('<a> <x:p> 1 .', after, { baseIri: ex }).isEmpty, true);
    });

    it('survives JSON.stringify', () => {
      const { size, additions } = JSON.parse(JSON.stringify(diff('', '<x:a> <x:p> "x"@en .')));
      assert.deepEqual([size, serialize(additions)], [1, '<x:a> <x:p> "x"@en .\n']);
    });

    it('names the side, line and column of a syntax error', () => {
      const broken = '\n<x:a> <x:p> "🌿", .';
      const expected = { name: 'RecensionError', code: 'syntax', location: { line: 2, column: 19 } };
      assert.throws(() => diff(broken, ''), { ...expected, side: 'before' });
      assert.throws(() => diff('', broken), { ...expected, side: 'after', message: /after, line 2, column 19/ });
    });

    it('refuses wrong arguments, and goes on working', () => {
      const calls = [
        () => diff(undefined, ''),
        () => diff('', 7),
        () => diff('', { data: 7 }),
        () => diff('', '', { literals: 'fuzzy' }),
        () => diff('', '', { maxSteps: -1 }),
        () => diff('', '', { baseIri: 'not absolute' }),
        () => diff('', '').toChangeSet({ date: new Date(NaN) }),
        () => diff('', '').toChangeSet({ reason: 7 }),
      ];
      for (const call of calls)
        assert.throws(call, (error) => error instanceof RecensionError && error.code === 'invalid');
      assert.equal(diff('', '<x:a> <x:p> 1 .').size, 1);
    });
  });
}
