// @ts-check
// A large herbarium in the form in which DSP-API stores it. A few collectors, words, classes and taxa account for most of
// it, as in real collections, and a small part is deleted, superseded or hidden.

import { ONTOLOGIES, PROJECTS } from '../../../pkg-tests/search/generated/herbarium.js';
import { seeded } from '../../../pkg-tests/search/generated/random.js';

/** @typedef {[predicate: string, object: string | number | boolean][]} Description */

export const PREFIXES = `
  PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
  PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> PREFIX owl: <http://www.w3.org/2002/07/owl#>
  PREFIX kb: <http://www.knora.org/ontology/knora-base#> PREFIX herb: <http://www.knora.org/ontology/0ABC/herb#>
  PREFIX admin: <http://www.knora.org/ontology/knora-admin#> PREFIX text: <http://jena.apache.org/text#>\n`;

/** A member of the smaller of the two projects. */
export const MEMBER = { iri: 'http://rdfh.ch/users/member', projects: [PROJECTS[1]] };

/** The Julian day number of 1 January 1950. Collecting thins out in the two centuries before it. */
const LAST_DAY = 2433283;
const KINDS = 30;
const TAXA = 340;
const WORDS = 5000;
const TRIPLES_PER_COLLECTOR = 2000;
const TRIPLES_PER_DOCUMENT = 1e6;
const OWNERS = 'CR knora-admin:ProjectAdmin,knora-admin:Creator|M knora-admin:ProjectMember';
const AUDIENCES = {
  [`${OWNERS}|V knora-admin:KnownUser,knora-admin:UnknownUser`]: 14,
  [`${OWNERS}|V knora-admin:KnownUser|RV knora-admin:UnknownUser`]: 4,
  [`${OWNERS}|V knora-admin:KnownUser`]: 1,
  [OWNERS]: 1,
};

/** Like real IRIs, these say nothing about the order of creation. @type {(kind: string, number: number) => string} */
const iri = (kind, number) => `http://rdfh.ch/0ABC/${(Math.imul(number + 1, 0x9e3779b1) >>> 0).toString(36)}-${kind}`;

/** The lower its number, the more a collector has collected. @type {(number: number) => string} */
export const collector = (number) => `<${iri('collector', number)}>`;

/** The taxa are a list with four nodes below each. @type {(number: number) => string} */
export const taxon = (number) => `<http://rdfh.ch/lists/0ABC/taxon${number}>`;

/** The lower its rank, the more common a word is. @type {(rank: number) => string} */
export const word = (rank) =>
  [...String(rank + 100)].map((digit) => 'mo sa fe ri lu ka ne to vi da'.split(' ')[+digit]).join('');

/** The classes of specimens are a binary tree, four deep. @type {(number: number) => string} */
const kind = (number) => (number === 0 ? 'herb:Specimen' : `herb:Kind${number}`);

/** @type {<T>(length: number, make: (index: number) => T) => T[]} */
const range = (length, make) => Array.from({ length }, (_, index) => make(index));

/** The Turtle of each ontology, by the name of its graph. @returns {Record<string, string>} */
export function ontologies() {
  const name = 'http://www.knora.org/ontology/0ABC/herb';
  const kinds = range(KINDS, (n) => `${kind(n + 1)} a owl:Class ; rdfs:subClassOf ${kind(n >> 1)} .`);
  return { ...ONTOLOGIES, [name]: [ONTOLOGIES[name], ...kinds].join('\n') };
}

/**
 * Documents of Turtle, with at least this many triples between them, and less than one specimen more.
 * @param {number} triples
 * @returns {Generator<string>}
 */
export function* herbarium(triples) {
  const writer = new Writer(Math.max(20, Math.round(triples / TRIPLES_PER_COLLECTOR)));
  writer.projectsAndTaxa();
  for (let number = 0; number < writer.collectors; number++) writer.collector(number);
  for (let number = 0; writer.count < triples; number++) {
    if (writer.triples.length >= TRIPLES_PER_DOCUMENT) yield PREFIXES + writer.triples.splice(0).join('\n');
    writer.specimen(number);
  }
  yield PREFIXES + writer.triples.join('\n');
}

class Writer {
  /** The triples that have not been yielded yet. @type {string[]} */
  triples = [];
  count = 0;
  #random = seeded(1);

  /** @param {number} collectors */
  constructor(collectors) {
    this.collectors = collectors;
  }

  projectsAndTaxa() {
    for (const project of PROJECTS) {
      this.#add(`<${project}>`, [
        ['a', 'admin:knoraProject'],
        ['admin:projectShortcode', `"${project.slice(-4)}"`],
      ]);
    }
    for (let number = 0; number <= TAXA; number++) {
      this.#add(taxon(number), [
        ['a', 'kb:ListNode'],
        ['rdfs:label', `"Taxon ${number}"@en`],
      ]);
      if (number > 0) this.#add(taxon((number - 1) >> 2), [['kb:hasSubListNode', taxon(number)]]);
    }
  }

  /** @param {number} number */
  collector(number) {
    const { value } = this.#resource(iri('collector', number), 'herb:Collector', `Collector ${number}`, true);
    value('hasName', 'Text', `Collector ${number}`);
  }

  /** @param {number} number */
  specimen(number) {
    const { between, chance } = this.#random;
    const self = iri('specimen', number);
    const { value, link } = this.#resource(self, kind(this.#rank(KINDS + 1)), `Sheet ${number}`);
    value('hasNote', 'Text', `Accession ${number}`);
    if (chance(0.6)) value('hasHabitat', 'Text', range(between(3, 20), () => word(this.#rank(WORDS))).join(' '));
    if (chance(0.9)) {
      const start = LAST_DAY - Math.min(between(0, 73000), between(0, 73000));
      value('collectedOn', 'Date', `${start}`, [
        ['kb:valueHasCalendar', '"GREGORIAN"'],
        ['kb:valueHasStartJDN', start],
        ['kb:valueHasEndJDN', start + (chance(0.2) ? 30 : 0)],
        ['kb:valueHasStartPrecision', '"DAY"'],
        ['kb:valueHasEndPrecision', '"DAY"'],
      ]);
    }
    const [sheets, node] = [1 + this.#rank(40), taxon(TAXA - this.#rank(TAXA))];
    if (chance(0.7)) value('sheetCount', 'Int', `${sheets}`, [['kb:valueHasInteger', sheets]]);
    if (chance(0.8)) value('hasTaxon', 'List', node.slice(1, -1), [['kb:valueHasListNode', node]]);
    link(chance(0.2) ? 'firstCollectedBy' : 'collectedBy', collector(this.#rank(this.collectors)));
    if (chance(0.3)) link('determinedBy', collector(this.#rank(this.collectors)));
    for (let page = 1; chance(0.4); page++) {
      const scan = this.#resource(iri(`scan${page}`, number), 'herb:Scan', `Scan ${page} of sheet ${number}`);
      scan.link('scanOf', `<${self}>`);
    }
  }

  /**
   * Writes a resource, and gives the means to add values and links to it.
   * @param {string} self
   * @param {string} type
   * @param {string} label
   * @param {boolean} [isPublic] Queries name such a resource, so no part of it is deleted or hidden.
   */
  #resource(self, type, label, isPublic = false) {
    const { chance, weighted } = this.#random;
    const audience = isPublic ? Object.keys(AUDIENCES)[0] : weighted(AUDIENCES);
    /** @type {(isDeleted: boolean, permissions: string) => Description} */
    const access = (isDeleted, permissions) => [
      ['kb:isDeleted', isDeleted],
      ['kb:attachedToUser', `<http://rdfh.ch/users/editor${this.#rank(12)}>`],
      ['kb:hasPermissions', `"${permissions}"`],
    ];
    const sometimes = () => !isPublic && chance(0.02);
    const created = `"${new Date(1.6e12 + this.count * 1e5).toISOString()}"^^xsd:dateTime`;
    this.#add(`<${self}>`, [
      ['a', type],
      ['rdfs:label', `"${label}"`],
      ['kb:attachedToProject', `<${PROJECTS[Number(chance(0.15))]}>`],
      ['kb:creationDate', created],
      ...access(sometimes(), audience),
    ]);

    /** @type {(type: string, text: string, content: Description, isDeleted: boolean) => string} */
    const version = (type, text, content, isDeleted) => {
      const id = this.count.toString(36);
      this.#add(`<${self}/values/${id}>`, [
        ['a', `kb:${type}Value`],
        ['kb:valueHasString', `"${text}"`],
        ['kb:valueHasUUID', `"${id.padStart(21, 'A')}A"`],
        ['kb:valueCreationDate', created],
        ...access(isDeleted, sometimes() ? OWNERS : audience),
        ...content,
      ]);
      return `<${self}/values/${id}>`;
    };
    /** @type {(property: string, type: string, text: string, content?: Description, isDeleted?: boolean) => void} */
    const value = (property, type, text, content = [], isDeleted = sometimes()) => {
      const current = version(type, text, content, isDeleted);
      this.#add(`<${self}>`, [[`herb:${property}`, current]]);
      if (chance(0.05)) this.#add(current, [['kb:previousValue', version(type, text, content, false)]]);
    };
    /** @type {(property: string, target: string) => void} */
    const link = (property, target) => {
      const isDeleted = sometimes();
      if (!isDeleted) this.#add(`<${self}>`, [[`herb:${property}`, target]]);
      /** @type {Description} */
      const ends = [
        ['rdf:subject', `<${self}>`],
        ['rdf:predicate', `herb:${property}`],
        ['rdf:object', target],
      ];
      value(`${property}Value`, 'Link', target.slice(1, -1), ends, isDeleted);
    };
    return { value, link };
  }

  /** A number below `length`, by Zipf's law. @param {number} length */
  #rank(length) {
    return Math.floor((length + 1) ** (this.#random.between(0, 999_999) / 1e6)) - 1;
  }

  /** @param {string} subject @param {Description} description */
  #add(subject, description) {
    for (const [predicate, object] of description) this.triples.push(`${subject} ${predicate} ${object} .`);
    this.count += description.length;
  }
}
