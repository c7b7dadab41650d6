// The stores that the suite runs on. Each gives a store, and ways to go past Recension to what it holds.

import { memoryStore, parse, sparqlEndpoint } from 'recension';
import { oxigraph } from '../servers/index.js';

function inMemory() {
  const store = memoryStore();
  return {
    store,
    load: (doc, graph) => store.load(doc, { graph }),
    triples: async (graph) =>
      parse(await store.dump(), { format: 'nquads' })
        .filter((quad) => quad.graph.value === graph)
        .map(({ subject, predicate, object }) => [subject, predicate, object].map(({ value }) => value)),
    stop: () => store.dispose(),
  };
}

function onServer(server) {
  return {
    store: sparqlEndpoint(server.endpoint),
    load: (doc, graph) => server.load(doc, { graph }),
    async triples(graph) {
      const response = await fetch(server.queryUrl, {
        method: 'POST',
        headers: { accept: 'application/sparql-results+json' },
        body: new URLSearchParams({ query: `SELECT ?s ?p ?o { GRAPH <${graph}> { ?s ?p ?o } }` }),
      });
      return (await response.json()).results.bindings.map(({ s, p, o }) => [s.value, p.value, o.value]);
    },
    stop: () => server.stop(),
  };
}

export const stores = [
  { name: 'in memory', skip: false, start: inMemory },
  { name: 'on Oxigraph', skip: oxigraph.skip(), start: async () => onServer(await oxigraph.start({ onDisk: true })) },
];
