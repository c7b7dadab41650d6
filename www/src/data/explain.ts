// Errors in a user's words.

import { type ErrorCode, RecensionError } from 'recension';

export const hasCode = (error: unknown, ...codes: ErrorCode[]): error is RecensionError =>
  error instanceof RecensionError && codes.includes(error.code);

/** Whether a request to a server got no answer that the page may read. */
export const isNetworkError = (error: unknown): boolean =>
  hasCode(error, 'endpoint') && error.status === undefined && error.message.includes('cannot be reached');

/** What went wrong and what to do, and the library's own message if that says more. */
export function explain(error: unknown): { summary: string; detail?: string } {
  const message = error instanceof Error ? error.message : String(error);
  const summary = advice(error);
  return summary ? { summary, detail: message } : { summary: message };
}

function advice(error: unknown): string | undefined {
  if (error instanceof DOMException && error.name === 'QuotaExceededError') {
    return 'The browser has no room left for this, so it was not saved.';
  }
  if (error instanceof DOMException && error.name === 'SecurityError') {
    return 'The browser does not let this page store anything. Allow site data for it.';
  }
  if (hasCode(error, 'conflict')) return 'Someone else changed this record first. Look at it again, then retry.';
  if (hasCode(error, 'timeout')) return 'The server took too long to answer.';
  if (isNetworkError(error)) return 'The server cannot be reached, or does not let this page read its answers (CORS).';
  if (!hasCode(error, 'endpoint')) return undefined;
  if (error.status === 401) return 'You are not authorised. Check the user name and password in the settings.';
  if (error.status === 403) return 'You are not authorised to do this on that server.';
  if (error.status === 404 || error.status === 405)
    return 'There is no SPARQL endpoint at that address. Check its path.';
  return 'The server did not answer as a SPARQL endpoint should.';
}
