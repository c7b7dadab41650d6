// What every consumer does with the entries that it has loaded: a diff, a revision, a search and a request.

const book = (year) => `<urn:algae> a <urn:Book> ; <urn:year> ${year} ; <urn:printed> [ <urn:in> "Halstead" ] .`;

const QUERY = `PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>
  CONSTRUCT { ?book api:isMainResource true } WHERE { ?book <urn:year> ?year FILTER(?year = 1843) }`;

export async function scenario(full, small, http) {
  const change = small.diff(book(1834), book(1843));

  const store = full.memoryStore();
  const books = full.openDataset(store, 'https://example.org/books/');
  await books.create(book(1834), { performer: 'urn:editor' });
  const [written] = await books.update(full.apply(book(1834), change), { performer: 'urn:editor' });
  const [latest] = await books.revisions.list(written.iri);

  const search = await full.gravsearch(store, { model: 'rdf' });
  const page = await search.run(QUERY);

  return {
    added: change.additions.map((quad) => quad.object.value),
    revision: [latest.status, latest.iri === written.revision],
    found: page.resources.map((resource) => resource.iri),
    served: http ? await serve(http.createHandler({ search })) : null,
    errors: [failure(() => small.parse('<'), full), failure(() => full.parse('<'), small)],
  };
}

async function serve(handle) {
  const post = (body) => handle(new Request('http://localhost/v2/searchextended', { method: 'POST', body }));
  const [found, refused] = [await post(QUERY), await post('CONSTRUCT {')];
  return [(await found.json())['@id'], refused.status];
}

/** The code that `work` fails with, as a user of `entry` would tell it. */
function failure(work, entry) {
  try {
    return work();
  } catch (error) {
    return error instanceof entry.RecensionError ? error.code : String(error);
  }
}
