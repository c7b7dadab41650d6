// How a sample in each language is checked.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gravsearch, memoryStore, parse } from 'recension';
import { inRepository } from '../support/project.js';
import { runHtml, runScript } from './scripts.js';
import { runShell } from './shell.js';

const CHECKS = {
  js: runScript,
  html: runHtml,
  sh: runShell,
  sparql: runQuery,
  turtle: ({ code }) => assert.notEqual(parse(code, { format: 'turtle' }).length, 0),
  json: ({ code }) => void JSON.parse(code),
  // pkg-tests/cli/review.test.js runs the commands of the one workflow.
  yaml: ({ code }) => assert.match(code, /^jobs:/m),
  // A drawing is no code.
  'text figure': () => {},
};

/** Throws unless the sample works, and prints exactly what it claims to. */
export async function check(sample, desk) {
  assert.ok(sample.language in CHECKS, `there is no check for a block of "${sample.language}"`);
  const printed = await CHECKS[sample.language](sample, desk);
  const comments = [...sample.code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, claim]) => claim);
  const claimed = sample.output ?? comments.join('\n');
  if (claimed) assert.equal(printed.trimEnd(), claimed);
}

const HERBARIUM = ['base', 'herbarium-ontology', 'herbarium-data'].map((name) => `tests/search/fixtures/${name}.ttl`);

/** A query is about the herbarium or the books. It must be free of warnings, and find something. */
async function runQuery({ code }) {
  const isKnora = code.includes('/0ABC/herb/');
  const store = memoryStore();
  for (const path of isKnora ? HERBARIUM : ['examples/collection/books.ttl']) {
    await store.load(readFileSync(inRepository(path)));
  }
  const search = await gravsearch(store, { model: isKnora ? 'knora' : 'rdf' });
  assert.deepEqual(search.inspect(code).diagnostics, []);
  assert.notEqual((await search.run(code, { page: 0 })).resources.length, 0, 'the query finds nothing');
}
