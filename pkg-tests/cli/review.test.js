// `recension diff` as a review, in CI, and with git's unusual arguments.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { review } from 'recension';
import { folder } from './support.js';

const mill = (river) => `@prefix : <http://example.org/> . :mill :on ${river} .\n`;
const rivers = '<http://example.org/r2> <http://example.org/name> "Scheldt"@en, "Schelde"@nl .';
const GIT = 'git init -q -b main && git config user.name Editor && git config user.email editor@example.org';

test('writes each form of the review, with the labels asked for', (t) => {
  const { run, fails } = folder(t, {
    'a.ttl': mill(':r1'),
    'b.ttl': mill(':r2'),
    'rivers.nt': rivers,
    'bad.ttl': '<a>',
  });
  const expected = review(mill(':r1'), mill(':r2'), { language: 'nl', labels: [':name'], context: rivers });
  assert.match(String(expected), /\+ +:on: Schelde\n/);
  const forms = { review: String(expected), markdown: expected.toMarkdown(), html: expected.toHtml() };
  for (const [form, text] of Object.entries(forms)) {
    const { status, stdout } = run(
      `recension diff --to ${form} --language nl --labels :name --labels-from rivers.nt a.ttl b.ttl`,
    );
    assert.deepEqual([status, stdout], [1, text]);
  }
  fails('recension diff --to review --labels-from rivers.nt --labels-from bad.ttl a.ttl b.ttl', /--> bad.ttl:1/);
  fails('recension diff --language nl a.ttl b.ttl', /need --to review/);
  fails('recension diff --to html --max-bytes 2000 a.ttl b.ttl', /needs --to markdown/);
});

test("the manual's job reviews a pull request, and fails only on an error", (t) => {
  const manual = readFileSync(new URL('../../docs/review.md', import.meta.url), 'utf8');
  const [, job] = manual.match(/- name: Review\n +run: \|\n((?: {10}.*\n)+)/);
  const { ok, run, read, write } = folder(t, { 'job.sh': job });
  ok(`${GIT} && git add . && git commit -qm start`);
  const pullRequest = (text) => {
    write({ 'ontology.ttl': text });
    ok('git checkout -qB topic && git add ontology.ttl && git commit -qm edit && git checkout -q main');
    ok('git merge -q --no-ff -m merge topic');
    return run('GITHUB_STEP_SUMMARY=summary.md bash -e job.sh').status;
  };
  assert.equal(pullRequest(mill(':r1')), 0);
  assert.match(read('summary.md'), /1 added/);
  assert.equal(pullRequest(mill(':r2')), 0);
  assert.equal(read('review.md'), review(mill(':r1'), mill(':r2')).toMarkdown());
  assert.match(read('review.html'), /1 changed/);
  assert.notEqual(pullRequest('<a> <b>'), 0);
});

test('says so when only the text differs, and takes any path from git', (t) => {
  const { ok, run, write } = folder(t, {
    '-old.ttl': mill(':r1'),
    'b.ttl': mill(':r1'),
    'c.ttl': `# Licence\n${mill(':r1')}`,
  });
  const { status, stdout, stderr } = run('recension diff b.ttl c.ttl');
  assert.deepEqual([status, stdout, stderr], [0, '', 'note: the text differs, but the triples are the same\n']);
  ok(`${GIT} && echo '*.ttl diff=rdf' > .gitattributes && git add . && git commit -qm start`);
  write({ '-old.ttl': mill(':r2'), 'c.ttl': mill(':r1') });
  for (const command of ['recension diff', 'recension diff --', 'recension diff --to review']) {
    const shown = ok(`git -c diff.rdf.command='${command}' diff`);
    assert.match(shown, /\+\+\+ b\/-old.ttl\n[^]*\+ +:on:? :r2\n/);
    assert.match(shown, /\+\+\+ b\/c.ttl\n +\(the text differs, but the triples are the same\)\n/);
  }
});
