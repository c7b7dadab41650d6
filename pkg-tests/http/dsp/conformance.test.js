// DSP-API's own client runs the Gravsearch conformance suite through the handler, and must lose no value.

import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { gravsearch } from 'recension';
import { inMemory } from '../../search/backends.js';
import { kindOf, read, readSuite, searchOptions } from '../../search/conformance.js';
import { skipWithout } from '../../support/shared.js';
import { dsp, HOST, result, serve } from './client.js';

/** The IRIs of a resource and of all that is nested in it, as the library gives it. */
function irisFound({ iri, properties, incoming }) {
  const values = [...Object.values(properties).flat(), ...incoming];
  const nested = values.flatMap(({ target, source }) => target ?? source ?? []);
  return [iri, ...values.map((value) => value.iri), ...nested.flatMap(irisFound)].sort();
}

/** The same, as the client has read it. */
function irisRead({ id, properties }) {
  const values = Object.values(properties).flat();
  for (const value of values) assert.notEqual(value.constructor, dsp.ReadValue, `${value.type} is not typed`);
  const nested = values.flatMap(({ linkedResource }) => linkedResource ?? []);
  return [id, ...values.map((value) => value.id), ...nested.flatMap(irisRead)].sort();
}

function describeDataset(name, suite) {
  describe(`the dataset "${name}"`, () => {
    let running, search, server;

    before(async () => {
      running = inMemory.start();
      for (const { file, graph } of suite.datasets[name]) await running.load(read(file), { graph });
      search = await gravsearch(running.store, { ...searchOptions(suite.settings), apiHost: HOST });
      server = await serve(search, suite.users);
    });

    after(async () => {
      await server?.stop();
      search?.dispose();
      running?.stop();
    });

    const cases = (...kinds) => suite.cases.filter((one) => one.dataset === name && kinds.includes(kindOf(one)));
    const textOf = ({ query }) => read(query).replaceAll(suite.settings.apiHost, `http://${HOST}`);

    // The client fetches and parses the ontologies anew for each search, so the other cases would only add time.
    for (const testCase of cases('response')) {
      it(testCase.id, async () => {
        const page = await result(server.as(testCase.user ?? '').search.doExtendedSearch(textOf(testCase)));
        const expected = await search.run(textOf(testCase), { user: suite.users[testCase.user] });
        assert.deepEqual(page.resources.map(irisRead), expected.resources.map(irisFound));
        assert.equal(page.mayHaveMoreResults, expected.mayHaveMoreResults);
      });
    }

    for (const testCase of cases('count')) {
      it(testCase.id, async () => {
        const count = await result(server.as(testCase.user ?? '').search.doExtendedSearchCountQuery(textOf(testCase)));
        assert.equal(count.numberOfResults, testCase.expect.count);
      });
    }

    it('has ontologies that suit the queries about one resource', async () => {
      const { search: client } = server.as('system-admin');
      const thing = 'http://rdfh.ch/0001/a-thing';
      const { resources } = await result(client.doSearchIncomingLinks(thing));
      assert.notEqual(resources.length, 0);
      for (const source of resources) {
        const targets = Object.values(source.properties).flatMap((links) => links.map((it) => it.linkedResourceIri));
        assert.deepEqual([...new Set(targets)], [thing]);
      }
      assert.deepEqual((await result(client.doSearchIncomingRegions(thing))).resources, []);
      assert.deepEqual((await result(client.doSearchStillImageRepresentations(thing))).resources, []);
    });

    it('has ontologies that the client reads, in one language and in all', async () => {
      const stored = suite.datasets[name].flatMap(({ graph }) => /\/ontology\/\w{4}\/\w+$/.exec(graph) ?? []);
      const builtIn = ['knora-api', 'standoff'].map((it) => `http://api.knora.org/ontology/${it}/v2`);
      for (const iri of [...builtIn, ...stored.map((path) => `http://${HOST}${path}/v2`)]) {
        for (const allLanguages of [false, true]) {
          const { id, classes } = await result(server.as().onto.getOntology(iri, allLanguages));
          assert.equal(id, iri);
          assert.notDeepEqual(classes, {});
        }
      }
    });
  });
}

describe('dsp-js on the conformance suite', { skip: skipWithout('gravsearch') }, () => {
  const suite = readSuite();
  for (const name of Object.keys(suite.datasets)) describeDataset(name, suite);
});
