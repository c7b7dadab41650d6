// The review of a change, from the dataset and over HTTP.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BOOKS, changePath, FAUNA, FLORA, library, setUpBy } from './support.js';

const ATLAS = `${BOOKS}atlas`;
const citing = `<${ATLAS}> <urn:cites> <${FLORA}>, <${FAUNA}> .`;

test('a review takes labels from the other records that the user may read', async () => {
  const { books, send } = await library({ authorize: ({ record }) => record !== FAUNA });
  const change = await books.commit({ put: citing }, setUpBy);
  assert.match(String(await books.changes.review(change)), /Fauna Suecica/);
  for (const accept of ['application/json', 'text/plain', 'text/markdown', 'text/html']) {
    const { text } = await send('GET', `${changePath(change)}/review?language=sv`, { accept });
    assert.match(text, /Flora Lapponica/);
    assert.doesNotMatch(text, /Suecica/);
  }
});

test('a review does not reveal that a hidden record links to a removed one', async () => {
  const { books, send } = await library({ authorize: ({ record }) => record !== ATLAS });
  await books.commit({ put: citing }, setUpBy);
  const change = await books.commit({ remove: [FLORA] }, setUpBy);
  assert.equal((await books.changes.review(change)).warnings.length, 1);
  assert.deepEqual(JSON.parse((await send('GET', `${changePath(change)}/review`)).text).warnings, []);
});
