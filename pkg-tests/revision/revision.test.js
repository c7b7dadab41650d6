// One suite, on every store: each function that a file in suites/ exports. Each test has a dataset of its own.
// A server gets the suite twice, with its dialect and with none, as users often give none. In a short run the
// second time is only for exactness, which is where the dialect counts.

import { readdirSync } from 'node:fs';
import { after, before, describe, it } from 'node:test';
import { openDataset } from 'recension';
import { FULL } from './scale.js';
import { stores } from './stores.js';
import { exactness } from './suites/exactness.js';

const files = readdirSync(new URL('suites', import.meta.url)).sort();
const suites = (await Promise.all(files.map((file) => import(`./suites/${file}`)))).flatMap(Object.values);
let datasets = 0;

for (const { name, skip, start, dialect, hasRdf12 } of stores) {
  describe(`revisioning ${name}`, { skip }, () => {
    let backend;
    before(async () => (backend = await start()));
    after(() => backend?.stop());

    declare(suites, () => backend, { dialect, hasRdf12, isRemote: Boolean(dialect), withSlow: true });
    if (!dialect) return;
    describe('with no dialect', () => {
      declare(FULL ? suites : [exactness], () => backend, { hasRdf12, isRemote: true, withSlow: FULL });
    });
  });
}

/**
 * Beside Node's own options, a test may be `slow`, `remote` if it is about HTTP requests, or `local` if it takes too
 * long on a server. With `rdf12` it is only for the stores that have RDF 1.2, or only for those that lack it.
 */
function declare(chosen, running, { dialect, hasRdf12, isRemote, withSlow }) {
  function test(sentence, body, { slow = false, remote = false, local = false, rdf12 = hasRdf12, ...options } = {}) {
    if ((slow && !withSlow) || (isRemote ? local : remote) || rdf12 !== hasRdf12) return;
    it(sentence, options, () => {
      const backend = running().forTest();
      const connect = (settings) => backend.connect({ dialect, ...settings });
      const store = connect();
      const books = openDataset(store, `https://example.org/books${++datasets}/`);
      return body({ ...backend, connect, store, books, flora: `${books.iri}flora` });
    });
  }
  for (const suite of chosen) suite(test);
}
