// IRIs and terms as short text.

import type { Quad, Term } from 'recension';

export type Prefixes = Record<string, string>;

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
const XSD = 'http://www.w3.org/2001/XMLSchema#';

const RDFS_LABEL = `${RDFS}label`;

export const COMMON_PREFIXES: Prefixes = {
  rdf: RDF,
  rdfs: RDFS,
  xsd: XSD,
  schema: 'https://schema.org/',
  dcterms: 'http://purl.org/dc/terms/',
  skos: 'http://www.w3.org/2004/02/skos/core#',
};

export const prefixesFor = (dataset: string): Prefixes => ({ '': dataset, ...COMMON_PREFIXES });

/** What follows the last `/`, `#` or `:`. */
export const localName = (iri: string): string => /([^/#:]+)[/#]?$/.exec(iri)?.[1] ?? iri;

/** `copyrightYear` as "copyright year". */
export const inWords = (iri: string): string =>
  localName(iri).replace(/(?<=\p{Ll})\p{Lu}/gu, (capital) => ` ${capital.toLowerCase()}`);

export function shortIri(iri: string, prefixes: Prefixes): string {
  for (const [prefix, namespace] of Object.entries(prefixes)) {
    if (!iri.startsWith(namespace)) continue;
    const name = iri.slice(namespace.length);
    if (/^[\p{L}\p{N}_.-]*$/u.test(name)) return `${prefix}:${name}`;
  }
  return `<${iri}>`;
}

/** A term much as Turtle writes it. */
export function termText(term: Term, prefixes: Prefixes): string {
  if (term.termType === 'BlankNode') return `_:${term.value}`;
  if (term.termType === 'Quad') {
    return `<<( ${[term.subject, term.predicate, term.object].map((part) => termText(part, prefixes)).join(' ')} )>>`;
  }
  if (term.termType !== 'Literal') return shortIri(term.value, prefixes);
  const { value, language, direction, datatype } = term;
  const quoted = JSON.stringify(value);
  if (language) return `${quoted}@${language}${direction ? `--${direction}` : ''}`;
  if (datatype.value === `${XSD}string`) return quoted;
  if (datatype.value === `${XSD}integer` && /^[+-]?\d+$/.test(value)) return value;
  return `${quoted}^^${shortIri(datatype.value, prefixes)}`;
}

export function titleOf(record: string, quads: Quad[] = []): string {
  const label = quads.find(({ subject, predicate }) => subject.value === record && predicate.value === RDFS_LABEL);
  return label?.object.value || localName(record);
}

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
