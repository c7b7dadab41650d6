// Search of a small library whose data is as untidy as RDF allows.

import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';
import jsonld from 'jsonld';
import { diff, gravsearch } from 'recension';
import { all, asking, names, PREFIXES } from './support.js';

const GRAPH = 'http://example.org/library';

const ONTOLOGY = `${PREFIXES}
  :Flora rdfs:subClassOf :Book, :Survey . :Book rdfs:subClassOf :Work . :Work rdfs:subClassOf :Book .
  :subtitle rdfs:subPropertyOf :title . :title rdfs:subPropertyOf :subtitle ; rdfs:range xsd:string .
  :pages a rdf:Property ; rdfs:label "pages" ; rdfs:domain :Book ; rdfs:range xsd:integer .
  :author rdfs:range :Person .`;

const ATLAS = `
  :atlas a :Book, :Map ; rdfs:label "Atlas"@en, "Kartenwerk"@de ;
    :place [ a :Town ; :name "Gotha" ; :within [ :name "Thuringia" ; :within [ :within [ :name "Europe" ] ] ] ] ;
    :plates ( "north" "south" 3 [ :name "east" ] ( "west" ) :algae ) .`;

const DATA = `${PREFIXES} ${ATLAS}
  :algae a :Book ; rdfs:label "Algae" ; :title "British Algae"@en ; :subtitle "Cyanotype Impressions" ; :pages 120 ;
    :issued "1843-10"^^xsd:gYearMonth ; :author :atkins ; :shelf 10, 2 ; :code "b" ; :rare true .
  :species a :Flora ; :title "Species Plantarum"@la, "Die Arten der Gewächse"@de ; :pages 1200 ;
    :issued "1753-05-01"^^xsd:date ; :author :linnaeus ; :shelf 9.5 ; :code 7 ; :rare false .
  :herbal :title "Herbal" ; :pages 96 ; :issued "1753-12-31T23:00:00Z"^^xsd:dateTime ; :shelf 1, 30 ; :code :red .
  :ferns a :Work ; :title "Ferns"@en ; :issued "1597"^^xsd:gYear ; :author :atkins, :linnaeus ; :code [], "a"@en .
  :atkins :name "Atkins" ; :born "unknown"^^xsd:date . :linnaeus :name "Linnaeus"@la ; :born "1707"^^xsd:gYear .
  [] a :Book ; :title "Nameless" .`;

const EVERY_BOOK = '{ ?it :title ?title } UNION { ?it a :Map }';

/** What a pattern finds, and the order that is asked for. */
const FOUND = [
  ['?it a :Work', 'algae atlas ferns species'],
  ['?it a :Survey', 'species'],
  ['?it a :Work . api:GravsearchOptions api:useInference false', 'ferns'],
  ['?it :title "Cyanotype Impressions"', 'algae'],
  ['?it :pages ?n FILTER(?n >= 120)', 'algae species'],
  ['?it :shelf ?n FILTER(?n > 9 && ?n < 10.5)', 'algae species'],
  ['?it :code ?c FILTER(?c > 5)', 'species'],
  ['?it :code ?c FILTER(?c < "c")', 'algae ferns'],
  ['?it :title ?t FILTER(?t = "Die Arten der Gewächse")', 'species'],
  ['?it :title ?t FILTER regex(?t, "w[äö]ch")', 'species'],
  [':algae ?it ?n FILTER(?n = 120)', 'pages'],
  ['?it :rare ?rare FILTER(?rare = true)', 'algae'],
  ['?it :title ?t FILTER(?t = "Ferns" || ?t = "Herbal")', 'ferns herbal'],
  ['?it :title ?t FILTER(?t = "Ferns"@en || ?t = "Herbal"@en)', 'ferns'],
  ['?it :title ?t FILTER(?t > "G")', 'herbal species'],
  ['?it :title ?t FILTER(?t > "C"@en)', 'ferns'],
  ['?it :title ?t ; :author ?a . ?a :name ?n FILTER(?t < ?n)', 'ferns species'],
  ['?it :title ?t FILTER(lang(?t) = "en")', 'algae ferns'],
  ['?it :title ?t FILTER(lang(?t) = "")', 'algae herbal'],
  ['?it :title ?t FILTER regex(?t, "^(her|SPEC)", "i")', 'herbal species'],
  ['?it :title ?t FILTER api:matchText(?t, "gewachse")', 'species'],
  ['?it :title ?t FILTER api:matchText(?t, "brit* AND algae")', 'algae'],
  ['FILTER api:matchLabel(?it, "kartenwerk")', 'atlas'],
  ['FILTER api:matchFulltext(?it, "linnaeus OR herbal")', 'herbal linnaeus'],
  ['?it :issued ?d FILTER(?d = "GREGORIAN:1753"^^api:Date)', 'herbal species'],
  ['?it :issued ?d FILTER(?d < "1753-12-31"^^xsd:date)', 'ferns species'],
  ['?it :issued ?d FILTER(?d = "1753-05-01"^^xsd:date)', 'species'],
  ['?it :issued ?d FILTER(?d >= "1753"^^xsd:gYear)', 'algae herbal species'],
  ['?it :issued ?d FILTER(?d > "1753-05"^^xsd:gYearMonth)', 'algae herbal'],
  ['?it :issued ?d FILTER(?d < "1753-12-31T22:00:00Z"^^xsd:dateTime)', 'ferns species'],
  ['?it :issued ?d FILTER(?d > "1753-12-31T22:00:00Z"^^xsd:dateTime)', 'algae herbal'],
  ['?it :title ?t FILTER NOT EXISTS { ?it a ?class }', 'herbal'],
  ['?it :title ?t MINUS { ?it :author :atkins }', 'herbal species'],
  ['?it :place ?p . ?p :name "Gotha"', 'atlas'],
  ['?it ?p ?n . ?p a rdf:Property ; rdfs:label ?l FILTER(?n > 1000)', 'species'],
  ['?it :pages ?n . :pages rdfs:label ?l', 'algae herbal species'],
  ['?it :title ?t', 'algae species ferns herbal', '?t'],
  ['?it :title ?t', 'species herbal ferns algae', 'DESC(?t)'],
  ['?it :shelf ?n', 'herbal algae species', '?n'],
  ['?it :shelf ?n', 'herbal algae species', 'DESC(?n)'],
  ['?it :issued ?d', 'ferns species herbal algae', '?d'],
  ['?it :born ?d', 'linnaeus atkins', '?d'],
  ['?it :born ?d FILTER(?d < "1800"^^xsd:gYear)', 'linnaeus'],
  ['?it :rare ?r', 'species algae', '?r'],
  ['?it :code ?c', 'ferns herbal species algae', '?c'],
  ['?it :code ?c', 'algae ferns species herbal', 'DESC(?c)'],
  ['?it :title ?t OPTIONAL { ?it :pages ?n }', 'ferns herbal algae species', '?n'],
  [`${EVERY_BOOK} OPTIONAL { ?it :pages ?n }`, 'species algae herbal atlas ferns', 'DESC(?n)'],
  ['?it :author ?a . ?a :name ?n', 'ferns species algae', 'DESC(?n)'],
  ['?it :author ?a ; :title ?t', 'ferns algae species', '?a DESC(?t)'],
  ['?it :pages ?n', 'species herbal algae', 'DESC(?it)'],
];

/** The triples of a page, as another reader of JSON-LD sees them. */
const triples = (page) => jsonld.toRDF(page.toJsonLd(), { format: 'application/n-quads', safe: true });

/** `backend()` gives the running store. */
export function library(backend) {
  describe('a library', () => {
    let search;
    const open = (options) => gravsearch(backend().store, { model: 'rdf', pageSize: 2, ...options });

    before(async () => {
      await backend().load(ONTOLOGY, { graph: `${GRAPH}/ontology` });
      await backend().load(DATA, { graph: GRAPH });
      search = await open();
    });

    for (const [where, expected, order] of FOUND) {
      it(`finds ${where}${order ? ` by ${order}` : ''}`, async () => {
        assert.equal(await names(search, asking(where, { order })), expected);
        assert.equal(await search.count(asking(where)), expected.split(' ').length);
      });
    }

    it('has an empty page far beyond the last', async () => {
      assert.deepEqual((await search.run(asking('?it :title ?t', { order: '?t' }), { page: 6000 })).resources, []);
    });

    it('needs no ontology', async () => {
      assert.equal(await names(await open({ ontologies: [] }), asking('?it a :Book')), 'algae atlas');
    });

    it('sees nothing that the store keeps for itself', async () => {
      assert.equal(await names(search, asking('?it a ?class')), 'algae atlas ferns pages species');
    });

    it('gives every class, and does without class and label', async () => {
      const found = await all(search, asking('{ ?it a :Map } UNION { ?it :code :red }'));
      const described = found.map(({ types, label }) => [types.length, label ?? null]);
      assert.deepEqual(described.flat(), [2, 'Atlas', 0, null]);
    });

    it('nests blank nodes and collections, as JSON-LD with the stored triples', async () => {
      const statements = '?it :place ?place ; :plates ?plates';
      for (const each of [search, await open({ graphs: [GRAPH] })]) {
        const page = await each.run(asking(statements, { construct: statements }));
        const expected = `${PREFIXES} ${ATLAS} :algae a :Book ; rdfs:label "Algae" .`;
        assert.equal(diff(expected, await triples(page)).toString(), '');
      }
    });

    it('writes incoming links and optional values as JSON-LD', async () => {
      const where = '?it :name "Atkins" . ?book :author ?it ; :issued ?day OPTIONAL { ?book :rare ?rare }';
      const page = await search.run(asking(where, { construct: '?book :author ?it ; :issued ?day ; :rare ?rare' }));
      const expected = `${PREFIXES}
        :algae a :Book ; rdfs:label "Algae" ; :author :atkins ; :issued "1843-10"^^xsd:gYearMonth ; :rare true .
        :ferns a :Work ; :author :atkins ; :issued "1597"^^xsd:gYear .`;
      assert.equal(diff(expected, await triples(page)).toString(), '');
    });
  });
}
