// @ts-check
// The time of a page of search results on Fuseki, against the SPARQL that DSP-API sent originally and sends today.
// Time is elapsed time, since the server's part counts.

import assert from 'node:assert/strict';
import { gravsearch, sparqlEndpoint } from 'recension';
import { fuseki } from '../../pkg-tests/servers/index.js';
import { currentForm, mainQuery, originalForm, prequery } from '../support/search/baselines.js';
import { MEMBER, herbarium, ontologies } from '../support/search/herbarium.js';
import { QUERIES } from '../support/search/queries.js';
import { against, count, figure, milliseconds, printTable, times } from '../support/table.js';

/** @typedef {import('../support/search/queries.js').Query} Query */
/** @typedef {import('../support/search/baselines.js').Row} Row */
/** Milliseconds in all, and those of them spent waiting for the store. @typedef {{ whole: number, store: number }} Time */
/** @typedef {Record<'original' | 'current' | 'dsp' | 'strict', Time>} Times */

const DATA = 'http://www.knora.org/data/0ABC/herbarium';
const TIMEOUT_MS = 20_000;
const ROUNDS = 6;
/** A contender that has used this many milliseconds on a query, and has two samples, sits out the other rounds. */
const PATIENCE = 4000;

/** @type {(settings: import('../run.js').Settings) => Promise<void>} */
export async function run({ scale }) {
  const absence = fuseki.skip();
  if (absence) return console.log(`Skipped: ${absence}`);
  const server = await fuseki.start({
    unionDefaultGraph: true,
    textIndex: true,
    longLived: true,
    timeoutMs: TIMEOUT_MS,
  });
  try {
    await load(server, scale);
    console.log(`${count(Math.round(1e6 * scale))} triples\n`);
    report(await measure(server.endpoint, scale));
  } finally {
    await server.stop();
  }
}

/** @type {(server: { load(turtle: string, options: { graph: string }): Promise<void> }, scale: number) => Promise<void>} */
export async function load(server, scale) {
  for (const [graph, turtle] of Object.entries(ontologies())) await server.load(turtle, { graph });
  for (const turtle of herbarium(1e6 * scale)) await server.load(turtle, { graph: DATA });
}

/** @type {(endpoint: { queryUrl: string }, scale: number) => Promise<Record<string, Times>>} */
export async function measure(endpoint, scale) {
  const client = new Client(endpoint.queryUrl);
  const store = sparqlEndpoint({ ...endpoint, fetch: client.fetch });
  const [dsp, strict] = [await gravsearch(store, { permissions: 'dsp' }), await gravsearch(store)];
  const [original, current] = [originalForm(), currentForm(Object.values(ontologies()))];
  /** @type {Record<string, Times>} */
  const results = {};
  for (const [name, written] of Object.entries(QUERIES)) {
    const query = { ...written, page: Math.round((written.page ?? 0) * scale) };
    const expected = await client.select(
      dsp.compile(`${query.gravsearch} OFFSET ${query.page}`, { count: query.isCount }).prequery,
    );
    assert.ok(expected.length > 0, `${name} finds nothing`);

    /** @type {(form: import('../support/search/baselines.js').Form) => Contender} */
    const baseline = (form) => async () => {
      const rows = await client.select(prequery(query, form));
      const turtle = query.isCount ? undefined : await client.ask(mainQuery(query, form, rows), 'text/turtle');
      return () => {
        assert.deepEqual(rows.map(contents), expected.map(contents), `${name}: the answers differ`);
        const missing = rows.flatMap(contents).find((iri) => turtle?.includes(`\n<${iri}>`) === false);
        assert.equal(missing, undefined, `${name}: the main query lacks a resource or value`);
      };
    };
    /** @type {(search: import('recension').Search) => Contender} */
    const ours = (search) => async () => {
      if (query.isCount) await search.count(query.gravsearch, { user: MEMBER });
      else (await search.run(query.gravsearch, { user: MEMBER, page: query.page })).toJsonLd();
    };
    const best = await takeTurns(
      [bounded(baseline(original), name), bounded(baseline(current), name), ours(dsp), ours(strict)],
      client,
    );
    results[name] = { original: best[0], current: best[1], dsp: best[2], strict: best[3] };
  }
  return results;
}

/** What a row says, whatever its columns are called: its IRIs, or its count. @type {(row: Row) => string[]} */
function contents(row) {
  const cells = Object.entries(row).filter(([column]) => !column.startsWith('__key'));
  const pieces = cells.flatMap(([, cell]) => cell?.value.replaceAll('\u001F', ' ').split(' ') ?? []);
  return pieces.filter(Boolean).sort();
}

/** Does the work, and may give a check of its answer, which is not timed. @typedef {() => Promise<(() => void) | void>} Contender */

/** A baseline that runs out of time counts with the time that it had. @type {(work: Contender, name: string) => Contender} */
const bounded = (work, name) => () => {
  const start = performance.now();
  return work().catch((error) => {
    if (performance.now() - start < TIMEOUT_MS) throw error;
    console.log(`${name}: a baseline timed out, and its answer went unchecked`);
  });
};

/**
 * The least time of each contender: other work on the machine, and Java's warming up, only ever add to it.
 * @type {(contenders: Contender[], client: Client) => Promise<Time[]>}
 */
async function takeTurns(contenders, client) {
  /** @type {Time[][]} */
  const taken = contenders.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, work] of contenders.entries()) {
      if (round > 1 && taken[at].reduce((sum, time) => sum + time.whole, 0) > PATIENCE) continue;
      const [start, waited] = [performance.now(), client.waited];
      const check = await work();
      taken[at].push({ whole: performance.now() - start, store: client.waited - waited });
      check?.();
    }
  }
  return taken.map((samples) => ({
    whole: Math.min(...samples.map((time) => time.whole)),
    store: Math.min(...samples.map((time) => time.store)),
  }));
}

/** Sends requests, and adds up how long their answers take to arrive in full. */
class Client {
  waited = 0;

  /** @param {string} url */
  constructor(url) {
    this.url = url;
  }

  /** @type {typeof fetch} */
  fetch = async (url, init) => {
    const start = performance.now();
    const response = await fetch(url, init);
    const body = await response.arrayBuffer();
    this.waited += performance.now() - start;
    return new Response(body, response);
  };

  /** @param {string} query @param {string} accept */
  async ask(query, accept) {
    const response = await this.fetch(this.url, {
      method: 'POST',
      headers: { accept },
      body: new URLSearchParams({ query }),
    });
    const text = await response.text();
    assert.ok(response.ok, `Fuseki answered ${response.status}: ${text}`);
    return text;
  }

  /** @param {string} query @returns {Promise<Row[]>} */
  async select(query) {
    return JSON.parse(await this.ask(query, 'application/sparql-results+json')).results.bindings;
  }
}

/** The baselines build no response, so the store's time is all that they have. @type {(results: Record<string, Times>) => void} */
export function report(results) {
  printTable(
    Object.entries(results).map(([name, { original, current, dsp, strict }]) => ({
      'Time in the store': name,
      Original: milliseconds(original.store),
      Today: milliseconds(current.store),
      "'dsp'": milliseconds(dsp.store),
      Strict: milliseconds(strict.store),
      'Against today': times(current.store / dsp.store),
      'Strict outside the store': milliseconds(strict.whole - strict.store),
    })),
  );
  for (const [title, part] of /** @type {const} */ ([
    ['In the store', 'store'],
    ['The whole page', 'whole'],
  ])) {
    /** @type {(ratio: (times: Times) => number) => number[]} */
    const each = (ratio) => Object.values(results).map(ratio);
    const [original, current] = [
      each((it) => it.original.store / it.dsp[part]),
      each((it) => it.current.store / it.dsp[part]),
    ];
    const strict = each((it) => it.strict[part] / it.dsp[part]);
    /** @type {(name: string, ratio: number, target: import('../support/table.js').Target) => Record<string, string>} */
    const row = (name, ratio, target) => ({ [title]: name, Ratio: times(ratio), ...against(ratio, target, figure) });
    console.log();
    printTable([
      row('Speed against the original form, mean', geometricMean(original), { reach: 3, aim: 10 }),
      row("Speed against today's form, mean", geometricMean(current), { reach: 1.5, aim: 3 }),
      row("Speed against today's form, worst", Math.min(...current), { reach: 0.8, aim: 1 }),
      row("Time of strict against 'dsp', mean", geometricMean(strict), { reach: 1.5, aim: 1 }),
      row("Time of strict against 'dsp', worst", Math.max(...strict), { reach: 1.5, aim: 1 }),
    ]);
  }
}

/** @type {(ratios: number[]) => number} */
const geometricMean = (ratios) => Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
