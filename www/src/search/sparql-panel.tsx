// The SPARQL that a query becomes. To time the two queries apart, it sends them itself, and only while it is open.

import { useState } from 'preact/hooks';
import { counted } from '../data/names.js';
import type { Searchable } from '../data/workspace.js';
import { useLoaded } from '../ui/hooks.js';
import { Failure } from '../ui/notices.js';
import type { Request } from './results.js';

interface Props {
  source: Searchable;
  request: Request;
}

export function SparqlPanel(props: Props) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>Generated SPARQL and its times</summary>
      {isOpen && <Stages {...props} />}
    </details>
  );
}

function Stages({ source, request }: Props) {
  const { value: stages, error } = useLoaded((signal) => runStages(source, request, signal), [source, request]);
  return (
    <div class="stack">
      <Failure error={error} />
      {stages?.map(({ name, sparql, answer, ms }) => (
        <section class="stack tight">
          <div class="row">
            <h3>{name}</h3>
            <span class="quiet">
              {counted(answer.length, 'row')} in {ms.toFixed(1)} ms
            </span>
          </div>
          <pre tabIndex={0}>{sparql}</pre>
        </section>
      ))}
      {stages?.length === 1 && <p class="quiet">An empty page needs no main query.</p>}
    </div>
  );
}

async function runStages({ search, store, model }: Searchable, { query, ...options }: Request, signal: AbortSignal) {
  const compiled = search.compile(query, options);
  const prequery = await timed('Prequery', compiled.prequery, (sparql) => store.select(sparql, { signal }));
  if (!prequery.answer.length) return [prequery];
  const main = await timed<unknown>('Main query', compiled.mainQuery(prequery.answer), (sparql) =>
    model === 'knora' ? store.construct(sparql, { signal }) : store.select(sparql, { signal }),
  );
  return [prequery, main];
}

async function timed<T>(name: string, sparql: string, send: (sparql: string) => Promise<T[]>) {
  const start = performance.now();
  const answer = await send(sparql);
  return { name, sparql, answer, ms: performance.now() - start };
}
