// One suite, on every store. Each test has a dataset of its own.

import { after, before, describe, it } from 'node:test';
import { openDataset } from 'recension';
import { concurrency } from './suites/concurrency.js';
import { exactness } from './suites/exactness.js';
import { lifecycle } from './suites/lifecycle.js';
import { otherMeans } from './suites/other-means.js';
import { refusals } from './suites/refusals.js';
import { stores } from './stores.js';

for (const { name, skip, start } of stores) {
  describe(`revisioning ${name}`, { skip }, () => {
    let backend;
    let datasets = 0;
    before(async () => (backend = await start()));
    after(() => backend?.stop());

    const test = (sentence, body, options = {}) =>
      it(sentence, options, () => {
        const books = openDataset(backend.store, `https://example.org/books${++datasets}/`);
        return body({ books, flora: `${books.iri}flora`, ...backend });
      });

    for (const suite of [lifecycle, exactness, otherMeans, refusals, concurrency]) suite(test);
  });
}
