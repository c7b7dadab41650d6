// `mergeText` beside `git merge-file`. The hunks of a real change between two releases are dealt out to two sides, so the
// right merge is known. `RECENSION_SEEDS` asks for more deals.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { diff, merge, mergeText, parse } from 'recension';
import { folder } from '../cli/support.js';
import { seeded } from '../search/generated/random.js';
import { shared, skipWithout } from '../support/shared.js';

const PAIRS = { 'gist-core': 'ttl', 'dash-shapes': 'ttl', 'knora-base': 'ttl', 'fibo-contracts': 'rdf' };
const skip = skipWithout('rdf', 'pairs');
const SEEDS = Number(process.env.RECENSION_SEEDS ?? 3);
const options = { baseIri: 'http://example.org/' };

/** The lines to remove and add at each place, by git's diff. */
function hunksOf(paths) {
  const { stdout } = spawnSync('git', ['diff', '--no-index', '--no-ext-diff', '-U0', ...paths], {
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  const after = readFileSync(paths[1], 'utf8').split(/(?<=\n)/);
  return [...stdout.matchAll(/^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/gm)].map(
    ([, at, removed = 1, from, added = 1]) => ({
      at: at - Math.min(removed, 1),
      removed: Number(removed),
      added: after.slice(from - 1, from - 1 + Number(added)),
    }),
  );
}

function withHunks(text, hunks) {
  const lines = text.split(/(?<=\n)/);
  for (const { at, removed, added } of hunks.toReversed()) lines.splice(at, removed, ...added);
  return lines.join('');
}

function isValid(text) {
  try {
    return parse(text, options).length > 0;
  } catch {
    return false;
  }
}

for (const [name, extension] of Object.entries(PAIRS)) {
  test(`${name}: what git merges rightly comes out the same, and the rest as the quads merge`, { skip }, (t) => {
    const paths = ['before', 'after'].map((side) => shared('rdf', 'pairs', name, `${side}.${extension}`));
    const [base, hunks, here] = [readFileSync(paths[0], 'utf8'), hunksOf(paths), folder(t)];
    let tried = 0;
    for (let seed = 0; tried < SEEDS && seed < 100 * SEEDS; seed++) {
      const random = seeded(seed);
      const near = hunks.slice(random.between(0, hunks.length - 1)).slice(0, 8);
      const [ours, theirs] = [0, 1].map(() =>
        withHunks(
          base,
          near.filter(() => random.chance(0.5)),
        ),
      );
      if (!isValid(ours) || !isValid(theirs)) continue;
      tried++;
      here.write({ base, ours, theirs });
      const git = here.run('git merge-file -p ours base theirs');
      const [actual, expected] = [mergeText, merge].map((it) => it(base, ours, theirs, { ...options, prefer: 'ours' }));
      // Hunks that both sides have can settle what is a conflict between the quads, but only as git settles it.
      if (actual.conflicts.length < expected.conflicts.length) {
        assert.ok(git.status === 0 && actual.text === git.stdout, `seed ${seed}`);
        continue;
      }
      assert.ok(diff(actual.text, expected.quads, options).isEmpty, `seed ${seed}`);
      assert.deepEqual(actual.warnings, [], `seed ${seed}`);
      const isGitRight = git.status === 0 && isValid(git.stdout) && diff(git.stdout, expected.quads, options).isEmpty;
      if (isGitRight && expected.conflicts.length === 0) assert.ok(actual.text === git.stdout, `seed ${seed}`);
    }
    assert.equal(tried, SEEDS);
  });
}
