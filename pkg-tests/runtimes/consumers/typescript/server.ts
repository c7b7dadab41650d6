// Compiled as an ES module and, copied to server.cts, as CommonJS.

import { apply, gravsearch, init, memoryStore, openDataset, type Quad, RecensionError } from 'recension';
import { type Diff, diff } from 'recension/diff';
import { createHandler, HttpError } from 'recension/http';

export async function serve(before: string, after: string): Promise<(request: Request) => Promise<Response>> {
  await init();
  const change: Diff = diff(before, after, { literals: 'value' });
  const quads: Quad[] = apply(before, change);

  using store = memoryStore();
  const books = openDataset(store, 'https://example.org/books/');
  const [written] = await books.update(quads, { performer: 'urn:editor', status: 'staging' });
  const earlier: Diff = await books.revisions.diff('urn:older', written?.revision ?? 'urn:newer');
  const search = await gravsearch(store, { model: 'rdf' });
  const found: string[] = (await search.run(earlier.toString())).resources.map(({ iri }) => iri);

  // @ts-expect-error There is no such format.
  diff(before, after, { format: 'yaml' });
  // @ts-expect-error A write needs a performer.
  await books.create(quads, {});
  // @ts-expect-error There is no such code.
  if (new RecensionError('invalid', '').code === 'unheard-of') throw new HttpError(400, found.join());

  return createHandler({ search, datasets: { books }, authorize: ({ action }) => action === 'read' });
}
