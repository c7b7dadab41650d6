// examples/worker, bundled by Wrangler and run in workerd before Fuseki.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { after, before, describe, it } from 'node:test';
import { fuseki } from '../servers/index.js';
import { createProject, inRepository } from '../support/project.js';
import { bundleWorker } from '../support/workerd.js';
import { skipWithoutTools } from '../toolbox/index.js';

/** What Cloudflare's free plan allows one request. */
const SUBREQUESTS = 50;

const BOOKS = 'https://example.org/books/';
const RECORDS = '/datasets/books/records';
const SECRETS = { EDITOR_TOKEN: 'editor', MODERATOR_TOKEN: 'moderator', STORE_AUTHORIZATION: 'Bearer store-secret' };

const read = (path) => readFileSync(inRepository(path), 'utf8');
const pathOf = (name) => `${RECORDS}/${encodeURIComponent(BOOKS + name)}`;
const leaflet = (name, year) => `<${BOOKS}${name}> <https://schema.org/copyrightYear> ${year} .`;
const printedIn = (year) => `PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>
  CONSTRUCT { ?book api:isMainResource true }
  WHERE { ?book <https://schema.org/copyrightYear> ?year FILTER(?year = ${year}) }`;

describe('the example Worker', { skip: skipWithoutTools() || fuseki.skip() }, () => {
  let project, server, start;

  /** A new workerd process. Its subrequests are recorded, and wait for `gate`, which may answer in the store's place. */
  async function coldWorker(t, { gate, ...bindings } = {}) {
    const sent = [];
    const workerd = await start({
      bindings: { QUERY_URL: server.queryUrl, UPDATE_URL: server.updateUrl, ...SECRETS, ...bindings },
      async outboundService(request) {
        const headers = ['accept', 'authorization', 'content-type'].map((name) => [name, request.headers.get(name)]);
        const init = { method: request.method, headers: Object.fromEntries(headers), body: await request.text() };
        sent.push(init);
        return (await gate?.(sent.length)) ?? fetch(request.url, init);
      },
      handleRuntimeStdio: (...streams) => streams.forEach((stream) => stream.resume()),
    });
    t.after(() => workerd.dispose());

    async function send(method, path, { as, body, ...more } = {}) {
      const headers = { 'content-type': 'text/turtle', ...(as && { authorization: `Bearer ${as}` }), ...more };
      const before = sent.length;
      const response = await workerd.dispatchFetch(`http://localhost${path}`, { method, headers, body });
      const text = await response.text();
      return { status: response.status, etag: response.headers.get('etag'), text, subrequests: sent.length - before };
    }
    const search = (body) => send('POST', '/v2/searchextended', { body, 'content-type': 'application/sparql-query' });
    return { sent, send, search, url: await workerd.ready };
  }

  const found = ({ text }) => JSON.parse(text)['@id'];

  before(async () => {
    project = await createProject(['examples/worker']);
    server = await fuseki.start({ unionDefaultGraph: true });
    start = await bundleWorker(project);
    await server.load(read('examples/collection/books.ttl'), { graph: BOOKS });
    for (const name of ['base', 'herbarium-ontology', 'herbarium-data']) {
      await server.load(read(`tests/search/fixtures/${name}.ttl`), { graph: 'urn:herbarium' });
    }
  });

  after(() => Promise.all([server?.stop(), project?.remove()]));

  it('takes a draft from an editor to the public, each step within the free plan', async (t) => {
    const { send, search, sent } = await coldWorker(t);
    const created = await send('POST', RECORDS, { as: 'moderator', body: leaflet('algae', 1834) });
    const correction = { body: leaflet('algae', 1844), 'if-match': created.etag };
    for (const [as, status] of [
      [undefined, 401],
      ['stranger', 401],
      ['editor', 403],
    ]) {
      assert.equal((await send('PUT', pathOf('algae'), { as, ...correction })).status, status);
    }
    const drafted = await send('PUT', `${pathOf('algae')}?status=staging`, { as: 'editor', ...correction });
    const unseen = await search(printedIn(1844));
    const revision = `${pathOf('algae')}/revisions/${encodeURIComponent(JSON.parse(drafted.text).revision)}`;
    const approval = { as: 'moderator', body: '{"status":"published"}', 'content-type': 'application/json' };
    const published = await send('PUT', `${revision}/status`, approval);
    const seen = await search(printedIn(1844));

    const steps = [created, drafted, unseen, published, seen];
    assert.deepEqual(
      steps.map(({ status }) => status),
      [201, 200, 200, 200, 200],
    );
    assert.deepEqual([found(unseen), found(seen)], [undefined, `${BOOKS}algae`]);
    t.diagnostic(`subrequests: ${steps.map(({ subrequests }) => subrequests).join(', ')}`);
    assert.ok(steps.every(({ subrequests }) => subrequests <= SUBREQUESTS));
    assert.ok(sent.every(({ headers }) => headers.authorization === SECRETS.STORE_AUTHORIZATION));
  });

  it('takes a proposal of several records through review, and lets nobody approve their own', async (t) => {
    const { send } = await coldWorker(t);
    const post = (as, path, json = {}) =>
      send('POST', `/datasets/books/${path}`, { as, body: JSON.stringify(json), 'content-type': 'application/json' });
    const pathIn = ({ text }) => `changes/${encodeURIComponent(JSON.parse(text).iri)}`;
    const put = leaflet('lichens', 1798) + leaflet('grasses', 1799);
    assert.equal((await post('editor', 'changes', { put })).status, 403);
    const proposed = await post('editor', 'changes', { put, draft: true });
    const commented = await post('editor', `${pathIn(proposed)}/comments`, { text: 'From the card index' });
    assert.equal((await post('editor', `${pathIn(proposed)}/approve`)).status, 403);
    const approved = await post('moderator', `${pathIn(proposed)}/approve`);
    const tagged = await send('PUT', '/datasets/books/tags/v1', { as: 'moderator' });
    const exported = await send('GET', '/datasets/books/export');
    const undoing = await post('moderator', `${pathIn(proposed)}/revert`, { draft: true });
    assert.equal((await post('moderator', `${pathIn(undoing)}/approve`)).status, 403);
    const rejected = await post('moderator', `${pathIn(undoing)}/reject`);
    const feed = await send('GET', '/datasets/books/changes?after=0', { as: 'editor' });

    const steps = [proposed, commented, approved, tagged, exported, undoing, rejected, feed];
    assert.deepEqual(
      steps.map(({ status }) => status),
      [201, 201, 200, 201, 200, 201, 200, 200],
    );
    assert.match(exported.text, /1798/);
    t.diagnostic(`subrequests: ${steps.map(({ subrequests }) => subrequests).join(', ')}`);
    assert.ok(steps.every(({ subrequests }) => subrequests <= SUBREQUESTS));
    for (const path of ['changes', 'tags', 'export?at=v1']) {
      assert.equal((await send('GET', `/datasets/books/${path}`)).status, 401, path);
    }
  });

  it('finishes a write whose client has gone', async (t) => {
    const underWay = barrier();
    const { url, send } = await coldWorker(t, { gate: (count) => (count === 2 ? underWay.arrive() : undefined) });
    const headers = { authorization: 'Bearer moderator', 'content-type': 'text/turtle' };
    const outgoing = request(new URL('/datasets/books/changes', url), { method: 'POST', headers, agent: false });
    outgoing.on('error', () => {}).end(leaflet('rushes', 1801));
    await underWay.arrived;
    outgoing.socket.resetAndDestroy();
    // workerd gives no sign of having noticed.
    await setTimeout(500);
    underWay.release();
    for (let look = 0; look < 100 && (await send('GET', pathOf('rushes'))).status === 404; look++)
      await setTimeout(100);
    assert.match((await send('GET', pathOf('rushes'))).text, /1801/);
  });

  for (const [SEARCH_MODEL, query] of Object.entries({
    rdf: printedIn(1542),
    knora: `PREFIX api: <http://api.knora.org/ontology/knora-api/v2#>
      CONSTRUCT { ?it api:isMainResource true } WHERE { ?it a <http://0.0.0.0:3333/ontology/0ABC/herb/v2#Scan> }`,
  })) {
    it(`searches the ${SEARCH_MODEL} model with three subrequests when cold, and then with two`, async (t) => {
      const { search } = await coldWorker(t, { SEARCH_MODEL });
      const [cold, warm] = [await search(query), await search(query)];
      assert.ok(found(cold), cold.text);
      assert.deepEqual([cold.subrequests, warm.subrequests, warm.text], [3, 2, cold.text]);
    });
  }

  it('lets no cold request wait for another, nor fail with it', async (t) => {
    const [first, all] = [barrier(), barrier()];
    const { search } = await coldWorker(t, {
      // The store answers the first request last, and the next five only when all of them have asked.
      gate(count) {
        if (count === 1) return first.arrive();
        if (count === 6) all.release();
        return all.released;
      },
    });
    const stalled = search(printedIn(1542));
    await first.arrived;
    const others = await Promise.all(Array.from({ length: 5 }, () => search(printedIn(1542))));
    assert.deepEqual(others.map(found), Array(5).fill(`${BOOKS}historia-stirpium`));

    first.release(new Response(`no entry at ${server.queryUrl}`, { status: 403 }));
    const { status, text } = await stalled;
    assert.deepEqual([status, JSON.parse(text).message], [502, 'The store is not available']);
    const later = await search(printedIn(1551));
    assert.deepEqual([found(later), later.subrequests], [`${BOOKS}historia-animalium`, 2]);
  });

  it('outwaits the claim of an instance that has stopped, within the free plan', async (t) => {
    const claimed = barrier();
    const stopped = await coldWorker(t, { gate: (count) => (count === 1 ? undefined : claimed.arrive()) });
    const { send } = await coldWorker(t);
    await send('POST', RECORDS, { as: 'moderator', body: leaflet('mosses', 1000) });
    stopped.send('PUT', pathOf('mosses'), { as: 'moderator', body: leaflet('mosses', 1001) }).catch(() => {});
    await claimed.arrived;

    const { status, subrequests } = await send('PUT', pathOf('mosses'), {
      as: 'moderator',
      body: leaflet('mosses', 1002),
    });
    t.diagnostic(`subrequests: ${subrequests}`);
    assert.equal(status, 200);
    assert.ok(subrequests <= SUBREQUESTS);
  });

  it('has one winner when two instances race on one record', async (t) => {
    const workers = await Promise.all([coldWorker(t), coldWorker(t)]);
    let { etag } = await workers[0].send('POST', RECORDS, { as: 'moderator', body: leaflet('ferns', 1000) });
    for (const round of [1, 2, 3]) {
      const years = [0, 1, 2, 3].map((writer) => 2000 + round * 10 + writer);
      const write = (year) => ({ as: 'moderator', body: leaflet('ferns', year), 'if-match': etag });
      const answers = await Promise.all(
        years.map((year) => workers[year % 2].send('PUT', pathOf('ferns'), write(year))),
      );
      const statuses = answers.map(({ status }) => status);
      assert.deepEqual(statuses.toSorted(), [200, 412, 412, 412]);

      const winner = statuses.indexOf(200);
      const live = await workers[1].send('GET', pathOf('ferns'));
      assert.match(live.text, new RegExp(`\\b${years[winner]}\\b`));
      assert.equal(live.etag, answers[winner].etag);
      etag = live.etag;
    }
  });
});

/** A place where a subrequest waits: the test learns that it has `arrived`, and `release`s it with or without an answer. */
function barrier() {
  const place = {};
  place.released = new Promise((resolve) => (place.release = resolve));
  place.arrived = new Promise((resolve) => (place.arrive = () => (resolve(), place.released)));
  return place;
}
