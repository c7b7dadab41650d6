// A write on the command line that is interrupted or killed.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { after, before, describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { openDataset, sparqlEndpoint } from 'recension';
import { oxigraph } from '../servers/index.js';
import { faulty } from '../store/faulty.js';
import { folder } from './support.js';

/** Large enough to be staged before it is committed. */
const COUNT = 100;
const plants = Array.from({ length: COUNT }, (_, n) => `<plant${n}> <name> "Plant ${n}" .\n`).join('');

function start({ path, env }, line) {
  const child = spawn('recension', line.split(' '), { cwd: path, env });
  const ended = Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]);
  return { child, ended: ended.then(([[status], stdout, stderr]) => ({ status, stdout, stderr })) };
}

describe('on an endpoint', { skip: oxigraph.skip() }, () => {
  let server;
  before(async () => (server = await oxigraph.start()));
  after(() => server.stop());

  /** Syncs through a proxy, which sends the command `signals` before it passes on the update number `nth`. */
  async function syncWith(t, signals, nth) {
    const here = folder(t, { 'plants.ttl': plants });
    const iri = `https://example.org/${signals.join('-')}/${nth}/`;
    const proxy = await faulty(t, async (response, { headers, body }) => {
      for (const signal of proxy.requests.length === nth ? signals : []) {
        child.kill(signal);
        await sleep(200);
      }
      const init = { method: 'POST', headers: { 'content-type': headers['content-type'] }, body };
      const answer = await fetch(server.updateUrl, init);
      response.writeHead(answer.status).end(await answer.text());
      answered(proxy.requests.length);
    });
    let answered;
    const passedOn = new Promise((resolve) => (answered = (count) => count >= nth && resolve()));
    const where = `--endpoint ${server.queryUrl} --dataset ${iri}`;
    const { child, ended } = start(here, `sync plants.ttl ${where} --update-endpoint ${proxy.url}`);
    const outcome = await ended;
    const wasSignalled = proxy.requests.length >= nth;
    if (wasSignalled) await passedOn;
    return { ...outcome, wasSignalled, here, where, dataset: openDataset(sparqlEndpoint(server.endpoint), iri) };
  }

  it('Ctrl-C at any update leaves no claim, and the command says whether it wrote', async (t) => {
    const statuses = new Set();
    for (let nth = 1; ; nth++) {
      const { status, stdout, stderr, wasSignalled, dataset } = await syncWith(t, ['SIGINT'], nth);
      if (!wasSignalled) break;
      statuses.add(status);
      assert.deepEqual(await dataset.claims.list(), []);
      assert.equal((await dataset.records()).length, status === 0 ? COUNT : 0, stderr);
      assert.match(status === 0 ? stdout : stderr, status === 0 ? /^Published / : /nothing was written/);
    }
    assert.deepEqual([...statuses], [130, 0]);
  });

  it('a second Ctrl-C ends it at once, and its claim can be listed and cleared', async (t) => {
    const { status, stderr, here, where, dataset } = await syncWith(t, ['SIGINT', 'SIGINT'], 1);
    assert.deepEqual([status, /stopped at once; nothing was written/.test(stderr)], [130, true], stderr);
    const [{ iri }] = await dataset.claims.list();
    const claims = (flags = '') => here.ok(`recension claims ${where} --update-endpoint ${server.updateUrl} ${flags}`);
    assert.ok(claims().startsWith(`${iri}\tstaging`));
    assert.equal(claims('--clear'), '');
    assert.ok(claims('--clear --idle 0').startsWith(`${iri}\tcleared`));
    assert.deepEqual(await dataset.claims.list(), []);
  });
});

it('SIGTERM leaves no saved file and no lock', async (t) => {
  const here = folder(t, { 'plants.ttl': plants.repeat(300) });
  const { child, ended } = start(here, 'sync plants.ttl --save plants.nq --dataset https://example.org/plants/');
  while (child.exitCode === null && !readdirSync(here.path).some((name) => name.endsWith('.lock'))) await sleep(1);
  child.kill('SIGTERM');
  const { status, stderr } = await ended;
  assert.deepEqual([status, stderr], [143, 'error: interrupted, and nothing was written\n']);
  assert.deepEqual(readdirSync(here.path), ['plants.ttl']);
});
