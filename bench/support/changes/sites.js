// @ts-check
// The stores that changes are measured on, and the small record that is written to them.

import * as recension from 'recension';
import { fuseki, oxigraph, virtuoso } from '../../../pkg-tests/servers/index.js';

/**
 * @typedef {object} Site
 * @property {Awaited<ReturnType<typeof fuseki.start>>} [server] Absent in memory.
 * @property {(options?: { release?: typeof recension, fetch?: typeof fetch }) => recension.Store} connect In memory,
 *   each call gives a new store.
 * @property {() => Promise<Site>} another Starts a second store of the same kind.
 * @property {() => Promise<void>} stop
 */

/** @type {Record<string, { title: string, recipe?: typeof oxigraph }>} */
export const SITES = {
  memory: { title: 'In memory' },
  fuseki: { title: 'On Fuseki', recipe: fuseki },
  oxigraph: { title: 'On Oxigraph', recipe: oxigraph },
  virtuoso: { title: 'On Virtuoso', recipe: virtuoso },
};

export const TIMEOUT_MS = 30 * 60_000;

export const editor = { performer: 'https://example.org/users/editor' };

/** @type {(name: string) => Promise<Site>} */
export async function start(name) {
  const server = await SITES[name].recipe?.start({ onDisk: true, longLived: true });
  return {
    server,
    connect: ({ release = recension, ...options } = {}) =>
      server
        ? release.sparqlEndpoint({ ...server.endpoint, timeoutMs: TIMEOUT_MS, ...options })
        : release.memoryStore(),
    another: () => start(name),
    stop: async () => server?.stop(),
  };
}

let datasets = 0;

/** The IRI of a dataset that has not been used. @type {() => string} */
export const newDataset = () => `https://example.org/dataset${++datasets}/`;

/** An edition of a concept of ten triples. @type {(name: string, number: number) => string} */
export const concept = (name, number) => `
  PREFIX : <https://example.org/concepts/>
  PREFIX dc: <http://purl.org/dc/terms/>
  PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
  :${name} a skos:Concept ; skos:inScheme :scheme ; skos:broader :buildings ; skos:related :rivers ;
    skos:prefLabel "Water mill"@en, "Moulin à eau"@fr ; skos:altLabel "Watermill"@en ; skos:notation "${name}" ;
    dc:created "2019-04-12"^^<http://www.w3.org/2001/XMLSchema#date> ; skos:changeNote "Edition ${number}"@en .`;

/** The IRI of the {@link concept} `name`. @type {(name: string) => string} */
export const conceptIri = (name) => `https://example.org/concepts/${name}`;
