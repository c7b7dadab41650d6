// The real servers that tests run against.

export { fuseki } from './fuseki.js';
export { oxigraph } from './oxigraph.js';
export { solr } from './solr.js';
export { virtuoso } from './virtuoso.js';
