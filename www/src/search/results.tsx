// One page of results, with their count and the way to other pages.

import { useRef } from 'preact/hooks';
import type { RunOptions } from 'recension';
import { counted } from '../data/names.js';
import { PAGE_SIZE, type Searchable } from '../data/workspace.js';
import { useLoaded } from '../ui/hooks.js';
import { Failure } from '../ui/notices.js';
import { Card } from './card.js';

/** A query for a count may not have an `OFFSET`, so it is stripped. */
const TRAILING_OFFSET = /\bOFFSET\s+\d+(?:\s|#.*(?:\n|$))*$/i;

export interface Request extends Pick<RunOptions, 'page' | 'user'> {
  query: string;
}

interface Props {
  source: Searchable;
  request: Request;
  onPage: (page: number) => void;
}

export function Results({ source, request, onPage }: Props) {
  const heading = useRef<HTMLHeadingElement>(null);
  const { value, error, isLoading } = useLoaded(
    async (signal) => {
      const { query, page: number, user } = request;
      const [page, count] = await Promise.all([
        source.search.run(query, { page: number, user, signal }),
        source.search.count(query.replace(TRAILING_OFFSET, ''), { user, signal }),
      ]);
      return { page, count, areRecords: source.model === 'rdf' };
    },
    [source, request],
  );
  const number = value?.page.number ?? 0;
  const pages = Math.ceil((value?.count ?? 0) / PAGE_SIZE);

  function turnTo(page: number) {
    onPage(page);
    heading.current?.focus();
  }

  return (
    <section class="stack" aria-label="Results" aria-busy={isLoading}>
      <h2 class="row spread" ref={heading} tabIndex={-1} aria-live="polite">
        {value ? counted(value.count, 'result') : 'Results'}
      </h2>
      <Failure error={error} />
      {value?.page.resources.length === 0 && (
        <p class="empty">{value.count ? 'This page is past the last result.' : 'Nothing matches this query.'}</p>
      )}
      {value?.page.resources.map((resource) => (
        <Card key={resource.iri} resource={resource} isRecord={value.areRecords} />
      ))}
      {pages > 0 && (pages > 1 || number > 0) && (
        <nav class="row spread" aria-label="Pages">
          <button disabled={number === 0} onClick={() => turnTo(Math.min(number, pages) - 1)}>
            Previous
          </button>
          <span class="quiet">
            Page {number + 1} of {pages}
          </span>
          <button disabled={number + 1 >= pages} onClick={() => turnTo(number + 1)}>
            Next
          </button>
        </nav>
      )}
    </section>
  );
}
