// What the generated data and the generated queries have in common: the ontology, and a few contents for each property.

import { readFileSync } from 'node:fs';

const fixture = (name) => readFileSync(new URL(`../../../tests/search/fixtures/${name}`, import.meta.url), 'utf8');

/** The Turtle of each ontology, by the name of its graph. */
export const ONTOLOGIES = {
  'http://www.knora.org/ontology/knora-base': fixture('base.ttl'),
  'http://www.knora.org/ontology/0ABC/herb': fixture('herbarium-ontology.ttl'),
};

export const PROJECTS = ['http://rdfh.ch/projects/0ABC', 'http://rdfh.ch/projects/0DEF'];

const numbered = (name, length) => Array.from({ length }, (_, index) => `http://rdfh.ch/0ABC/${name}${index}`);

/** The IRIs of the resources, by class. */
export const RESOURCES = {
  Specimen: numbered('specimen', 16),
  Collector: numbered('collector', 6),
  Scan: numbered('scan', 4),
};

export const WORDS = ['moss', 'mossy', 'Fern', 'scree', 'dry', 'Zürich', 'bog'];

/** Each list node, with its label and its children. */
export const TAXA = {
  plants: ['Plants', 'ferns', 'flowering'],
  ferns: ['Fern allies'],
  flowering: ['Flowering', 'orchids'],
  orchids: ['Orchids of the bog'],
};

export const taxon = (name) => `<http://rdfh.ch/lists/0ABC/${name}>`;

/** The value properties of each class, with the type of their values. */
export const VALUES = {
  Specimen: {
    hasNote: 'Text',
    hasHabitat: 'Text',
    sheetCount: 'Int',
    altitude: 'Decimal',
    isMounted: 'Boolean',
    collectedOn: 'Date',
    cataloguedAt: 'Time',
    hasTaxon: 'List',
    hasCatalogueEntry: 'Uri',
  },
  Collector: { hasName: 'Text' },
  Scan: {},
};

/** `[source, property, target]` */
export const LINKS = [
  ['Specimen', 'collectedBy', 'Collector'],
  ['Specimen', 'firstCollectedBy', 'Collector'],
  ['Specimen', 'determinedBy', 'Collector'],
  ['Specimen', 'duplicateOf', 'Specimen'],
  ['Scan', 'scanOf', 'Specimen'],
];

/** For each type that holds one literal: its stored property, its property in the complex schema, and some literals. */
export const CONTENTS = {
  Int: ['valueHasInteger', 'intValueAsInt', ['-3', '1', '2', '10']],
  Decimal: ['valueHasDecimal', 'decimalValueAsDecimal', ['0.5', '2.25', '11.75']],
  Boolean: ['valueHasBoolean', 'booleanValueAsBoolean', ['true', 'false']],
  Uri: ['valueHasUri', 'uriValueAsUri', ['a', 'b', 'c'].map((name) => `"https://example.org/${name}"^^xsd:anyURI`)],
  Time: [
    'valueHasTimeStamp',
    'timeValueAsTimeStamp',
    ['2019-12-31T23:30:00Z', '2020-01-01T00:15:00Z', '2022-06-01T12:00:00.5Z'].map((it) => `"${it}"^^xsd:dateTime`),
  ],
};
