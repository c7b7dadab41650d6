// Parses and validates the parameters of the query string.

import type { CreateOptions } from 'recension';
import type { Context } from '../context.js';
import { HttpError } from '../errors.js';

const INSTANT = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/;

/** The options that all writes share. The dataset validates `mode`. */
export function writeOptions(context: Context): Pick<CreateOptions, 'performer' | 'reason' | 'mode'> {
  const mode = (context.query('mode') || undefined) as CreateOptions['mode'];
  return { performer: context.performer(), reason: context.query('reason'), mode };
}

export function required(context: Context, name: string): string {
  const value = context.query(name);
  if (!value) throw new HttpError(400, `The parameter ${name} is missing`);
  return value;
}

/** A parameter that is `true` or `false`, if it is given. */
export function flag(context: Context, name: string): boolean | undefined {
  const value = context.query(name);
  if (value === undefined) return undefined;
  if (value !== 'true' && value !== 'false') throw new HttpError(400, `${name} must be true or false`);
  return value === 'true';
}

/** A parameter that is an instant, if it is given. */
export function optionalInstant(context: Context, name: string): Date | undefined {
  const text = context.query(name);
  return text === undefined ? undefined : instant(text, name);
}

/** Parses the parameter `name` as an instant. A time must have a zone, so that the server's own zone never matters. */
export function instant(text: string, name: string): Date {
  const day = INSTANT.exec(text)?.[1];
  const date = new Date(text);
  // `Date` rolls 30 February over into March, so check that the day survives a round trip.
  if (day && !Number.isNaN(date.getTime()) && new Date(day).toISOString().startsWith(day)) return date;
  throw new HttpError(400, `${name} must be a date such as 2024-03-01, or a time such as 2024-03-01T12:00:00Z`);
}
