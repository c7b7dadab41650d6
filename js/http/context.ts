// One request as a route sees it: who asks, for what, and whether they may.

import type { User } from 'recension';
import { decodeText, readBody } from './body.js';
import { HttpError } from './errors.js';
import { preferredType } from './media.js';
import type { AccessDetails, Action, HandlerOptions } from './options.js';

const DEFAULT_MAX_BODY_BYTES = 1024 * 1024;

/** What anyone may do when there is no `authorize`. */
const PUBLIC_ACTIONS: Action[] = ['search', 'read'];

/** A request that has been routed and authenticated. */
export class Context {
  readonly request: Request;
  readonly url: URL;
  /** `undefined` if the request is anonymous. */
  readonly user: User | undefined;

  readonly #params: Map<string, string>;
  readonly #options: HandlerOptions;

  constructor(request: Request, params: Map<string, string>, user: User | undefined, options: HandlerOptions) {
    this.request = request;
    this.url = new URL(request.url);
    this.user = user;
    this.#params = params;
    this.#options = options;
  }

  /** The decoded segment that stands for `{name}` in the route's path. */
  param(name: string): string {
    const value = this.#params.get(name);
    if (value === undefined) throw new Error(`the route has no {${name}}`);
    return value;
  }

  /** A parameter of the query string. */
  query(name: string): string | undefined {
    return this.url.searchParams.get(name) ?? undefined;
  }

  header(name: string): string | undefined {
    return this.request.headers.get(name) ?? undefined;
  }

  /** The type among `offers` that the client prefers; the first if it has no preference, and a 406 if it takes none. */
  negotiate<T extends string>(offers: readonly T[]): T {
    const type = preferredType(this.request.headers.get('accept'), offers);
    if (type === undefined) throw new HttpError(406, `Accept must allow one of ${offers.join(', ')}`);
    return type;
  }

  /** The body, or a 413. */
  bytes(): Promise<Uint8Array> {
    return readBody(this.request, this.#options.maxBodyBytes ?? DEFAULT_MAX_BODY_BYTES);
  }

  /** The body as UTF-8 text, or a 413. */
  async text(): Promise<string> {
    return decodeText(await this.bytes());
  }

  /** Whether the user may do `action`. */
  async may(action: Action, dataset?: string, record?: string, details?: AccessDetails): Promise<boolean> {
    const { authorize } = this.#options;
    if (!authorize) return PUBLIC_ACTIONS.includes(action);
    const failed = (cause: unknown) => new Error('authorize failed', { cause });
    const access = { user: this.user, action, dataset, record, ...details };
    const verdict: unknown = await runCallback(() => authorize(access), failed);
    return verdict === true;
  }

  /** Refuses the request unless the user may do `action`. */
  async allow(action: Action): Promise<void> {
    if (!(await this.may(action))) throw this.refusal(`The action "${action}"`);
  }

  /** The IRI that a write is recorded under. Nobody writes anonymously, whatever `authorize` would say. */
  performer(): string {
    if (this.user && this.#options.authorize) return this.user.iri;
    throw this.refusal('Writing');
  }

  /** A 401 where logging in might help, and otherwise a 403. */
  refusal(what: string): HttpError {
    const { authenticate, authorize } = this.#options;
    if (this.user || !authenticate || !authorize) return new HttpError(403, `${what} is not allowed`);
    return new HttpError(401, `${what} needs a user who is logged in`);
  }
}

/** The user who sent `request`. Any error from `authenticate` is a 401, since token libraries throw on a bad token. */
export async function identify(request: Request, { authenticate }: HandlerOptions): Promise<User | undefined> {
  const refused = (cause: unknown) => new HttpError(401, 'The credentials were not accepted', { cause });
  const user = await runCallback(() => authenticate?.(request), refused);
  if (!user) return undefined;
  if (typeof user.iri !== 'string') throw new Error('authenticate must give a user with an iri, or undefined');
  return user;
}

/** Runs `authenticate` or `authorize`. Any error but an {@link HttpError} is wrapped, to hide it from the client. */
async function runCallback<T>(call: () => T | Promise<T>, wrap: (cause: unknown) => Error): Promise<T> {
  try {
    return await call();
  } catch (error) {
    throw error instanceof HttpError ? error : wrap(error);
  }
}
