// What the suites for plain RDF share.

export const PREFIXES = `
  PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>
  PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
  PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
  PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
  PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
  PREFIX schema: <https://schema.org/>
  PREFIX : <http://example.org/>
`;

/** A query whose main resource is `?it`. */
export const asking = (where, { construct = '', order = '' } = {}) =>
  `${PREFIXES} CONSTRUCT { ?it api:isMainResource true . ${construct} } WHERE { ${where} } ${order && `ORDER BY ${order}`}`;

/** The main resources of all pages. */
export async function all(search, query) {
  const resources = [];
  for await (const resource of search.all(query)) resources.push(resource);
  return resources;
}

/** The last parts of their IRIs, with spaces between. */
export const names = async (search, query) =>
  (await all(search, query)).map(({ iri }) => iri.split('/').pop()).join(' ');
