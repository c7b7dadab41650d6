// Queries that go looking for what is derived from hidden data, or for hidden data under another type than its own.

import { RESOURCES, WORDS } from './herbarium.js';
import { seeded } from './random.js';

/** Gives `?x` a type for the whole query, in a block that matches nothing and so rules nothing out. */
const typed = (statement) => `FILTER NOT EXISTS { ?main rdfs:label "none" . ${statement} }`;
const AS_LIST_NODE = typed('?main herb:hasTaxon ?taxon . ?taxon api:listValueAsListNode ?x');
const AS_TAG = typed('?x a standoff:StandoffItalicTag');
const NOTE = '?main herb:hasNote ?note .';

/** Each gives `[WHERE, CONSTRUCT, ORDER BY]`. */
const PROBES = {
  'a standoff link': () => ['?main api:hasStandoffLinkTo ?x', '?main api:hasStandoffLinkTo ?x'],
  'an incoming standoff link': () => ['?x api:hasStandoffLinkTo ?main', '?x api:hasStandoffLinkTo ?main'],
  'a link by a superproperty': () => ['?main api:hasLinkTo ?x', '?main api:hasLinkTo ?x'],
  'a link by the topmost property': () => ['?main api:resourceProperty ?x . ?x a herb:Collector'],
  'a link by a variable': ({ collector }) => [
    `?main a api:Resource ; ?link ${collector} . ?link api:objectType api:Resource . ${collector} a api:Resource`,
    `?main ?link ${collector}`,
  ],
  'an optional standoff link': () => [
    '?main a herb:Specimen OPTIONAL { ?main api:hasStandoffLinkTo ?x }',
    '?main api:hasStandoffLinkTo ?x',
  ],
  'the absence of a standoff link': () => [
    '?main a herb:Specimen FILTER NOT EXISTS { ?main api:hasStandoffLinkTo ?x }',
  ],
  'a standoff link taken away': () => ['?main a herb:Collector MINUS { ?x api:hasStandoffLinkTo ?main }'],
  'the order of what is mentioned': () => [
    '?x api:hasStandoffLinkTo ?main . ?main herb:hasName ?name',
    '?x api:hasStandoffLinkTo ?main',
    'ORDER BY DESC(?name)',
  ],
  "a link with another text's tag": () => [
    '?main a herb:Specimen . ?x a herb:Collector . ?tag a api:StandoffLinkTag FILTER api:standoffLink(?main, ?tag, ?x)',
  ],
  'anything as a list node': ({ word }) => [
    `?main a herb:Scan . ?x rdfs:label ?label FILTER regex(?label, "^${word} [m-z]") ${AS_LIST_NODE}`,
  ],
  'a named resource as a list node': ({ collector }) => [
    `?main a herb:Scan . ${collector} rdfs:label ?label ${AS_LIST_NODE.replace('?x', collector)}`,
  ],
  'a linked resource as a tag': () => [
    `${NOTE} ?note api:textValueHasStandoff ?tag . ?tag ?p ?x . ?x ?q ?label .
    ?q api:objectType xsd:string FILTER regex(?label, "^(moss|Fern|scree|dry|bog)") ${AS_TAG}`,
  ],
  'an earlier version as a tag': () => [
    `${NOTE} ?note ?p ?x . ?x ?q ?text . ?q api:objectType xsd:string
    FILTER regex(?text, "^(moss|Fern|scree|dry|bog)") ${AS_TAG}`,
  ],
  'the place among hidden values': () => [`${NOTE} ?note ?p ?place FILTER(?place = 1)`],
  'a bound value': ({ value }) => [
    `BIND(${value} AS ?x) ?main a herb:Scan FILTER regex(?x, "") ${typed('?other herb:hasNote ?x')}`,
  ],
};

/** `{ seed, query, options, isProbe }` for each probe, and for several choices of what it names. */
export function generateProbes(seed) {
  const random = seeded(seed);
  const choices = () => ({
    collector: `<${random.pick(RESOURCES.Collector)}>`,
    value: `<${random.pick(RESOURCES.Specimen)}/values/v${random.between(1, 2)}>`,
    word: random.pick(WORDS),
  });
  return Object.entries(PROBES).flatMap(([name, probe]) =>
    Array.from({ length: probe.length > 0 ? 3 : 1 }, () => {
      const [where, construct = '', order = ''] = probe(choices());
      const query = `# ${name}
        PREFIX api: <http://api.knora.org/ontology/knora-api/v2#>
        PREFIX standoff: <http://api.knora.org/ontology/standoff/v2#>
        PREFIX herb: <http://0.0.0.0:3333/ontology/0ABC/herb/v2#>
        CONSTRUCT { ?main api:isMainResource true . ${construct} } WHERE { ${where} } ${order}`;
      return { seed: random.between(0, 999), query, options: {}, isProbe: true };
    }),
  );
}
