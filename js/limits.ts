// The limits that callers can set. docs/limits.md has these and the fixed ones.

import { wrongType } from './engine/arguments.js';
import { RecensionError } from './error.js';

/** The option `limits`. Each function heeds those that concern it, so one object can be given to all. */
export interface Limits {
  /** The size of one document or text of SPARQL: 256 MiB by default, and at most 512. A string counts its `length`. */
  documentBytes?: number | undefined;
  /** The records in one `create` or `update`: 50,000 by default, and at most a million. */
  recordsPerWrite?: number | undefined;
  /** The size of one answer from a server, once decompressed: 256 MiB by default, and at most 512. */
  responseBytes?: number | undefined;
}

/** Options that can set limits. */
export interface LimitOptions {
  /** Overrides the default limits. Exceeding one gives a `limit` error. */
  limits?: Limits | undefined;
}

/** Each limit's default and maximum. The maximum leaves room to work in the 4 GiB of a wasm instance. */
const RANGES: Record<keyof Limits, [number, number]> = {
  documentBytes: [2 ** 28, 2 ** 29],
  recordsPerWrite: [50_000, 1_000_000],
  responseBytes: [2 ** 28, 2 ** 29],
};

/** The limit `name` as `limits` sets it, or else its default. */
export function limitOf(limits: Limits | undefined, name: keyof Limits): number {
  const [byDefault, max] = RANGES[name];
  if (limits === undefined) return byDefault;
  if (typeof limits !== 'object' || limits === null) throw wrongType('limits', 'an object', limits);
  const unknown = Object.keys(limits).find((key) => !Object.hasOwn(RANGES, key));
  if (unknown !== undefined) {
    throw new RecensionError('invalid', `limits can have ${Object.keys(RANGES).join(', ')}, but not ${unknown}`);
  }
  const limit = limits[name] ?? byDefault;
  if (Number.isInteger(limit) && limit > 0 && limit <= max) return limit;
  throw new RecensionError('invalid', `limits.${name} must be a whole number from 1 to ${max}`);
}

/** An object's `limits`, overridden by those given to one of its calls. */
export function overriding(limits: Limits | undefined, own: Limits | undefined): Limits | undefined {
  return own ? { ...limits, ...own } : limits;
}

/** Refuses the document `name` if its `size` is over `limit`. */
export function checkSize(name: string, size: number, limit: number): void {
  if (size <= limit) return;
  throw new RecensionError('limit', `${name} is larger than ${limit} bytes; split it, or raise limits.documentBytes`);
}
