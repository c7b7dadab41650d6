// Run with a small limit on the memory of WebAssembly, this makes it trap: a document does not fit.

import { diff, gravsearch, liveDiff, memoryStore, openDataset, parse } from 'recension';
import * as small from 'recension/diff';

const TRIPLE = '<urn:a> <urn:b> <urn:c> .';
const tooLarge = `<urn:a> <urn:b> "${'x'.repeat(24_000_000)}" .`;

const outcome = (work) =>
  new Promise((resolve) => resolve(work())).catch(({ code, message, cause }) => ({
    code,
    message,
    cause: cause?.name,
  }));

const store = memoryStore();
const live = liveDiff(TRIPLE);
const search = await gravsearch(store, { model: 'rdf' });
const earlier = diff('', TRIPLE);
const otherEntry = small.liveDiff(TRIPLE);

console.log(
  JSON.stringify({
    trap: await outcome(() => parse(tooLarge)),
    next: await outcome(() => diff('', TRIPLE).size),
    store: await outcome(() => openDataset(store, 'urn:books/').read('urn:a')),
    live: await outcome(() => live.update('')),
    search: await outcome(() => search.count('')),
    disposed: await outcome(() => [store, live, search].map((handle) => handle.dispose()).length),
    earlier: await outcome(() => earlier.toRdfPatch()),
    otherEntry: await outcome(() => otherEntry.update('').size),
    again: await outcome(() => memoryStore().load(tooLarge)),
    newStore: await outcome(() => memoryStore().dump()),
  }),
);
