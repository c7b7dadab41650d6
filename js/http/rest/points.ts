// Points in a dataset's history, which a request gives as text.

import type { Point } from 'recension';
import { HttpError } from '../errors.js';
import { instant } from './parameters.js';
import type { Scope } from './scope.js';

/** Releases are often named by their dates, so a date alone is a name. */
const TIME = /^\d{4}-\d\d-\d\dT\d\d:/;

/** A tag's name, a change's IRI or a time. A tag that is named like a time wins, since a time has other spellings. */
export async function point(scope: Scope, text: string, name: string): Promise<Point> {
  if (!text) throw new HttpError(400, `${name} must be a time, a tag's name or a change's IRI`);
  if (!TIME.test(text)) return text;
  const tags = await scope.dataset.tags.list(scope.reading);
  return tags.some((tag) => tag.name === text) ? text : instant(text, name);
}

/** A parameter that is a point, if it is given. */
export async function optionalPoint(scope: Scope, name: string): Promise<Point | undefined> {
  const text = scope.context.query(name);
  return text === undefined ? undefined : point(scope, text, name);
}
