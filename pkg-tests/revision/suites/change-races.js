// Changes that race with each other, and with those who read them.

import assert from 'node:assert/strict';
import { openDataset } from 'recension';
import { ROUNDS } from '../scale.js';
import { draft, editor, holding, moderator, prefixes, shelf } from '../support.js';

const WRITERS = 16;
const HOUR = 3_600_000;

/** Runs `calls` at once, each on a connection of its own, and gives the result or the error code of each. */
function race({ books, connect }, round, calls) {
  const run = (call) => call(openDataset(connect(), books.iri)).catch((error) => error.code ?? error);
  const started = (round % 2 ? calls.toReversed() : calls).map(run);
  return Promise.all(round % 2 ? started.reverse() : started);
}

/** Calls `read` until `writing` has ended, and once more. In memory a read never waits, so it has to yield. */
async function during(writing, read) {
  let isWriting = true;
  const reading = async () => {
    while (isWriting) await read().finally(() => new Promise(setImmediate));
    await read();
  };
  await Promise.all([writing.finally(() => (isWriting = false)), reading()]);
}

const edition = (count, title) =>
  Array.from({ length: count }, (_, n) => `r${n}=${title}`)
    .sort()
    .join(' ');

export function changeRaces(run) {
  const test = (sentence, body) => run(sentence, body, { slow: true });
  const inRounds = (sentence, body) =>
    test(sentence, async (context) => {
      for (let round = 0; round < Math.min(ROUNDS, 20); round++) {
        const books = openDataset(context.store, `${context.books.iri}round${round}/`);
        await body(books, (...calls) => race({ ...context, books }, round, calls));
      }
    });

  test("shows a follower each change once, whatever the writers' clocks", async ({ books, connect }) => {
    const made = [];
    async function write(_, n) {
      const own = openDataset(connect(), books.iri, { clock: () => Date.now() + ((n % 5) - 2) * HOUR });
      for (let round = 0; round < Math.min(ROUNDS, 10); round++) {
        const change = await own.commit({ put: shelf(`r${n}=${round}`) }, { ...editor, draft: n % 4 === 0 });
        made.push((change.state === 'pending' ? await own.changes.approve(change, moderator) : change).iri);
      }
    }
    const writing = Promise.all(Array.from({ length: WRITERS }, write));
    async function follow(limit, cursor) {
      const [own, seen] = [openDataset(connect(), books.iri), []];
      await during(writing, async () => {
        for (let page; page?.length !== 0; seen.push(...page)) {
          page = await own.changes.list({ after: seen.length > 0 ? cursor(seen.at(-1)) : 0, limit });
        }
      });
      return seen;
    }
    const [one, other] = await Promise.all([follow(3, ({ iri }) => iri), follow(Infinity, (change) => change)]);
    assert.deepEqual(one.map(({ iri }) => iri).sort(), made.sort());
    assert.deepEqual([other, (await books.changes.list()).reverse()], [one, one]);
  });

  inRounds('either approves or rejects a proposal', async (books, race) => {
    const proposal = await books.sync(shelf('flora=a fauna=a'), draft);
    const decide = (verb) => (own) => own.changes[verb](proposal, moderator);
    const results = await race(decide('approve'), decide('reject'), decide('approve'));
    const [winner, ...others] = results.filter((result) => result !== 'conflict');
    assert.deepEqual([others, await books.changes.list()], [[], [winner]]);
    assert.equal(await holding(books), winner.state === 'published' ? 'fauna=a flora=a' : '');
  });

  inRounds('publishes an amendment with its proposal, or refuses one of the two', async (books, race) => {
    for (const [name, isGuarded] of Object.entries({ flora: false, fauna: true })) {
      const proposal = await books.commit({ put: shelf(`${name}=a`) }, draft);
      const ifVersion = isGuarded ? (await books.changes.get(proposal)).version : undefined;
      const [approved, amended] = await race(
        (own) => own.changes.approve(proposal, { ...moderator, ifVersion }),
        (own) => own.changes.amend(proposal, { put: shelf(`${name}=b`) }, editor),
      );
      const title = (await holding(books)).match(`${name}=(.)`)?.[1];
      const second = isGuarded ? ['conflict', 'pending', undefined] : ['published', 'pending', 'b'];
      assert.deepEqual(
        [approved.state ?? approved, amended.state ?? amended, title],
        amended === 'conflict' ? ['published', 'conflict', 'a'] : second,
      );
    }
  });

  inRounds('ends with one of the files that are synced at once', async (books, race) => {
    await books.sync(shelf('flora=a'), editor);
    const files = ['fauna=b flora=a', 'flora=c herbal=c', 'atlas=d'];
    const changes = await race(...files.map((file) => (own) => own.sync(shelf(file), editor)));
    for (const [n, change] of changes.entries()) assert.equal(await holding(books, change), files[n]);
    const [last] = await books.changes.list({ limit: 1 });
    assert.equal(await holding(books), await holding(books, last));
  });

  inRounds('mends each link that was made before a rename', async (books, race) => {
    await books.sync(shelf('flora=a'), editor);
    const [renaming, linking] = await race(
      (own) => own.rename(`${books.iri}flora`, `${books.iri}plants`, editor),
      (own) => own.commit({ put: `${prefixes} <fauna> :see <flora> .` }, editor),
    );
    const target = linking.position < renaming.position ? 'plants' : 'flora';
    assert.equal(await holding(books), `fauna=${books.iri}${target} plants=a`);
  });

  inRounds('gives a name to one tag, and undoes a change once', async (books, race) => {
    const change = await books.sync(shelf('flora=a'), editor);
    const [tag, revert] = [(own) => own.tags.set('1.0', editor), (own) => own.changes.revert(change, editor)];
    const results = await race(tag, revert, tag, revert);
    const [set, undo] = [await books.tags.list(), (await books.changes.list())[0]];
    assert.deepEqual(new Set(results), new Set([...set, 'exists', undo, undefined]));
    assert.equal(await holding(books, '1.0'), set[0].position < undo.position ? 'flora=a' : '');
  });

  for (const [how, options] of Object.entries({ 'with revisions': {}, 'without any': { revision: false } })) {
    test(`exports one state while others write ${how}`, async ({ books, connect }) => {
      await books.sync(shelf(edition(20, 0)), editor);
      const write = async () => {
        const own = openDataset(connect(), books.iri);
        for (let n = 1; n <= Math.min(3 * ROUNDS, 30); n++)
          await own.update(shelf(edition(20, n)), { ...editor, ...options });
      };
      await during(write(), async () => {
        const line = await holding(books);
        assert.equal(line, edition(20, line.split(/[= ]/)[1]));
      });
    });
  }

  run(
    'lets a small write pass an import that is staging',
    async ({ books, connect }) => {
      await books.create(shelf('flora=a'), editor);
      let [isStaging, small] = [false];
      async function paused(...request) {
        if (isStaging) await (small ??= books.commit({ put: shelf('flora=b') }, editor));
        return fetch(...request);
      }
      const onProgress = ({ phase }) => (isStaging = phase === 'stage');
      const importer = openDataset(connect({ fetch: paused }), books.iri);
      const large = await importer.commit({ put: shelf(edition(150, 'a')) }, { ...editor, onProgress });
      assert.deepEqual(await books.changes.list({ limit: 2 }), [large, await small]);
    },
    { slow: true, remote: true },
  );
}
