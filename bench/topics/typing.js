// @ts-check
// What an editor calls on every keystroke, beside SPARQL.js only parsing the same queries. Nothing is cached.

import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { gravsearch, memoryStore } from 'recension';
import { Parser } from 'sparqljs';
import { shared } from '../../pkg-tests/support/shared.js';
import { count, milliseconds, printTable, times } from '../support/table.js';
import { race } from '../support/timing.js';

/** @typedef {{ name: string, target: number, call: (query: string, index: number) => unknown }} Work */

/** @type {(settings: import('../run.js').Settings) => Promise<void>} */
export async function run(settings) {
  if (!existsSync(shared('gravsearch'))) return console.log('Skipped: the Gravsearch test data is absent.');
  const files = readdirSync(shared('gravsearch', 'data')).filter((file) => !/-data\.ttl$/.test(file));
  const search = await gravsearch(memoryStore(), { ontologies: files.map((file) => read(`data/${file}`)) });
  const parser = new Parser();
  const all = conformanceQueries().filter((query) => succeeds(() => [parser.parse(query), search.compile(query)]));
  const queries = all.slice(0, Math.ceil(all.length * settings.scale));

  /** @type {(name: string, before: RegExp) => Work} */
  const completing = (name, before) => {
    const offsets = queries.map((query) => offsetAfter(query, before));
    const offered = queries.reduce((sum, query, index) => sum + search.complete(query, offsets[index]).length, 0);
    assert.ok(offered > 0);
    return {
      name: `complete, ${name} (${count(Math.round(offered / queries.length))} offers)`,
      target: 2,
      call: (query, index) => search.complete(query, offsets[index]),
    };
  };
  /** @type {Work[]} */
  const works = [
    { name: 'inspect', target: 2, call: (query) => search.inspect(query) },
    completing('a property', /WHERE[^]*?\?\w+\s+(?=[\w-]+:)/i),
    completing('two letters into a property', /WHERE[^]*?\?\w+\s+[\w-]+:\w\w/i),
    completing('a class', /WHERE[^]*?\s(?:a|rdf:type)\s+/i),
    { name: 'compile', target: 1 / 2.5, call: (query) => search.compile(query) },
  ];
  /** @type {Work['call'][]} */
  const calls = [(query) => parser.parse(query), ...works.map(({ call }) => call)];
  const [peer, ...ours] = await race(
    calls.map((call) => () => queries.forEach(call)),
    settings,
  );

  console.log(`The mean over ${count(queries.length)} queries of the conformance suite.\n`);
  printTable(
    works.map(({ name, target }, index) => ({
      Work: name,
      Recension: milliseconds(ours[index] / queries.length),
      'SPARQL.js': milliseconds(peer / queries.length),
      'Time taken': times(ours[index] / peer),
      'At most': `${times(target)} ${ours[index] <= target * peer ? 'met' : 'missed'}`,
    })),
  );
  search.dispose();
  console.log();
  await longQuery(settings);
}

/** The suite's queries have a fixed size, so growth is measured on a generated one. @type {typeof run} */
async function longQuery(settings) {
  const length = Math.ceil(50 * settings.scale);
  const statements = Array.from({ length }, (_, n) => `?s${n >> 2} <urn:p${n}> ?s${n + 1} .`).join('\n');
  const query = `PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>
    CONSTRUCT { ?s0 api:isMainResource true } WHERE { ${statements} }`;
  const [search, parser] = [await gravsearch(memoryStore(), { model: 'rdf' }), new Parser()];
  const works = {
    inspect: () => search.inspect(query),
    complete: () => search.complete(query, query.lastIndexOf('?') + 1),
    compile: () => search.compile(query),
  };
  const [peer, ...ours] = await race([() => parser.parse(query), ...Object.values(works)], settings);
  printTable(
    Object.keys(works).map((name, index) => ({
      [`${count(length)} statements`]: name,
      Recension: milliseconds(ours[index]),
      'SPARQL.js': milliseconds(peer),
      'Time taken': times(ours[index] / peer),
    })),
  );
  search.dispose();
}

/** @type {(file: string) => string} */
const read = (file) => readFileSync(shared('gravsearch', file), 'utf8');

/** @returns {string[]} */
function conformanceQueries() {
  /** @type {{ cases: { query: string }[] }} */
  const { cases } = JSON.parse(read('cases.json'));
  return [...new Set(cases.map(({ query }) => read(query)))];
}

/** Where the first match ends, or else the query. @type {(query: string, pattern: RegExp) => number} */
function offsetAfter(query, pattern) {
  const match = pattern.exec(query);
  return match ? match.index + match[0].length : query.length;
}

/** @type {(work: () => unknown) => boolean} */
function succeeds(work) {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}
