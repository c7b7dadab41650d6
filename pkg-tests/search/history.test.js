// The knora model searches the union of all graphs, and yet sees neither drafts nor writes that are under way.

import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { gravsearch, openDataset, sparqlEndpoint } from 'recension';
import { onOxigraph } from './backends.js';
import { filled } from './generated/answers.js';
import { ONTOLOGIES } from './generated/herbarium.js';

const editor = { performer: 'https://example.org/users/editor' };

const specimen = (label) => `
  PREFIX kb: <http://www.knora.org/ontology/knora-base#>
  <http://rdfh.ch/0ABC/sheet> a <http://www.knora.org/ontology/0ABC/herb#Specimen> ;
    <http://www.w3.org/2000/01/rdf-schema#label> "${label}" ;
    kb:attachedToProject <http://rdfh.ch/projects/0ABC> ; kb:hasPermissions "V knora-admin:UnknownUser" ;
    kb:creationDate "2021-04-05T06:07:08Z"^^<http://www.w3.org/2001/XMLSchema#dateTime> .`;

const labelled = (label) => `
  PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>
  CONSTRUCT { ?it api:isMainResource true } WHERE { ?it a api:Resource ; rdfs:label "${label}" }`;

describe('a search of revisioned Knora data', { skip: onOxigraph.skip() }, () => {
  let running;
  before(async () => (running = await filled(ONTOLOGIES, await onOxigraph.start())));
  after(() => running?.stop());

  it('finds exactly one live state after every request of every write', async () => {
    const search = await gravsearch(running.store);
    const states = [];
    async function fetchAndSearch(url, init) {
      const response = await fetch(url, init);
      const counts = await Promise.all(['first', 'draft', 'second'].map((label) => search.count(labelled(label))));
      if (counts.join(' ') !== states.at(-1)) states.push(counts.join(' '));
      return response;
    }
    const store = sparqlEndpoint({ ...running.server.endpoint, fetch: fetchAndSearch });
    const sheets = openDataset(store, 'http://www.knora.org/data/0ABC/herbarium');

    await sheets.create(specimen('first'), editor);
    await sheets.update(specimen('draft'), { ...editor, status: 'experimental' });
    await sheets.update(specimen('second'), editor);
    assert.deepEqual(states, ['0 0 0', '1 0 0', '0 0 1']);
  });
});
