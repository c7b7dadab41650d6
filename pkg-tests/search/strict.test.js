// Strict permissions: a user gets the answers that a store without the hidden data would give.

import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { onVirtuoso } from './backends.js';
import { USERS } from './generated/access.js';
import { SEED, answer, assertAgreement, filled, generateQueries, open } from './generated/answers.js';
import { generateDataset } from './generated/dataset.js';
import { generateProbes } from './generated/probes.js';

describe('with strict permissions, hidden data is as good as absent', () => {
  Object.entries(USERS).forEach(([who, user], series) => {
    it(`for ${who}`, async () => {
      const dataset = generateDataset(SEED + series);
      const [whole, copy] = [await filled(dataset.whole), await filled(dataset.seenBy(user))];
      // The copy is searched without any condition on permissions, so a fault in those cannot cancel out.
      const [strict, unchecked] = [await open(whole), await open(copy, { permissions: 'dsp' })];
      await assertAgreement(
        [...generateQueries(25, series), ...generateProbes(SEED + series)],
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

  it('in data where standoff links and dates do follow from what is hidden', async () => {
    const [query] = generateProbes(SEED).filter((probe) => probe.query.startsWith('# an optional standoff link'));
    const linksOf = ({ properties }) => Object.values(properties).flat();
    const views = {
      links: (resource) => linksOf(resource).length,
      'modification dates': (resource) => resource.modified,
      'dates of links': (resource, other) => {
        const shared = linksOf(resource).filter(({ iri }) => linksOf(other).some((link) => link.iri === iri));
        return shared.map(({ created }) => created).join();
      },
    };
    const missing = new Set(Object.keys(views));
    for (let seed = SEED; missing.size > 0; seed++) {
      assert.ok(seed < SEED + 20, `nothing hidden shows in ${[...missing].join(', ')}`);
      const dataset = generateDataset(seed);
      const [whole, copy] = [await filled(dataset.whole), await filled(dataset.seenBy(undefined))];
      const found = async (store, permissions) =>
        (await (await open(store, { permissions, pageSize: 100 })).run(query.query)).resources;
      const [leaky, right] = [await found(whole, 'dsp'), await found(copy, 'dsp')];
      assert.deepEqual(await found(whole, 'strict'), right);
      for (const [name, view] of Object.entries(views)) {
        if (right.some((it, index) => view(it, leaky[index]) !== view(leaky[index], it))) missing.delete(name);
      }
    }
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
  const links = query.replace(/WHERE .*/, 'WHERE { ?it api:hasLinkTo ?other }');
  const mentions = query.replace(
    / }\s+WHERE .*/,
    '; api:hasStandoffLinkTo ?to } WHERE { ?it api:hasStandoffLinkTo ?to }',
  );
  for (const user of Object.values(USERS)) {
    for (const text of [query, links, mentions]) {
      assert.equal(await served.count(text, { user }), await inMemory.count(text, { user }), text);
    }
    const dated = async (search) => (await search.run(mentions, { user })).resources;
    assert.deepEqual(await dated(served), await dated(inMemory));
  }
});
