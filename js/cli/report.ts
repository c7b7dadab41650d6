// What the command line says about a failure.

import { AsyncLocalStorage } from 'node:async_hooks';
import { RecensionError } from 'recension';

/** The exit status of a command that could not do its job. */
export const EXIT_ERROR = 2;

/** The most characters of a line that are quoted on each side of a mistake. */
const EXCERPT_LENGTH = 60;

/** A file or a query that an error can point into. */
export interface Source {
  name: string;
  data: Uint8Array | string;
}

/** An error, with the source that it is in. */
class SourceError extends Error {
  constructor(
    override readonly cause: RecensionError,
    readonly source: Source,
  ) {
    super(cause.message);
  }
}

const sourcesInUse = new AsyncLocalStorage<Record<string, Source>>();

/** The library's remedies name its options. These are the command line's. */
const REMEDIES: [inLibrary: string | RegExp, here: string][] = [
  ['give the option `onWarning`', 'leave out --strict'],
  ['supply it in the option `contexts`', 'download it, and add --context URL=FILE'],
  ['give a base IRI', 'add --base IRI'],
  [/(, or|;) raise limits\.\w+/, ''],
  ['maxSteps must', '--max-steps must'],
  ['maxBytes must', '--max-bytes must'],
];

/** `message`, with flags in place of the library's options. */
export function inCommandLineTerms(message: string): string {
  return REMEDIES.reduce((text, [inLibrary, here]) => text.replace(inLibrary, here), message);
}

/** The source on `side`, of those that the running {@link withSources} was given. */
export function currentSource(side: string | undefined): Source | undefined {
  const sources = sourcesInUse.getStore() ?? {};
  return side ? sources[side] : Object.values(sources)[0];
}

/** Runs `work`, and attaches to its error the source that it is in. `sources` is keyed by the error's `side`. */
export async function withSources<T>(sources: Record<string, Source>, work: () => T | Promise<T>): Promise<T> {
  try {
    return await sourcesInUse.run(sources, work);
  } catch (error) {
    if (!(error instanceof RecensionError)) throw error;
    const source = error.side ? sources[error.side] : error.location && Object.values(sources)[0];
    throw source ? new SourceError(error, source) : error;
  }
}

/** The error for people, with the line that it is on. */
export function describeFailure(error: unknown): string {
  if (error instanceof SourceError) return [describeFailure(error.cause), ...place(error)].join('\n');
  if (!(error instanceof RecensionError)) {
    return `error: ${printable(error instanceof Error ? error.message : String(error))}`;
  }
  const problems = (error.problems ?? []).map(({ record, message }) => `<${record}>: ${message}`);
  // The message names only the first few.
  const listed = problems.every((problem) => error.message.includes(problem)) ? [] : problems;
  return printable([`error[${error.code}]: ${inCommandLineTerms(error.message)}`, ...listed].join('\n  '));
}

/** `text` without the control characters that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

function place({ cause: { location }, source }: SourceError): string[] {
  if (!location) return [`  --> ${printable(source.name)}`];
  const arrow = `  --> ${printable(source.name)}:${location.line}:${location.column}`;
  const line = textOf(source)?.split(/\r\n?|\n/, location.line)[location.line - 1];
  if (!line) return [arrow];
  const at = location.column - 1;
  const shown = (from: number, to: number): string => printable(line.slice(from, to)).replaceAll('\t', ' ');
  const lead = shown(Math.max(0, at - EXCERPT_LENGTH), at);
  const margin = ' '.repeat(String(location.line).length);
  return [
    arrow,
    ` ${location.line} | ${lead}${shown(at, at + EXCERPT_LENGTH)}`,
    ` ${margin} | ${' '.repeat([...lead].length)}^`,
  ];
}

/** The source as text, or `undefined` if it is not UTF-8. */
function textOf({ data }: Source): string | undefined {
  if (typeof data === 'string') return data;
  try {
    return data.includes(0) ? undefined : new TextDecoder('utf-8', { fatal: true }).decode(data);
  } catch {
    return undefined;
  }
}
