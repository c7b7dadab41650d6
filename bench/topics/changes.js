// @ts-check
// What changes cost, each as a ratio of two things that are measured in the same run.

import { creating, waiting } from '../support/changes/bulk.js';
import { pages } from '../support/changes/pages.js';
import { SITES, start } from '../support/changes/sites.js';
import { requests, writers } from '../support/changes/small.js';
import { against, printTable, times } from '../support/table.js';

/**
 * @typedef {object} Result
 * @property {string} work
 * @property {string} measured
 * @property {string} peer What `measured` is set against.
 * @property {number} ratio
 * @property {import('../support/table.js').Target} target
 */
/**
 * @typedef {(
 *   site: import('../support/changes/sites.js').Site,
 *   settings: import('../run.js').Settings,
 * ) => Promise<Result[]>} Measure
 */

const USUAL = ['memory', 'fuseki', 'oxigraph'];

/**
 * The row `create` has `sync` too, which needs the dataset that it makes.
 * @type {Record<string, { measure: Measure, stores: string[], needsServer?: boolean }>}
 */
const ROWS = {
  create: { measure: creating, stores: USUAL },
  pages: { measure: pages, stores: USUAL },
  requests: { measure: requests, stores: ['fuseki', 'oxigraph'], needsServer: true },
  writers: { measure: writers, stores: USUAL },
  waiting: { measure: waiting, stores: ['fuseki', 'oxigraph'], needsServer: true },
};

/** @type {(settings: import('../run.js').Settings) => Promise<void>} */
export async function run(settings) {
  const names = chosen(settings.rows, Object.keys(ROWS), 'row');
  for (const store of chosen(settings.stores, Object.keys(SITES), 'store')) {
    const rows = names
      .map((name) => ROWS[name])
      .filter((row) => (settings.stores ?? row.stores).includes(store) && !(row.needsServer && store === 'memory'));
    if (rows.length === 0) continue;
    const absence = SITES[store].recipe?.skip();
    if (absence) {
      console.log(`Skipped: ${absence}\n`);
      continue;
    }
    /** @type {Result[]} */
    const results = [];
    for (const { measure } of rows) {
      // Each row starts from an empty store. On a server the time is elapsed time, since the server's part counts.
      const site = await start(store);
      results.push(...(await measure(site, { ...settings, cpu: settings.cpu && !site.server }).finally(site.stop)));
    }
    printTable(
      results.map(({ work, measured, peer, ratio, target }) => ({
        [SITES[store].title]: work,
        Measured: measured,
        Against: peer,
        Ratio: times(ratio),
        ...against(ratio, target, times),
      })),
    );
    console.log();
  }
}

/** @type {(given: string[] | undefined, all: string[], kind: string) => string[]} */
function chosen(given, all, kind) {
  const unknown = given?.find((name) => !all.includes(name));
  if (unknown === undefined) return given ?? all;
  console.error(`there is no ${kind} "${unknown}"; choose from ${all.join(', ')}`);
  process.exit(2);
}
