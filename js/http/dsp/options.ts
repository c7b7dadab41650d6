// Reads the headers and parameters of DSP-API's routes. A bad value gets a 400, even where another one overrides it.

import type { RunOptions } from 'recension';
import type { Context } from '../context.js';
import { HttpError } from '../errors.js';

const SCHEMA = 'x-knora-accept-schema';
const MARKUP = 'x-knora-accept-markup';
const RENDERING = 'x-knora-json-ld-rendering';

/** The headers that choose the form of a response. */
export const OPTION_HEADERS = [SCHEMA, MARKUP, RENDERING];

/** What a request asks of a search. For the schema the header wins, and for the markup the parameter. */
export function runOptions(context: Context): RunOptions {
  const header = <T extends string>(name: string, choices: T[]) =>
    choice(context.header(name), `The header ${name}`, choices);
  const parameter = <T extends string>(name: string, choices: T[]) =>
    choice(context.query(name), `The parameter ${name}`, choices);

  const schemas = [header(SCHEMA, ['complex', 'simple']), parameter('schema', ['complex', 'simple'])];
  const markups = [parameter('markup', ['xml', 'standoff']), header(MARKUP, ['xml', 'standoff'])];
  return {
    schema: schemas.find(Boolean),
    markup: markups.find(Boolean),
    rendering: header(RENDERING, ['hierarchical', 'flat']),
    limitToProject: context.query('limitToProject'),
    user: context.user,
    signal: context.request.signal,
  };
}

/** The page that `offset` names, from 0. */
export function pageNumber(context: Context): number {
  const text = context.query('offset') ?? '0';
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new HttpError(400, `The parameter offset must be a page number from 0, not ${JSON.stringify(text)}`);
}

/** A parameter that is `true` or `false`; `false` when absent. */
export function booleanParameter(context: Context, name: string): boolean {
  return choice(context.query(name), `The parameter ${name}`, ['true', 'false']) === 'true';
}

/** The one among `choices` that `text` is, in any case. */
function choice<T extends string>(text: string | undefined, what: string, choices: T[]): T | undefined {
  const chosen = choices.find((name) => name === text?.toLowerCase());
  if (chosen !== undefined || text === undefined) return chosen;
  throw new HttpError(400, `${what} must be ${choices.join(' or ')}, not ${JSON.stringify(text)}`);
}
