// The W3C's suite for JSON-LD to RDF, through the wasm.

import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { it } from 'node:test';
import { diff, memoryStore, parse } from 'recension';
import { inRepository } from '../support/project.js';
import { shared, skipWithout } from '../support/shared.js';

const SUITE = 'rdf/w3c/json-ld';
const read = (file) => readFileSync(shared(SUITE, file), 'utf8');

function passes({ input, expect, expectErrorCode }, options) {
  // One case names the expansion suite's copy of its input.
  const text = read(input.replace('expand/', 'toRdf/'));
  try {
    const quads = parse(text, options);
    return !expectErrorCode && (!expect || diff(read(expect), quads).isEmpty);
  } catch (error) {
    assert.ok(['syntax', 'unsupported', 'invalid', 'limit'].includes(error.code), `${input}: ${error}`);
    return Boolean(expectErrorCode);
  }
}

it('no case of JSON-LD traps, and the manual lists each that fails', { skip: skipWithout(SUITE) }, async () => {
  const { baseIri, sequence } = JSON.parse(read('toRdf-manifest.jsonld'));
  const files = readdirSync(shared(SUITE), { recursive: true }).filter((file) => file.endsWith('.jsonld'));
  const contexts = Object.fromEntries(files.map((file) => [baseIri + file, read(file)]));
  const store = memoryStore();
  await store.load('<urn:a> <urn:p> 1 .');

  const failures = sequence.filter((test) => {
    const options = { format: 'jsonld', baseIri: test.option?.base ?? baseIri + test.input };
    // With no context supplied the result may differ, but there must be no trap either.
    passes(test, options);
    return !passes(test, { ...options, contexts });
  });

  const section = readFileSync(inRepository('docs/testing.md'), 'utf8').split('\n### JSON-LD\n')[1].split('\n#')[0];
  const listed = section.match(/^\|[^|]*/gm).flatMap((cell) => cell.match(/(?<=`)\w+(?=`)/g) ?? []);
  assert.deepEqual(failures.map((test) => test['@id'].slice(1)).sort(), listed.sort());
  assert.equal((await store.select('SELECT * { ?s ?p ?o }')).length, 1);
});
