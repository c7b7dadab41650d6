// Random valid Gravsearch queries about the generated herbarium.

import { complexTest, filter, searchTerms, simpleTest, textTest } from './conditions.js';
import { LINKS, PROJECTS, RESOURCES, VALUES } from './herbarium.js';
import { seeded } from './random.js';

const CLASSES = {
  Specimen: ['herb:Specimen', 'herb:Specimen', 'herb:TypeSpecimen'],
  Collector: ['herb:Collector'],
  Scan: ['herb:Scan', 'api:Representation'],
};
const TAGS = ['standoff:StandoffItalicTag', 'standoff:StandoffParagraphTag', 'api:StandoffLinkTag'];
const SUPERPROPERTIES = ['api:hasLinkTo', 'api:hasStandoffLinkTo'];

/** `{ seed, query, options }` */
export function generateQuery(seed) {
  const random = seeded(seed);
  const query = new Writer(random).query();
  const limitToProject = random.chance(0.15) ? random.pick(PROJECTS) : undefined;
  return { seed, query, options: { schema: random.chance(0.8) ? 'complex' : 'simple', limitToProject } };
}

/**
 * Each method named in `piece` writes something about one `resource`, `{ name, kind }`, for a `place`:
 * `{ depth, isNegated, inUnion, isBranch }`.
 */
class Writer {
  #variables = 0;
  #resources = [];
  #constructed = new Set();
  #sortable = [];
  #hasFulltext = false;

  constructor(random) {
    this.random = random;
    this.isComplex = random.chance(0.5);
    this.main = { name: '?main', kind: random.weighted({ Specimen: 7, Collector: 2, Scan: 1 }) };
  }

  query() {
    const { random, main } = this;
    const schema = this.isComplex ? 'v2' : 'simple/v2';
    const where = [
      random.chance(0.05) ? `BIND(<${random.pick(RESOURCES[main.kind])}> AS ?main)` : '',
      random.chance(0.05) ? 'api:GravsearchOptions api:useInference false .' : '',
      random.chance(0.8) ? this.type(main) : '?main a api:Resource .',
      ...random.times(1, 3, () => this.piece(main, { depth: 0 })),
    ];
    const keys = this.#sortable.filter(() => random.chance(0.6));
    return `PREFIX api: <http://api.knora.org/ontology/knora-api/${schema}#>
      PREFIX simple: <http://api.knora.org/ontology/knora-api/simple/v2#>
      PREFIX standoff: <http://api.knora.org/ontology/standoff/v2#>
      PREFIX herb: <http://0.0.0.0:3333/ontology/0ABC/herb/${schema}#>
      CONSTRUCT { ?main api:isMainResource true . ${[...this.#constructed].join(' ')} }
      WHERE {\n${where.filter(Boolean).join('\n')}\n}
      ${keys.length > 0 ? 'ORDER BY' : ''} ${keys.map((key) => `${random.pick(['ASC', 'DESC'])}(${key})`).join(' ')}`;
  }

  fresh = () => `?v${++this.#variables}`;

  piece(resource, place) {
    return this[this.random.weighted(this.#choices(resource, place, place.depth < 2))](resource, place);
  }

  #choices({ kind }, place, mayNest) {
    const hasValues = Number(kind !== 'Scan');
    const flat = { value: 7 * hasValues, link: 4, anyLink: 1, anyValue: hasValues, label: 1, type: 1, fulltext: 1 };
    const markup = this.isComplex && { markup: 2 * hasValues, strayValue: 1 };
    const nested = mayNest && { minus: 2, notExists: 2, ...(!place.isBranch && { optional: 4, union: 2 }) };
    return { ...flat, ...markup, ...nested };
  }

  /** The inside of a pair of braces. It starts with a statement, so that it shares a variable with what is around it. */
  #block(resource, outer, changes) {
    const place = { ...outer, isBranch: false, depth: outer.depth + 1, ...changes };
    const start = this[this.random.weighted({ value: resource.kind === 'Scan' ? 0 : 3, link: 2, label: 1 })];
    const first = start.call(this, resource, place);
    return `{ ${first} ${this.random.chance(0.4) ? this.piece(resource, place) : ''} }`;
  }

  optional(resource, place) {
    if (this.isComplex || resource.kind === 'Scan' || this.random.chance(0.8)) {
      return `OPTIONAL ${this.#block(resource, place)}`;
    }
    // A filter outside, on a variable that may be unbound.
    const value = this.#value(resource, place);
    return `OPTIONAL { ${value.statement} } ${filter(this.random, () => simpleTest(this.random, value))}`;
  }

  union(resource, place) {
    return this.random
      .times(2, 3, () => this.#block(resource, place, { inUnion: true, isBranch: true }))
      .join(' UNION ');
  }

  minus(resource, place) {
    return `MINUS ${this.#block(resource, place, { isNegated: true, isBranch: place.isBranch })}`;
  }

  notExists(resource, place) {
    return `FILTER NOT EXISTS ${this.#block(resource, place, { isNegated: true, isBranch: place.isBranch })}`;
  }

  type({ name, kind }) {
    return `${name} a ${this.random.pick(CLASSES[kind])} .`;
  }

  label(resource, place) {
    const { random } = this;
    const label = this.fresh();
    this.#offerAsKey(label, resource, place);
    const statement = `${resource.name} rdfs:label ${label} .`;
    if (random.chance(0.4)) return `${statement} FILTER api:matchLabel(${resource.name}, ${searchTerms(random)})`;
    return `${statement} ${random.chance(0.6) ? filter(random, () => textTest(random, label)) : ''}`;
  }

  fulltext(resource, place) {
    if (this.#hasFulltext) return this.label(resource, place);
    this.#hasFulltext = true;
    return `${this.type(resource)} FILTER api:matchFulltext(${resource.name}, ${searchTerms(this.random)})`;
  }

  value(resource, place) {
    const value = this.#value(resource, place);
    return `${value.statement} ${this.random.chance(0.6) ? this.#test(value) : ''}`;
  }

  /** A value that the query ties to no resource. */
  strayValue(resource) {
    const value = { name: this.fresh(), type: 'Decimal' };
    const altitude = `${value.name} api:decimalValueAsDecimal 2.25 ; api:valueHasComment ${this.fresh()} .`;
    return `${this.type(resource)} ${value.name} a api:${value.type}Value . ${altitude}`;
  }

  anyValue({ name, kind }, place) {
    const [property, value] = [this.fresh(), { name: this.fresh(), type: 'Text' }];
    const statement = this.#offer(`${name} ${property} ${value.name} .`, place);
    const texts = Object.keys(VALUES[kind]).filter((it) => VALUES[kind][it] === 'Text');
    const typing = this.random.chance(0.5)
      ? filter(this.random, () => `${property} = herb:${this.random.pick(texts)}`)
      : `${property} api:objectType ${this.isComplex ? 'api:TextValue' : 'xsd:string'} .`;
    return `${statement} ${name} a api:Resource . ${typing} ${this.#test(value)}`;
  }

  link(resource, place) {
    const { random } = this;
    return this.#link(resource, place, (property) => [
      random.chance(0.15) ? random.pick(SUPERPROPERTIES) : `herb:${property}`,
    ]);
  }

  anyLink(resource, place) {
    const { random } = this;
    const variable = this.fresh();
    return this.#link(resource, place, (property) => [
      variable,
      random.chance(0.5)
        ? filter(random, () => `${variable} = herb:${random.pick([property, 'determinedBy'])}`)
        : `${variable} api:objectType api:Resource .`,
    ]);
  }

  markup(resource, place) {
    const { random } = this;
    const text = this.#value(resource, place, 'Text');
    const [tag, other] = [this.fresh(), this.fresh()];
    const rest = random.pick([
      `${tag} a ${random.pick(TAGS)} .`,
      `${tag} api:standoffTagHasStartAncestor ${other} . ${other} a ${random.pick(TAGS)} .`,
      `${tag} a ${random.pick(TAGS)} . FILTER api:matchTextInStandoff(${text.name}, ${tag}, "${random.pick(['moss', 'dry'])}")`,
      `${other} a herb:Collector . FILTER api:standoffLink(${resource.name}, ${tag}, ${other})`,
    ]);
    return `${text.statement} ${text.name} api:textValueHasStandoff ${tag} . ${rest}`;
  }

  /** `predicate(property)` gives what stands for the property, and what else that takes. */
  #link(resource, place, predicate) {
    const { random } = this;
    const [source, property, target] = random.pick(LINKS.filter((link) => link.includes(resource.kind)));
    const isOutgoing = source === resource.kind && (target !== resource.kind || random.chance(0.5));
    const other = this.#otherEnd(isOutgoing ? target : source);
    const [from, to] = isOutgoing ? [resource, other] : [other, resource];
    const [term, typing = ''] = predicate(property);
    const link = this.#offer(`${from.name} ${term} ${to.name} .`, place);
    const statement = typing ? `${link} ${from.name} a api:Resource . ${typing}` : link;
    if (!other.isNew || place.depth >= 2 || random.chance(0.5)) return statement;
    if (random.chance(0.25)) {
      const test = () => `${other.name} ${random.pick(['=', '=', '!='])} <${random.pick(RESOURCES[other.kind])}>`;
      return `${statement} ${filter(random, test)}`;
    }
    return `${statement} ${this.piece(other, { ...place, depth: place.depth + 1 })}`;
  }

  /** An IRI, a variable that the query has used before in whichever block, or a new one. */
  #otherEnd(kind) {
    const { random } = this;
    if (random.chance(0.15)) return { name: `<${random.pick(RESOURCES[kind])}>`, kind };
    const known = this.#resources.filter((resource) => resource.kind === kind);
    if (known.length > 0 && random.chance(0.25)) return random.pick(known);
    this.#resources.push({ name: this.fresh(), kind });
    return { ...this.#resources.at(-1), isNew: true };
  }

  #value(resource, place, onlyType) {
    const properties = Object.entries(VALUES[resource.kind]).filter(([, type]) => type === (onlyType ?? type));
    const [property, type] = this.random.pick(properties);
    const name = this.fresh();
    if (type !== 'List' && (type !== 'Time' || this.isComplex)) this.#offerAsKey(name, resource, place);
    return { name, type, statement: this.#offer(`${resource.name} herb:${property} ${name} .`, place) };
  }

  #test(value) {
    const { random } = this;
    if (value.type === 'Text' && random.chance(0.35))
      return `FILTER api:matchText(${value.name}, ${searchTerms(random)})`;
    return this.isComplex ? complexTest(random, value, this.fresh) : filter(random, () => simpleTest(random, value));
  }

  /** Gives `statement` back, and may put it into `CONSTRUCT`. */
  #offer(statement, place) {
    if (!place.isNegated && this.random.chance(0.75)) this.#constructed.add(statement);
    return statement;
  }

  #offerAsKey(variable, resource, place) {
    if (resource === this.main && !place.isNegated && !place.inUnion) this.#sortable.push(variable);
  }
}
