// Over HTTP, history tells what was live: for drafts that were turned down, loaded content and wrong clocks.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { memoryStore, openDataset } from 'recension';
import { createHandler } from 'recension/http';
import { BOOKS, client, FLORA, recordPath, setUpBy, titled } from './support.js';

const flora = recordPath(FLORA);
const serve = (books) => client(createHandler({ datasets: { books }, authorize: () => true }));

test('a draft that was turned down is listed as rejected, and a former revision is not', async () => {
  const books = openDataset(memoryStore(), BOOKS);
  await books.create(titled(FLORA, 'first'), setUpBy);
  const [draft] = await books.update(titled(FLORA, 'draft'), { ...setUpBy, status: 'staging' });
  await books.revisions.setStatus(draft.revision, 'archive', setUpBy);
  await books.update(titled(FLORA, 'archived at once'), { ...setUpBy, status: 'archive' });
  await books.update(titled(FLORA, 'second'), setUpBy);
  const { json } = await serve(books)('GET', `${flora}/revisions`);
  assert.deepEqual(
    json.map(({ rejected }) => rejected),
    [undefined, true, true, undefined],
  );
});

test('as of now gives the live record, whether it was loaded or dated in the future', async () => {
  const store = memoryStore();
  await store.load(titled(FLORA, 'loaded'), { graph: BOOKS });
  const send = serve(openDataset(store, BOOKS));
  const asOf = async (time) => (await send('GET', `${flora}?asOf=${time.toISOString()}`)).text;
  assert.match(await asOf(new Date()), /loaded/);
  await openDataset(store, BOOKS, { clock: () => Date.UTC(2162) }).update(titled(FLORA, 'ahead'), setUpBy);
  assert.match(await asOf(new Date()), /ahead/);
  assert.match(await asOf(new Date('2020-01-01')), /loaded/);
});
