// A real Solr as the search index of a dataset in a real store.

import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { inspect } from 'node:util';
import { openDataset, solrIndex, sparqlEndpoint } from 'recension';
import { oxigraph, solr } from '../servers/index.js';
import { faulty, reply } from '../store/faulty.js';
import { editor, moderator, prefixes, titled } from './support.js';

describe('Solr beside Oxigraph', { skip: solr.skip() || oxigraph.skip() }, () => {
  let core, server;
  before(() =>
    Promise.all([solr.start().then((it) => (core = it)), oxigraph.start({ onDisk: true }).then((it) => (server = it))]),
  );
  after(() => Promise.all([core?.stop(), server?.stop()]));

  const open = (name, url = core.url) =>
    openDataset(sparqlEndpoint(server.endpoint), `https://example.org/${name}/`, { index: solrIndex({ url }) });
  const ids = async (q) => (await core.find(q)).map(({ id }) => id);
  const entry = async (books) => (await core.find(`id:"${books.iri}flora"`))[0];

  it('finds a record by its published words alone', async () => {
    const books = open('published');
    const flora = `${books.iri}flora`;
    await books.create(titled('Lapland'), editor);
    const [draft] = await books.update(titled('Suriname'), { ...editor, status: 'staging' });
    assert.deepEqual([await ids('title_txt:lapland'), await ids('text_txt:suriname')], [[flora], []]);
    await books.revisions.publish(draft.revision, moderator);
    assert.deepEqual([await ids('title_txt:lapland'), await ids('text_txt:suriname')], [[], [flora]]);
    await books.revisions.setStatus(draft.revision, 'archive', moderator);
    assert.equal(await entry(books), undefined);
  });

  it('makes a field of each property, and keeps text as text', async () => {
    const books = open('fields', `${core.url}/`);
    const odd = '"}],"delete":{"query":"*:*"} <é😀>\n';
    const doc = `${prefixes} <flora> a :Book ; :title ${JSON.stringify(odd)}@en ; :2nd-id 7 ; :text "once" ;
      :author [ :name "Linnaeus" ] ; :scan <data:,${'x'.repeat(40_000)}> .`;
    const [{ iri, version }] = await books.create(doc, editor);
    const { text_txt, ...fields } = await entry(books);
    assert.deepEqual(text_txt.sort(), [odd, '7', 'Linnaeus', 'once']);
    assert.deepEqual(fields, {
      id: iri,
      version_s: version,
      type_ss: ['https://example.org/terms/Book'],
      title_txt: [odd],
      _2nd_id_txt: ['7'],
    });
  });

  it('ends with the live version after writers race', async () => {
    const books = open('racing');
    await books.create(titled('a'), editor);
    await Promise.all(Array.from({ length: 8 }, (_, n) => open('racing').update(titled(n), editor)));
    assert.equal((await entry(books)).version_s, (await books.read(`${books.iri}flora`)).version);
  });

  it('is mended after a write that could not reach it', async () => {
    const lost = open('mended', `${core.url.replace('//', '//editor:secret@')}-gone`);
    const error = await lost.create(titled('Ceylon'), editor).then(assert.fail, (error) => error);
    assert.deepEqual([error.code, error.status, error.osfCode], ['endpoint', 404, 'WS-CRUD-CREATE-303']);
    assert.doesNotMatch(inspect(error, { depth: Infinity }), /secret/);
    await open('mended').create('<flora> a <Book> .', { ...editor, mode: 'searchindex' });
    assert.deepEqual(await ids('title_txt:ceylon'), [error.written[0].iri]);
  });

  it("gives Solr's own message", async () => {
    const index = solrIndex({ url: `${core.url}?update.chain=absent` });
    await assert.rejects(index.remove(['urn:flora']), {
      status: 400,
      message: /^Solr answered 400: unknown Update.*Chain/,
    });
  });
});

it('takes no failure of Solr for a success', async (t) => {
  const replies = [
    reply(200, '<html><title>Sign in</title></html>'),
    reply(200, '{"responseHeader":{"sta'),
    reply(200, '{"responseHeader":{"status":500}}'),
    reply(200, '{"responseHeader":{"status":0,"errors":[{"message":"bad"}]}}'),
  ];
  const { url, requests } = await faulty(t, ...replies);
  const index = solrIndex({ url, headers: { authorization: 'Bearer token' } });
  while (requests.length < replies.length) await assert.rejects(index.remove(['urn:flora']), { code: 'endpoint' });
  assert.equal(requests[0].headers.authorization, 'Bearer token');
});
