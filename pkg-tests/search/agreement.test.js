// Generated queries get the same answers from every store, with the optimiser and without it.

import { after, before, describe, it } from 'node:test';
import { onFuseki, onOxigraph } from './backends.js';
import { USERS } from './generated/access.js';
import { SEED, answer, assertAgreement, filled, generateQueries, open } from './generated/answers.js';
import { generateDataset } from './generated/dataset.js';

const dataset = generateDataset(SEED);
const queries = generateQueries(40, Object.keys(USERS).length);
const users = Object.values(USERS);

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
    });
  }
});
