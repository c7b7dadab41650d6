import assert from 'node:assert/strict';
import { test } from 'node:test';
import { detectFormat, diff, memoryStore, serialize } from 'recension';
import { folder } from './support.js';

const mill = (name, city) =>
  `@prefix : <http://example.org/> .\n:mill :name "${name}" ; :address [ :city "${city}" ] .\n`;
const files = { 'a.ttl': mill('Old Mill', 'Ghent'), 'b.ttl': mill('Old Mill', 'Gent') };

test('diff exits with 0 and says nothing for one graph in two syntaxes', (t) => {
  const { run } = folder(t, { ...files, 'a.rdf': serialize(files['a.ttl'], { format: 'rdfxml' }) });
  const { status, stdout, stderr } = run('cat a.rdf | recension diff a.ttl -');
  assert.deepEqual([status, stdout, stderr], [0, '', '']);
});

test('diff exits with 1 and shows the changes, in colour only when asked or watched', (t) => {
  const { run } = folder(t, files);
  const { status, stdout } = run('recension diff a.ttl b.ttl');
  assert.deepEqual([status, stdout], [1, diff(files['a.ttl'], files['b.ttl']).toString()]);
  assert.ok(run('recension diff --color always a.ttl b.ttl').stdout.includes('\x1b[31m-   :city "Ghent"\x1b[0m'));
  assert.ok(run('GIT_PAGER_IN_USE=true recension diff a.ttl b.ttl').stdout.includes('\x1b[32m+'));
  assert.equal(run('NO_COLOR=1 GIT_PAGER_IN_USE=true recension diff a.ttl b.ttl').stdout, stdout);
});

test('diff exits with 2 for a syntax error, and shows its place', (t) => {
  const { status, stderr } = folder(t, { ...files, 'bad.ttl': '<a> <b> <c> .\n<a> <b> .\n' }).run(
    'recension diff a.ttl bad.ttl',
  );
  assert.equal(status, 2);
  assert.match(stderr, /^error\[syntax\]: .*\n {2}--> bad.ttl:2:9\n 2 \| <a> <b> .\n {3}\| {9}\^\n$/);
});

test('diff exits with 2 for a missing file or a wrong command line', (t) => {
  const { run } = folder(t, files);
  const failures = { 'a.ttl c.ttl': /cannot read c.ttl/, 'a.ttl': /two files/, '--to x a.ttl b.ttl': /changeset/ };
  for (const [line, message] of Object.entries(failures)) {
    const { status, stderr } = run(`recension diff ${line}`);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});

test('a JSON-LD context is read from the file given for it', (t) => {
  const { run } = folder(t, {
    'a.nt': '<urn:mill> <urn:name> "Old Mill" .',
    'a.json': '{ "@context": "https://example.org/context?v=1", "@id": "urn:mill", "name": "Old Mill" }',
    'context.json': '{ "@context": { "name": "urn:name" } }',
  });
  assert.equal(run('recension diff a.nt a.json').status, 2);
  assert.equal(run('recension diff --context "https://example.org/context?v=1=context.json" a.nt a.json').status, 0);
});

for (const format of ['changeset', 'rdfpatch']) {
  test(`apply reads what diff writes as ${format}, and keeps the file's syntax and prefixes`, (t) => {
    const { run, read } = folder(t, files);
    const { status, stderr } = run(`recension diff --to ${format} a.ttl b.ttl | recension apply a.ttl - -o a.ttl`);
    assert.equal(status, 0, stderr);
    assert.ok(diff(read('a.ttl'), files['b.ttl']).isEmpty);
    assert.equal(detectFormat(read('a.ttl')), 'turtle');
    assert.match(read('a.ttl'), /:mill/);
  });
}

test('the SPARQL Update that diff writes makes the change', async (t) => {
  const store = memoryStore();
  await store.load(files['a.ttl'], { graph: 'urn:g' });
  await store.update(folder(t, files).run('recension diff --to sparql --graph urn:g a.ttl b.ttl').stdout);
  assert.ok(diff(await store.construct('CONSTRUCT WHERE { ?s ?p ?o }'), files['b.ttl']).isEmpty);
});
