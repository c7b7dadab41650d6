// At each request of each write, the connection is cut, a replica that lags answers, or an update fails inside a 200.

import assert from 'node:assert/strict';
import oxigraph from 'oxigraph';
import { openDataset } from 'recension';
import { FULL } from '../scale.js';
import { draft, editor, moderator, prefixes } from '../support.js';

/** How many cuts are tried side by side, since most of the time goes on waiting for a dead writer's claim. */
const AT_ONCE = 8;

const RECORDS = ['flora', 'fauna'];
const edition = (title, names = RECORDS) =>
  prefixes + names.map((name) => `<${name}> :title [ :text "${title}" ] .`).join('');
const versions = (written) => Object.fromEntries(written.map(({ iri, version }) => [iri, version]));

const propose = (books) => books.sync(edition('d'), draft);
const latest = async (books) => (await books.changes.list({ limit: 1 }))[0];
const tag = (books) => books.tags.set('v1', editor);

/**
 * Each write, and the {@link story} that it leaves. It finds both records at `c: a b c*`, unless it says otherwise.
 * `b` and `c` are what those two updates gave, and `first` is what `prepare` gave.
 */
const writes = {
  'a guarded update': {
    write: (books, { c }) => books.update(edition('d'), { ...editor, ifVersion: versions(c) }),
    after: 'd: a b c d* | d: a b c d*',
  },
  'an update': { write: (books) => books.update(edition('d'), editor), after: 'd: a b c d* | d: a b c d*' },
  'a create': { titles: [], write: (books) => books.create(edition('a'), editor), after: 'a: | a:' },
  'a first update': { titles: ['a'], write: (books) => books.update(edition('b'), editor), after: 'b: a b* | b: a b*' },
  'a draft': {
    write: (books) => books.update(edition('d'), { ...editor, status: 'staging' }),
    after: 'c: a b c* d | c: a b c* d',
  },
  'an update without a revision': {
    write: (books) => books.update(edition('d'), { ...editor, revision: false }),
    after: 'd: a b c | d: a b c',
  },
  'a revert': {
    write: (books, { b, c }) => books.revisions.publish(b[0].revision, { ...moderator, ifVersion: c[0].version }),
    after: 'b: a b* c | c: a b c*',
  },
  'a withdrawal': {
    write: (books, { c }) => books.revisions.setStatus(c[0].revision, 'archive', moderator),
    after: '-: a b c | c: a b c*',
  },
  'a delete': {
    write: (books, { c }) => books.delete(c[0].iri, { ...editor, ifVersion: c[0].version }),
    after: '-: a b c | c: a b c*',
  },
  'a hard delete': {
    write: (books, { c }) => books.delete(c[0].iri, { ...editor, hard: true, ifVersion: c[0].version }),
    after: '-: | c: a b c*',
  },
  'the deletion of a revision': {
    write: (books, { b }) => books.revisions.delete(b[0].revision),
    after: 'c: a c* | c: a b c*',
  },
  'the deletion of a history': {
    write: (books, { c }) => books.revisions.deleteAll(c[0].iri),
    after: 'c: | c: a b c*',
  },
  'a commit': {
    write: (books, { c }) => books.commit({ put: edition('d', ['flora']), remove: [c[1].iri] }, editor),
    after: 'd: a b c d* | -: a b c',
  },
  'a sync': { write: (books) => books.sync(edition('d', ['flora']), editor), after: 'd: a b c d* | -: a b c' },
  'a rename': {
    titles: [],
    prepare: (books) => books.create(edition('a', ['flora']), editor),
    write: (books) => books.rename(`${books.iri}flora`, `${books.iri}fauna`, editor),
    after: '-: a | a:',
  },
  'a proposal': { write: propose, after: 'c: a b c* d | c: a b c* d' },
  'an amendment': {
    prepare: propose,
    write: (books, { first }) => books.changes.amend(first, { put: edition('e') }, editor),
    after: 'c: a b c* d e | c: a b c* d e',
  },
  'an approval': {
    prepare: propose,
    write: (books, { first }) => books.changes.approve(first, moderator),
    after: 'd: a b c d* | d: a b c d*',
  },
  'a rejection': {
    prepare: propose,
    write: (books, { first }) => books.changes.reject(first, moderator),
    after: 'c: a b c* d | c: a b c* d | rejected',
  },
  'a comment': {
    prepare: latest,
    write: (books, { first }) => books.changes.comment(first, 'why', editor),
    after: 'c: a b c* | c: a b c* | why',
  },
  'the revert of a change': {
    prepare: latest,
    write: (books, { first }) => books.changes.revert(first, editor),
    after: 'b: a b c b* | b: a b c b*',
  },
  'a restore': {
    prepare: async (books) => (await books.changes.list()).at(-1),
    write: (books, { first }) => books.restore(first, editor),
    after: 'a: a b c a* | a: a b c a*',
  },
  'a tag': { write: tag, after: 'c: a b c* | c: a b c* | v1' },
  'the deletion of a tag': {
    prepare: tag,
    write: (books) => books.tags.delete('v1', editor),
    after: 'c: a b c* | c: a b c*',
  },
};

/** The writes of a short run. */
const FEW = ['a guarded update', 'an approval'];

/**
 * For each record its live title, and then its history from the oldest on. A star marks what is published. Then come
 * the tags, and the comments on the last change and whether it was rejected.
 */
async function story(books) {
  const title = ({ quads }) => quads.flatMap(({ object }) => (object.termType === 'Literal' ? object.value : []));
  const entry = async ({ iri, status }) => title(await books.revisions.read(iri)) + (status === 'published' ? '*' : '');
  async function tell(name) {
    const live = await books.read(books.iri + name).then(title, (error) => (error.code === 'not-found' ? '-' : error));
    const revisions = (await books.revisions.list(books.iri + name)).reverse();
    return [`${live}:`, ...(await Promise.all(revisions.map(entry)))].join(' ');
  }
  const last = await latest(books);
  const comments = last ? (await books.changes.get(last)).comments : [];
  return [
    ...(await Promise.all(RECORDS.map(tell))),
    ...(await books.tags.list()).map(({ name }) => name),
    ...comments.map(({ text }) => text),
    ...(last?.state === 'rejected' ? [last.state] : []),
  ].join(' | ');
}

/** The query in a request, unless it is an update. */
function queryOf({ headers, body }) {
  const type = new Headers(headers).get('content-type');
  if (type.includes('urlencoded')) return new URLSearchParams(body).get('query');
  return type.includes('update') ? null : body;
}

/** A copy of the graphs of the dataset `iri`, from one answer so that they share their blank nodes. */
async function replicaOf(store, iri) {
  const graphs = [iri, `${iri}revisions/`, `urn:recension:ledger:${iri}`].map((graph) => `<${graph}>`).join(' ');
  const rows = await store.select(
    `SELECT * { VALUES ?graph { ${graphs} } GRAPH ?graph { ?subject ?predicate ?object } }`,
  );
  const { fromTerm, blankNode, quad } = oxigraph;
  const term = (it) => (it.termType === 'BlankNode' ? blankNode(`b${it.value.replace(/\W/g, '')}`) : fromTerm(it));
  return new oxigraph.Store(rows.map((row) => quad(...[row.subject, row.predicate, row.object, row.graph].map(term))));
}

/**
 * A `fetch` with a fault at request number `at`. A `stale` query is answered by `replica`, and a `dropped` update is
 * answered with that body and not sent. Otherwise the connection is cut, after the request has `arrived` or before, and
 * from then on if it `staysCut`.
 */
function faulty({ at, stale, dropped, arrived, staysCut }, replica) {
  const answer = (body, type) => new Response(body, { headers: { 'content-type': type } });
  async function send(...request) {
    const number = send.requests++;
    const query = queryOf(request[1]);
    if (number === at && stale && query) {
      return answer(replica.query(query, { results_format: 'json' }), 'application/sparql-results+json');
    }
    if (number === at && dropped !== undefined && !query) return answer(dropped, 'application/json');
    if (stale || dropped !== undefined) return fetch(...request);
    if (number < at || (number > at && !staysCut)) return fetch(...request);
    if (number === at && arrived) await (await fetch(...request)).arrayBuffer();
    throw new TypeError('the connection is cut');
  }
  send.requests = 0;
  return send;
}

/** Checks one cut of one write in the new dataset `iri`, and gives the number of requests that the write tried. */
async function survive({ connect, triples }, iri, { titles = ['a', 'b', 'c'], prepare, write, after }, cut) {
  const where = JSON.stringify(cut);
  const books = openDataset(connect(), iri);
  const earlier = {};
  let replica = new oxigraph.Store();
  for (const title of titles) {
    if (cut.stale && title === titles.at(-1)) replica = await replicaOf(connect(), iri);
    earlier[title] = await books[title === 'a' ? 'create' : 'update'](edition(title), editor);
  }
  earlier.first = await prepare?.(books);
  const before = await story(books);

  const fetch = faulty(cut, replica);
  try {
    await write(openDataset(connect({ fetch }), iri), earlier);
  } catch (error) {
    assert.ok(
      ['endpoint', ...(cut.stale ? ['not-found'] : []), ...(cut.dropped ? ['timeout'] : [])].includes(error.code),
      `${where}: ${error.message}`,
    );
    const now = await story(books);
    assert.ok(now === before || now === after, `${where} left ${now}`);
    await write(books, earlier);
  }
  assert.equal(await story(books), after, where);

  const isGone = after.startsWith('-: |');
  await books[isGone ? 'create' : 'update'](`${prefixes} <flora> :title "next" .`, editor);
  // A writer that died before it joined the queue, or after its commit, holds nobody up, so its claim is left until it is old.
  const left = await books.claims.clear({ idleMs: 0 });
  assert.deepEqual(
    left.filter(({ state }) => state !== 'staging' && state !== 'closed'),
    [],
    where,
  );
  assert.deepEqual(await triples(`urn:recension:claims:${iri}`), [], where);
  return fetch.requests;
}

/** Every fault at each of `requests`. Of the cuts, a short run takes those in which the writer does not come back. */
function cuts(requests) {
  const ways = [true, false].flatMap((arrived) => [true, false].map((staysCut) => ({ arrived, staysCut })));
  const taken = ways.filter(({ arrived, staysCut }) => FULL || (arrived && staysCut));
  // A request is a query or an update, so one run tries the fault that fits it.
  taken.push({ stale: true, dropped: '' });
  if (FULL) taken.push({ dropped: '[\n{"code":"TimeLimitExceededException","detailedMessage":"deadline exceeded"}' });
  return Array.from({ length: requests }, (_, at) => taken.map((way) => ({ at, ...way }))).flat();
}

export function faults(test) {
  // tests/revision/faults.rs tries every cut of every write in memory, in each run.
  for (const [what, operation] of Object.entries(writes).filter(([what]) => FULL || FEW.includes(what))) {
    async function cutEverywhere(backend) {
      const requests = await survive(backend, backend.books.iri, operation, { at: Infinity });
      assert.ok(requests > 0);
      const queue = cuts(requests).entries();
      const work = async () => {
        for (const [n, cut] of queue) await survive(backend, `${backend.books.iri}cut${n}/`, operation, cut);
      };
      await Promise.all(Array.from({ length: AT_ONCE }, work));
    }
    test(`makes ${what} whole and once, whichever request meets a fault`, cutEverywhere, { slow: true, remote: true });
  }
}
