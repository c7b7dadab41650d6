// Keeps errors from speaking of records that the user may not read.

import { type Problem, RecensionError } from 'recension';
import { HttpError } from '../errors.js';
import type { Scope } from './scope.js';

const IRI_IN_MESSAGE = /<([^<>\s]+)>/g;

/**
 * Awaits `answering`, and takes the problems of hidden records out of its error. The message quotes problems, so it is
 * replaced too.
 */
export async function concealProblems<T>(scope: Scope, answering: Promise<T>): Promise<T> {
  try {
    return await answering;
  } catch (error) {
    if (!(error instanceof RecensionError || error instanceof HttpError) || !error.problems) throw error;
    const problems: Problem[] = [];
    for (const problem of error.problems) if (await scope.mayHearOf(problem.record)) problems.push(problem);
    if (problems.length === error.problems.length) throw error;
    const message = 'The write was refused, in part for records that are not shown';
    if (error instanceof HttpError) throw new HttpError(error.status, message, { code: error.code, problems });
    throw new RecensionError(error.code, message, { problems });
  }
}

/** Awaits a call that reaches records which the request does not name, and blanks the hidden ones in its error. */
export async function concealRecords<T>(scope: Scope, calling: Promise<T>): Promise<T> {
  try {
    return await calling;
  } catch (error) {
    if (!(error instanceof RecensionError) || ['endpoint', 'timeout', 'internal'].includes(error.code)) throw error;
    const { pathname, searchParams } = scope.context.url;
    const sent = new Set([...pathname.split('/').map(decodeURIComponent), ...searchParams.values()]);
    const hidden = new Set<string>();
    for (const [, iri = ''] of error.message.matchAll(IRI_IN_MESSAGE)) {
      if (!sent.has(iri) && !(await scope.mayHearOf(iri))) hidden.add(iri);
    }
    error.message = error.message.replace(IRI_IN_MESSAGE, (whole, iri: string) => (hidden.has(iri) ? '<…>' : whole));
    throw error;
  }
}
