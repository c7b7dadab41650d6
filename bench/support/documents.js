// @ts-check
// The documents that are measured: a generated catalogue, which is the same in every run, and the real pairs.

import { existsSync, readFileSync } from 'node:fs';
import { shared } from '../../pkg-tests/support/shared.js';

/** @typedef {{ before: string, after: string, baseIri?: string }} Pair */
/** @typedef {{ subject: string, properties: [string, string][] }} Book Its terms are written as in Turtle. */

const TRIPLES_PER_BOOK = 10;
const WORDS = 'mill river letter garden winter harbour treatise voyage château market psalter bridge atlas'.split(' ');
/** @type {Record<string, string>} */
const PREFIXES = {
  book: 'https://example.org/books/',
  agent: 'https://example.org/agents/',
  topic: 'https://example.org/topics/',
  dc: 'http://purl.org/dc/terms/',
  schema: 'https://schema.org/',
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
};

/**
 * A catalogue of about this many triples, before and after one record in a hundred was edited.
 * @param {number} triples
 * @param {{ write?: (books: Book[]) => string }} [options]
 * @returns {Pair}
 */
export function catalogue(triples, { write = turtle } = {}) {
  const random = seeded(1);
  const books = Array.from({ length: Math.ceil(triples / TRIPLES_PER_BOOK) }, (_, number) => book(number, random));
  const edited = books.map((book, number) => (number % 100 === Math.min(50, books.length >> 1) ? edit(book) : book));
  return { before: write(books), after: write(edited) };
}

/**
 * One subject with this many triples, before and after an edit.
 * @param {number} triples
 * @returns {Pair}
 */
export function record(triples) {
  const random = seeded(2);
  /** @type {[string, string][]} */
  const properties = Array.from({ length: triples }, (_, number) => [
    `schema:property${number >> 2}`,
    number % 2 ? `topic:t${number}` : `"${phrase(4, random)} ${number}"@en`,
  ]);
  const before = { subject: 'book:b0', properties };
  return { before: turtle([before]), after: turtle([edit(before)]) };
}

/**
 * A pair from the third-party test data, or nothing if that is absent.
 * @param {string} name
 * @returns {Pair | undefined}
 */
export const realPair = (name) => readPair(shared('rdf', 'pairs', name), 'ttl', name);

/** The same for an ontology in RDF/XML. @type {(name: string) => Pair | undefined} */
export const xmlPair = (name) => readPair(shared('rdf', name), 'owl', name);

/** @type {(folder: string, extension: string, name: string) => Pair | undefined} */
function readPair(folder, extension, name) {
  if (!existsSync(folder)) return undefined;
  const [before, after] = ['before', 'after'].map((side) => readFileSync(`${folder}/${side}.${extension}`, 'utf8'));
  return { before, after, baseIri: `http://example.org/${name}/` };
}

/** @type {(books: Book[]) => string} */
export function turtle(books) {
  const head = Object.entries(PREFIXES).map(([name, namespace]) => `@prefix ${name}: <${namespace}> .\n`);
  const body = books.map(
    ({ subject, properties }) => `\n${subject}\n  ${properties.map((pair) => pair.join(' ')).join(' ;\n  ')} .\n`,
  );
  return [...head, ...body].join('');
}

/** @type {(books: Book[]) => string} */
export const nTriples = (books) => lines(books).join('');

/**
 * Writers that put the statements of each document in another order.
 * @returns {Record<'turtle' | 'nTriples', (books: Book[]) => string>}
 */
export function shuffled() {
  const random = seeded(3);
  /** @type {<T>(items: T[]) => T[]} */
  const shuffle = (items) =>
    items
      .map((item) => ({ item, place: random(2 ** 30) }))
      .sort((a, b) => a.place - b.place)
      .map(({ item }) => item);
  return { turtle: (books) => turtle(shuffle(books)), nTriples: (books) => shuffle(lines(books)).join('') };
}

/** @type {(books: Book[]) => string[]} */
function lines(books) {
  /** @type {(term: string) => string} */
  const expand = (term) => term.replace(/(\w+):(\w+)$/, (_, name, local) => `<${PREFIXES[name]}${local}>`);
  return books.flatMap(({ subject, properties }) =>
    properties.map((pair) => `${[subject, ...pair].map(expand).join(' ')} .\n`),
  );
}

/** @type {(number: number, random: (below: number) => number) => Book} */
function book(number, random) {
  return {
    subject: `book:b${number}`,
    properties: [
      ['rdf:type', 'schema:Book'],
      ['dc:title', `"${phrase(4, random)}"@en`],
      ['dc:description', `"${phrase(12, random)}"`],
      ['dc:identifier', `"shelf-${number}"`],
      ['dc:creator', `agent:a${random(2000)}`],
      ['dc:publisher', `agent:p${random(100)}`],
      ['dc:subject', `topic:t${random(500)}`],
      ['dc:issued', `"${1500 + random(500)}-0${1 + random(9)}-${10 + random(18)}"^^xsd:date`],
      ['schema:numberOfPages', `"${20 + random(900)}"^^xsd:integer`],
      ['dc:references', `book:b${random(number + 1)}`],
    ],
  };
}

/** Replaces one value, and adds another. @type {(book: Book) => Book} */
function edit({ subject, properties: [first, [predicate], ...rest] }) {
  return { subject, properties: [first, [predicate, '"A corrected value"@en'], ...rest, ['dc:subject', 'topic:new']] };
}

/** @type {(words: number, random: (below: number) => number) => string} */
const phrase = (words, random) => Array.from({ length: words }, () => WORDS[random(WORDS.length)]).join(' ');

/** Whole numbers below a bound, from a Lehmer generator. @type {(seed: number) => (below: number) => number} */
const seeded = (seed) => (below) => (seed = (seed * 48271) % 2147483647) % below;
