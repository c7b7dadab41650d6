// @ts-check
// What RDF 1.2 costs: annotated triples, against as many nested blank nodes in RDF 1.1.

import { diff, memoryStore, openDataset, sparqlEndpoint } from 'recension';
import { fuseki, oxigraph } from '../../pkg-tests/servers/index.js';
import { count, milliseconds, printTable, times } from '../support/table.js';
import { race } from '../support/timing.js';

/** @typedef {import('../run.js').Settings} Settings */

const editor = { performer: 'https://example.org/users/editor' };

/** Records of one title each. @type {(base: string, records: number, annotation: (n: number) => string) => string} */
const catalogue = (base, records, annotation) =>
  Array.from({ length: records }, (_, n) => `<${base}${n}> <urn:title> "Title ${n}" ${annotation(n)} .\n`).join('');

/** @type {(n: number) => string} */
const reifier = (n) => `{| <urn:source> "Shelf ${n}" |}`;
/** As many triples and blank nodes, in RDF 1.1. @type {(n: number) => string} */
const nested = (n) => `; <urn:note> [ <urn:source> "Shelf ${n}" ]`;

/** @type {(settings: Settings) => Promise<void>} */
export async function run(settings) {
  const records = Math.round(10_000 * settings.scale);
  /** @type {Record<string, string>[]} */
  const rows = [];
  /** @type {(work: string, contenders: (() => unknown)[]) => Promise<void>} */
  async function compare(work, contenders) {
    const [annotated, plain] = await race(contenders, settings);
    const costs = { Reifiers: milliseconds(annotated), 'Nested nodes': milliseconds(plain) };
    rows.push({ [`With ${count(records)} records`]: work, ...costs, Ratio: times(annotated / plain) });
  }

  const diffs = [reifier, nested].map((annotation) => {
    const before = catalogue('urn:book:', records, annotation);
    const after = before.replaceAll('00"', '00, moved"');
    return () => diff(before, after).removals;
  });
  await compare('A diff', diffs);
  await compare('Reading one record, in memory', await readers(memoryStore(), records));
  for (const recipe of [fuseki, oxigraph]) {
    const absence = recipe.skip();
    if (absence) {
      console.log(`Skipped: ${absence}\n`);
      continue;
    }
    const server = await recipe.start({ onDisk: true, longLived: true });
    try {
      await compare(`Reading one record, on ${recipe.name}`, await readers(sparqlEndpoint(server.endpoint), records));
    } finally {
      await server.stop();
    }
  }
  printTable(rows);
}

/** @type {(store: import('recension').Store, records: number) => Promise<(() => unknown)[]>} */
async function readers(store, records) {
  const contenders = [];
  for (const annotation of [reifier, nested]) {
    const books = openDataset(store, `https://example.org/${annotation.name}/`);
    await books.sync(catalogue(books.iri, records, annotation), editor);
    contenders.push(() => books.read(`${books.iri}1`));
  }
  return contenders;
}
