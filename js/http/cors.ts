// Lets the pages of named origins call the handler.

import { badOption, type CorsOptions, type HandlerOptions } from './options.js';

/** Adds to the `headers` of a response whatever the origin of `request` is granted. */
export type Cors = (request: Request, headers: Headers) => void;

const PREFLIGHT_SECONDS = 600;

/** The policy that the option `cors` describes. */
export function corsPolicy(option: HandlerOptions['cors']): Cors {
  if (!option) return () => undefined;
  const settings = (typeof option === 'string' || Array.isArray(option) ? { origins: option } : option) as CorsOptions;
  const origins = [settings.origins].flat().map(expectOrigin);
  const credentials = settings.credentials === true;
  const everyone = origins.includes('*');
  if (everyone && credentials) throw badOption('cors.origins', 'named one by one when credentials are allowed');

  return (request, headers) => {
    headers.append('vary', 'Origin');
    const origin = request.headers.get('origin');
    if (origin === null || !(everyone || origins.includes(origin))) return;
    headers.set('access-control-allow-origin', everyone ? '*' : origin);
    if (credentials) headers.set('access-control-allow-credentials', 'true');
    if (request.method !== 'OPTIONS') {
      headers.set('access-control-expose-headers', 'ETag, Link, Location');
      return;
    }
    headers.set('access-control-allow-methods', headers.get('allow') ?? '');
    headers.set('access-control-allow-headers', request.headers.get('access-control-request-headers') ?? '');
    headers.set('access-control-max-age', String(PREFLIGHT_SECONDS));
  };
}

/** Validates an origin, and normalises it to the form that browsers send. */
function expectOrigin(text: unknown): string {
  if (text === '*') return text;
  const url = typeof text === 'string' && URL.canParse(text) ? new URL(text) : undefined;
  if (url?.host && url.pathname.length <= 1 && !url.host.includes('*')) return `${url.protocol}//${url.host}`;
  throw badOption('each origin in cors', `"*" or like "https://editor.example.org", not ${String(text)}`);
}
