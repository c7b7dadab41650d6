// The `recension/http` entry: search, records and revisions behind one function from `Request` to `Response`.

export { HttpError, type HttpErrorOptions } from './errors.js';
export { createHandler, type Handler } from './handler.js';
export type { Access, Action, CorsOptions, HandlerOptions } from './options.js';
