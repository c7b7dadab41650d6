// @ts-check
// The SPARQL that DSP-API sends to Fuseki for a page, in two forms that differ in how they stand in for a reasoner.

import { Parser, Store } from 'n3';
import { PREFIXES } from './herbarium.js';
import { notDeleted } from './queries.js';

/**
 * @typedef {object} Form
 * @property {(node: string, type: string) => string} is
 * @property {(subject: string, property: string, object: string) => string} has
 * @property {(source: string, property: string, target: string, linkValue: string) => string} link
 */
/** @typedef {Record<string, { value: string } | undefined>} Row */
/** @typedef {import('./queries.js').Query} Query */

const PAGE_SIZE = 25;
const NAMESPACES = {
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  kb: 'http://www.knora.org/ontology/knora-base#',
  herb: 'http://www.knora.org/ontology/0ABC/herb#',
};

/** Until May 2022, the store walked the hierarchies: `?c rdfs:subClassOf* C . ?x a ?c`. */
export const originalForm = () => form((variable, relation, term) => `${variable} ${relation}* ${term} .`);

/**
 * Since October 2024, a hierarchy is a list: `VALUES ?c { … } ?x a ?c`. A term with nothing below it stays as it is.
 * @param {string[]} ontologies
 */
export function currentForm(ontologies) {
  const store = new Store(ontologies.flatMap((turtle) => new Parser().parse(turtle)));
  /** @type {(name: string) => string} */
  const expanded = (name) => name.replace(/^(\w+):/, (_, /** @type {keyof NAMESPACES} */ prefix) => NAMESPACES[prefix]);
  /** @type {(iri: string, relation: string) => string[]} */
  const below = (iri, relation) => [
    iri,
    ...store.getSubjects(relation, iri, null).flatMap((it) => below(it.value, relation)),
  ];
  return form((variable, relation, term) => {
    const iris = [...new Set(below(expanded(term), expanded(relation)))];
    return iris.length < 2 ? undefined : `VALUES ${variable} { ${iris.map((iri) => `<${iri}>`).join(' ')} }`;
  });
}

/** @type {(bind: (variable: string, relation: string, term: string) => string | undefined) => Form} */
function form(bind) {
  let variables = 0;
  /** @type {(relation: string, term: string, triple: (term: string) => string) => string} */
  function inferred(relation, term, triple) {
    const variable = `?inferred${variables++}`;
    const binding = bind(variable, relation, term);
    return binding ? `${binding} ${triple(variable)}` : triple(term);
  }
  /** @type {Form['has']} */
  const has = (subject, property, object) =>
    inferred('rdfs:subPropertyOf', property, (it) => `${subject} ${it} ${object} .`);
  return {
    has,
    is: (node, type) => inferred('rdfs:subClassOf', type, (it) => `${node} a ${it} .`),
    link: (source, property, target, value) => `${has(source, property, target)}
      ${has(source, `${property}Value`, value)} ${value} a kb:LinkValue . ${value} rdf:object ${target} .`,
  };
}

/** @type {(query: Query, form: Form) => string} */
export function prequery({ pattern, resources = [], values = [], order, page = 0, isCount }, form) {
  if (isCount) return `${PREFIXES} SELECT (COUNT(DISTINCT ?it) AS ?count) WHERE { ${pattern(form)} }`;
  const columns = [...resources, ...values].map(
    (it) => `(GROUP_CONCAT(DISTINCT(IF(BOUND(${it}), STR(${it}), "")); SEPARATOR='\\u001F') AS ${it}__Concat)`,
  );
  return `${PREFIXES} SELECT DISTINCT ?it ${columns.join(' ')} WHERE { ${pattern(form)} }
    GROUP BY ?it ${order?.[1] ?? ''} ORDER BY ${order ? `${order[0]}(${order[1]})` : ''} ASC(?it)
    OFFSET ${page * PAGE_SIZE} LIMIT ${PAGE_SIZE}`;
}

/** The four parts fetch the main resources, all resources, the values, and their markup. @type {(query: Query, form: Form, rows: Row[]) => string} */
export function mainQuery({ gravsearch, resources = [], values = [] }, { is, has }, rows) {
  /** @type {(columns: string[]) => string[]} */
  const iris = (columns) =>
    rows
      .flatMap((row) => columns.flatMap((it) => row[it]?.value.split('\u001F') ?? []))
      .filter(Boolean)
      .map((it) => `<${it}>`);
  /** @type {(variables: string[]) => string[]} */
  const concatenated = (variables) => iris(variables.map((it) => `${it.slice(1)}__Concat`));
  /** @type {(variable: string, iris: string[]) => string} */
  const list = (variable, iris) => `VALUES ${variable} { ${[...new Set(iris)].join(' ')} }`;

  const named = gravsearch.match(/<http:\/\/rdfh\.ch\/0ABC\/[^>]*>/g) ?? [];
  const [mains, valueIris] = [iris(['it']), concatenated(values)];
  const parts = [
    `${list('?main', mains)} ${is('?main', 'kb:Resource')} ${notDeleted('?main')}`,
    `${list('?resource', [...mains, ...concatenated(resources), ...named])} ${is('?resource', 'kb:Resource')}
      ?resource ?resourceProperty ?resourceObject . ${notDeleted('?resource')}`,
    `${list('?value', valueIris)} ${has('?owner', 'kb:hasValue', '?value')} ?owner ?property ?value .
      ?value ?valueProperty ?valueObject . FILTER(?valueProperty != kb:valueHasStandoff) ${notDeleted('?value')}`,
    `${list('?value', valueIris)} ?value kb:valueHasStandoff ?tag . ?tag ?tagProperty ?tagObject .
      OPTIONAL { ?tag kb:standoffTagHasInternalReference ?target . ?target kb:standoffTagHasOriginalXMLID ?id }`,
  ];
  return `${PREFIXES} CONSTRUCT {
      ?main kb:isMainResource true . ?resource ?resourceProperty ?resourceObject .
      ?owner kb:hasValue ?value ; ?property ?value . ?value ?valueProperty ?valueObject ; kb:valueHasStandoff ?tag .
      ?tag ?tagProperty ?tagObject ; kb:targetHasOriginalXMLID ?id
    } WHERE { { ${parts.slice(0, valueIris.length > 0 ? 4 : 2).join(' } UNION { ')} } }`;
}
