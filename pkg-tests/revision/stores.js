// The stores that the suite runs on: all four, or those that RECENSION_STORES names, as in `memory,virtuoso`.
// Each test gets `connect`, for a store that shares only its data with the others, and ways to go past Recension.

import { memoryStore, parse, sparqlEndpoint } from 'recension';
import { fuseki, oxigraph, virtuoso } from '../servers/index.js';

function inMemory() {
  const store = memoryStore();
  return {
    connect: () => store,
    load: (doc, graph) => store.load(doc, { graph }),
    triples: async (graph) =>
      parse(await store.dump(), { format: 'nquads' })
        .filter((quad) => quad.graph.value === graph)
        .map(({ subject, predicate, object }) => [subject, predicate, object].map(({ value }) => value)),
  };
}

function onServer(server) {
  return {
    connect: (settings) => sparqlEndpoint({ ...server.endpoint, ...settings }),
    load: (doc, graph) => server.load(doc, { graph }),
    async triples(graph) {
      const response = await fetch(server.queryUrl, {
        method: 'POST',
        headers: { accept: 'application/sparql-results+json' },
        body: new URLSearchParams({ query: `SELECT ?s ?p ?o { GRAPH <${graph}> { ?s ?p ?o } }` }),
      });
      return (await response.json()).results.bindings.map(({ s, p, o }) => [s.value, p.value, o.value]);
    },
  };
}

const served = (name, server, options) => () => ({
  name,
  dialect: server.name,
  hasRdf12: server !== virtuoso,
  skip: server.skip(),
  async start() {
    const running = await server.start(options);
    return { forTest: () => onServer(running), stop: running.stop };
  },
});

const known = {
  memory: () => ({ name: 'in memory', hasRdf12: true, skip: false, start: () => ({ forTest: inMemory, stop() {} }) }),
  fuseki: served('on Fuseki', fuseki),
  oxigraph: served('on Oxigraph', oxigraph, { onDisk: true }),
  virtuoso: served('on Virtuoso', virtuoso),
};

export const stores = (process.env.RECENSION_STORES?.split(',') ?? Object.keys(known)).map((key) => {
  if (!(key in known)) throw new Error(`no store is called ${key}; there are: ${Object.keys(known).join(', ')}`);
  return known[key]();
});
