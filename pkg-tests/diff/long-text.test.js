import assert from 'node:assert/strict';
import { test } from 'node:test';
import { diff, parse } from 'recension/diff';

test('text arrives whole, wherever its wide characters fall', () => {
  for (const wide of ['é', '€', '🌿']) {
    for (let length = 0; length < 200; length++) {
      const value = 'a'.repeat(length % 7) + wide.repeat(length);
      assert.equal(parse(`<x:a> <x:p> "${value}" .`)[0].object.value, value);
    }
  }
});

test('an error after many unchanged statements has its place in the whole text', () => {
  const unchanged = Array.from({ length: 1000 }, (_, number) => `<x:a> <x:p> ${number} .\n`).join('');
  assert.throws(() => diff(unchanged, `${unchanged}<x:a> <x:p> .`), {
    code: 'syntax',
    side: 'after',
    location: { line: 1001, column: 13 },
  });
});
