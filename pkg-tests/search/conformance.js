// The Gravsearch conformance suite: its cases, and what it takes to pass each kind of case.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import jsonld from 'jsonld';
import { RecensionError } from 'recension';
import { shared } from '../support/shared.js';

/** The text of one of the suite's files. */
export const read = (file) => readFileSync(shared('gravsearch', file), 'utf8');

/** `{ settings, datasets, users, cases }` */
export const readSuite = () => JSON.parse(read('cases.json'));

/** The options of a search that answers as the suite's DSP-API does. */
export function searchOptions({ pageSize, apiHost, arkResolver, arkNaan, iiifBase }) {
  return { permissions: 'dsp', pageSize, apiHost, arkResolver, arkNaan, iiifBase };
}

/** Which kind of expectation a case has. */
export const kindOf = ({ expect }) => Object.keys(checks).find((kind) => kind in expect);

/** Throws unless `search` gives what the case expects. */
export function check(search, testCase, { users, settings }) {
  const options = { user: users[testCase.user], schema: testCase.schema };
  return checks[kindOf(testCase)](
    { search, query: read(testCase.query), options, settings, ...testCase.expect },
    testCase,
  );
}

const checks = {
  async response({ search, query, options, settings, response }) {
    const expected = JSON.parse(read(response).replaceAll('IIIF_BASE_URL', settings.iiifBase));
    const page = await search.run(query, options);
    const actual = page.toJsonLd();
    assert.deepEqual(mainResources(actual), mainResources(expected));
    assert.deepEqual(irisOf(page), mainResources(expected));
    assert.deepEqual(await canonicalQuads(actual), await canonicalQuads(expected));
  },

  async resources({ search, query, options, resources, mayHaveMoreResults }) {
    const page = await search.run(query, options);
    assert.deepEqual(irisOf(page), resources);
    assert.deepEqual(mainResources(page.toJsonLd()), resources);
    assert.equal(page.mayHaveMoreResults, mayHaveMoreResults);
  },

  async count({ search, query, options, count }) {
    assert.equal(await search.count(query, options), count);
  },

  async error({ search, query, options, error }, { alsoAccept = [] }) {
    const accepted = [error, alsoAccept].flat();
    await assert.rejects(search.run(query, options), (thrown) => {
      assert.ok(
        thrown instanceof RecensionError && accepted.includes(thrown.code),
        `${thrown.code}: ${thrown.message}`,
      );
      return true;
    });
  },

  types({ search, query, types }) {
    const found = search.inspect(query).types;
    assert.deepEqual(Object.fromEntries(Object.keys(types).map((name) => [name, found[name]])), types);
  },

  compiles({ search, query, options }) {
    assert.match(search.compile(query, options).prequery, /SELECT/);
  },
};

const irisOf = (page) => page.resources.map(({ iri }) => iri);

const mainResources = (document) => (document['@graph'] ?? [document]).flatMap((node) => node['@id'] ?? []);

/** The document's quads in canonical form, by a JSON-LD processor that is not ours and that refuses to drop anything. */
async function canonicalQuads(document) {
  if (Object.keys(document).length === 0) return [];
  return (await jsonld.canonize(document, { format: 'application/n-quads', safe: true })).split('\n');
}
