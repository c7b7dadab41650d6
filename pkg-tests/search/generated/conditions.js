// Random conditions on a value or a label, in either schema.

import { CONTENTS, TAXA, WORDS, taxon } from './herbarium.js';

const EQUALITIES = ['=', '!='];
const COMPARISONS = [...EQUALITIES, '<', '<=', '>', '>='];
const DATES = ['GREGORIAN:1851', 'GREGORIAN:1850-06:1852-01-15', 'JULIAN:1852-03', 'ISLAMIC:1268'];

/** A Lucene query that every store can answer. */
export function searchTerms(random) {
  const [one, other] = [random.pick(WORDS), random.pick(WORDS)];
  const forms = [one, one, 'zurich', 'mos*', `${one} ${other}`, `${one} AND ${other}`, `"${one} ${other}"`];
  return JSON.stringify(random.pick(forms));
}

/** A test of a string. */
export function textTest(random, variable) {
  if (random.chance(0.5)) return `regex(${variable}, "${random.pick(['^mos', 'e{2}', 'fern', 'y$', ' '])}", "i")`;
  return `${variable} ${random.pick(EQUALITIES)} "${random.pick(WORDS)}"`;
}

/** `FILTER` with one result of `test`, or with two. */
export function filter(random, test) {
  return `FILTER(${random.chance(0.3) ? `${test()} ${random.pick(['&&', '||', '||'])} ${test()}` : test()})`;
}

/** An expression that tests `value` in the simple schema. */
export function simpleTest(random, { name, type }) {
  switch (type) {
    case 'Text':
      return random.chance(0.3) ? `lang(${name}) ${random.pick(EQUALITIES)} "de"` : textTest(random, name);
    case 'List':
      return `${name} = "${random.pick(Object.values(TAXA))[0]}"^^api:ListNode`;
    case 'Date':
      return dateTest(random, name);
    default:
      return literalTest(random, name, type);
  }
}

/** Statements and filters that test `value` in the complex schema. `fresh()` names a new variable. */
export function complexTest(random, { name, type }, fresh) {
  const content = fresh();
  switch (type) {
    case 'Text':
      if (random.chance(0.2)) return `${name} api:textValueHasLanguage "de" .`;
      return `${name} api:valueAsString ${content} . ${filter(random, () => textTest(random, content))}`;
    case 'List':
      if (random.chance(0.7)) return `${name} api:listValueAsListNode ${taxon(random.pick(Object.keys(TAXA)))} .`;
      return `${name} api:listValueAsListNode ${content} . ${content} rdfs:label ${content}Label .
        FILTER regex(${content}Label, "${random.pick(['scree', 'Fl', 'Fern'])}")`;
    case 'Date':
      return filter(random, () => dateTest(random, `api:toSimpleDate(${name})`));
    default: {
      const start = `${name} api:${CONTENTS[type][1]}`;
      if (random.chance(0.25)) return `${start} ${literal(random, type)} .`;
      return `${start} ${content} . ${filter(random, () => literalTest(random, content, type))}`;
    }
  }
}

const dateTest = (random, date) => `${date} ${random.pick(COMPARISONS)} "${random.pick(DATES)}"^^simple:Date`;

const literal = (random, type) => random.pick(CONTENTS[type][2]).replace('dateTime', 'dateTimeStamp');

function literalTest(random, variable, type) {
  const comparison = random.pick(['Boolean', 'Uri'].includes(type) ? EQUALITIES : COMPARISONS);
  return `${variable} ${comparison} ${literal(random, type)}`;
}
