// @ts-check
// The queries of the search benchmark, each in Gravsearch and as the pattern that DSP-API makes of it: without the
// classes that a property implies, from the root outwards, with text queries first and deletion checks last.

import { collector, taxon, word } from './herbarium.js';

/**
 * @typedef {object} Query
 * @property {string} gravsearch Its main resource is `?it`.
 * @property {(form: import('./baselines.js').Form) => string} pattern The `WHERE` clause of the baselines.
 * @property {string[]} [resources] The variables of the dependent resources that `CONSTRUCT` asks for.
 * @property {string[]} [values] Those of its values and link values.
 * @property {[direction: string, variable: string]} [order]
 * @property {number} [page]
 * @property {boolean} [isCount]
 */

/** @type {(schema: string) => (construct: string, where: string, rest?: string) => string} */
const inSchema =
  (schema) =>
  (construct, where, rest = '') => `
  PREFIX api: <http://api.knora.org/ontology/knora-api/${schema}#>
  PREFIX herb: <http://0.0.0.0:3333/ontology/0ABC/herb/${schema}#>
  CONSTRUCT { ?it api:isMainResource true . ${construct} } WHERE { ${where} } ${rest}`;
const [simple, complex] = ['simple/v2', 'v2'].map(inSchema);

/** @type {(...nodes: string[]) => string} */
export const notDeleted = (...nodes) =>
  nodes.map((node) => `FILTER NOT EXISTS { ${node} kb:isDeleted true }`).join('\n');

/** The Julian day numbers of 1 January 1880 and 31 December 1899. */
const [FIRST_DAY, LAST_DAY] = [2407716, 2415020];

/** @type {Record<string, Query>} */
export const QUERIES = {
  'A selective literal': {
    gravsearch: simple(
      '?it herb:hasNote ?note',
      '?it a herb:Specimen ; herb:hasNote ?note FILTER(?note = "Accession 77")',
    ),
    pattern: ({ has }) => `${has('?it', 'herb:hasNote', '?note')}
      ?note kb:valueHasString ?text . FILTER(?text = "Accession 77") ${notDeleted('?it', '?note')}`,
    values: ['?note'],
  },
  'A date range, sorted': {
    gravsearch: simple(
      '?it herb:collectedOn ?day',
      '?it a herb:Specimen ; herb:collectedOn ?day FILTER(?day = "GREGORIAN:1880:1899"^^api:Date)',
      'ORDER BY DESC(?day)',
    ),
    pattern: ({ has }) => `${has('?it', 'herb:collectedOn', '?day')}
      ?day kb:valueHasStartJDN ?start . ?day kb:valueHasEndJDN ?end .
      FILTER(?start <= ${LAST_DAY} && ?end >= ${FIRST_DAY}) ${notDeleted('?it', '?day')}`,
    values: ['?day'],
    order: ['DESC', '?start'],
  },
  'Two links deep': {
    gravsearch: simple(
      '?it herb:scanOf ?sheet . ?sheet herb:collectedBy ?who . ?who herb:hasName ?name',
      `?it a herb:Scan ; herb:scanOf ?sheet . ?sheet herb:collectedBy ?who .
       ?who herb:hasName ?name FILTER(?name = "Collector 9")`,
    ),
    pattern: ({ has, link }) => `${link('?it', 'herb:scanOf', '?sheet', '?link1')}
      ${link('?sheet', 'herb:collectedBy', '?who', '?link2')} ${has('?who', 'herb:hasName', '?name')}
      ?name kb:valueHasString ?text . FILTER(?text = "Collector 9")
      ${notDeleted('?it', '?sheet', '?link1', '?who', '?link2', '?name')}`,
    resources: ['?sheet', '?who'],
    values: ['?link1', '?link2', '?name'],
  },
  'Links to one resource': {
    gravsearch: simple(
      `?it herb:collectedBy ${collector(1)}`,
      `?it a herb:Specimen ; herb:collectedBy ${collector(1)}`,
    ),
    pattern: ({ link }) =>
      `${link('?it', 'herb:collectedBy', collector(1), '?link')} ${notDeleted('?it', collector(1), '?link')}`,
    values: ['?link'],
  },
  'With incoming links': {
    gravsearch: simple('?scan herb:scanOf ?it', '?it a herb:Specimen . ?scan a herb:Scan ; herb:scanOf ?it'),
    pattern: ({ link }) => `${link('?scan', 'herb:scanOf', '?it', '?link')} ${notDeleted('?scan', '?it', '?link')}`,
    resources: ['?scan'],
    values: ['?link'],
  },
  'A deep class hierarchy': {
    gravsearch: simple('', '?it a herb:Specimen'),
    pattern: ({ is }) => `${is('?it', 'herb:Specimen')} ${notDeleted('?it')}`,
  },
  'A branch of a list': {
    gravsearch: complex(
      '?it herb:hasTaxon ?taxon',
      `?it herb:hasTaxon ?taxon . ?taxon api:listValueAsListNode ${taxon(19)}`,
    ),
    pattern: ({ has }) => `${has('?it', 'herb:hasTaxon', '?taxon')}
      ?taxon kb:valueHasListNode ?node . ${taxon(19)} kb:hasSubListNode* ?node . ${notDeleted('?it', '?taxon')}`,
    values: ['?taxon'],
  },
  'A word in a text': {
    gravsearch: simple(
      '?it herb:hasNote ?note',
      `?it a herb:Specimen ; herb:hasNote ?note FILTER api:matchText(?note, "${word(12)}")`,
    ),
    // `text:query` drops hits unless it is given a limit. This is the one that DSP-API's other searches use.
    pattern: ({ has }) =>
      `?note text:query ("${word(12)}" 1000000) . ${has('?it', 'herb:hasNote', '?note')} ${notDeleted('?it', '?note')}`,
    values: ['?note'],
  },
  'Optional values': {
    gravsearch: simple(
      '?it herb:sheetCount ?sheets ; herb:hasHabitat ?habitat ; herb:collectedOn ?day',
      `?it a herb:Specimen ; herb:sheetCount ?sheets FILTER(?sheets > 5)
       OPTIONAL { ?it herb:hasHabitat ?habitat } OPTIONAL { ?it herb:collectedOn ?day }`,
    ),
    pattern: ({ is, has }) => `${is('?it', 'herb:Specimen')} ${has('?it', 'herb:sheetCount', '?sheets')}
      OPTIONAL { ${has('?it', 'herb:hasHabitat', '?habitat')} ${notDeleted('?habitat')} }
      OPTIONAL { ${has('?it', 'herb:collectedOn', '?day')} ${notDeleted('?day')} }
      ?sheets kb:valueHasInteger ?number . FILTER(?number > 5) ${notDeleted('?it', '?sheets')}`,
    values: ['?sheets', '?habitat', '?day'],
  },
  Negation: {
    gravsearch: simple(
      '?it herb:sheetCount ?sheets',
      '?it a herb:Specimen ; herb:sheetCount ?sheets FILTER NOT EXISTS { ?it herb:collectedOn ?day }',
    ),
    pattern: ({ has }) => `${has('?it', 'herb:sheetCount', '?sheets')}
      FILTER NOT EXISTS { ${has('?it', 'herb:collectedOn', '?day')} ${notDeleted('?day')} }
      ${notDeleted('?it', '?sheets')}`,
    values: ['?sheets'],
  },
  'A late page': {
    gravsearch: simple('?it herb:collectedOn ?day', '?it a herb:Specimen ; herb:collectedOn ?day', 'ORDER BY ?day'),
    pattern: ({ has }) =>
      `${has('?it', 'herb:collectedOn', '?day')} ?day kb:valueHasStartJDN ?start . ${notDeleted('?it', '?day')}`,
    values: ['?day'],
    order: ['ASC', '?start'],
    page: 100,
  },
  'A count': {
    gravsearch: simple('', '?it a herb:Specimen ; herb:sheetCount ?sheets FILTER(?sheets > 5)'),
    pattern: ({ has }) => `${has('?it', 'herb:sheetCount', '?sheets')}
      ?sheets kb:valueHasInteger ?number . FILTER(?number > 5) ${notDeleted('?it', '?sheets')}`,
    isCount: true,
  },
};
