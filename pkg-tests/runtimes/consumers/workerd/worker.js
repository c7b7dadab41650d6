import * as full from 'recension';
import * as small from 'recension/diff';
import * as http from 'recension/http';
import { scenario } from './scenario.js';

// At module scope a Worker may not wait for I/O, set a timer or draw a random value.
await full.init();
const store = full.memoryStore();
await store.load('<urn:a> <urn:b> [ <urn:c> 1 ] .');
const books = full.openDataset(store, 'https://example.org/books/');
const search = await full.gravsearch(store, { model: 'rdf' });
http.createHandler({ search, datasets: { books } });
const { size } = small.diff('', await store.dump());

export default {
  async fetch(request) {
    return Response.json(request.url.endsWith('/module-scope') ? size : await scenario(full, small, http));
  },
};
