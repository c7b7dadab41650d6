// The `recension/http` entry: search, records and their history behind one function from `Request` to `Response`.

export { HttpError, type HttpErrorOptions } from './errors.js';
export { createHandler, type Handler } from './handler.js';
export type { Access, AccessDetails, Action, CorsOptions, HandlerOptions, Operation } from './options.js';
