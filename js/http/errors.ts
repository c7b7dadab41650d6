// Turns errors into responses, hiding the details of server faults from the client.

import { type ErrorCode, type Problem, RecensionError } from 'recension';

const CODES: Partial<Record<number, string>> = {
  401: 'unauthenticated',
  403: 'forbidden',
  404: 'not-found',
  405: 'method-not-allowed',
  406: 'not-acceptable',
  409: 'conflict',
  412: 'conflict',
  413: 'limit',
  415: 'unsupported',
};

/** What an {@link HttpError} can have besides its status and message. */
export interface HttpErrorOptions {
  code?: string;
  headers?: RequestInit['headers'];
  /** What is wrong with each record. */
  problems?: Problem[];
  /** It goes to `onError`, and not to the client. */
  cause?: unknown;
}

/** A refusal whose status, message and headers go to the client as they are. */
export class HttpError extends Error {
  override readonly name = 'HttpError';
  readonly status: number;
  /** The `code` of the response's body. It follows from the status unless it is given. */
  readonly code: string;
  readonly headers: Headers;
  readonly problems: Problem[] | undefined;

  constructor(status: number, message: string, { code, headers, problems, cause }: HttpErrorOptions = {}) {
    if (!(status >= 400 && status <= 599)) throw new RangeError(`${status} is not the status of an error`);
    super(message, cause === undefined ? undefined : { cause });
    this.status = status;
    this.code = code ?? CODES[status] ?? (status < 500 ? 'invalid' : 'internal');
    this.headers = new Headers(headers);
    this.problems = problems;
  }
}

const STATUSES: Record<ErrorCode, number> = {
  syntax: 400,
  unsupported: 400,
  'type-unknown': 400,
  'type-conflict': 400,
  invalid: 400,
  limit: 400,
  'not-found': 404,
  exists: 409,
  conflict: 409,
  published: 409,
  'not-published': 409,
  internal: 500,
  endpoint: 502,
  timeout: 504,
};

const SERVER_FAULTS: Partial<Record<ErrorCode, string>> = {
  endpoint: 'The store failed to answer',
  timeout: 'The store took too long to answer',
};

/** The response for `error`. One that is not the client's fault goes to `report`, and the client learns only its kind. */
export function errorResponse(error: unknown, report: (error: unknown) => void): Response {
  if (error instanceof HttpError) {
    const { code, message, status, headers, problems, cause } = error;
    if (cause !== undefined) report(cause);
    return Response.json({ code, message, problems }, { status, headers });
  }
  const known = error instanceof RecensionError ? error : undefined;
  // An error with a `status` may quote the store's response, so it is hidden like any other fault of the store.
  const code = known?.status !== undefined && known.code !== 'timeout' ? 'endpoint' : (known?.code ?? 'internal');
  const status = STATUSES[code];
  if (known && status < 500) {
    const { location, osfCode, problems } = known;
    // A client cannot give the library's options.
    const message = known.message.replace('; to keep it as written, give the option `onWarning`', '');
    return Response.json({ code, message, location, osfCode, problems }, { status });
  }
  report(error);
  const { written, change } = known ?? {};
  const message =
    (written ?? change) ? 'The write was saved, but the search index failed to follow' : SERVER_FAULTS[code];
  return Response.json({ code, message: message ?? 'Internal server error', written, change }, { status });
}
