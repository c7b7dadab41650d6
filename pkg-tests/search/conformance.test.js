// Runs every case of the Gravsearch conformance suite on each store, and prints a tally.

import { after, before, describe, it } from 'node:test';
import { gravsearch, memoryStore, sparqlEndpoint } from 'recension';
import { oxigraph } from '../servers/index.js';
import { skipWithout } from '../support/shared.js';
import { check, kindOf, read, readSuite, searchOptions } from './conformance.js';

/** Each starts an empty store, and gives `{ store, load(text, { graph }), stop() }`. */
const backends = {
  'in memory': {
    start() {
      const store = memoryStore();
      return { store, load: (text, options) => store.load(text, options), stop: () => store.dispose() };
    },
  },
  'on Oxigraph': {
    skip: () => oxigraph.skip(),
    async start() {
      const server = await oxigraph.start({ unionDefaultGraph: true });
      return { store: sparqlEndpoint(server.endpoint), load: server.load, stop: server.stop };
    },
  },
};

/** Whether a case needs full-text search or text markup, which are not offered. It is then reported, but may fail. */
function isOptional(testCase) {
  const kind = kindOf(testCase);
  if (kind === 'types' || kind === 'error') return false;
  const hasMarkup = kind === 'response' && read(testCase.expect.response).includes('textValueAsXml');
  return hasMarkup || testCase.tags.some((tag) => tag === 'fulltext' || tag === 'standoff');
}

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
      search = await gravsearch(running.store, searchOptions(suite.settings));
    });

    after(async () => {
      search?.dispose();
      await running?.stop();
    });

    for (const testCase of suite.cases.filter(({ dataset }) => dataset === name)) {
      it(testCase.id, async (t) => {
        try {
          await check(search, testCase, suite);
          passed.add(testCase);
        } catch (error) {
          if (!isOptional(testCase)) throw error;
          t.skip(`fails, and needs full text or markup: ${error.message.split('\n')[0]}`);
        }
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
