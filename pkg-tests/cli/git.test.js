// The command as git's diff and merge driver, set up with the very lines of the manual.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { diff } from 'recension';
import { folder } from './support.js';

const manual = readFileSync(new URL('../../docs/command-line.md', import.meta.url), 'utf8');
const [, setUp] = manual.match(/## With git[^]*?```sh\n([^]*?)```/);

const mill = (name, city) => `@prefix : <http://example.org/> . :mill :name "${name}" ; :address [ :city "${city}" ] .`;

function repository(t) {
  const here = folder(t, { 'mill.ttl': mill('Old Mill', 'Ghent') });
  function must(line) {
    const { status, stdout, stderr } = here.run(line);
    assert.equal(status, 0, stderr);
    return stdout;
  }
  must('git init -q -b main && git config user.name Editor && git config user.email editor@example.org');
  must(`set -e\n${setUp}git add . && git commit -qm base`);
  function commitOn(branch, text) {
    must(`git checkout -q ${branch}`);
    here.write({ 'mill.ttl': text });
    must('git commit -qam edit');
  }
  return { ...here, must, commitOn };
}

test('git diff shows changed triples of edited, new and renamed files, and goes on past a broken one', (t) => {
  const { must, write } = repository(t);
  write({ 'mill.ttl': mill('Old Mill', 'Gent'), 'broken.ttl': '<a> <b>', 'new.ttl': '<urn:a> <urn:b> 1 .' });
  const shown = must('git add . && git diff --cached');
  assert.match(shown, /--> b\/broken.ttl:1:/);
  assert.match(shown, /\+\+\+ b\/mill.ttl\n.*\n- +:city "Ghent"\n\+ +:city "Gent"\n/);
  assert.match(shown, /\+\+\+ b\/new.ttl\n.*\n\+ +<urn:b> 1\n/);
  assert.equal(
    must('git commit -qm edit && git mv mill.ttl moved.ttl && git diff --cached -M'),
    '--- a/mill.ttl\n+++ b/moved.ttl\n',
  );
});

test('git merge combines two edits of one line', (t) => {
  const { must, commitOn, read } = repository(t);
  commitOn('-b theirs', mill('Town Mill', 'Ghent'));
  commitOn('main', mill('Old Mill', 'Gent'));
  must('git merge -q --no-edit theirs');
  assert.ok(diff(read('mill.ttl'), mill('Town Mill', 'Gent')).isEmpty);
  assert.match(read('mill.ttl'), /:mill/);
});

test('git merge stops at a conflict, and the file holds both versions', (t) => {
  const { must, run, commitOn, read } = repository(t);
  commitOn('-b theirs', mill('Town Mill', 'Gent'));
  commitOn('main', mill('Water Mill', 'Ghent'));
  assert.equal(run('git merge --no-edit theirs').status, 1);
  assert.match(must('git status --short'), /^UU mill.ttl/m);
  const [merged, block] = read('mill.ttl').split('<<<<<<<');
  assert.ok(diff(merged, mill('Water Mill', 'Gent')).isEmpty);
  assert.match(block, /Town Mill/);
});

test('git merge leaves our file alone when theirs cannot be read', (t) => {
  const { run, commitOn, read } = repository(t);
  commitOn('-b theirs', '<a> <b>');
  commitOn('main', mill('Water Mill', 'Ghent'));
  assert.notEqual(run('git merge --no-edit theirs').status, 0);
  assert.equal(read('mill.ttl'), mill('Water Mill', 'Ghent'));
});
