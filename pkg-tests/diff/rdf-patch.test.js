import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { fileURLToPath } from 'node:url';
import { apply, diff, serialize } from 'recension';
import { fuseki } from '../servers/index.js';
import { skipWithout } from '../support/shared.js';
import { pair, pairIds } from './real-pairs.js';

const program = fileURLToPath(new URL('ApplyPatch.java', import.meta.url));

/** Has Jena, and then `apply`, take each `before` to its `after`. */
function assertPatches(t, pairs) {
  const folder = mkdtempSync(join(tmpdir(), 'recension-patch-'));
  t.after(() => rmSync(folder, { recursive: true }));
  const paths = pairs.map(({ before, after }, index) => {
    const path = join(folder, `${index}`);
    writeFileSync(`${path}.nq`, serialize(before, { format: 'nquads' }));
    writeFileSync(`${path}.rdfp`, diff(before, after).toRdfPatch());
    return path;
  });
  execFileSync('java', ['-XX:TieredStopAtLevel=1', '-cp', fuseki.classPath, program, ...paths], { stdio: 'pipe' });
  pairs.forEach(({ before, after }, index) => {
    assert.equal(diff(after, readFileSync(`${paths[index]}.out`)).toString(), '');
    assert.equal(diff(after, apply(before, readFileSync(`${paths[index]}.rdfp`))).toString(), '');
  });
}

describe("toRdfPatch with Jena's reader", { skip: fuseki.skip() }, () => {
  it('carries named graphs, blank nodes and awkward text', (t) => {
    const [before, after] = [
      ':a :p [ :q 01 ; :r 1 ] . :g { :a :p "x"@en }',
      ':a :p [ :q "a\\n\\"b\\\\u0041 🌿" ; :r 1 ] . _:g { :a :p (1.50) }',
    ].map((text) => `PREFIX : <http://example.org/> ${text}`);
    assertPatches(t, [
      { before, after },
      { before, after: before },
    ]);
  });

  it('carries triple terms and directions', (t) => {
    const [before, after] = [1, 2].map((n) => `PREFIX : <urn:x:> [] :p "${n}"@ar--rtl {| :by <<( [] :n ${n} )>> |} .`);
    assertPatches(t, [{ before, after }]);
  });

  it('carries the changes of the real pairs', { skip: skipWithout('rdf/pairs') }, (t) => {
    assertPatches(t, pairIds.map(pair));
  });
});
