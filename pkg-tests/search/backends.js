// The stores that search is tested on. Each `start()` gives an empty one, as `{ store, load(text, { graph }), stop() }`.

import { memoryStore, sparqlEndpoint } from 'recension';
import { fuseki, oxigraph, virtuoso } from '../servers/index.js';

export const inMemory = {
  start() {
    const store = memoryStore();
    return { store, load: (text, options) => store.load(text, options), stop: () => store.dispose() };
  },
};

/** A real server, whose default graph is the union of its graphs. */
export const onServer = (recipe, options) => ({
  skip: () => recipe.skip(),
  async start() {
    const server = await recipe.start({ unionDefaultGraph: true, ...options });
    return { store: sparqlEndpoint(server.endpoint), load: server.load, stop: server.stop, server };
  },
});

export const onOxigraph = onServer(oxigraph);
export const onVirtuoso = onServer(virtuoso);
export const onFuseki = onServer(fuseki, { textIndex: true });

const EXPLICIT = 'http://www.ontotext.com/explicit';

/** What GraphDB's rules for Knora derive, from the explicit graph into the default one. */
const MATERIALISE = `
  PREFIX kb: <http://www.knora.org/ontology/knora-base#>
  PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
  ADD <${EXPLICIT}> TO DEFAULT ;
  INSERT { ?a rdfs:subClassOf ?b } WHERE { ?a rdfs:subClassOf+ ?b } ;
  INSERT { ?a rdfs:subPropertyOf ?b } WHERE { ?a rdfs:subPropertyOf+ ?b } ;
  INSERT { ?s a ?above } WHERE { ?s a ?class . ?class rdfs:subClassOf ?above FILTER isIRI(?above) } ;
  INSERT { ?s ?above ?o } WHERE { ?property rdfs:subPropertyOf ?above . ?s ?property ?o } ;
  INSERT { ?a kb:standoffTagHasStartAncestor ?b } WHERE { ?a kb:standoffTagHasStartParent+ ?b }`;

/** GraphDB's dialect, on an Oxigraph that is laid out as GraphDB is. Call `loaded()` once the data is in. */
export const asGraphDb = {
  skip: () => oxigraph.skip(),
  async start() {
    const server = await oxigraph.start();
    return {
      store: sparqlEndpoint({ ...server.endpoint, dialect: 'graphdb' }),
      load: (text) => server.load(text, { graph: EXPLICIT }),
      async loaded() {
        const response = await fetch(server.updateUrl, {
          method: 'POST',
          body: new URLSearchParams({ update: MATERIALISE }),
        });
        if (!response.ok) throw new Error(await response.text());
      },
      stop: server.stop,
    };
  },
};
