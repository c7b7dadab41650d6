// `mergeText` and `applyToText` through both entries. The edits themselves are tested in tests/diff/edit.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as full from 'recension';
import * as small from 'recension/diff';

const mill = (name, built) => `# Mills\n<urn:mill>\t<urn:name> "${name}" ;\n\t<urn:built> ${built} .\n`;
const utf16 = (text) => new Uint8Array(Buffer.from(`\uFEFF${text}`, 'utf16le'));

for (const [entry, { applyToBytes, applyToText, diff, mergeText }] of Object.entries({ full, small })) {
  test(`${entry}: a merge keeps the text, its byte-order mark and its encoding`, () => {
    const texts = [mill('Old', 1), mill('Öld', 1), mill('Old', 2)];
    assert.deepEqual(mergeText(...texts), { text: mill('Öld', 2), conflicts: [], warnings: [] });
    assert.equal(mergeText(...texts.map((text) => `\uFEFF${text}`)).text, `\uFEFF${mill('Öld', 2)}`);
    assert.deepEqual(mergeText(...texts.map(utf16)).bytes, utf16(mill('Öld', 2)));
  });

  test(`${entry}: conflicts are listed, and stand in the text unless a side is preferred`, () => {
    const texts = [mill('Old', 1), mill('Old', 2).replace('Mills', 'Ours'), mill('Old', 3).replace('Mills', 'Theirs')];
    const { text, conflicts } = mergeText(...texts, { markerSize: 3 });
    assert.match(text, /^<<< ours\n# Ours\n[^]*\n===\n# Theirs\n[^]*\n>>> theirs\n$/);
    const [value, lines] = conflicts;
    assert.deepEqual([value.kind, value.predicate.value, value.theirs[0].object.value], ['value', 'urn:built', '3']);
    assert.deepEqual([lines.kind, lines.line, lines.theirs], ['lines', 1, '# Theirs']);
    const settled = mergeText(...texts, { prefer: 'theirs' });
    assert.deepEqual([settled.text, settled.conflicts.length], [texts[2], 2]);
  });

  test(`${entry}: warnings are in the result and go to onWarning`, () => {
    const heard = [];
    const imperfect = (built) => mill('Old', built).replace('urn:mill', 'urn:old mill');
    const { text, warnings } = mergeText(imperfect('.'), imperfect(1), imperfect(1), {
      onWarning: (it) => heard.push(it),
    });
    assert.deepEqual([text, heard], [imperfect(1), warnings]);
    assert.deepEqual(
      warnings.map(({ side }) => side),
      ['base', 'ours', 'theirs'],
    );
    assert.match(warnings[0].message, /^merged by lines.*\(base, line 3, column \d+\)$/);
  });

  test(`${entry}: wrong arguments are refused`, () => {
    assert.throws(() => mergeText('', [], ''), { code: 'invalid', side: 'ours' });
    assert.throws(() => mergeText('', '', '', { markerSize: 1.5 }), { code: 'invalid' });
    assert.throws(() => mergeText('', '', '', { baseIri: 'relative' }), { code: 'invalid' });
    assert.throws(() => mergeText('<a>', '', '', { strict: true }), { code: 'syntax', side: 'base' });
    assert.throws(() => applyToText(mill('Old', 1), 'D <urn:a> <urn:b> 1 .'), { code: 'conflict' });
  });

  test(`${entry}: a diff and both kinds of patch are made in the text`, () => {
    const change = diff(mill('Old', 1), mill('Öld', 2));
    for (const patch of [change, change.toRdfPatch(), change.toChangeSet()]) {
      assert.equal(applyToText(mill('Old', 1), patch), mill('Öld', 2));
      assert.deepEqual(applyToBytes(utf16(mill('Old', 1)), patch), utf16(mill('Öld', 2)));
    }
  });
}

test('the small entry names the other for a syntax that it lacks, and does not go by lines', () => {
  for (const text of ['{ "@id": "urn:a" }', '<urn:a> <urn:b> <<( <urn:a> <urn:b> 1 )>> .']) {
    assert.throws(() => small.mergeText(text, text, text), { code: 'unsupported', message: /`recension`/ });
  }
});

test('a file is never written anew in silence', (t) => {
  const warn = t.mock.method(console, 'warn', () => {});
  full.applyToText('{ "@id": "urn:a", "urn:b": "c" }', 'A <urn:a> <urn:d> <urn:e> .');
  assert.match(warn.mock.calls[0].arguments[0], /written anew/);
});
