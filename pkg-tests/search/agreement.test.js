// Generated queries get the same answers from every store, with the optimiser and without it.

import { after, before, describe, it } from 'node:test';
import { onFuseki, onOxigraph } from './backends.js';
import { USERS } from './generated/access.js';
import { SEED, answer, assertAgreement, filled, generateQueries, open } from './generated/answers.js';
import { generateDataset } from './generated/dataset.js';
import { generateProbes } from './generated/probes.js';

const dataset = generateDataset(SEED);
const queries = [...generateQueries(40, Object.keys(USERS).length), ...generateProbes(SEED)];
const users = Object.values(USERS);

/** Queries with many solutions for each main resource, or with many candidates that fail. */
const CROWDED = [
  '{ ?it herb:hasNote ?note ; herb:sheetCount ?sheets } ORDER BY DESC(?sheets)',
  '{ ?it herb:hasNote ?note, ?second, ?third OPTIONAL { ?it herb:collectedOn ?day } } ORDER BY ?day',
  '{ ?it herb:hasNote ?note FILTER NOT EXISTS { ?it herb:altitude ?metres } } ORDER BY ?note',
  '{ ?it herb:hasName ?note . ?sheet herb:collectedBy ?it } ORDER BY ?note',
  '{ ?it herb:hasNote ?note ; ?link ?who . ?who a herb:Collector FILTER(?link = herb:collectedBy || ?link = herb:determinedBy) } ORDER BY ?note',
].map((where) => ({
  query: `PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>
    PREFIX herb: <http://0.0.0.0:3333/ontology/0ABC/herb/simple/v2#>
    CONSTRUCT { ?it api:isMainResource true } WHERE ${where}`,
}));

/** The users take turns. */
const ask = (search, query) => answer(search, query, users[query.seed % users.length]);

describe('generated queries get the answers of the optimised search in memory', () => {
  const answers = new Map();
  let memory, reference;

  before(async () => {
    memory = await filled(dataset.whole);
    reference = await open(memory);
  });

  function expected(query) {
    if (!answers.has(query)) answers.set(query, ask(reference, query));
    return answers.get(query);
  }

  async function agrees(store, options) {
    const search = await open(store, options);
    await assertAgreement(queries, (query) => ask(search, query), expected);
  }

  it('in memory, unoptimised', () => agrees(memory, { optimise: false }));

  for (const [where, backend] of Object.entries({ 'on Oxigraph': onOxigraph, 'on Fuseki': onFuseki })) {
    describe(where, { skip: backend.skip() }, () => {
      let running;
      before(async () => {
        running = await backend.start();
        await filled(dataset.whole, running);
      });
      after(() => running?.stop());

      it('optimised', () => agrees(running.store, {}));
      it('unoptimised', () => agrees(running.store, { optimise: false }));

      it('on pages so small that what is hidden or repeated uses up the first candidates', async () => {
        const [served, inMemory] = [await open(running.store, { pageSize: 1 }), await open(memory, { pageSize: 1 })];
        await assertAgreement(
          CROWDED,
          (query) => answer(served, query),
          (query) => answer(inMemory, query),
        );
      });
    });
  }
});
