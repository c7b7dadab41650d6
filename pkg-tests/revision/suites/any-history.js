// Seeded random histories of a whole dataset, checked against a model that keeps a copy of each state.

import assert from 'node:assert/strict';
import { FULL } from '../scale.js';
import { draft, editor, moderator, nameOf, prefixes, ticking } from '../support.js';

/** The steps of each history. Servers only get the first. */
const LENGTHS = FULL ? Array(8).fill(150) : [20, 80, 80];
const NAMES = ['a', 'b', 'c', 'd'];

// A record is `title year`, and a state maps names to records. A year that is a name is a link.
const term = (value) => (NAMES.includes(value) ? `<${value}>` : `"${value}"`);
const turtle = (state) =>
  prefixes +
  Object.entries(state)
    .filter(([, record]) => record)
    .map(([name, record]) => [name, ...record.split(' ').map(term)])
    .map(([name, title, year]) => `<${name}> :title ${title} ; :year ${year} .`)
    .join('');
function stateOf({ quads }) {
  const state = {};
  for (const { subject, object } of quads.toSorted((a, b) => a.predicate.value.localeCompare(b.predicate.value))) {
    const name = nameOf(subject.value);
    state[name] = [state[name] ?? [], nameOf(object.value)].flat().join(' ');
  }
  return state;
}
const without = (state, name) => Object.fromEntries(Object.entries(state).filter(([key, it]) => it && key !== name));
const whole = (state) => Object.fromEntries(NAMES.map((name) => [name, state[name]]));
const fail = (code) => {
  throw Object.assign(new Error(`the model says ${code}`), { code });
};

/** `live` with the edit from `base` to `wanted` made in it. */
function merged(base, live, wanted) {
  if (live === base || live === wanted) return wanted;
  if (wanted === base) return live;
  if (![base, live, wanted].every((it) => it?.includes(' '))) fail('conflict');
  return [0, 1].map((at) => merged(...[base, live, wanted].map((it) => it.split(' ')[at]))).join(' ');
}

class Model {
  live = {};
  /** How often each record has changed. */
  versions = {};
  /** The decided changes. Each has `parts`, by name, with the record `before` and `after`. */
  feed = [];
  pending = [];
  /** Each point, with what was live there. */
  points = [];

  partsFor(edits, { keepsUnchanged = false } = {}) {
    const differing = Object.entries(edits).filter(([name, after]) => keepsUnchanged || after !== this.live[name]);
    const part = (name, after) => ({ before: this.live[name], after, version: this.versions[name] });
    return Object.fromEntries(differing.map(([name, after]) => [name, part(name, after)]));
  }

  write(edits, options = {}) {
    const parts = this.partsFor(edits, options);
    if (Object.keys(parts).length === 0) return;
    if (options.draft) this.pending.push({ parts });
    else this.publish({ parts });
  }

  publish(change) {
    for (const [name, { before, after }] of Object.entries(change.parts)) {
      if (before !== after) this.versions[name] = (this.versions[name] ?? 0) + 1;
      this.live = without({ ...this.live, [name]: after });
    }
    this.feed.push({ ...change, state: 'published' });
  }

  rename(from, to, options) {
    if (!this.live[from]) fail('not-found');
    if (from === to) return;
    if (this.live[to]) fail('exists');
    const renamed = (text) => text.replace(from, to);
    this.write(whole(Object.fromEntries(Object.entries(this.live).map((entry) => entry.map(renamed)))), options);
    if (options.draft) this.pending.at(-1).renames = [from, to];
  }

  revert({ parts, isErasure }, options) {
    if (isErasure) fail('invalid');
    const undo = ([name, { before, after }]) => [name, merged(after, this.live[name], before)];
    this.write(Object.fromEntries(Object.entries(parts).map(undo)), options);
  }

  amend(proposal, name, after) {
    const parts = { ...proposal.parts };
    if (parts[name] && parts[name].after === after) return;
    if (after === this.live[name] || (parts[name] && !after && !parts[name].before)) delete parts[name];
    else parts[name] = { ...(parts[name] ?? this.partsFor({ [name]: after })[name]), after };
    if (Object.keys(parts).length === 0) fail('invalid');
    proposal.parts = parts;
    if (name === proposal.renames?.[0]) delete proposal.renames;
  }

  approve(proposal, merge) {
    const parts = {};
    const [old, fresh] = (proposal.renames ?? []).map((name) => proposal.parts[name]);
    const [from, to] = old && fresh?.after && !fresh.before ? proposal.renames : ['no name'];
    for (const [name, { before, after, version }] of Object.entries(proposal.parts)) {
      if (version !== this.versions[name] && !merge) fail('conflict');
      const result = merged(before, this.live[name], after);
      const isMerged = version !== this.versions[name] && (result !== after || result === this.live[name]);
      parts[name] = isMerged ? result?.replace(from, to) : result;
    }
    for (const [name, record] of Object.entries(this.live)) {
      if (name in parts || !record.includes(from)) continue;
      parts[name] = merge ? record.replace(from, to) : fail('conflict');
    }
    this.pending = this.pending.filter((it) => it !== proposal);
    // A draft that is not stale is published even if it says what is live.
    const isFresh = (name) => proposal.parts[name]?.after && proposal.parts[name].version === this.versions[name];
    const written = Object.entries(parts).filter(([name, after]) => after !== this.live[name] || isFresh(name));
    this.publish({ ...proposal, parts: this.partsFor(Object.fromEntries(written), { keepsUnchanged: true }) });
  }

  reject(proposal) {
    this.pending = this.pending.filter((it) => it !== proposal);
    this.feed.push({ ...proposal, state: 'rejected' });
  }

  erase(name) {
    this.versions[name] += 1;
    this.live = without(this.live, name);
    for (const change of [...this.feed, ...this.pending]) change.parts = without(change.parts, name);
    for (const point of this.points) point.state = without(point.state, name);
    this.pending = this.pending.filter(({ parts }) => Object.keys(parts).length > 0);
    this.feed.push({ parts: {}, state: 'published', isErasure: true });
  }
}

/** The steps that can be taken, each as what it does to the dataset and to the model. */
function steps(books, model, pick) {
  const [name, other] = [pick(NAMES), pick(NAMES)];
  const [iri, live] = [books.iri + name, model.live[name]];
  const record = (old) => {
    const fields = [`${pick([1, 2, 3])}`, pick([...NAMES, '1700', '1800'])];
    return (old?.split(' ').with(...pick([...fields.entries()])) ?? fields).join(' ');
  };
  const put = { [name]: record(live) };
  const edits = { [other]: pick([undefined, record(model.live[other])]), ...put };
  const asEdits = (edits) => ({
    put: turtle(edits),
    remove: Object.keys(edits).flatMap((key) => (edits[key] ? [] : books.iri + key)),
  });
  const file = { ...model.live, ...edits };
  const options = pick([editor, editor, draft]);
  const [change, proposal, point] = [
    model.feed.filter((it) => it.state === 'published').slice(-6),
    model.pending,
    model.points,
  ].map(pick);
  const [merge, amendment] = [pick([true, true, false]), pick([undefined, put[name], put[name]])];
  const status = options.draft ? 'staging' : 'published';
  const tag = `tag ${model.points.length}`;
  const commit = [() => books.commit(asEdits(edits), options), () => model.write(edits, options)];
  const approve = [
    () => books.changes.approve(proposal.iri, { ...moderator, merge }),
    () => model.approve(proposal, merge),
  ];
  const revert = [() => books.changes.revert(change.iri, options), () => model.revert(change, options)];
  const update = [
    () => books.update(turtle(put), { ...editor, status }),
    () => model.write(put, { ...options, keepsUnchanged: true }),
  ];
  const republish = [
    async () => books.revisions.publish((await books.delete(iri, editor)).revision, moderator),
    () => [undefined, live].forEach((it) => model.write({ [name]: it })),
  ];
  return [
    commit,
    commit,
    [() => books.commit(asEdits(edits), draft), () => model.write(edits, draft)],
    [() => books.sync(turtle(file), options), () => model.write(whole(file), options)],
    [() => books.rename(iri, books.iri + other, options), () => model.rename(name, other, options)],
    [() => books.delete(iri, editor), () => model.write({ [name]: undefined })],
    [() => books.tags.set(tag, editor), () => model.points.push({ at: tag, state: model.live })],
    !model.versions[name] && [() => books.create(turtle(put), editor), () => model.write(put)],
    live && update,
    live && pick([republish, republish, [() => books.delete(iri, { ...editor, hard: true }), () => model.erase(name)]]),
    point && [() => books.restore(point.at, options), () => model.write(whole(point.state), options)],
    ...(change ? [revert, revert, [() => books.changes.comment(change.iri, 'Why?', editor), () => {}]] : []),
    ...(proposal ? [approve, approve, approve] : []),
    proposal && [() => books.changes.reject(proposal.iri, moderator), () => model.reject(proposal)],
    proposal && [
      () => books.changes.amend(proposal.iri, asEdits({ [name]: amendment }), editor),
      () => model.amend(proposal, name, amendment),
    ],
  ].filter(Boolean);
}

/** Asserts that `listed` are the changes in `expected`, and gives those their IRIs. */
function assertSameChanges(listed, expected, where) {
  const action = ({ before, after }) => (after ? (before ? 'updated' : 'created') : 'deleted');
  assert.deepEqual(
    listed.map(({ iri, state, records }) => [iri, state, records.map((it) => `${nameOf(it.iri)} ${it.action}`)]),
    expected.map((change, at) => [
      (change.iri ??= listed[at]?.iri),
      change.state ?? 'pending',
      Object.entries(change.parts)
        .map(([name, part]) => `${name} ${action(part)}`)
        .sort(),
    ]),
    where,
  );
}

export function anyHistory(test) {
  for (const [n, length] of LENGTHS.entries()) {
    const seed = n + 1;
    async function agrees(context) {
      let state = seed * 7919;
      const pick = (items) => items[(state = (state * 48271) % 2147483647) % items.length];
      const [books, model] = [ticking(context), new Model()];
      const refusalOf = (call) =>
        Promise.resolve()
          .then(call)
          .then(
            () => undefined,
            (error) => error.code ?? error,
          );
      let after = 0;
      for (let step = 0; step < length; step++) {
        const [act, expect] = pick(steps(books, model, pick));
        const [where, known] = [`step ${step}: ${act}`, model.feed.length];
        assert.equal(await refusalOf(act), await refusalOf(expect), where);
        assert.deepEqual(stateOf(await books.export()), model.live, where);
        assertSameChanges(await books.changes.list({ after: 0, state: 'pending' }), model.pending, where);
        const news = await books.changes.list({ after });
        assertSameChanges(news, model.feed.slice(known), where);
        after = news.at(-1) ?? after;
        if (news.at(-1)?.state === 'published')
          model.points.push({ at: pick([after.iri, after.time]), state: model.live });
      }
      assertSameChanges(await books.changes.list({ after: 0 }), model.feed);
      for (const { at, state } of model.points)
        assert.deepEqual(stateOf(await books.export({ at })), state, `at ${at}`);
    }
    test(`agrees with a model of the dataset, whatever its history (seed ${seed})`, agrees, {
      slow: true,
      local: n > 0,
    });
  }
}
