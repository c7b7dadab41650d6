// The command as git's diff and merge driver, set up with the very lines of the manual.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { folder } from './support.js';

const manual = readFileSync(new URL('../../docs/git.md', import.meta.url), 'utf8');
const [, setUp] = manual.match(/## Set it up[^]*?```sh\n([^]*?)```/);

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

test('git diff shows a file whose name starts with a dash', (t) => {
  const { must, write } = repository(t);
  write({ '-old.ttl': '<urn:a> <urn:b> 1 .' });
  assert.match(must('git add . && git diff --cached'), /\+\+\+ b\/-old.ttl\n.*\n\+ +<urn:b> 1\n/);
});

test('git merge combines two edits of one line, and keeps the line', (t) => {
  const { must, commitOn, read } = repository(t);
  commitOn('-b theirs', mill('Town Mill', 'Ghent'));
  commitOn('main', mill('Old Mill', 'Gent'));
  must('git merge -q --no-edit theirs');
  assert.equal(read('mill.ttl'), mill('Town Mill', 'Gent'));
});

test('git merge stops at a conflict, in markers of the size that is set, and rerere settles it again', (t) => {
  const { must, run, commitOn, read, write } = repository(t);
  must('git config rerere.enabled true && echo "*.ttl conflict-marker-size=9" >> .git/info/attributes');
  commitOn('-b theirs', `${mill('Town Mill', 'Gent')}\n`);
  commitOn('main', `${mill('Water Mill', 'Ghent')}\n`);
  const { status, stderr } = run('git merge --no-edit theirs');
  assert.equal(status, 1);
  assert.match(stderr, /conflict: :mill :name: both sides changed it/);
  assert.match(must('git status --short'), /^UU mill.ttl/m);
  const sides = [mill('Water Mill', 'Gent'), mill('Town Mill', 'Gent')];
  assert.equal(read('mill.ttl'), `<<<<<<<<< ours\n${sides[0]}\n=========\n${sides[1]}\n>>>>>>>>> theirs\n`);

  write({ 'mill.ttl': mill('Our Mill', 'Gent') });
  must('git commit -qam settle && git reset -q --hard HEAD^');
  run('git merge --no-edit theirs');
  assert.equal(read('mill.ttl'), mill('Our Mill', 'Gent'));
});

test('two branches that each merged the other and settled a conflict merge again', (t) => {
  const { must, run, commitOn, read, write } = repository(t);
  commitOn('-b theirs', mill('Town Mill', 'Ghent'));
  commitOn('main', mill('Water Mill', 'Ghent'));
  must('git tag ours');
  for (const [branch, other] of Object.entries({ main: 'theirs', theirs: 'ours' })) {
    assert.equal(run(`git checkout -q ${branch} && git merge --no-edit ${other}`).status, 1);
    write({ 'mill.ttl': mill('Our Mill', 'Ghent') });
    must('git commit -qam settle');
  }
  commitOn('theirs', mill('Our Mill', 'Gent'));
  commitOn('main', `# Mills\n${mill('Our Mill', 'Ghent')}`);
  must('git merge -q --no-edit theirs');
  assert.equal(read('mill.ttl'), `# Mills\n${mill('Our Mill', 'Gent')}`);
});

test('git merge goes by lines when a version cannot be read, and says so', (t) => {
  const { run, commitOn, read } = repository(t);
  const file = (first, last) => `<urn:a> <urn:b> ${first}\n\n<urn:a> <urn:c> ${last} .\n`;
  commitOn('main', file('1', 1));
  commitOn('-b theirs', file('1', 2));
  commitOn('main', file('1 .', 1));
  const { status, stderr } = run('git merge --no-edit theirs');
  assert.equal(status, 0);
  assert.match(stderr, /warning: mill.ttl \(base\):3:\d+: merged by lines/);
  assert.equal(read('mill.ttl'), file('1 .', 2));
});
