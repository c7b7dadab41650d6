// Why each write was made, and which archived revisions were never live.

import assert from 'node:assert/strict';
import { editor, moderator, titled } from '../support.js';

export function reasons(test) {
  test('keeps the reason of every kind of write', async ({ books, flora }) => {
    const because = (reason) => ({ ...editor, reason });
    await books.create(titled('a'), because('a "new" book'));
    assert.equal((await books.revisions.blame(flora))[0].reason, 'a "new" book');
    const [draft] = await books.update(titled('b'), { ...because('typo'), status: 'staging' });
    await books.revisions.publish(draft.revision, because('checked'));
    await books.delete(flora, because('duplicate'));
    await books.revisions.setStatus(draft.revision, 'staging', editor);
    const given = async (list) => (await books.revisions[list](flora)).map(({ reason }) => reason).reverse();
    assert.deepEqual(await given('list'), ['a "new" book', 'typo']);
    assert.deepEqual(await given('log'), ['a "new" book', 'typo', 'checked', 'duplicate', undefined]);
    await books.revisions.delete(draft.revision, { reason: 'spam' });
    assert.deepEqual(await given('log'), ['a "new" book', undefined, 'checked', 'duplicate', undefined, 'spam']);
    await books.delete(flora, { ...because('on request'), hard: true });
    assert.deepEqual(await given('log'), ['on request']);
  });

  test('marks as rejected just the archived revisions that were never live', async ({ books, flora }) => {
    const save = async (title, status) => (await books.update(titled(title), { ...editor, status }))[0].revision;
    const rejected = async () => (await books.revisions.list(flora)).filter((it) => it.rejected).map(({ iri }) => iri);
    await books.create(titled('a'), editor);
    const [former, turnedDown, archived] = [await save('b'), await save('c', 'staging'), await save('d', 'archive')];
    assert.deepEqual(await rejected(), [archived]);
    await save('e');
    await books.revisions.setStatus(turnedDown, 'archive', moderator);
    for (const status of ['staging', 'archive']) await books.revisions.setStatus(former, status, moderator);
    assert.deepEqual(await rejected(), [archived, turnedDown]);
    assert.equal((await books.revisions.get(turnedDown)).rejected, true);

    await books.revisions.publish(turnedDown, moderator);
    assert.equal((await books.revisions.log(flora))[0].action, 'published');
    await books.delete(flora, editor);
    assert.deepEqual(await rejected(), [archived]);
  });
}
