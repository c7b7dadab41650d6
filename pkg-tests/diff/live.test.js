import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import * as full from 'recension';
import * as small from 'recension/diff';

const prefix = '@prefix : <http://example.org/> .\r\n';
const record = (n) => `:s${n} :name "é😀 ${n}" ; :address [ :number ${n % 7} ] ; :knows _:p${n % 50} .\r\n`;
const records = (count) => prefix + Array.from({ length: count }, (_, n) => record(n)).join('');
const seeded = (seed) => (below) => (seed = (seed * 48271) % 2147483647) % below;

/** All that can be seen of a diff, or of the error in its place. */
function outcome(work) {
  try {
    const diff = work();
    return JSON.stringify(diff) + diff.toString();
  } catch ({ code, message, location, side }) {
    return { code, message, location, side };
  }
}

for (const [entry, { diff, liveDiff, parse }] of Object.entries({ recension: full, 'recension/diff': small })) {
  describe(`liveDiff of ${entry}`, () => {
    it('answers as a fresh diff does after edits at any offset, and after whole texts', () => {
      const random = seeded(7);
      const keys = ['', '1', 'x', '"', '"""', '#', '\n', '😀', '\ud83d', '\ude01', '[]', '.'];
      const baseline = `\ufeff${records(120)}`;
      const live = liveDiff(baseline);
      const seen = new Set();
      let [text, valid] = [baseline, baseline];
      const check = (change) => {
        const expected = outcome(() => diff(baseline, text));
        assert.deepEqual(
          outcome(() => live.update(change)),
          expected,
        );
        seen.add(expected.code);
        if (!expected.code) valid = text;
      };
      for (let step = 0; step < 100; step++) {
        const from = random(2) ? random(text.length - 2) : text.indexOf('😀', random(text.length >> 1)) + random(3);
        const edit = { from, to: from + random(3), insert: keys[random(keys.length)] };
        text = text.slice(0, from) + edit.insert + text.slice(edit.to);
        check(random(4) ? edit : text);
        if (random(2)) check((text = valid.replaceAll(`:number ${random(30)} `, ':number 6 ')));
      }
      assert.equal(live.text, text);
      assert.deepEqual(seen, new Set([undefined, 'syntax']));
    });

    it('keeps an edit that splits a surrogate pair, and one that mends it', () => {
      const live = liveDiff('<s> <p> "😀" .');
      assert.throws(() => live.update({ from: 10, to: 11 }), { code: 'syntax', message: /half of a surrogate pair/ });
      assert.equal(live.update({ from: 10, insert: '\ude01' }).additions[0].object.value, '😁');
      assert.equal(live.update({ from: 10, to: 11, insert: '\ude02' }).additions[0].object.value, '😂');
    });

    it('starts from the decoded text of bytes, and from no text for quads', () => {
      const text = '<a:s> <a:p> "é" .';
      assert.equal(liveDiff(Buffer.from(`\ufeff${text}`, 'utf16le')).text, text);
      const live = liveDiff(parse(text));
      assert.equal(live.update({ from: 0, insert: '# nothing\n' }).removals.length, 1);
      assert.ok(live.update({ from: 10, insert: text }).isEmpty);
    });

    it('takes the options of diff', () => {
      const live = liveDiff('<s> <p> 1 .', { literals: 'value', baseIri: 'http://example.org/', format: 'turtle' });
      assert.ok(live.update('<http://example.org/s> <p> 01 .').isEmpty);
      assert.throws(() => live.update('{ <s> <p> 1 }'), { code: 'syntax' });
    });

    it('refuses a broken baseline, and an update that makes no sense, which changes nothing', () => {
      assert.throws(() => liveDiff('<s> <p> .'), { code: 'syntax', message: /before/ });
      const live = liveDiff('<s> <p> 1 .');
      const edits = [{ from: -1 }, { from: 0.5 }, { from: 2, to: 1 }, { from: 12 }, { from: 0, to: 2 ** 32 }];
      for (const change of [undefined, null, 1, {}, { from: 0, insert: 1 }, ...edits]) {
        assert.throws(() => live.update(change), { code: 'invalid' });
      }
      assert.equal(live.text, '<s> <p> 1 .');
    });

    it('cannot be used once it is disposed, though its diffs can', () => {
      const live = liveDiff('<s> <p> 1 .');
      const last = live.update('');
      live[Symbol.dispose ?? Symbol.for('Symbol.dispose')]();
      live.dispose();
      assert.throws(() => live.update(''), { code: 'invalid', message: /disposed/ });
      assert.match(last.toString(), /^- .*<p> 1/m);
    });
  });
}
