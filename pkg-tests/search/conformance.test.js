// Runs every case of the Gravsearch conformance suite on each store, and prints a tally.

import { after, before, describe, it } from 'node:test';
import { gravsearch } from 'recension';
import { skipWithout } from '../support/shared.js';
import { asGraphDb, inMemory, onFuseki, onOxigraph, onVirtuoso } from './backends.js';
import { check, kindOf, read, readSuite, searchOptions } from './conformance.js';

const backends = {
  'in memory': inMemory,
  'in memory, unoptimised': { ...inMemory, options: { optimise: false } },
  'on Fuseki': onFuseki,
  'on Oxigraph': onOxigraph,
  'on Virtuoso': onVirtuoso,
  "in GraphDB's dialect": asGraphDb,
};

/** "159 of 161 cases pass: response 36/38, …" */
function tally(cases, passed) {
  const kinds = [...new Set(cases.map(kindOf))].map((kind) => {
    const ofKind = cases.filter((testCase) => kindOf(testCase) === kind);
    return `${kind} ${ofKind.filter((testCase) => passed.has(testCase)).length}/${ofKind.length}`;
  });
  return `${passed.size} of ${cases.length} cases pass: ${kinds.join(', ')}`;
}

function describeDataset(name, suite, backend, passed) {
  describe(`the dataset "${name}"`, () => {
    let running, search;

    before(async () => {
      running = await backend.start();
      for (const { file, graph } of suite.datasets[name]) await running.load(read(file), { graph });
      await running.loaded?.();
      search = await gravsearch(running.store, { ...searchOptions(suite.settings), ...backend.options });
    });

    after(async () => {
      search?.dispose();
      await running?.stop();
    });

    for (const testCase of suite.cases.filter(({ dataset }) => dataset === name)) {
      it(testCase.id, async () => {
        await check(search, testCase, suite);
        passed.add(testCase);
      });
    }
  });
}

for (const [where, backend] of Object.entries(backends)) {
  describe(`Gravsearch conformance ${where}`, { skip: skipWithout('gravsearch') || backend.skip?.() }, () => {
    const suite = readSuite();
    const passed = new Set();
    for (const name of Object.keys(suite.datasets)) describeDataset(name, suite, backend, passed);
    after(() => console.log(`Gravsearch ${where}: ${tally(suite.cases, passed)}`));
  });
}
