// The whole editing loop on the in-memory store: find, edit, diff, revise, publish, revert.

import { readFile } from 'node:fs/promises';
import { diff, gravsearch, memoryStore, openDataset, serialize } from 'recension';

const collection = await readFile(new URL('collection/books.ttl', import.meta.url));
const prefixes = { '': 'https://example.org/books/', schema: 'https://schema.org/' };
const editor = 'https://example.org/users/editor';
const moderator = 'https://example.org/users/moderator';

const step = (title) => console.log(`\n── ${title}`);

const store = memoryStore();
const books = openDataset(store, 'https://example.org/books/');
await books.create(collection, { performer: editor });

const search = await gravsearch(store, { model: 'rdf' });
const describing = (word) => `
  PREFIX knora-api: <http://api.knora.org/ontology/knora-api/simple/v2#>
  PREFIX schema: <https://schema.org/>
  CONSTRUCT { ?book knora-api:isMainResource true ; schema:description ?text . }
  WHERE { ?book a schema:Book ; schema:description ?text . FILTER regex(?text, "${word}") }`;

async function find(word) {
  const { resources } = await search.run(describing(word));
  console.log(`"${word}": ${resources.map((book) => book.label).join(', ') || 'no book'}`);
}

step('Search');
const [hit] = (await search.run(describing('insects'))).resources;
console.log(`"insects": ${hit.label}`);

step('Edit the hit, and see what changed');
const record = await books.read(hit.iri);
const text = serialize(record.quads, { format: 'turtle', prefixes });
const edited = text.replace('tropical insects', 'the insects of Suriname').replace('"the author"', '"Gerard Valck"');
console.log(diff(text, edited).toString().trimEnd());

step('Save a draft, which search does not see');
const [draft] = await books.update(edited, {
  performer: editor,
  status: 'staging',
  reason: 'Name the country and the publisher',
  ifVersion: record.version,
});
await find('Suriname');

step('Publish the draft');
await books.revisions.publish(draft.revision, { performer: moderator });
await find('Suriname');

step('Revert to the first revision');
const first = (await books.revisions.list(hit.iri)).at(-1);
await books.revisions.publish(first.iri, { performer: moderator });
await find('Suriname');
await find('tropical');

step('The history, newest first');
for (const { status, performer, reason } of await books.revisions.list(hit.iri)) {
  console.log(`${status.padEnd(9)}  ${performer}  ${reason ?? ''}`.trimEnd());
}
