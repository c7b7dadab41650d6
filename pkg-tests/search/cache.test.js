// What a search keeps of a real store, how many requests that takes, and how concurrent requests share it.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, before, describe, it } from 'node:test';
import { gravsearch, sparqlEndpoint } from 'recension';
import { oxigraph } from '../servers/index.js';

const fixture = (name) => readFileSync(new URL(`../../tests/search/fixtures/${name}.ttl`, import.meta.url), 'utf8');

const HERB = 'http://0.0.0.0:3333/ontology/0ABC/herb/v2#';
const PREFIXES = `@prefix kb: <http://www.knora.org/ontology/knora-base#> .
@prefix herb: <http://www.knora.org/ontology/0ABC/herb#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@base <http://rdfh.ch/0ABC/> .`;

const asking = (statements, where = statements) => `PREFIX api: <http://api.knora.org/ontology/knora-api/v2#>
PREFIX herb: <${HERB}> CONSTRUCT { ?it api:isMainResource true . ${statements} } WHERE { ${where} }`;

const ofClass = (name) => asking('', `?it a herb:${name}`);
const newClass = (name) => `${PREFIXES} herb:${name} rdfs:subClassOf herb:Specimen .`;

const NOTE = asking('?it herb:hasNote ?note', 'BIND(<http://rdfh.ch/0ABC/sedge> AS ?it) ?it herb:hasNote ?note');
const MAPPING = 'http://rdfh.ch/standoff/mappings/Labels';
const FORMATTED_NOTE = `${PREFIXES} <sedge> herb:hasNote <sedge/values/note> .
<sedge/values/note> a kb:TextValue ; kb:hasPermissions "V knora-admin:UnknownUser" ; kb:valueHasString "Dry & flat" ;
  kb:valueHasMapping <${MAPPING}> ; kb:valueHasStandoff <sedge/values/note/standoff/0> .
<sedge/values/note/standoff/0> a <http://www.knora.org/ontology/standoff#StandoffRootTag> ;
  kb:standoffTagHasStartIndex 0 ; kb:standoffTagHasStart 0 ; kb:standoffTagHasEnd 10 .`;

describe('what a search keeps', { skip: oxigraph.skip() }, () => {
  let server;
  const load = (turtle) => server.load(turtle, { graph: 'urn:herbarium' });

  /** A store that counts its requests, and whose next answer can be held back or lost. */
  function watched() {
    let intercept;
    const watch = {
      requests: 0,
      /** Gives the function that lets the answer through, once the store has answered. */
      holdNext: () => new Promise((held) => (intercept = () => new Promise(held))),
      loseNext: () => (intercept = () => new Response('refused', { status: 400 })),
      store: sparqlEndpoint({
        ...server.endpoint,
        async fetch(url, init) {
          const interception = intercept;
          intercept = undefined;
          watch.requests += 1;
          const response = await fetch(url, init);
          return (await interception?.()) ?? response;
        },
      }),
    };
    return watch;
  }

  before(async () => {
    server = await oxigraph.start({ unionDefaultGraph: true });
    for (const name of ['base', 'herbarium-ontology', 'herbarium-mappings', 'herbarium-data'])
      await load(fixture(name));
    await load(FORMATTED_NOTE);
  });

  after(() => server?.stop());

  it('takes one request to open, and two for a page with markup', async () => {
    const watch = watched();
    const search = await gravsearch(watch.store);
    assert.equal(watch.requests, 1);
    const { value, xml, mapping, textType } = (await search.run(NOTE)).resources[0].properties[`${HERB}hasNote`][0];
    assert.equal(xml, '<?xml version="1.0" encoding="UTF-8"?>\n<label>Dry &amp; flat</label>');
    assert.deepEqual([value, mapping, textType, watch.requests], ['Dry & flat', MAPPING, 'customFormatted', 3]);
    const plain = (await search.run(NOTE, { markup: 'standoff' })).toJsonLd();
    assert.equal(plain['herb:hasNote']['knora-api:valueAsString'], 'Dry & flat');
  });

  it('adds the built-in ontologies, and no others, to those that are given', async () => {
    await load(newClass('Unmentioned'));
    const watch = watched();
    const search = await gravsearch(watch.store, { ontologies: [fixture('herbarium-ontology')] });
    assert.equal(watch.requests, 1);
    assert.equal(await search.count(asking('?it api:isPartOf ?whole')), 1);
    await assert.rejects(search.count(ofClass('Unmentioned')), /Unmentioned/);
  });

  it('knows a new class after a refresh, and goes on as before if that fails', async () => {
    const watch = watched();
    const search = await gravsearch(watch.store);
    await load(newClass('Seed'));
    watch.loseNext();
    await assert.rejects(search.refresh(), { code: 'endpoint' });
    await assert.rejects(search.count(ofClass('Seed')), /Seed/);
    assert.equal(await search.count(ofClass('Scan')), 1);
    await search.refresh();
    assert.equal(await search.count(ofClass('Seed')), 0);
  });

  it('lets no request wait for another, and no slow refresh undo a later one', async () => {
    const watch = watched();
    const search = await gravsearch(watch.store);
    const [refreshHeld, slowRefresh] = [watch.holdNext(), search.refresh()];
    const releaseRefresh = await refreshHeld;
    const [pageHeld, slowPage] = [watch.holdNext(), search.run(NOTE)];
    const releasePage = await pageHeld;

    await load(newClass('Fruit'));
    await search.refresh();
    const page = await search.run(NOTE);
    releaseRefresh();
    releasePage();
    await slowRefresh;
    assert.deepEqual((await slowPage).resources, page.resources);
    assert.equal(await search.count(ofClass('Fruit')), 0);
  });
});
