// Pages of a history that is long enough to be looked up by numbers. Each must be that part of the whole list.

import assert from 'node:assert/strict';
import { openDataset } from 'recension';
import { loadOsfHistory } from '../osf.js';
import { editor, moderator, prefixes, resolved, titled } from '../support.js';

const LENGTH = 28;

async function grow(books, count) {
  for (let n = 0; n < count; n++) await books.update(titled(n), { ...editor, reason: n % 2 ? `why ${n}` : undefined });
}

async function assertPages({ books, flora }) {
  for (const list of [(page) => books.revisions.list(flora, page), (page) => books.revisions.log(flora, page)]) {
    const all = await list();
    for (const limit of [2, 7]) {
      for (let at = 0; at <= all.length; at += limit) {
        assert.deepEqual(await list({ limit, before: all[at - 1]?.iri }), all.slice(at, at + limit));
      }
    }
  }
}

export function numberedPages(test) {
  async function withGaps(context) {
    const { books, flora } = context;
    await loadOsfHistory(context);
    await grow(books, LENGTH);
    await books.update(titled('unrevised'), { ...editor, revision: false });
    const [{ revision }] = await books.update(titled('draft'), { ...editor, status: 'staging' });
    await books.revisions.publish(revision, moderator);
    await assertPages(context);
    for (const { iri } of (await books.revisions.list(flora)).slice(2, 10)) await books.revisions.delete(iri, editor);
    await assertPages(context);
    await books.revisions.deleteAll(flora, editor);
    await grow(books, 3);
    await assertPages(context);
  }

  async function withOsfBetween(context) {
    const { books, flora, store, load } = context;
    await books.create(titled('first'), editor);
    await grow(books, LENGTH);
    const [last] = await books.revisions.list(flora, { limit: 1 });
    const [revisions, time] = [`${books.iri}revisions/`, (last.time.getTime() + 1) / 1000];
    await store.update(`${prefixes}
      DELETE WHERE { GRAPH <${revisions}> { <${last.iri}> wsf:revisionStatus ?status } } ;
      DELETE WHERE { GRAPH <${books.iri}> { <${flora}> ?p ?o } }`);
    const update = `${prefixes} <${last.iri}> wsf:revisionStatus wsf:archive .
      <revisions/${time}> a wsf:Revision ; wsf:revisionUri <flora> ; wsf:fromDataset <> ; wsf:revisionTime ${time} ;
        wsf:performer <${editor.performer}> ; wsf:revisionStatus wsf:published ; :title "by OSF" .`;
    await load(resolved(books, update), revisions);
    await load(resolved(books, titled('by OSF')), books.iri);
    assert.equal((await books.revisions.list(flora, { limit: 2 }))[0].iri, revisions + time);
    await grow(books, 3);
    await assertPages(context);
  }

  async function withoutSorting({ books, flora, connect }) {
    await books.create(titled('first'), editor);
    await grow(books, LENGTH);
    const answers = [];
    async function keeping(...request) {
      const response = await fetch(...request);
      answers.push((await response.clone().json()).results.bindings);
      return response;
    }
    const { revisions } = openDataset(connect({ fetch: keeping }), books.iri);
    assert.equal((await revisions.list(flora, { limit: 5 })).length, 5);
    assert.equal((await revisions.log(flora, { limit: 5 })).length, 5);
    assert.deepEqual(
      answers.map((rows) => rows.every((row) => row.start || row.format)),
      [true, true],
    );
  }

  test('pages through a long history that has gaps, and that OSF began', withGaps, { slow: true });
  test('pages through a long history that OSF has added to', withOsfBetween, { slow: true });
  test('finds the first page of a long history by its numbers, in one request', withoutSorting, { remote: true });
}
