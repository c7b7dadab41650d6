// The menu of example queries. The first of each list is the one that its data opens with.

export interface Example {
  title: string;
  query: string;
}

const API = 'PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>';
const SCHEMA = 'PREFIX schema: <https://schema.org/>';
const HERB = 'PREFIX herb: <http://0.0.0.0:3333/ontology/0ABC/herb/simple/v2#>';

const examples = (prefixes: string[], bodies: Record<string, string>): Example[] =>
  Object.entries(bodies).map(([title, body]) => ({ title, query: `${prefixes.join('\n')}\n${body}\n` }));

/** For data of which nothing is known. */
export const ANY_QUERIES = examples([API], {
  Everything: `
CONSTRUCT {
  ?thing api:isMainResource true .
} WHERE {
  ?thing a api:Resource .
}`,
});

const BOOK_QUERIES = examples([API, SCHEMA], {
  'Books and their authors': `
CONSTRUCT {
  ?book api:isMainResource true ;
    schema:description ?about ;
    schema:copyrightYear ?year ;
    schema:author ?author .
  ?author schema:birthDate ?born .
} WHERE {
  ?book a schema:Book ;
    schema:description ?about ;
    schema:copyrightYear ?year ;
    schema:author ?author .
  OPTIONAL { ?author schema:birthDate ?born }
}
ORDER BY ?year`,

  'Books with woodcuts': `
CONSTRUCT {
  ?book api:isMainResource true ;
    schema:description ?about .
} WHERE {
  ?book schema:description ?about .
  FILTER api:matchText(?about, "woodcut*")
}`,

  'Printed in London after 1700': `
CONSTRUCT {
  ?book api:isMainResource true ;
    schema:copyrightYear ?year ;
    schema:publication ?printing .
} WHERE {
  ?book schema:copyrightYear ?year ;
    schema:publication ?printing .
  ?printing schema:location "London" .
  FILTER(?year > 1700)
}
ORDER BY DESC(?year)`,

  'Authors and their books': `
CONSTRUCT {
  ?author api:isMainResource true ;
    schema:birthDate ?born .
  ?book schema:author ?author .
} WHERE {
  ?book schema:author ?author .
  ?author schema:birthDate ?born .
}
ORDER BY ?born`,

  'A query with mistakes to mend': `
CONSTRUCT {
  ?book api:isMainResource true ;
    schema:copyrightYear ?year .
} WHERE {
  ?book schema:autor ?author ;
    schema:copyrightYear ?year .
  FILTER(?year == 1665)
}`,
});

export const COLLECTION_QUERIES = [...BOOK_QUERIES, ...ANY_QUERIES];

export const HERBARIUM_QUERIES = examples([API, HERB], {
  'Specimens and their collectors': `
CONSTRUCT {
  ?sheet api:isMainResource true ;
    herb:collectedOn ?day ;
    herb:hasHabitat ?habitat ;
    herb:collectedBy ?collector .
  ?collector herb:hasName ?name .
} WHERE {
  ?sheet a herb:Specimen .
  OPTIONAL { ?sheet herb:collectedOn ?day }
  OPTIONAL { ?sheet herb:hasHabitat ?habitat }
  OPTIONAL {
    ?sheet herb:collectedBy ?collector .
    ?collector herb:hasName ?name .
  }
}`,

  'Collected before 1800, in any calendar': `
CONSTRUCT {
  ?sheet api:isMainResource true ;
    herb:collectedOn ?day .
} WHERE {
  ?sheet herb:collectedOn ?day .
  FILTER(?day < "GREGORIAN:1800"^^api:Date)
}`,

  'A date compared with a text': `
CONSTRUCT {
  ?sheet api:isMainResource true ;
    herb:collectedOn ?day .
} WHERE {
  ?sheet herb:collectedOn ?day .
  FILTER(?day = "GREGORIAN:1851")
}`,
});
