// Operations in a seeded random order, checked after each against a model of what the docs promise.

import assert from 'node:assert/strict';
import { openDataset } from 'recension';
import { FULL } from '../scale.js';
import { editor, history, titled } from '../support.js';

const [SEEDS, STEPS] = FULL ? [[1, 2], 200] : [[1], 20];

/** One record: its live title, and its revisions from the oldest on. */
class Model {
  live;
  revisions = [];

  get published() {
    return this.revisions.find(({ status }) => status === 'published');
  }

  /** Live content gets a revision, which has its place in the history by the time at which it was saved. */
  preserve() {
    if (this.live === undefined || this.published) return;
    this.revisions.push({ title: this.live, status: 'published' });
    this.revisions.sort((a, b) => a.title - b.title);
  }

  replace(title) {
    if (this.published) this.published.status = 'archive';
    this.live = title;
  }

  create(title) {
    if (this.live !== undefined || this.revisions.length > 0) return 'exists';
    this.live = title;
  }

  update(title, status) {
    if (this.live === undefined && this.revisions.length === 0) return 'not-found';
    this.preserve();
    if (status === 'published') this.replace(title);
    this.revisions.push({ title, status });
  }

  overwrite(title) {
    if (this.live === undefined) return this.revisions.length > 0 ? 'not-published' : 'not-found';
    this.replace(title);
  }

  delete(hard) {
    this.preserve();
    this.replace(undefined);
    if (hard) this.revisions = [];
  }

  setStatus(at, status) {
    const revision = this.revisions[at];
    if (status === 'published') {
      this.preserve();
      this.replace(revision.title);
    } else if (revision === this.published) {
      this.replace(undefined);
    }
    revision.status = status;
  }

  deleteRevision(at) {
    if (this.revisions[at] === this.published) return 'published';
    this.revisions.splice(at, 1);
  }

  deleteAll() {
    this.revisions = [];
  }
}

/** The steps that can be taken, each as what it does to the dataset and to the model. */
function steps(books, flora, model, title, revision, at) {
  const update = (status) => [
    () => books.update(titled(title), { ...editor, status }),
    () => model.update(title, status),
  ];
  const set = (status) => [
    () => books.revisions.setStatus(revision, status, editor),
    () => model.setStatus(at, status),
  ];
  const remove = (hard) => [() => books.delete(flora, { ...editor, hard }), () => model.delete(hard)];
  const create = [() => books.create(titled(title), editor), () => model.create(title)];
  const overwrite = [() => books.update(titled(title), { ...editor, revision: false }), () => model.overwrite(title)];
  const always = [create, create, overwrite, ...['published', 'published', 'staging'].map(update), remove(false)];
  if (revision === undefined) return always;
  return [
    ...always,
    ...['published', 'published', 'staging', 'archive'].map(set),
    remove(true),
    [() => books.revisions.delete(revision), () => model.deleteRevision(at)],
    [() => books.revisions.deleteAll(flora), () => model.deleteAll()],
  ];
}

export function anyOrder(test) {
  for (const seed of SEEDS) {
    test(`agrees with a model, whatever the order of operations (seed ${seed})`, async ({ books, flora, store }) => {
      let [state, now] = [seed * 7919, 0];
      const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
      const dataset = openDataset(store, books.iri, { clock: () => now });
      const titleAt = (options) =>
        dataset.read(flora, options).then(
          ({ quads }) => Number(quads[0].object.value),
          ({ code }) => assert.equal(code, 'not-found'),
        );
      const model = new Model();
      const wasLive = [];
      for (; now < STEPS; now++) {
        const revisions = (await dataset.revisions.list(flora)).reverse();
        const at = below(revisions.length || 1);
        const choices = steps(dataset, flora, model, now, revisions[at]?.iri, at);
        const [act, expect] = choices[below(choices.length)];
        const refusal = await act().then(
          () => undefined,
          (error) => error.code,
        );
        assert.deepEqual(
          [now, refusal, await titleAt(), await titleAt({ asOf: new Date(now) }), await history(dataset)],
          [now, expect(), model.live, model.live, model.revisions.map(({ title, status }) => `${title} ${status}`)],
        );
        wasLive.push(model.live);
      }
      const kept = new Set([model.live, ...model.revisions.map(({ title }) => title)]);
      for (const [time, title] of wasLive.entries()) {
        assert.equal(await titleAt({ asOf: new Date(time) }), kept.has(title) ? title : undefined, `as of ${time}`);
      }
    });
  }
}
