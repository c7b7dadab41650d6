// Strict permissions: a user gets the answers that a store without the hidden data would give.

import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { onVirtuoso } from './backends.js';
import { USERS } from './generated/access.js';
import { SEED, answer, assertAgreement, filled, generateQueries, open } from './generated/answers.js';
import { generateDataset } from './generated/dataset.js';

describe('with strict permissions, hidden data is as good as absent', () => {
  Object.entries(USERS).forEach(([who, user], series) => {
    it(`for ${who}`, async () => {
      const dataset = generateDataset(SEED + series);
      const [whole, copy] = [await filled(dataset.whole), await filled(dataset.seenBy(user))];
      // The copy is searched without any condition on permissions, so a fault in those cannot cancel out.
      const [strict, unchecked] = [await open(whole), await open(copy, { permissions: 'dsp' })];
      await assertAgreement(
        generateQueries(25, series),
        (query) => answer(strict, query, user),
        (query) => answer(unchecked, query, user),
      );
      [strict, unchecked, whole, copy].forEach((handle) => handle.dispose());
    });
  });

  it("which does not hold for 'dsp' permissions", async () => {
    const dataset = generateDataset(SEED);
    const stores = [await filled(dataset.whole), await filled(dataset.seenBy(undefined))];
    const [whole, copy] = await Promise.all(stores.map((store) => open(store, { permissions: 'dsp' })));
    for (const query of generateQueries(30)) {
      if (!isDeepStrictEqual(await answer(whole, query), await answer(copy, query))) return;
    }
    assert.fail('no query depends on what is hidden');
  });
});

it('Virtuoso reads permissions as the in-memory store does', { skip: onVirtuoso.skip() }, async (t) => {
  const running = await onVirtuoso.start();
  t.after(running.stop);
  const { whole } = generateDataset(SEED);
  await filled(whole, running);
  const [served, inMemory] = [await open(running.store), await open(await filled(whole))];
  const query = `PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>
    CONSTRUCT { ?it api:isMainResource true }
    WHERE { ?it <http://0.0.0.0:3333/ontology/0ABC/herb/simple/v2#sheetCount> ?sheets }`;
  for (const user of Object.values(USERS)) {
    assert.equal(await served.count(query, { user }), await inMemory.count(query, { user }));
  }
});
