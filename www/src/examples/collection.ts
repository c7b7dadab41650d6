// The example collection: illustrated books of natural history, with a few weeks of editing behind them.

import { type Store, diff, openDataset } from 'recension';
import books from '../../../examples/collection/books.ttl?raw';
import ontology from '../../../examples/collection/ontology.ttl?raw';
import { prefixesFor } from '../data/names.js';
import { turtleOf } from '../data/records.js';

export const COLLECTION = 'https://example.org/books/';
export const EDITOR = 'https://example.org/users/editor';
const MODERATOR = 'https://example.org/users/moderator';
const CATALOGUER = 'https://example.org/users/cataloguer';
const DAY = 24 * 60 * 60 * 1000;

interface PastEdit {
  daysAgo: number;
  record: string;
  performer: string;
  reason: string;
  replace: [string, string];
  status?: 'staging';
}

const PAST_EDITS: PastEdit[] = [
  {
    daysAgo: 20.2,
    record: 'micrographia',
    performer: EDITOR,
    reason: 'Mention the louse',
    replace: ['Cork, fleas and', 'Cork, a flea, a louse and'],
  },
  {
    daysAgo: 12.1,
    record: 'historia-stirpium',
    performer: MODERATOR,
    reason: 'Credit the draughtsman',
    replace: ['from living plants', 'from living plants by Albrecht Meyer'],
  },
  {
    daysAgo: 6.3,
    record: 'micrographia',
    performer: MODERATOR,
    reason: 'Say whose printers they were',
    replace: ['James Allestry', 'James Allestry, printers to the Royal Society'],
  },
  {
    daysAgo: 1.1,
    record: 'metamorphosis',
    performer: CATALOGUER,
    reason: 'Name the country',
    replace: ['tropical insects', 'the insects of Suriname, with their food plants'],
    status: 'staging',
  },
];

/** Writes the records, their history and their ontology to a store. */
export async function fillWithCollection(store: Store): Promise<void> {
  let daysAgo = 30;
  const dataset = openDataset(store, COLLECTION, { clock: () => Math.round(Date.now() - daysAgo * DAY) });
  await dataset.create(books, { performer: CATALOGUER });
  for (const { record, replace, daysAgo: then, ...options } of PAST_EDITS) {
    daysAgo = then;
    const { quads } = await dataset.read(COLLECTION + record);
    await dataset.update(turtleOf(quads, prefixesFor(COLLECTION)).replace(...replace), options);
  }
  await store.update(diff('', ontology).toSparqlUpdate({ graph: 'https://example.org/ontology/books' }));
}
