// @ts-check
// `mergeText` beside `merge` with `serialize`, which writes the file anew, and beside `git merge-file`.

import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { detectFormat, merge, mergeText, serialize } from 'recension';
import { shared } from '../../pkg-tests/support/shared.js';
import { catalogue } from '../support/documents.js';
import { count, milliseconds, printTable, times } from '../support/table.js';
import { race } from '../support/timing.js';

const VERSIONS = ['base', 'ours', 'theirs'];

/** @type {() => [string, string[]][]} */
function realMerges() {
  const root = shared('rdf', 'merges');
  if (!existsSync(root)) return [];
  const folders = readdirSync(root, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return folders.map(({ name }) => {
    const files = readdirSync(join(root, name));
    const path = (/** @type {string} */ version) => join(root, name, files.find((it) => it.startsWith(version)) ?? '');
    return [name, VERSIONS.map((version) => readFileSync(path(version), 'utf8'))];
  });
}

/**
 * Both sides add a property to the end of every fifth record, so the lines clash there.
 * @type {(triples: number) => [string, string[]]}
 */
function clashingAdditions(triples) {
  const [head, ...records] = catalogue(triples).before.split('\n\n');
  const side = (/** @type {string} */ more) =>
    [head, ...records.map((record, at) => (at % 5 ? record : record.replace(/ \.(\n?)$/, `${more} .$1`)))].join('\n\n');
  const name = `${count(triples)} triples, ${count(Math.ceil(records.length / 5))} clashes`;
  return [name, ['', ' ;\n  schema:award "Ours"', ' ;\n  schema:review [ schema:name "Theirs" ]'].map(side)];
}

/** @type {(settings: import('../run.js').Settings) => Promise<void>} */
export async function run(settings) {
  const folder = mkdtempSync(join(tmpdir(), 'recension-bench-'));
  const git = (/** @type {string[]} */ ...words) =>
    spawnSync('git', words, { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 30 });
  /** @type {(from: string, text: string) => string} */
  const changedLines = (from, text) => {
    writeFileSync(join(folder, 'result'), text);
    const [added = 0, removed = 0] = git('diff', '--no-index', '--numstat', from, 'result').stdout.split('\t');
    return count(Number(added) + Number(removed));
  };
  const rows = [];
  for (const [name, texts] of [...realMerges(), clashingAdditions(Math.round(100_000 * settings.scale))]) {
    const [base = '', ours = '', theirs = ''] = texts;
    texts.forEach((text, at) => writeFileSync(join(folder, VERSIONS[at] ?? ''), text));
    const format = detectFormat(ours);
    const anew = () => {
      const { quads, prefixes } = merge(base, ours, theirs);
      return serialize(quads, { format, prefixes });
    };
    const [peer = 0, own = 0] = await race([anew, () => mergeText(base, ours, theirs)], settings);
    const { text, conflicts } = mergeText(base, ours, theirs);
    const gitConflicts = git('merge-file', '-p', 'ours', 'base', 'theirs').stdout.match(/^<{7}/gm)?.length ?? 0;
    rows.push({
      Merge: name,
      'Lines they changed': changedLines('base', theirs),
      'Lines changed': changedLines('ours', text),
      Conflicts: count(conflicts.length),
      'In git': count(gitConflicts),
      mergeText: milliseconds(own),
      'Times as long': times(own / peer),
    });
  }
  rmSync(folder, { recursive: true });
  printTable(rows);
}
