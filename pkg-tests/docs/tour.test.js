import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';

const tour = new URL('../../examples/tour.js', import.meta.url);

test('the tour finds the new text once it is published, and not before or after', () => {
  const output = execFileSync(process.execPath, [fileURLToPath(tour)], { encoding: 'utf8' });
  assert.deepEqual(output.match(/^"\w+": .*/gm), [
    '"insects": Metamorphosis insectorum Surinamensium',
    '"Suriname": no book',
    '"Suriname": Metamorphosis insectorum Surinamensium',
    '"Suriname": no book',
    '"tropical": Metamorphosis insectorum Surinamensium',
  ]);
  assert.match(output, /^\s*-.*tropical insects.*\n\s*\+.*insects of Suriname/m);
  assert.match(output, /^archive .*Name the country.*\npublished /m);
});

test("the README's search sample is cut from the tour", () => {
  const readme = readFileSync(new URL('../../README.md', import.meta.url), 'utf8');
  const lines = (text) => text.split('\n').filter((line) => line.trim() && !line.startsWith('//'));
  const rest = lines(readFileSync(tour, 'utf8'));
  for (const line of lines(readme.match(/## Search\n.*?```js\n(.*?)```/s)[1])) {
    assert.ok(rest.includes(line), `the tour lacks, or has in another order: ${line}`);
    rest.splice(0, rest.indexOf(line) + 1);
  }
});
