// `recension serve`, as a process of its own on loopback.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, renameSync, symlinkSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { test } from 'node:test';
import { BOOKS, changePath, FLORA, recordPath, titled, TITLES, user } from '../http/support.js';
import { oxigraph } from '../servers/index.js';
import { folder } from './support.js';

const files = { 'books.ttl': titled(FLORA, 'Flora Laponica'), 'titles.rq': TITLES };
const record = recordPath(FLORA);
const editing = ['--editor', user('editor')];
const common = ['serve', '--port', '0', '--model', 'rdf', '--dataset', `books=${BOOKS}`];

/** Starts the server in the folder `here`. It stops with the test `t` at the latest. */
async function serve(t, here, args, env = {}) {
  const server = spawn('recension', [...common, ...args], { cwd: here.path, env: { ...here.env, ...env } });
  const closed = once(server, 'close');
  t.after(() => server.kill('SIGKILL'));
  let [printed, warned] = ['', ''];
  server.stderr.on('data', (text) => (warned += text));
  for await (const line of createInterface(server.stdout)) {
    printed += `${line}\n`;
    if (line.startsWith('Listening')) break;
  }
  server.stdout.resume();
  const url = /Listening on (.*)/.exec(printed)?.[1] ?? assert.fail(warned);
  const token = /Bearer (.*)/.exec(printed)?.[1] ?? env.RECENSION_TOKEN;
  return {
    url,
    printed,
    stop: async (signal) => (server.kill(signal), { status: (await closed)[0], warned }),
    get: async (path) => (await fetch(url + path, { headers: token && { authorization: `Bearer ${token}` } })).text(),
    write: async (method, path, given, bearer = token) => {
      const [type, body] =
        typeof given === 'object' ? ['application/json', JSON.stringify(given)] : ['text/turtle', given];
      const headers = { 'content-type': type, ...(bearer && { authorization: `Bearer ${bearer}` }) };
      const response = await fetch(url + path, { method, headers, body });
      await response.arrayBuffer();
      return response.status;
    },
  };
}

/** The status of a request that fetch would not send. `send` writes its body. */
async function statusOf(url, options, send = (outgoing) => outgoing.end()) {
  const outgoing = request(url, { agent: false, ...options });
  send(outgoing);
  const [{ statusCode }] = await once(outgoing, 'response');
  outgoing.destroy();
  return statusCode;
}

test('reopens a saved file that began with an imperfect term, which a client may not send', async (t) => {
  const here = folder(t, { 'odd.ttl': `<${FLORA}> <urn:x:map> <urn:x:old map> .` });
  const args = [...editing, '--save', 'saved.nq.gz'];
  const first = await serve(t, here, ['odd.ttl', ...args]);
  assert.match((await first.stop()).warned, /odd\.ttl:1:\d+: <urn:x:old map> is not a valid IRI/);

  const second = await serve(t, here, args);
  assert.match(await second.get(record), /old\\u0020map/);
  assert.equal(await second.write('PUT', record, `<${FLORA}> <urn:x:map> <urn:x:new map> .`), 400);
  assert.equal(await second.write('PUT', record, `<${FLORA}> <urn:x:map> <urn:x:old%20map> .`), 200);
});

test('by default it is on loopback, read-only, and for this machine alone', async (t) => {
  const { url, get, write, stop } = await serve(t, folder(t, files), [
    'books.ttl',
    '--allow-host',
    'books.example.org',
  ]);
  assert.match(url, /^http:\/\/127\.0\.0\.1:\d+$/);
  assert.match(await get(record), /Laponica/);
  assert.match(await (await fetch(`${url}/v2/searchextended`, { method: 'POST', body: TITLES })).text(), /Laponica/);
  assert.equal(await write('PUT', record, titled(FLORA, 'A')), 403);
  assert.equal(await statusOf(`${url}${record}/revisions`), 403);
  for (const [host, status] of Object.entries({
    'localhost:1': 200,
    'books.example.org': 200,
    'example.net': 403,
    'a b': 400,
  })) {
    assert.equal(await statusOf(url + record, { headers: { host } }), status, host);
  }
  assert.deepEqual(await stop('SIGINT'), { status: 0, warned: '' });
});

test('with --editor, the token that it prints allows writing', async (t) => {
  const here = folder(t, files);
  const { get, write, stop } = await serve(t, here, ['books.ttl', ...editing]);
  const body = titled(FLORA, 'Flora Lapponica');
  assert.deepEqual([await write('PUT', record, body, ''), await write('PUT', record, body, 'guess')], [401, 401]);
  assert.equal(await write('PUT', record, body), 200);
  assert.equal(JSON.parse(await get(`${record}/revisions`))[0].performer, user('editor'));
  assert.match((await stop()).warned, /edits are lost/);
  assert.equal(here.read('books.ttl'), files['books.ttl']);
});

test('with --save, every write that was answered outlasts a crash', async (t) => {
  const start = () => serve(t, here, ['books.ttl', ...editing, '--save', 'books.nq'], { RECENSION_TOKEN: 'sesame' });
  const here = folder(t, files);
  const first = await start();
  assert.doesNotMatch(first.printed, /sesame/);
  const statuses = await Promise.all([1, 2, 3, 4].map((n) => first.write('PUT', record, titled(FLORA, `Edit ${n}`))));
  assert.deepEqual(statuses, [200, 200, 200, 200]);
  await first.stop('SIGKILL');
  assert.equal(JSON.parse(await (await start()).get(`${record}/revisions`)).length, 5);
});

test('with --save, changes, comments and tags outlast a crash, and the public gets only the export', async (t) => {
  const start = () => serve(t, here, ['books.ttl', ...editing, '--save', 'books.nq'], { RECENSION_TOKEN: 'sesame' });
  const here = folder(t, files);
  const at = (path) => `/datasets/books/${path}`;
  const proposal = async ({ get }) => changePath(JSON.parse(await get(at('changes?state=pending')))[0]);
  const steps = [
    [(it) => it.write('POST', at('sync'), titled('fauna', 'Fauna')), /"Fauna"/],
    [(it) => it.write('PUT', at('tags/first-edition')), /first-edition/],
    [(it) => it.write('POST', at('changes?draft=true'), titled('fungi', 'Fungi')), /Fungi/],
    [async (it) => it.write('POST', `${await proposal(it)}/comments`, { text: 'Looks right' }), /Looks right/],
    [async (it) => it.write('POST', `${await proposal(it)}/approve`, { reason: 'Checked' }), /Checked/],
  ];
  for (const [write, trace] of steps) {
    const server = await start();
    assert.ok((await write(server)) < 300);
    await server.stop('SIGKILL');
    assert.match(here.read('books.nq'), trace);
  }

  const { url, write } = await start();
  const exported = await (await fetch(url + at('export'))).text();
  assert.deepEqual(exported.match(/"\w+"/g).sort(), ['"Fauna"', '"Fungi"']);
  for (const path of ['export?at=first-edition', 'diff?older=first-edition', 'changes', 'tags']) {
    assert.equal(await statusOf(url + at(path)), 401, path);
  }
  assert.equal(await write('POST', at('sync'), titled('a', 'A'), ''), 401);
  renameSync(join(here.path, 'books.nq'), join(here.path, 'moved.nq'));
  assert.equal(await write('POST', at('records-in'), titled('a', 'A'), ''), 200);
  assert.ok(!readdirSync(here.path).includes('books.nq'), 'a request that writes nothing saves nothing');
});

const saved = ['books.ttl', ...editing, '--save', 'books.nq'];

test('a second server refuses a file that is in use, by whichever name', async (t) => {
  const here = folder(t, files);
  const first = await serve(t, here, saved);
  symlinkSync('books.nq', join(here.path, 'link.nq'));
  for (const name of ['books.nq', 'link.nq']) {
    const { status, stderr } = here.run(`timeout 60 recension ${[...common, ...editing].join(' ')} --save ${name}`);
    assert.deepEqual([status, /books\.nq is in use by another server/.test(stderr)], [2, true], stderr);
  }
  assert.equal(await first.write('PUT', record, titled(FLORA, 'Kept')), 200);
  const reader = await serve(t, here, ['--save', 'books.nq']);
  assert.match(await reader.get(record), /Kept/);
  await first.stop();
  assert.deepEqual(readdirSync(here.path).sort(), ['books.nq', 'books.ttl', 'link.nq', 'titles.rq']);
});

test('of servers that start together, one gets the file', async (t) => {
  const here = folder(t, files);
  const started = await Promise.allSettled([1, 2, 3].map(() => serve(t, here, saved)));
  assert.equal(started.filter(({ status }) => status === 'fulfilled').length, 1);
});

test('a server clears away what a killed one left, and nothing else', async (t) => {
  const here = folder(t, { ...files, 'books.nq.bak': '' });
  await (await serve(t, here, saved)).stop('SIGKILL');
  here.write({ [`books.nq.${randomUUID()}`]: '<half' });
  await (await serve(t, here, saved)).stop();
  assert.deepEqual(readdirSync(here.path).sort(), ['books.nq', 'books.nq.bak', 'books.ttl', 'titles.rq']);
});

test('a server does not overwrite what another program wrote to its file', async (t) => {
  const here = folder(t, files);
  const { write } = await serve(t, here, saved);
  here.write({ 'books.nq': here.read('books.nq') });
  assert.equal(await write('PUT', record, titled(FLORA, 'First')), 200);
  here.write({ 'books.nq': titled(FLORA, 'By hand') });
  assert.equal(await write('PUT', record, titled(FLORA, 'Second')), 500);
  assert.equal(here.read('books.nq'), titled(FLORA, 'By hand'));
  renameSync(join(here.path, 'books.nq'), join(here.path, 'other.nq'));
  assert.equal(await write('PUT', record, titled(FLORA, 'Third')), 200);
  assert.match(here.read('books.nq'), /Second/);
});

test('an oversized body is answered before it ends, and the server goes on', async (t) => {
  const { url, get } = await serve(t, folder(t, files), ['books.ttl', '--max-body', '1000']);
  const neverEnding = (outgoing) => outgoing.write(' '.repeat(2000));
  assert.equal(await statusOf(`${url}/v2/searchextended`, { method: 'POST' }, neverEnding), 413);
  assert.equal((await fetch(`${url}/v2/searchextended`, { method: 'POST', body: ' '.repeat(3e6) })).status, 413);
  assert.match(await get(record), /Laponica/);
});

test('it serves an endpoint, which `recension search` then finds the edit in', { skip: oxigraph.skip() }, async (t) => {
  const { endpoint, stop } = await oxigraph.start();
  t.after(stop);
  const here = folder(t, files);
  const flags = ['--endpoint', endpoint.queryUrl, '--dialect', 'oxigraph'];
  const { write } = await serve(t, here, [...flags, '--update-endpoint', endpoint.updateUrl, ...editing]);
  assert.equal(await write('POST', '/datasets/books/records', titled(FLORA, 'A')), 201);
  assert.equal(here.run(`recension search titles.rq --model rdf --to text ${flags.join(' ')}`).stdout, `${FLORA}\t\n`);
});

test('it refuses to start with options that cannot work', (t) => {
  const { run, read } = folder(t, files);
  const failures = {
    '': /give files/,
    'missing.ttl': /cannot read missing\.ttl/,
    'books.ttl --dataset books': /NAME=IRI/,
    'books.ttl --editor editor': /absolute IRI/,
    'books.ttl --cors example.org': /origin/,
    'books.ttl --editor urn:editor --update-endpoint http://127.0.0.1/': /needs --endpoint/,
    '--save titles.rq': /titles\.rq:1/,
  };
  for (const [flags, message] of Object.entries(failures)) {
    const { status, stderr } = run(`recension serve --model rdf --port 0 ${flags}`);
    assert.equal(status, 2, flags);
    assert.match(stderr, message);
  }
  assert.equal(read('titles.rq'), TITLES);
});
