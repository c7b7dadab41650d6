// Media types: which one a client prefers, and which RDF syntax each stands for.

import type { Format } from 'recension';

/** The RDF syntax of each media type. */
export const RDF_TYPES = {
  'text/turtle': 'turtle',
  'application/ld+json': 'jsonld',
  'application/n-triples': 'ntriples',
  'application/n-quads': 'nquads',
  'application/trig': 'trig',
  'application/rdf+xml': 'rdfxml',
  'application/json': 'jsonld',
} as const satisfies Record<string, Format>;

/** The media type of an RDF syntax. */
export type RdfType = keyof typeof RDF_TYPES;

/** A media type or range without its parameters. */
export function essence(type: string): string {
  return type.replace(/;.*/s, '').trim().toLowerCase();
}

/**
 * The type among `offers` that an `Accept` header prefers, if it takes any. A type's quality is that of the narrowest
 * range that it is in. Ties go to the narrower range, then to the earlier range, then to the earlier offer.
 */
export function preferredType<T extends string>(accept: string | null, offers: readonly T[]): T | undefined {
  if (!accept?.trim()) return offers[0];
  // A quoted parameter may hold commas and semicolons, and is never the quality.
  const ranges = accept.replace(/"(?:[^"\\]|\\.)*"?/g, '').split(',');
  const names = ranges.map(essence);
  const rated = offers.flatMap((type) => {
    const places = [type, type.replace(/\/.*/, '/*'), '*/*'].map((range) => names.indexOf(range));
    const generality = places.findIndex((at) => at >= 0);
    const place = places[generality];
    if (place === undefined) return [];
    const quality = Number(/;\s*q=([\d.]+)/i.exec(ranges[place] ?? '')?.[1] ?? 1);
    return quality > 0 ? [{ type, quality, generality, place }] : [];
  });
  return rated.sort((a, b) => b.quality - a.quality || a.generality - b.generality || a.place - b.place)[0]?.type;
}

export function textResponse(text: string, type: string, headers?: Record<string, string>): Response {
  const contentType = type.startsWith('text/') ? `${type}; charset=utf-8` : type;
  return new Response(text, { headers: { ...headers, 'content-type': contentType } });
}
