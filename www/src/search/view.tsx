// The Search view. The address holds the data, the query that was run, the page and the viewer.

import { useMemo, useRef } from 'preact/hooks';
import { gravsearchEditor } from 'recension/codemirror';
import { persistedSignal } from '../data/web-storage.js';
import type { Searchable, ViewProps, Workspace } from '../data/workspace.js';
import { COLLECTION } from '../examples/collection.js';
import { VIEWERS, openHerbarium } from '../examples/herbarium.js';
import { ANY_QUERIES, COLLECTION_QUERIES, type Example, HERBARIUM_QUERIES } from '../examples/queries.js';
import { type Params, navigate } from '../route.js';
import { CodeEditor } from '../ui/code-editor.js';
import { Menu } from '../ui/controls.js';
import { useLoaded } from '../ui/hooks.js';
import { Failure } from '../ui/notices.js';
import { Problems, Variables } from './inspection.js';
import { Results } from './results.js';
import { SparqlPanel } from './sparql-panel.js';

/** What has been typed since a query was run. */
const typed = persistedSignal('sessionStorage', 'query', { since: '', text: '' });

export function SearchView({ workspace, params }: ViewProps) {
  const wantsHerbarium = params.data === 'herbarium';
  const herbarium = useLoaded(async () => (wantsHerbarium ? openHerbarium() : undefined), [wantsHerbarium]);
  const isHerbarium = wantsHerbarium && herbarium.value !== undefined;
  const source: Searchable = (isHerbarium && herbarium.value) || workspace;
  const examples = isHerbarium ? HERBARIUM_QUERIES : examplesFor(workspace);
  const viewer = isHerbarium ? (VIEWERS.find(({ id }) => id === params.as) ?? VIEWERS[0]) : undefined;

  const query = params.query ?? examples[0]!.query;
  const text = typed.value.since === query ? typed.value.text : query;
  const setText = (text: string) => (typed.value = { since: query, text });
  const page = /^[1-9]\d{0,5}$/.test(params.page ?? '') ? Number(params.page) - 1 : undefined;
  const request = useMemo(() => ({ query, page, user: viewer?.user }), [params, query, viewer]);

  const go = (changes: Params) => navigate('search', { ...params, page: undefined, ...changes });
  function run(next: string) {
    typed.value = { since: next, text: next };
    go({ query: next });
  }

  const latest = useRef(source);
  latest.current = source;
  const language = useMemo(() => gravsearchEditor(() => latest.current.search), []);
  const inspection = useMemo(() => source.search.inspect(text), [source, text]);

  return (
    <div class="stack roomy">
      {' '}
      <h1 class="unseen">Search</h1>{' '}
      <div class="row fields toolbar">
        <Menu
          label="Data"
          value={wantsHerbarium ? 'herbarium' : ''}
          options={[
            ['', workspace.id === 'browser' ? 'Books (plain RDF)' : 'Your endpoint'],
            ['herbarium', 'Herbarium (Knora)'],
          ]}
          onChange={(data) => navigate('search', { data: data || undefined })}
        />
        <Menu
          label="Example"
          value={examples.find((example) => example.query === text)?.query ?? ''}
          options={[['', 'Your own query'], ...examples.map(({ query, title }): [string, string] => [query, title])]}
          onChange={(example) => example && run(example)}
        />
        {viewer && (
          <Menu
            label="View as"
            value={viewer.id}
            options={VIEWERS.map(({ id, name }) => [id, name])}
            onChange={(as) => go({ as })}
          />
        )}
        <p class="quiet aside">{viewer?.sees ?? 'Run a Gravsearch query, then open a result to edit it.'}</p>
      </div>
      <Failure error={herbarium.error} />
      <div class="columns">
        {' '}
        <section class="stack query">
          <div class="row spread">
            <h2>Query</h2>
            <p class="row">
              <span class="quiet keys">Ctrl-Space completes · Ctrl-Enter runs</span>
              <button class="primary" onClick={() => run(text)}>
                Run
              </button>
            </p>
          </div>
          <CodeEditor label="Query" text={text} language={language} onChange={setText} onSubmit={() => run(text)} />
          <Problems text={text} inspection={inspection} onFix={setText} />
          <div>
            <Variables inspection={inspection} />
            <SparqlPanel source={source} request={request} />
          </div>
        </section>
        {wantsHerbarium === isHerbarium && (
          <Results source={source} request={request} onPage={(page) => go({ page: String(page + 1) })} />
        )}
      </div>
    </div>
  );
}

function examplesFor({ model, dataset }: Workspace): Example[] {
  return model === 'rdf' && dataset.iri === COLLECTION ? COLLECTION_QUERIES : ANY_QUERIES;
}
