// Search of a revisioned dataset, which has to show what is live and nothing else.

import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';
import { gravsearch, openDataset } from 'recension';
import { all, asking, names, PREFIXES } from './support.js';

const performer = 'http://example.org/editor';
const iri = (name) => `http://example.org/${name}`;
const caption = (name, text) =>
  `${PREFIXES} :${name} :caption "${text}" ; :exposure "PT5M"^^xsd:duration ; :mount [ :colour "${text}" ] .`;

/** `backend()` gives the running store. `hasDefaultGraph` says whether it shows what was stored without a graph. */
export function history(backend, { hasDefaultGraph }) {
  describe('a revisioned dataset', () => {
    let prints, search, first, draft;
    const saying = (text) => names(search, asking(`?it ?p ?text FILTER(?text = "${text}")`));

    before(async () => {
      const { store } = backend();
      search = await gravsearch(store, { model: 'rdf' });
      prints = openDataset(store, iri('prints/'));
      await prints.create(caption('kelp', 'original') + caption('gone', 'deleted'), { performer });
      [first] = await prints.update(caption('kelp', 'archived'), { performer });
      await prints.update(caption('kelp', 'live'), { performer });
      const proposal = `${caption('kelp', 'draft')} :kelp rdfs:subPropertyOf :caption .`;
      [draft] = await prints.update(proposal, { performer, status: 'unspecified' });
      await prints.delete(iri('gone'), { performer });
      const staged = `${caption('kelp', 'staged')} :note rdfs:subPropertyOf :caption .`;
      await backend().load(staged, { graph: 'urn:recension:write:abandoned' });
      await backend().load(`${PREFIXES} :wrack :note "aside" .`, { graph: iri('statutes/revisions/') });
    });

    it('matches and counts only what is live', async () => {
      assert.equal(await saying('live'), 'kelp');
      for (const text of ['original', 'archived', 'draft', 'deleted', 'staged']) assert.equal(await saying(text), '');
      assert.equal(await search.count(asking('?it :caption ?text')), 1);
      assert.equal(await search.count(asking('?it :mount ?m FILTER NOT EXISTS { ?it :caption "staged" }')), 1);
      assert.equal(await search.count(asking(`{ ?it ?p :kelp } UNION { ?it ?p :gone } UNION { ?it ?p :editor }`)), 0);
    });

    it('returns only what is live, as it was written', async () => {
      const [{ properties }] = await all(search, asking('?it :caption ?c ; ?p ?v', { construct: '?it ?p ?v' }));
      assert.deepEqual(Object.keys(properties), ['caption', 'exposure', 'mount'].map(iri));
      const [captions, [exposure], [mount]] = Object.values(properties);
      const texts = [...captions, ...mount.target.properties[iri('colour')]].map(({ value }) => value);
      assert.deepEqual(texts, ['live', 'live']);
      assert.deepEqual([exposure.value, exposure.datatype], ['PT5M', 'http://www.w3.org/2001/XMLSchema#duration']);
    });

    it('takes no ontology from history', async () => {
      const reopened = await gravsearch(backend().store, { model: 'rdf' });
      assert.equal(await names(reopened, asking('?it :caption ?text')), 'kelp');
    });

    it('searches a graph that is only named like history', async () => assert.equal(await saying('aside'), 'wrack'));

    if (hasDefaultGraph) {
      it('joins the default graph with the dataset', async () => {
        await backend().load(`${PREFIXES} :album :holds :kelp, :gone .`);
        assert.equal(await names(search, asking(':album :holds ?it . ?it :caption ?text')), 'kelp');
      });
    }

    it('shows a publish and a revert in the next search', async () => {
      await prints.revisions.publish(draft.revision, { performer });
      assert.deepEqual([await saying('draft'), await saying('live')], ['kelp', '']);
      await prints.revisions.publish(first.revision, { performer });
      assert.deepEqual([await saying('draft'), await saying('archived')], ['', 'kelp']);
    });
  });
}
