// Answers with one page of a list, and a link to the next.

import type { Context } from '../context.js';
import { HttpError } from '../errors.js';

export const DEFAULT_LIMIT = 100;
export const MAX_LIMIT = 1000;

/** A list that is paged by cursor: the last item seen. */
export interface List<T> {
  /** The parameter that names the last item of the previous page. */
  cursor: 'after' | 'before';
  /** What names an item in that parameter. By default, its IRI. */
  placeOf?: (item: T) => string;
  /** Up to `limit` items: those that follow `last`, or else the first that the request asks for. */
  fetch: (limit: number, last: T | undefined) => Promise<T[]>;
  /** Whether the user may see an item. Hidden items affect neither the length of a page nor its link. */
  isVisible?: (item: T) => Promise<boolean>;
  /** The part of a visible item that the user may see. By default, all of it. */
  redact?: (item: T) => Promise<T>;
}

/** The page of `list` that the request asks for. */
export async function pageResponse<T extends { iri: string }>(context: Context, list: List<T>): Promise<Response> {
  context.negotiate(['application/json']);
  const limit = readLimit(context);
  const page: T[] = [];
  for await (const item of visibleItems(list, limit + 1)) {
    const last = page[limit - 1];
    if (last)
      return Response.json(page, {
        headers: { link: nextLink(context.url, list.cursor, list.placeOf?.(last) ?? last.iri) },
      });
    page.push((await list.redact?.(item)) ?? item);
  }
  return Response.json(page);
}

async function* visibleItems<T>({ fetch, isVisible }: List<T>, expected: number): AsyncGenerator<T> {
  for (let size = expected, last: T | undefined; ; size = MAX_LIMIT) {
    const items = await fetch(size, last);
    for (const item of items) if (!isVisible || (await isVisible(item))) yield item;
    if (items.length < size) return;
    last = items.at(-1);
  }
}

function readLimit(context: Context): number {
  const text = context.query('limit') ?? String(DEFAULT_LIMIT);
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_LIMIT) return Number(text);
  throw new HttpError(400, `limit must be a whole number from 1 to ${MAX_LIMIT}`);
}

/** The link is relative, so that it holds behind a proxy. */
function nextLink(url: URL, cursor: string, place: string): string {
  const query = new URLSearchParams(url.searchParams);
  query.set(cursor, place);
  return `<?${query.toString()}>; rel="next"`;
}
