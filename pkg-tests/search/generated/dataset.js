// A random herbarium, of which parts are hidden, deleted or out of date, and the copy of it that lacks those parts.

import { GROUPS, maySee, protection } from './access.js';
import { CONTENTS, LINKS, ONTOLOGIES, PROJECTS, RESOURCES, TAXA, VALUES, WORDS, taxon } from './herbarium.js';
import { seeded } from './random.js';

const PREFIXES = `
  PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
  PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> PREFIX kb: <http://www.knora.org/ontology/knora-base#>
  PREFIX admin: <http://www.knora.org/ontology/knora-admin#> PREFIX standoff: <http://www.knora.org/ontology/standoff#>
  PREFIX herb: <http://www.knora.org/ontology/0ABC/herb#>\n`;
const DATA = 'http://www.knora.org/data/0ABC/herbarium';
const MAPPING = 'http://rdfh.ch/projects/0ABC/mappings/notes';
const CREATED = '"2021-04-05T06:07:08Z"^^xsd:dateTime';
/** What DSP-API gives every standoff link, whoever may see the text. */
const PUBLIC = { literal: 'CR knora-admin:SystemUser|V knora-admin:UnknownUser', groups: ['knora-admin:UnknownUser'] };
/** The Julian day number of 1 January 1850. */
const FIRST_DAY = 2396759;
const ELEMENTS = {
  text: 'standoff:StandoffRootTag',
  p: 'standoff:StandoffParagraphTag',
  em: 'standoff:StandoffItalicTag',
  a: 'kb:StandoffLinkTag',
};

/**
 * `whole` and `seenBy(user)` are each the Turtle of some graphs, by name. The second has only what exists for the user:
 * nothing hidden or deleted, no earlier version of a value, no revision history, and nothing that follows from those.
 */
export function generateDataset(seed) {
  const random = seeded(seed);
  const items = Object.entries(RESOURCES).flatMap(([kind, iris]) => iris.flatMap((iri) => resource(random, kind, iri)));
  const graphs = (kept, known) => ({
    ...ONTOLOGIES,
    [DATA]:
      PREFIXES +
      [...directory(), ...lists(), ...mapping(), ...kept.map((item) => item.turtle), ...derived(kept, known)].join(
        '\n',
      ),
  });
  return {
    whole: { ...graphs(items, items), [`${DATA}/revisions/`]: PREFIXES + history(items) },
    seenBy(user) {
      const allowed = items.filter((item) => maySee(user, item.protection));
      return graphs(complete(allowed.filter((item) => item.isLive)), complete(allowed));
    },
  };
}

/** Those of `items` that have all that they need among the others. A standoff link needs one of its `texts`. */
function complete(items) {
  const iris = new Set(items.map((item) => item.iri));
  const has = (iri) => iris.has(iri);
  return items.filter(({ needs, texts }) => needs.every(has) && (!texts || texts.some(has)));
}

/**
 * What DSP-API derives: each value's place among those `kept`, and from the `known` changes, the date of each resource
 * and of each standoff link.
 */
function derived(kept, known) {
  return kept.flatMap((item) => {
    const { iri, needs, slot, texts } = item;
    const lastOf = (isCause) => Math.max(0, ...known.filter(isCause).map((it) => it.changed ?? 0));
    if (texts) return `<${iri}> kb:valueCreationDate ${day(lastOf((it) => texts.includes(it.iri)))} .`;
    if (slot) return `<${iri}> kb:valueHasOrder ${kept.filter((it) => it.slot === slot).indexOf(item)} .`;
    const last = lastOf((it) => it.needs[0] === iri);
    return needs.length === 0 && last > 0 ? `<${iri}> kb:lastModificationDate ${day(last)} .` : [];
  });
}

/** The time that is a number of `days` after every resource's creation. */
const day = (days) => `"${new Date(Date.UTC(2021, 3, 5 + days, 6, 7, 8)).toISOString()}"^^xsd:dateTime`;

/** A resource and its values, each `{ iri, turtle, protection, isLive, needs }`. It `needs` the resources at its ends. */
function resource(random, kind, iri) {
  const project = PROJECTS[Number(random.chance(0.35))];
  const items = [];
  function add(node, needs, describe, more = {}) {
    const access = { ...protection(random, project), ...(more.texts && random.chance(0.9) && PUBLIC) };
    const item = { iri: node, needs, protection: access, isLive: !random.chance(0.08), ...more };
    const { creator, literal } = item.protection;
    const flag = item.isLive && random.chance(0.1) ? '' : `; kb:isDeleted ${!item.isLive}`;
    const metadata = `<${node}> kb:attachedToUser <${creator}> ; kb:hasPermissions ${JSON.stringify(literal)} ${flag} .`;
    items.push({ ...item, turtle: `${metadata} ${describe(item)}` });
  }
  function addValue(needs, describe, more = {}) {
    const node = `${iri}/values/v${items.length}`;
    const changed = more.texts || more.isEarlier || random.chance(0.4) ? 0 : random.between(1, 20);
    const dates = ({ isLive }) => (isLive ? day(changed) : `${CREATED} ; kb:deleteDate ${day(changed)}`);
    const dated = (item) => (more.texts ? '' : `; kb:valueCreationDate ${dates(item)}`);
    const stamp = (item) => `<${node}> kb:valueHasUUID "${items.length}A" ${dated(item)} .`;
    add(node, [iri, ...needs], (item) => `${stamp(item)} ${describe(item)}`, { changed, ...more });
    return node;
  }
  function addLink(property, target, texts) {
    const describe = ({ iri: node, isLive }) => `${isLive ? `<${iri}> ${property} <${target}> .` : ''}
      <${iri}> ${property}Value <${node}> . <${node}> a kb:LinkValue ; kb:valueHasString "${target}" ;
        rdf:subject <${iri}> ; rdf:predicate ${property} ; rdf:object <${target}> .`;
    addValue([target], describe, { texts });
  }

  const type = kind === 'Specimen' && random.chance(0.3) ? 'TypeSpecimen' : kind;
  const head = `<${iri}> a herb:${type} ; rdfs:label "${phrase(random)}" ;
    kb:attachedToProject <${project}> ; kb:creationDate ${CREATED} .`;
  add(iri, [], () => head);

  const mentioned = new Map();
  for (const [property, valueType] of Object.entries(VALUES[kind])) {
    const describe = (node) => value(random, valueType, node, mentioned);
    random.times(Number(random.chance(0.7)), 2, () => {
      const current = addValue([], ({ iri: node }) => `<${iri}> herb:${property} <${node}> . ${describe(node)}`, {
        slot: `${iri} ${property}`,
      });
      if (!random.chance(0.2)) return;
      addValue([], ({ iri: node }) => `<${current}> kb:previousValue <${node}> . ${describe(node)}`, {
        isEarlier: true,
      });
      items.at(-1).isLive = false;
    });
  }
  for (const [, property, target] of LINKS.filter(([source]) => source === kind)) {
    const targets = new Set(random.times(Number(random.chance(0.5)), 2, () => random.pick(RESOURCES[target])));
    targets.forEach((it) => addLink(`herb:${property}`, it));
  }
  mentioned.forEach((texts, target) => addLink('kb:hasStandoffLinkTo', target, texts));
  return items;
}

const phrase = (random) => random.times(1, 2, () => random.pick(WORDS)).join(' ');

/** The class and the content of a value. `mentioned` gains it for each resource that its markup points at. */
function value(random, type, node, mentioned) {
  const comment = random.chance(0.1) ? `; kb:valueHasComment "${phrase(random)}"` : '';
  const head = `<${node}> a kb:${type}Value ${comment} ;`;
  if (type === 'Text') {
    const text = phrase(random);
    const language = random.chance(0.5) ? `; kb:valueHasLanguage "${random.pick(['en', 'de'])}"` : '';
    const tags = random.chance(0.75) ? markup(random, node, text, mentioned) : '';
    return `${head} kb:valueHasString "${text}" ${language} . ${tags}`;
  }
  if (type === 'Date') {
    const start = FIRST_DAY + 200 * random.between(0, 8);
    return `${head} kb:valueHasString "${start}" ; kb:valueHasCalendar "${random.pick(['GREGORIAN', 'JULIAN'])}" ;
      kb:valueHasStartJDN ${start} ; kb:valueHasEndJDN ${start + random.pick([0, 30, 400])} ;
      kb:valueHasStartPrecision "DAY" ; kb:valueHasEndPrecision "DAY" .`;
  }
  if (type === 'List') {
    const listNode = taxon(random.pick(Object.keys(TAXA)));
    return `${head} kb:valueHasString "${listNode.slice(1, -1)}" ; kb:valueHasListNode ${listNode} .`;
  }
  const [property, , literals] = CONTENTS[type];
  const literal = random.pick(literals);
  return `${head} kb:valueHasString "${literal.split('"')[1] ?? literal}" ; kb:${property} ${literal} .`;
}

/** A root, a paragraph in it, and in that italics or a link over the first word. */
function markup(random, node, text, mentioned) {
  // Texts often share a target, so that one link is made by a hidden text and a visible one.
  const candidates = mentioned.size > 0 && random.chance(0.6) ? [...mentioned.keys()] : RESOURCES.Collector;
  const target = random.chance(0.7) && random.pick(candidates);
  if (target) mentioned.set(target, [...(mentioned.get(target) ?? []), node]);
  const tag = (index) => `<${node}/standoff/${index}>`;
  const describe = (element, index) => `
    <${node}> kb:valueHasStandoff ${tag(index)} .
    ${tag(index)} a ${ELEMENTS[element]} ; kb:standoffTagHasUUID "${index}A" ; kb:standoffTagHasStartIndex ${index} ;
      kb:standoffTagHasStart 0 ; kb:standoffTagHasEnd ${(index < 2 ? text : text.split(' ')[0]).length}
      ${index > 0 ? `; kb:standoffTagHasStartParent ${tag(index - 1)}` : ''}
      ${element === 'a' ? `; kb:standoffTagHasLink <${target}>` : ''} .`;
  return `<${node}> kb:valueHasMapping <${MAPPING}> . ${['text', 'p', target ? 'a' : 'em'].map(describe).join('')}`;
}

const directory = () => [
  ...PROJECTS.map((iri) => `<${iri}> a admin:knoraProject ; admin:projectShortcode "${iri.slice(-4)}" .`),
  ...Object.entries(GROUPS).map(([group, project]) => `<${group}> admin:belongsToProject <${project}> .`),
];

const lists = () =>
  Object.entries(TAXA).flatMap(([name, [label, ...children]]) => [
    `${taxon(name)} a kb:ListNode ; rdfs:label "${label}"@en .`,
    ...children.map((child) => `${taxon(name)} kb:hasSubListNode ${taxon(child)} .`),
  ]);

const mapping = () => [
  `<${MAPPING}> a kb:XMLToStandoffMapping .`,
  `<${MAPPING}/a> kb:mappingHasStandoffDataTypeClass <${MAPPING}/href> .`,
  `<${MAPPING}/href> kb:mappingHasStandoffClass kb:StandoffLinkTag ; kb:mappingHasXMLAttributename "href" .`,
  ...Object.entries(ELEMENTS).map(
    ([name, type]) => `<${MAPPING}> kb:hasMappingElement <${MAPPING}/${name}> .
      <${MAPPING}/${name}> kb:mappingHasXMLTagname "${name}" ; kb:mappingHasStandoffClass ${type} ;
        kb:mappingHasXMLClass "noClass" ; kb:mappingHasXMLNamespace "noNamespace" .`,
  ),
];

/** Drafts, as revisioning stores them: of some resources, which they make public, and of the list's root. */
function history(items) {
  const draft = (number) => `<${DATA}/revisions/${number}> a <http://purl.org/ontology/wsf#Revision>`;
  const drafts = RESOURCES.Specimen.slice(0, 4).map((iri, number) => {
    const values = items.filter((item) => item.needs.length === 1 && item.turtle.includes(`<${iri}> herb:hasNote`));
    return `${draft(number)}, herb:Specimen ; rdfs:label "dry moss" ; kb:creationDate ${CREATED} ;
      kb:attachedToProject <${PROJECTS[0]}> ; kb:hasPermissions "V knora-admin:UnknownUser"
      ${values.map((item) => `; herb:hasNote <${item.iri}>`).join('')} .`;
  });
  const root = `${draft('list')}, kb:ListNode ; rdfs:label "scree"@en ; kb:hasSubListNode ${taxon('ferns')} .`;
  return [...drafts, root].join('\n');
}
