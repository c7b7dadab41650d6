// Finds the route for a request. The table is plain data, so that the OpenAPI document can be checked against it.

import type { Context } from './context.js';
import { HttpError } from './errors.js';

/** One method on one path. */
export interface Route {
  /** A `GET` route answers `HEAD` too. */
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** As OpenAPI writes it: `{name}` stands for one percent-encoded segment. */
  path: string;
  handle: (context: Context) => Response | Promise<Response>;
}

/** A route that fits a path, and the decoded values of its parameters. */
export interface Match {
  route: Route;
  params: Map<string, string>;
}

/**
 * Makes the function that gives the routes for a path, those with the fewest parameters first. It throws a 404 if
 * there are none.
 */
export function router(routes: Route[], basePath: string): (path: string) => Match[] {
  const base = basePath.replace(/\/$/, '');
  const table = routes.map((route) => ({ route, pattern: (base + route.path).split('/') }));
  return (path) => {
    const segments = path.split('/').map(decode);
    const matches = table.flatMap(({ route, pattern }) => {
      const params = bind(pattern, segments);
      return params ? [{ route, params }] : [];
    });
    if (matches.length === 0) {
      throw new HttpError(404, 'There is no such route. An IRI in a path must be percent-encoded, slashes included');
    }
    return matches.sort((a, b) => a.params.size - b.params.size);
  };
}

/** The `Allow` header for the routes of one path. */
export function allowedMethods(matches: Match[]): string {
  const methods = matches.flatMap(({ route }) => (route.method === 'GET' ? ['GET', 'HEAD'] : [route.method]));
  return [...new Set(methods), 'OPTIONS'].join(', ');
}

function bind(pattern: string[], segments: string[]): Map<string, string> | undefined {
  if (pattern.length !== segments.length) return undefined;
  const params = new Map<string, string>();
  for (const [at, part] of pattern.entries()) {
    const segment = segments[at];
    if (segment && part.startsWith('{')) params.set(part.slice(1, -1), segment);
    else if (segment !== part) return undefined;
  }
  return params;
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw new HttpError(400, 'The path is not percent-encoded UTF-8');
  }
}
