import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { diff, parse, serialize } from 'recension/diff';
import { skipWithout } from '../support/shared.js';
import { pair } from './real-pairs.js';

describe('real pairs of documents', { skip: skipWithout('rdf/pairs') }, () => {
  for (const id of ['schemaorg', 'physh', 'dsp-anything-data']) {
    it(`${id} differs by exactly its known changes`, () => {
      const { facts, before, after } = pair(id);
      const { removals, additions } = diff(before, after);
      assert.deepEqual([removals.length, additions.length], [facts.bestKnownRemovals, facts.bestKnownAdditions]);
    });
  }

  for (const id of ['gist-core', 'dash-shapes']) {
    it(`${id} is the same after a trip through RDF/JS and Turtle`, () => {
      const { facts, after } = pair(id);
      const quads = parse(after);
      assert.equal(quads.length, facts.after.triples);
      assert.equal(diff(after, serialize(quads.reverse(), { format: 'turtle' })).toString(), '');
    });
  }
});
