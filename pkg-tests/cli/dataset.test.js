// The commands that keep a dataset: sync, export, log, revert and the others.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { detectFormat, diff, memoryStore, openDataset, sparqlEndpoint } from 'recension';
import { oxigraph } from '../servers/index.js';
import { shared, skipBecause, skipWithout } from '../support/shared.js';
import { folder } from './support.js';

const BASE = 'https://example.org/plants/';
const turtle = (text) => `@prefix : <${BASE}> .\n${text}\n`;
const files = {
  'a.ttl': turtle(':oak :name "Oak" ; :leaf [ :shape "lobed" ] . :elm :name "Elm" .'),
  'b.ttl': turtle(':oak :name "English oak" ; :leaf [ :shape "lobed" ] . :ash :name "Ash" .'),
  'c.ttl': turtle(':oak :name "English oak" ; :leaf [ :shape "wavy" ] . :ash :name "Ash" .'),
  'empty.ttl': turtle(''),
};
const SAVED = '--save plants.nq';
const changeIn = (printed) => printed.split(' ')[1];

/** A folder whose saved file says what a.ttl says. */
function synced(t) {
  const here = folder(t, files);
  here.ok(`recension sync a.ttl ${SAVED} --dataset ${BASE}`);
  return here;
}

/** Syncs two files, with a tag between, and goes back in both ways. */
function release({ ok, run }, where, first, second) {
  const recension = (line) => ok(`recension ${line} ${where}`);
  recension(`sync ${first}`);
  recension('tag v1');
  assert.equal(run(`recension diff ${second} ${where} --quiet`).status, 1);
  const change = changeIn(recension(`sync ${second}`));
  assert.equal(recension(`sync ${second}`), 'Nothing to change\n');
  assert.equal(recension(`diff ${second}`) + recension(`diff ${first} --at v1`), '');
  recension('export --at v1 -o old.ttl');
  assert.equal(run(`recension diff old.ttl ${first} --quiet`).status, 0);
  recension(`revert ${change}`);
  assert.equal(recension(`diff ${first}`), '');
  recension(`restore ${change}`);
  assert.equal(recension(`diff ${second}`), '');
  assert.equal(JSON.parse(recension('log --json')).length, 4);
  assert.equal(recension('claims') + recension('claims --clear'), '');
}

test('a release is made and undone in a saved file, which is all that is left', (t) => {
  const here = folder(t, files);
  release(here, `${SAVED} --dataset plants=${BASE}`, 'a.ttl', 'b.ttl');
  assert.deepEqual(readdirSync(here.path).sort(), [...Object.keys(files), 'old.ttl', 'plants.nq']);
});

test('and on an endpoint', { skip: oxigraph.skip() }, async (t) => {
  const { queryUrl, updateUrl, stop } = await oxigraph.start();
  t.after(stop);
  const here = folder(t, files);
  const where = `--endpoint ${queryUrl} --update-endpoint ${updateUrl} --dataset ${BASE}`;
  release(here, where, 'a.ttl', 'b.ttl');
  here.fails(`recension export --endpoint ${queryUrl}`, /--dataset IRI/);
  here.fails(`recension export --endpoint ${queryUrl} --dataset urn:typo`, /has no dataset <urn:typo>/);

  here.write({ 'prefixed.ttl': `@prefix extra: <urn:extra:> .\n${files['b.ttl']}` });
  here.ok(`recension sync prefixed.ttl --dry-run ${where}`);
  const { prefixes } = await openDataset(sparqlEndpoint({ queryUrl }), BASE).export();
  assert.deepEqual(prefixes, { '': BASE });
});

test('and of a real ontology', { skip: skipWithout('rdf', 'iao') }, (t) => {
  const [before, after] = ['before.owl', 'after.owl'].map((name) => shared('rdf', 'iao', name));
  release(folder(t), `${SAVED} --dataset urn:iao`, before, after);
});

test('export writes Turtle with the last prefixes, or the syntax that is asked for', (t) => {
  const { ok, read, write } = synced(t);
  write({ 'renamed.ttl': files['a.ttl'].replaceAll(/(?<=^|\s):/g, 'p:') });
  assert.equal(ok(`recension sync renamed.ttl ${SAVED}`), 'Nothing to change\n');
  assert.match(ok(`recension export ${SAVED}`), /^p:elm p:name "Elm" \.$/m);
  const outputs = { 'x.OWL': 'rdfxml', 'x.nt': 'ntriples', 'x.jsonld': 'jsonld', 'x.txt': 'turtle' };
  for (const [name, format] of Object.entries(outputs)) {
    ok(`recension export ${SAVED} -o ${name}`);
    assert.deepEqual([detectFormat(read(name)), diff(read(name), files['a.ttl']).size], [format, 0]);
  }
  assert.equal(detectFormat(ok(`recension export ${SAVED} --format rdfxml`)), 'rdfxml');
});

test('diff reads a file as sync does, and leaves two files alone', (t) => {
  const { ok, write } = synced(t);
  const relative = '<oak> <name> "Oak" ; <leaf> [ <shape> "lobed" ] . <elm> <name> "Elm" .';
  write({ 'relative.ttl': relative, 'graph.trig': `<${BASE}> { ${relative} }` });
  for (const name of ['relative.ttl', 'graph.trig']) {
    assert.equal(ok(`recension diff ${name} ${SAVED}`), '');
    assert.equal(ok(`recension sync ${name} ${SAVED}`), 'Nothing to change\n');
  }
  assert.equal(ok('RECENSION_ENDPOINT=unused recension diff a.ttl a.ttl'), '');
});

test('a dry run lists the records, and writes nothing', (t) => {
  const { ok, read, path } = synced(t);
  const before = read('plants.nq');
  assert.equal(
    ok(`recension sync b.ttl ${SAVED} --dry-run`),
    `  created ${BASE}ash\n  deleted ${BASE}elm\n  updated ${BASE}oak\n` +
      'Dry run: 1 created, 1 updated, 1 deleted. Nothing was written\n',
  );
  ok(`recension sync a.ttl ${SAVED}`);
  assert.equal(read('plants.nq'), before);
  ok(`recension sync a.ttl --save new.nq --dataset ${BASE} --dry-run`);
  assert.ok(!readdirSync(path).includes('new.nq'));
});

test('deleting every record takes --allow-empty', (t) => {
  const { ok, fails, write } = synced(t);
  for (const line of ['sync empty.ttl', 'sync - < /dev/null', 'sync empty.ttl --draft', 'restore 2001-01-01T00:00Z']) {
    fails(`recension ${line} ${SAVED}`, /every record \(2\).*--allow-empty/);
  }
  write({ 'elm.ttl': turtle(':elm :name "Elm" .') });
  assert.match(ok(`recension sync elm.ttl ${SAVED}`), /^Published \S+ \(1 deleted\)\n$/);
  assert.match(ok(`recension sync empty.ttl ${SAVED} --allow-empty`), /\(1 deleted\)/);
  assert.equal(ok(`recension export ${SAVED} --format ntriples`), '');
});

test('a proposal is shown, and approved, merged or rejected', (t) => {
  const { ok, fails, write } = synced(t);
  const propose = (name) => changeIn(ok(`recension sync ${name} ${SAVED} --draft --performer urn:author -m Better`));
  const [first, second] = [propose('b.ttl'), propose('c.ttl')];
  assert.equal(ok(`recension diff a.ttl ${SAVED}`), '');
  const shown = ok(`recension log ${first} ${SAVED}`);
  assert.match(shown, /\(pending\)\nProposed by urn:author at .*\n {4}Better\n[^]*\+ +:name "English oak"/);
  assert.match(ok(`recension reject ${second} ${SAVED}`), /^Rejected /);
  const pending = JSON.parse(ok(`recension log ${SAVED} --state pending --json`));
  assert.deepEqual([pending.length, pending[0].iri], [1, first]);

  write({ 'moved.ttl': files['a.ttl'].replace('lobed', 'wavy') });
  ok(`recension sync moved.ttl ${SAVED}`);
  fails(`recension approve ${first} ${SAVED}`, /error\[conflict\][^]*plants\/oak/);
  fails(`recension approve ${first} ${SAVED} --merge --if-version other`, /error\[conflict\]/);
  const [, version] = /^Version (.*)/m.exec(shown);
  ok(`RECENSION_PERFORMER=urn:moderator recension approve ${first} ${SAVED} --merge --if-version ${version}`);
  assert.equal(ok(`recension diff c.ttl ${SAVED}`), '');
  assert.match(ok(`recension log ${SAVED} --performer urn:author -n 1`), /^Approved by urn:moderator/m);
});

test('tags are set, listed, shown in the log and deleted, and come before times', (t) => {
  const { ok, fails } = synced(t);
  ok(`recension tag 2001-01-01T00:00Z ${SAVED} -m First`);
  ok(`recension sync b.ttl ${SAVED}`);
  assert.match(ok(`recension tag ${SAVED}`), /^2001-01-01T00:00Z\t\S+\tacct:\S+@\S+\tFirst\n$/);
  const kinds = (flags) => ok(`recension log ${SAVED} ${flags}`).match(/^(change|tag)\b/gm);
  assert.deepEqual([kinds(''), kinds('-n 1')], [['change', 'tag', 'change'], ['change']]);
  assert.equal(ok(`recension diff a.ttl ${SAVED} --at 2001-01-01T00:00Z`), '');
  fails(`recension tag 2001-01-01T00:00Z ${SAVED}`, /error\[exists\]/);
  ok(`recension tag --delete 2001-01-01T00:00Z ${SAVED}`);
  assert.equal(ok(`recension tag ${SAVED}`) + ok(`recension diff empty.ttl ${SAVED} --at 2001-01-01T00:00Z`), '');
});

test('only a file with several datasets needs one named', (t) => {
  const { ok, run, fails } = folder(t, { ...files, 'loaded.nq': '<urn:a> <urn:b> <urn:c> <urn:graph> .' });
  assert.equal(ok('recension export --save loaded.nq'), '<urn:a> <urn:b> <urn:c> .\n');
  ok(`recension sync a.ttl ${SAVED} --dataset 'http://[2001:db8::1]/plants/'`);
  assert.equal(ok(`recension diff a.ttl ${SAVED}`), '');
  assert.match(run(`recension sync b.ttl ${SAVED} --dataset urn:other`).stderr, /^warning: <urn:other> has no history/);
  fails(`recension log ${SAVED}`, /--dataset:\n {2}http:\/\/\[2001:db8::1\]\/plants\/\n {2}urn:other\n/);
  assert.equal(ok(`recension diff b.ttl ${SAVED} --dataset urn:other`), '');
});

test('a command that cannot work says why, and leaves the files as they were', (t) => {
  const { ok, fails, read, write, path } = synced(t);
  const change = changeIn(ok(`recension sync b.ttl ${SAVED}`));
  write({ 'bad.ttl': '<a> <b> .', 'clash.ttl': files['b.ttl'].replace('English', 'Common') });
  ok(`recension sync clash.ttl ${SAVED}`);
  const contents = () => readdirSync(path).map((name) => [name, read(name)]);
  const before = contents();
  const failures = {
    'sync a.ttl': /--save FILE or --endpoint/,
    'sync a.ttl --save new.nq': /--dataset IRI/,
    'sync bad.ttl --save new.nq --dataset urn:new': /error\[syntax\][^]*--> bad\.ttl:1:9/,
    'sync a.ttl --save b.ttl': /--> b\.ttl:1/,
    [`sync a.ttl ${SAVED} --max-records 1`]: /error\[limit\]/,
    [`sync a.ttl ${SAVED} --performer me`]: /absolute IRI/,
    [`sync a.ttl ${SAVED} --update-endpoint unused`]: /needs --endpoint/,
    'log --save missing.nq': /cannot read missing\.nq/,
    'tag v1 --save missing.nq': /cannot read missing\.nq/,
    [`tag v1 ${SAVED} --dataset urn:typo`]: /has no dataset/,
    [`tag --delete v9 ${SAVED}`]: /no tag "v9"/,
    [`tag --delete ${SAVED}`]: /name of the tag/,
    [`export ${SAVED} -o ./plants.nq`]: /history would be lost/,
    [`export ${SAVED} --at v9`]: /error\[not-found\].*v9/,
    [`export ${SAVED} --at 2025-02-30T12:00Z`]: /no such time/,
    [`diff a.ttl b.ttl ${SAVED}`]: /a dataset and one file/,
    [`diff bad.ttl ${SAVED}`]: /--> bad\.ttl:1:9/,
    [`revert urn:none ${SAVED}`]: /error\[not-found\]/,
    [`revert ${change} ${SAVED}`]: /error\[conflict\][^]*plants\/oak/,
    [`log ${change} ${SAVED} -n 1`]: /not both/,
    [`claims ${SAVED} --idle 0`]: /needs --clear/,
  };
  for (const [line, message] of Object.entries(failures)) fails(`recension ${line}`, message);
  assert.deepEqual(contents(), before);
});

test('a conflict names every record', (t) => {
  const { ok, fails, write } = folder(t);
  const sync = (value) => {
    write({ 'x.ttl': [...'abcde'].map((name) => `<${name}> <value> ${value} .`).join('\n') });
    return changeIn(ok(`recension sync x.ttl ${SAVED} --dataset ${BASE}`));
  };
  const [, change] = [1, 2, 3].map(sync);
  fails(`recension revert ${change} ${SAVED}`, /^error\[conflict\].*(\n {2}<.*){5}\n$/);
});

test('a file that a server writes to can be read, but not written', async (t) => {
  const { ok, fails, path, env } = synced(t);
  const flags = `serve ${SAVED} --dataset plants=${BASE} --editor urn:editor --model rdf --port 0`.split(' ');
  const server = spawn('recension', flags, { cwd: path, env });
  t.after(() => server.kill('SIGKILL'));
  await once(server.stdout, 'data');
  fails(`recension sync b.ttl ${SAVED}`, /in use by another server/);
  assert.equal(ok(`recension diff a.ttl ${SAVED}`), '');
});

const skipWithoutScript = process.platform !== 'linux' && skipBecause("a terminal is made with Linux's script");

test('a terminal gets a progress bar, and no control character of the data', { skip: skipWithoutScript }, async (t) => {
  const text = 'a\x1b]0;title\x07\x9b2J\rb\nchange urn:forged';
  const store = memoryStore();
  const dataset = openDataset(store, BASE);
  const options = { performer: 'urn:editor', reason: text };
  const change = await dataset.sync(`<oak> <name> ${JSON.stringify(text)} .`, options);
  await dataset.changes.comment(change, text, options);
  await dataset.tags.set('v1', options);
  const { ok } = folder(t, { ...files, 'plants.nq': await store.dump() });
  const onTerminal = (line) => ok(`NO_COLOR=1 script -qc 'recension ${line} ${SAVED}' /dev/null`);
  const withoutBar = (shown) => shown.replaceAll('\r\x1b[K', '').replaceAll('\r\n', '\n');

  for (const line of ['log', `log ${change.iri}`, 'log --json', 'tag', 'export', 'diff a.ttl --to rdfpatch']) {
    const shown = withoutBar(onTerminal(line));
    assert.match(shown, /title/, line);
    assert.doesNotMatch(shown, /[^\P{Cc}\n\t]/u, line);
  }
  assert.doesNotMatch(onTerminal('log'), /^change urn:forged/m);
  assert.equal(JSON.parse(onTerminal('log --json'))[0].reason, text);
  const [bar, result] = onTerminal('sync a.ttl').split('\r\x1b[K').slice(-2);
  assert.match(bar, /^Committing \[[#.]+\] \d+\/\d+$/);
  assert.match(result, /^Published /);
});
