// The Gravsearch queries behind the routes that ask about one resource.

import { HttpError } from '../errors.js';

const PREFIX = 'PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>';

/** The resources that link to `resource`, except its regions and its numbered parts, which have routes of their own. */
export function incomingLinks(resource: string): string {
  const target = resourceTerm(resource);
  return `${PREFIX}
    CONSTRUCT { ?source api:isMainResource true ; ?link ${target} }
    WHERE {
      ?source a api:Resource ; ?link ${target} .
      ${target} a api:Resource .
      ?link api:objectType api:Resource .
      FILTER NOT EXISTS { ?source api:isRegionOf ${target} }
      FILTER NOT EXISTS { ?source api:isPartOf ${target} ; api:seqnum ?seqnum }
    }`;
}

/** The numbered images that are parts of `resource`, in order. */
export function stillImages(resource: string): string {
  return `${PREFIX}
    CONSTRUCT { ?part api:isMainResource true ; api:seqnum ?seqnum ; api:hasStillImageFile ?image }
    WHERE {
      ?part a api:StillImageRepresentation ; api:isPartOf ${resourceTerm(resource)} ;
        api:seqnum ?seqnum ; api:hasStillImageFile ?image .
    }
    ORDER BY ?seqnum`;
}

/** The regions of `resource`, by label. */
export function incomingRegions(resource: string): string {
  return `${PREFIX}
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    CONSTRUCT { ?region api:isMainResource true ; api:hasGeometry ?geometry ; api:hasColor ?color ; api:hasComment ?comment }
    WHERE {
      ?region a api:Region ; api:isRegionOf ${resourceTerm(resource)} ; rdfs:label ?label ;
        api:hasGeometry ?geometry ; api:hasColor ?color .
      OPTIONAL { ?region api:hasComment ?comment }
    }
    ORDER BY ?label`;
}

/** `<iri>`, if it has the form of a resource's IRI. That form has no character that could inject into a query. */
function resourceTerm(iri: string): string {
  if (/^http:\/\/rdfh\.ch\/[\dA-Fa-f]{4}\/[\w-]+$/.test(iri)) return `<${iri}>`;
  throw new HttpError(400, `${JSON.stringify(iri)} is not a resource's IRI, such as "http://rdfh.ch/0ABC/fern"`);
}
