// What could take a proposal apart, or leave it wrong without making it stale.

import assert from 'node:assert/strict';
import { assertHolds, editor, moderator } from '../support.js';

const draft = { ...editor, draft: true };
const merge = { ...moderator, merge: true };

export function wholeProposals(test) {
  test('refuses to delete one draft of a proposal', async ({ books }) => {
    await books.sync('<ash> <name> "Ash" .', editor);
    const proposal = await books.rename(`${books.iri}ash`, `${books.iri}elm`, draft);
    const { iri, revision } = proposal.records.find(({ action }) => action === 'created');
    await assert.rejects(books.revisions.delete(revision), { code: 'invalid' });
    await assert.rejects(books.revisions.deleteAll(iri), { code: 'invalid' });
    await books.changes.approve(proposal, moderator);
    assertHolds(books, await books.export(), '<elm> <name> "Ash" .');
  });

  test('mends the links that were made after a rename was proposed, if it may merge', async ({ books }) => {
    await books.sync('<ash> <name> "Ash" . <wood> <has> <ash> .', editor);
    const proposal = await books.rename(`${books.iri}ash`, `${books.iri}elm`, draft);
    await books.commit({ put: '<park> <has> [ <tree> <ash> ] .' }, editor);
    const refusal = await books.changes.approve(proposal, moderator).catch((error) => error);
    assert.deepEqual([refusal.code, refusal.problems.map(({ record }) => record)], ['conflict', [`${books.iri}park`]]);
    await books.commit({ put: '<wood> <has> <ash> ; <likes> <ash> .' }, editor);
    await books.changes.approve(proposal, merge);
    const all = '<elm> <name> "Ash" . <wood> <has> <elm> ; <likes> <elm> . <park> <has> [ <tree> <elm> ] .';
    assertHolds(books, await books.export(), all);
  });

  test('reports a clash when a rootless node has moved to another home', async ({ books }) => {
    const classes = '<a> <is> 1 . <b> <is> 2 . <c> <is> 3 .';
    await books.sync(`${classes} [] <apart> (<b> <c>) .`, editor);
    const removal = await books.sync(classes, draft);
    await books.sync(`${classes} [] <apart> (<a> <b> <c>) .`, editor);
    await assert.rejects(books.changes.approve(removal, merge), { code: 'conflict' });
  });

  test('refuses a dry run that it would carry out, and a point in place of options', async ({ books }) => {
    await assert.rejects(books.sync('<ash> <name> "Ash" .', { ...editor, dryRun: true }), { code: 'invalid' });
    await assert.rejects(books.export('v1'), { code: 'invalid' });
    assert.deepEqual(await books.changes.list(), []);
  });
}
