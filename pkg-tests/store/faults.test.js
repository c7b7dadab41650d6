// What an endpoint makes of a server that misbehaves.

import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { inspect } from 'node:util';
import { openDataset, sparqlEndpoint } from 'recension';
import { broken, faulty, reply } from './faulty.js';

const typed = (type) => ({ 'content-type': type });
const JSON_TYPE = typed('application/sparql-results+json');
const ROW = JSON.stringify({ head: { vars: ['n'] }, results: { bindings: [{ n: { type: 'uri', value: 'urn:n' } }] } });
const XML_ROW = `<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head><variable name="n"/></head>
  <results><result><binding name="n"><uri>urn:n</uri></binding></result></results></sparql>`;
const TRIPLE = '<urn:a> <urn:p> "one" .\n';
const formats = [
  ['select', JSON_TYPE, ROW],
  ['select', typed('application/sparql-results+xml'), XML_ROW],
  ['construct', typed('application/n-triples'), TRIPLE],
  ['construct', typed('text/turtle'), TRIPLE],
];
const QUERY = 'SELECT ?n { ?n ?p ?o }';
const whole = reply(200, ROW, JSON_TYPE);
const silence = () => {};

async function endpoint(t, replies, options) {
  const { url, requests } = await faulty(t, ...replies);
  return { store: sparqlEndpoint({ queryUrl: url, ...options }), requests };
}

describe('an answer that is not whole', () => {
  for (const [method, type, body] of formats) {
    it(`is an error in ${type['content-type']}`, async (t) => {
      const cases = [
        [reply(206, body, type), { code: 'endpoint', status: 206 }],
        [reply(200, body, { ...type, 'x-sparql-maxrows': '1' }), { code: 'endpoint', message: /cap of 1 rows/ }],
        [reply(200, body, { ...type, 'x-sql-state': 'S1TAT', 'x-sql-message': 'late' }), { code: 'timeout' }],
        [reply(200, body, { ...type, 'x-sql-state': '42000', 'x-sql-message': 'odd' }), { message: /: odd$/ }],
        [reply(200, `${body}##  Query cancelled due to timeout during execution   ##\n`, type), { code: 'timeout' }],
        [reply(200, body.slice(0, -6), type), { code: 'endpoint', status: 200 }],
        [broken(body, type), { code: 'endpoint', message: /cut short/ }],
        [broken(body, { ...type, 'content-length': body.length * 2 }), { code: 'endpoint', message: /cut short/ }],
        [reply(200, '<!doctype html><h1>Sign in</h1>', type), { code: 'endpoint', message: /web page.*Sign in$/ }],
      ];
      const { store } = await endpoint(t, [...cases.map(([fault]) => fault), reply(200, body, type)]);
      for (const [, error] of cases) await assert.rejects(store[method](QUERY), error);
      assert.equal((await store[method](QUERY)).length, 1);
    });
  }

  it('is an error when a fetch gives less than the announced length', async () => {
    const headers = { ...typed('application/n-triples'), 'content-length': TRIPLE.length * 2 };
    const store = sparqlEndpoint({
      queryUrl: 'http://127.0.0.1/',
      fetch: async () => new Response(TRIPLE, { headers }),
    });
    await assert.rejects(store.construct(QUERY), { code: 'endpoint', message: /cut short/ });
  });

  it('is an error in a format that cannot show where it ends', async (t) => {
    const { store } = await endpoint(t, [reply(200, 'n\r\nurn:n\r\n', typed('text/csv'))]);
    await assert.rejects(store.select(QUERY), { code: 'endpoint', message: /text\/csv/ });
  });

  it('is not taken for a record that does not exist', async (t) => {
    const empty = JSON.stringify({ head: { vars: [] }, results: { bindings: [] } });
    const { store } = await endpoint(t, [reply(200, empty, { ...JSON_TYPE, 'x-sql-state': 'S1TAT' })]);
    await assert.rejects(openDataset(store, 'urn:books').read('urn:flora'), { code: 'timeout' });
  });
});

describe('a busy store', () => {
  it('is asked again, and no sooner than it says', async (t) => {
    const { store, requests } = await endpoint(t, [reply(503), reply(429, '', { 'retry-after': '1' }), whole]);
    assert.equal((await store.select(QUERY))[0].n.value, 'urn:n');
    assert.equal(requests.length, 3);
    assert.ok(requests[2].at - requests[1].at > 950);
  });

  it('is not waited for beyond the time limit', async (t) => {
    const { store, requests } = await endpoint(t, [reply(429, 'Slow down', { 'retry-after': '3600' }), whole]);
    await assert.rejects(store.select(QUERY), { code: 'endpoint', status: 429, message: /: Slow down$/ });
    assert.equal(requests.length, 1);
  });

  it('is never sent an update twice', async (t) => {
    const { store, requests } = await endpoint(t, [reply(503), reply(204)]);
    await assert.rejects(store.update('CLEAR ALL'), { status: 503 });
    assert.equal(requests.length, 1);
  });
});

describe('giving up', () => {
  it('happens on time, before the answer or in the middle of it', async (t) => {
    for (const stall of [silence, (response) => response.writeHead(200, JSON_TYPE).write('{')]) {
      const { store } = await endpoint(t, [stall], { timeoutMs: 100 });
      await assert.rejects(store.select(QUERY), { code: 'timeout', message: /100 ms/ });
    }
  });

  it('happens on time with a fetch that heeds no signal', async () => {
    const store = sparqlEndpoint({ queryUrl: 'http://127.0.0.1/', fetch: () => new Promise(silence), timeoutMs: 20 });
    await assert.rejects(store.update('CLEAR ALL'), { code: 'timeout' });
  });

  it("throws the signal's reason, and closes the connection", async (t) => {
    const controller = new AbortController();
    let hangUp;
    const closed = new Promise((resolve) => (hangUp = resolve));
    const { store } = await endpoint(t, [(response) => response.on('close', hangUp) && controller.abort('enough')]);
    await assert.rejects(store.select(QUERY, { signal: controller.signal }), (reason) => reason === 'enough');
    await closed;
  });

  it('ends a pause between two attempts', async () => {
    const controller = new AbortController();
    let requests = 0;
    async function busy() {
      requests++;
      setTimeout(() => controller.abort(), 50);
      return new Response('', { status: 503, headers: { 'retry-after': '3000' } });
    }
    const store = sparqlEndpoint({ queryUrl: 'http://127.0.0.1/', fetch: busy, timeoutMs: 1e7 });
    await assert.rejects(store.select(QUERY, { signal: controller.signal }), { name: 'AbortError' });
    assert.equal(requests, 1);
  });

  it('needs a real signal', async (t) => {
    const { store } = await endpoint(t, [whole]);
    await assert.rejects(store.select(QUERY, { signal: new AbortController() }), { code: 'invalid' });
  });
});

describe('credentials', () => {
  const headers = { 'x-api-key': 'header-secret', cookie: 'session=cookie-secret' };
  const withLogin = (url) => `${url.replace('//', '//editor:url%2Fsecret@')}?key=parameter-secret`;
  const basic = btoa('editor:url/secret');
  const showsNone = (pattern) => (error) => {
    assert.match(error.message, pattern);
    assert.doesNotMatch(inspect(error, { depth: Infinity, showHidden: true }), new RegExp(`secret|${basic}`));
    return true;
  };

  it('reach the store, and are hidden when it echoes them', async (t) => {
    const echo = (response, request) => response.writeHead(401).end(`Denied url/secret ${JSON.stringify(request)}`);
    const { url, requests } = await faulty(t, echo);
    const store = sparqlEndpoint({ queryUrl: withLogin(url), headers });
    await assert.rejects(store.select(QUERY), showsNone(/401: Denied \[hidden]/));
    assert.equal(requests[0].headers.authorization, `Basic ${basic}`);
    assert.equal(requests[0].headers['x-api-key'], 'header-secret');
    assert.doesNotMatch(inspect(store, { depth: Infinity, showHidden: true }), /secret/);
  });

  it('are hidden when fetch quotes them', async () => {
    const failing = (url, init) => {
      throw new TypeError(`no route to ${url}`, { cause: new Error(JSON.stringify(init.headers)) });
    };
    const store = sparqlEndpoint({ queryUrl: withLogin('http://127.0.0.1/'), headers, fetch: failing });
    await assert.rejects(store.select(QUERY), showsNone(/cannot be reached: no route/));
  });

  it('are hidden when they are malformed', () => {
    assert.throws(() => sparqlEndpoint({ queryUrl: 'http://editor:secret@' }), showsNone(/queryUrl/));
    const options = { queryUrl: 'http://127.0.0.1/', headers: { key: 'secret\nsecret' } };
    assert.throws(() => sparqlEndpoint(options), showsNone(/headers/));
  });

  it('do not follow a redirect', async (t) => {
    const elsewhere = await faulty(t, whole);
    const { store } = await endpoint(t, [reply(307, '', { location: `${elsewhere.url}?new=secret` })], { headers });
    await assert.rejects(store.select(QUERY), showsNone(new RegExp(`redirects to ${elsewhere.url}:`)));
    assert.deepEqual(elsewhere.requests, []);
  });
});

it('calls fetch as a plain function, which browsers and Workers insist on', async () => {
  const receivers = [];
  async function strict() {
    receivers.push(this);
    return new Response(ROW, { headers: JSON_TYPE });
  }
  await sparqlEndpoint({ queryUrl: 'http://127.0.0.1/', fetch: strict }).select(QUERY);
  assert.deepEqual(receivers, [undefined]);
});
