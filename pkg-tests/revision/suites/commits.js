// The writes that say what many records are to hold: commit, sync and rename. And export, which gives them back.

import assert from 'node:assert/strict';
import { openDataset, parse, serialize } from 'recension';
import {
  actions,
  assertHolds,
  draft,
  editor,
  history,
  holding,
  prefixes,
  refusal,
  resolved,
  shelf,
} from '../support.js';

const owl = `${prefixes} PREFIX owl: <http://www.w3.org/2002/07/owl#>`;

export function commits(test) {
  test('creates, replaces and deletes records as one change', async ({ books, flora }) => {
    await books.create(shelf('fauna=a flora=a herbal=a'), editor);
    const edits = { put: shelf('flora=b herbal=a atlas=b'), remove: [`${books.iri}fauna`, `${books.iri}absent`] };
    const change = await books.commit(edits, { ...editor, reason: 'spring' });
    assert.equal(actions(change), 'created atlas, deleted fauna, updated flora');
    assert.deepEqual([change.state, change.performer, change.reason], ['published', editor.performer, 'spring']);
    assert.deepEqual(await books.changes.list({ limit: 1 }), [change]);
    assert.equal(await holding(books), 'atlas=b flora=b herbal=a');
    assert.deepEqual(await history(books), ['a archive', 'b published']);
    assert.equal(change.records[2].revision, (await books.revisions.list(flora))[0].iri);
    assert.deepEqual(await books.revisions.list(`${books.iri}herbal`), []);

    const { removals, additions } = await books.changes.diff(change);
    assert.deepEqual([removals.length, additions.length], [2, 2]);
    assert.equal(actions(await books.commit({ put: shelf('fauna=c') }, editor)), 'created fauna');
  });

  test('makes no change if nothing differs', async ({ books, flora }) => {
    assert.equal(await books.sync('', editor), undefined);
    await books.create(shelf('flora=a'), editor);
    for (const edits of [{}, { put: '' }, { put: shelf('flora=a') }, { remove: [`${books.iri}absent`] }]) {
      assert.equal(await books.commit(edits, editor), undefined);
    }
    assert.equal(await books.commit({ put: shelf('flora=a') }, draft), undefined);
    assert.equal(await books.rename(flora, flora, editor), undefined);
    assert.equal((await books.changes.list()).length, 1);
  });

  test('refuses a whole commit for one record that has moved on', async (context) => {
    const { books, flora } = context;
    const [{ version }] = await books.create(shelf('flora=a'), editor);
    const [now] = await books.update(shelf('flora=b'), editor);
    const at = (version) => ({ ...editor, ifVersion: { [flora]: version } });
    const edits = { put: shelf('fauna=c'), remove: [flora] };
    await refusal(context, 'conflict', () => books.commit(edits, at(version)));
    assert.equal(actions(await books.commit(edits, at(now.version))), 'created fauna, deleted flora');
  });

  test('lists a change for each write of one record', async ({ books, flora }) => {
    await books.create(shelf('flora=a'), editor);
    await books.update(shelf('flora=b'), { ...editor, revision: false });
    await books.update(shelf('flora=c'), editor);
    const { revision } = await books.delete(flora, editor);
    await books.revisions.publish(revision, editor);
    await books.revisions.setStatus(revision, 'archive', editor);
    assert.deepEqual(
      (await books.changes.list({ after: 0 })).map(actions),
      ['created', 'updated', 'updated', 'deleted', 'created', 'deleted'].map((action) => `${action} flora`),
    );
  });

  test('keeps the version and the drafts of a record that is saved unchanged', async ({ books, flora }) => {
    const [{ version }] = await books.create(shelf('flora=a fauna=a'), editor);
    await books.update(shelf('flora=b'), { ...editor, status: 'staging' });
    const [saved] = await books.update(shelf('flora=a fauna=b'), editor);
    assert.deepEqual([saved.version, saved.revision], [version, (await books.revisions.list(flora))[0].iri]);
    assert.deepEqual(
      (await books.revisions.pending()).map(({ stale }) => stale),
      [false],
    );
    assert.equal(actions(await books.sync(shelf('flora=a fauna=c'), draft)), 'updated fauna');
    assert.equal((await books.revisions.pending()).length, 2);
  });
}

export function syncs(test) {
  const file = `${owl} <onto> a owl:Ontology . <flora> :title "Flora"@la ; :pages 012 ; :parts (1 [ :n 2.50 ]) .
    <fauna> :by _:both . <herbal> :by _:both . _:both :name "Linnaeus" .
    [] a owl:Axiom ; owl:annotatedSource <flora> ; :note "checked" . [] owl:members (<flora> <fauna>) .
    <s> a rdf:Statement ; rdf:subject <flora> ; :note "seen" .`;

  test('touches only the records that differ from a file', async ({ books, flora }) => {
    await books.sync(file, editor);
    const { version } = await books.read(flora);
    const next = file.replace('<herbal>', '<index>').replace('<onto> a', '<onto> :title "new" ; a');
    assert.equal(actions(await books.sync(next, editor)), 'deleted herbal, created index, updated onto');
    assert.equal((await books.read(flora)).version, version);
    assertHolds(books, await books.export(), next);
    assert.equal((await books.sync('', editor)).records.length, 4);
    assert.deepEqual((await books.export()).quads, []);
  });

  test('finds nothing to change in another syntax or order, or in its own export', async ({ books }) => {
    await books.sync(file, editor);
    const quads = parse(file, { baseIri: books.iri });
    const copies = ['ntriples', 'rdfxml', 'jsonld'].map((format) => serialize(quads, { format }));
    for (const copy of [...copies, quads.toReversed(), (await books.export()).quads]) {
      assert.equal(await books.sync(copy, editor), undefined);
    }
    assert.equal((await books.changes.list()).length, 1);
  });

  test('lets the IRI of a statement pass to another record, or become one', async ({ books, triples }) => {
    const about = (record) => `${shelf('flora=a fauna=a')} <s> a rdf:Statement ; rdf:subject <${record}> .`;
    const subjects = async () => (await triples(`${books.iri}reification/`)).map(([subject]) => subject);
    for (const doc of [about('flora'), about('fauna'), shelf('flora=a fauna=a s=a'), about('flora')]) {
      await books.sync(doc, editor);
      assertHolds(books, await books.export(), doc);
      assert.deepEqual(await subjects(), Array(doc.includes('Statement') ? 2 : 0).fill(`${books.iri}s`));
    }
    await books.rename(`${books.iri}flora`, `${books.iri}plants`, editor);
    assert.deepEqual(await subjects(), Array(2).fill(`${books.iri}s`));
  });

  test('syncs over data that was loaded directly', async ({ books, load }) => {
    await load(resolved(books, shelf('flora=a fauna=a herbal=a')), books.iri);
    const change = await books.sync(shelf('flora=a fauna=b'), editor);
    assert.equal(actions(change), 'updated fauna, deleted herbal');
    await books.changes.revert(change, editor);
    assert.equal(await holding(books), 'fauna=a flora=a herbal=a');
  });

  test('keeps the prefixes of the last file, and adds those that other writes bring', async ({ books }) => {
    const doc = (name, title, space = name) => `PREFIX ${name}: <urn:${space}:> <flora> <title> "${title}" .`;
    const known = async (at) => (await books.export({ at })).prefixes;
    const first = await books.sync(doc('a', 1), editor);
    await books.commit({ put: doc('b', 2) }, editor);
    await books.commit({ put: doc('a', 3, 'other') }, editor);
    await books.sync('<flora> <title> "4" .', editor);
    const proposal = await books.sync(doc('c', 5), draft);
    assert.deepEqual(await known(), { a: 'urn:a:', b: 'urn:b:' });
    await books.changes.approve(proposal, editor);
    assert.deepEqual(await known(), { c: 'urn:c:' });
    assert.equal(await books.sync(doc('d', 5), editor), undefined);
    assert.deepEqual([await known(), await known(first)], [{ d: 'urn:d:' }, { a: 'urn:a:' }]);
    await books.restore(first, editor);
    assert.deepEqual(await known(), { a: 'urn:a:' });
  });

  test('restores a point that had no prefixes', async ({ books }) => {
    const first = await books.sync('<flora> <title> "a" .', editor);
    await books.sync(shelf('flora=b'), editor);
    await books.restore(first, editor);
    assert.deepEqual(await books.export(), await books.export({ at: first }));
  });
}

export function renames(test) {
  const linked = `${owl} <onto> a owl:Ontology . <flora> :title "flora" ; :see <flora>, <floral> .
    <object> :see <flora> . <predicate> <flora> "x" . <datatype> :value "x"^^<flora> .
    <nested> :by [ :about [ :see <flora> ] ] . <list> :parts (1 <flora>) .
    <one> :by _:both . <two> :by _:both . _:both :see <flora> .
    [] a owl:Axiom ; owl:annotatedSource <flora> ; owl:annotatedTarget "flora" .
    <axiom> :n 1 . [] a owl:Axiom ; owl:annotatedSource <axiom> ; owl:annotatedTarget <flora> .
    <s> a rdf:Statement ; rdf:subject <flora> . <t> a rdf:Statement ; rdf:subject <said> ; rdf:object <flora> .
    <said> :n 1 . <apart> :see <floral> .`;
  const rootless = '[] owl:members (<flora> <apart>) .';

  for (const how of ['synced', 'loaded']) {
    test(`renames a record and mends each kind of link, in data that was ${how}`, async ({ books, flora, load }) => {
      const doc = how === 'synced' ? linked + rootless : linked.replace('<two> :by _:both .', '');
      await (how === 'synced' ? books.sync(doc, editor) : load(resolved(books, doc), books.iri));
      const change = await books.rename(flora, `${books.iri}plants`, editor);
      const renamed = doc.replaceAll('<flora>', '<plants>');
      assertHolds(books, await books.export(), renamed);
      assert.match(actions(change), /deleted flora.*created plants/);
      assert.doesNotMatch(actions(change), /apart/);
      await books.changes.revert(change, editor);
      assertHolds(books, await books.export(), doc);
    });
  }

  test('renames to an IRI that is linked already, or was a record once', async ({ books, flora }) => {
    await books.create(`${shelf('flora=a plants=b')} <fauna> :see <flora>, <plants> .`, editor);
    await books.delete(`${books.iri}plants`, editor);
    await books.changes.approve(await books.rename(flora, `${books.iri}plants`, draft), editor);
    assertHolds(books, await books.export(), `${shelf('plants=a')} <fauna> :see <plants> .`);
  });

  test('renames the home of rootless nodes with them', async ({ books }) => {
    await books.sync(linked + rootless, editor);
    await books.rename(`${books.iri}onto`, `${books.iri}scheme`, editor);
    assertHolds(books, await books.export(), linked.replace('<onto>', '<scheme>') + rootless);
  });

  test('leaves plain and tagged text alone when a record names their datatype', async (context) => {
    const { books } = context;
    const doc = `${prefixes} rdf:langString :n 1 . xsd:string :n 2 . <flora> :title "a"@en, "b" ; :range xsd:string .`;
    await books.sync(doc, editor);
    const langString = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#langString';
    await books.rename(langString, `${books.iri}tagged`, editor);
    await books.rename('http://www.w3.org/2001/XMLSchema#string', `${books.iri}text`, editor);
    assertHolds(
      books,
      await books.export(),
      doc.replace('rdf:langString', '<tagged>').replaceAll('xsd:string', '<text>'),
    );
    await books.create(`${prefixes} <fauna> :title "c"^^<tagged> .`, editor);
    await refusal(context, 'invalid', () => books.rename(`${books.iri}tagged`, langString, editor));
  });
}

export function badChanges(test) {
  test('writes nothing of a change that it refuses', async (context) => {
    const { books, flora, store } = context;
    await books.create(shelf('flora=a fauna=a'), editor);
    const small = openDataset(store, books.iri, { limits: { recordsPerWrite: 1 } });
    const calls = {
      syntax: [() => books.sync('<flora> <title> ', editor), () => books.commit({ put: '<a> <b' }, editor)],
      invalid: [
        () => books.sync(undefined, editor),
        () => books.sync(shelf('flora=b'), {}),
        () => books.sync(shelf('flora=b'), { ...editor, draft: 'yes' }),
        () => books.sync(shelf('flora=b'), { ...editor, mode: 'searchindex' }),
        () => books.sync('<urn:other> { <a> <b> <c> }', editor),
        () => books.commit(shelf('flora=b'), editor),
        () => books.commit({ delete: [flora] }, editor),
        () => books.commit({ remove: flora }, editor),
        () => books.commit({ remove: ['no IRI'] }, editor),
        () => books.commit({ put: shelf('flora=b'), remove: [flora] }, editor),
        () => books.commit({ put: '[] <title> "homeless" .' }, editor),
        () => books.rename(flora, 'urn:a> } ; DROP ALL #', editor),
      ],
      limit: [
        () => small.sync(shelf('flora=b fauna=b'), editor),
        () => small.commit({ remove: [flora, 'urn:b'] }, editor),
      ],
      exists: [() => books.rename(flora, `${books.iri}fauna`, editor)],
      'not-found': [() => books.rename(`${books.iri}absent`, `${books.iri}new`, editor)],
    };
    for (const [code, some] of Object.entries(calls)) for (const call of some) await refusal(context, code, call);
  });
}
