// Apache Solr as a dataset's search index.

import { expectList } from '../engine/arguments.js';
import type { Bindings } from '../engine/engine.js';
import { runTask } from '../engine/task.js';
import { packRdf } from '../rdf/input.js';
import { type HttpOptions, readHttpOptions, readUrl } from '../store/http-options.js';
import { post, type PostRequest } from '../store/post.js';
import { expectIri } from './call.js';
import type { LiveRecord, SearchIndex } from './types.js';

/** Where a Solr is, and how to speak to it. */
export interface SolrOptions extends HttpOptions {
  /** The core or collection, such as `http://127.0.0.1:8983/solr/books`. It may hold a user and password. */
  url: string | URL;
}

/** A search index in Solr, with one document for each record. Searches see a change as soon as its write has ended. */
export function solrIndex(options: SolrOptions): SearchIndex {
  const { sender, ...http } = readHttpOptions(options);
  const settings = { ...http, url: readUrl(options.url, 'url') };
  const run = (create: (wasm: Bindings) => Bindings['Task']['prototype']) =>
    runTask(create, { post: (request: PostRequest) => post(sender, request) });
  return {
    async put(records) {
      const packed = expectList(records, 'the records').map(pack);
      if (packed.length > 0) await run((wasm) => wasm.solrPut(settings, packed));
    },
    async remove(iris) {
      const records = expectList(iris, 'the records').map((iri) => expectIri(iri, 'each record'));
      if (records.length > 0) await run((wasm) => wasm.solrRemove(settings, records));
    },
  };
}

function pack(record: Partial<LiveRecord> | null): object {
  const iri = expectIri(record?.iri, "each record's iri");
  return { iri, version: record?.version ?? '', quads: packRdf(record?.quads as LiveRecord['quads'], {}, 'quads') };
}
