// Commander's parsers for the values of flags.

import { InvalidArgumentError } from 'commander';

/** For an option that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export function absoluteIri(value: string): string {
  if (!URL.canParse(value)) throw new InvalidArgumentError('It must be an absolute IRI.');
  return value;
}

/** An unset shell variable gives an empty value. Given that as its host, Node would listen on every address. */
export function nonEmpty(value: string): string {
  if (!value) throw new InvalidArgumentError('It must not be empty.');
  return value;
}

export function fileName(value: string): string {
  if (value === '-') throw new InvalidArgumentError('It must be a file.');
  return nonEmpty(value);
}
