// Checks of what callers pass. The generated bindings trust their types, and a number where they
// expect a string would trap the instance.

import { RecensionError } from '../error.js';

/** The error for an argument `name` that is not what was `expected`. */
export function wrongType(name: string, expected: string, value: unknown): RecensionError {
  return new RecensionError('invalid', `${name} must be ${expected}, not ${value === null ? 'null' : typeof value}`);
}

export function expectString(value: unknown, name: string): string {
  if (typeof value !== 'string') throw wrongType(name, 'a string', value);
  return value;
}

export function expectObject<T extends object>(value: T, name: string): T {
  if (typeof value !== 'object' || value === null) throw wrongType(name, 'an object', value);
  return value;
}

/** The items of `value`, if it is an array or another iterable that is no string. */
export function expectList<T>(value: Iterable<T>, name: string): T[] {
  if (typeof value === 'object' && value !== null && Symbol.iterator in value) return [...value];
  throw wrongType(name, 'an array', value);
}
