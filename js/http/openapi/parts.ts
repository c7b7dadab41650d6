// The pieces that the OpenAPI document is put together from.

import type { Json } from 'recension';

/** An object of the document. */
export type Part = { [key: string]: Json };

/** The description of one method on one path. */
export interface Operation {
  id: string;
  summary: string;
  /** Query and header parameters. Path parameters are derived from the path. */
  parameters?: Part[];
  body?: Part;
  responses: Record<number, Part>;
  /** The statuses of errors beyond those that every operation has. */
  errors?: number[];
}

/** Operations by their method and path, such as `GET /v2/node/{node}`. */
export type Operations = Record<string, Operation>;

export const text = { type: 'string' };
export const iri = { type: 'string', format: 'iri' };
export const time = { type: 'string', format: 'date-time' };
export const boolean = { type: 'boolean' };
export const integer = { type: 'integer' };

export const oneOf = (...values: string[]): Part => ({ type: 'string', enum: values });
export const arrayOf = (items: Part): Part => ({ type: 'array', items });
export const schema = (name: string): Part => ({ $ref: `#/components/schemas/${name}` });

/** An object that has all of `required`, and may have any of `optional`. */
export function object(required: Part, optional: Part = {}): Part {
  return { type: 'object', required: Object.keys(required), properties: { ...required, ...optional } };
}

export function query(name: string, schema: Part, description: string): Part {
  return { name, in: 'query', description, schema };
}

export function header(name: string, schema: Part, description: string): Part {
  return { name, in: 'header', description, schema };
}

/** A request's body or a response, in any of `types`. */
export function content(description: string, types: readonly string[], schema?: Part): Part {
  return {
    description,
    content: Object.fromEntries(types.map((type): [string, Part] => [type, schema ? { schema } : {}])),
  };
}

export function json(description: string, schema: Part): Part {
  return content(description, ['application/json'], schema);
}

/** `response` with headers, each given with its description. */
export function withHeaders(response: Part, headers: Record<string, string>): Part {
  const described = Object.entries(headers).map(
    ([name, description]) => [name, { description, schema: text }] as const,
  );
  return { ...response, headers: Object.fromEntries(described) };
}

/** A body or a response, with a schema for some of its media types. */
export function withSchemas(body: Part, schemas: Record<string, Part>): Part {
  const described = Object.entries(schemas).map(([type, schema]) => [type, { schema }] as const);
  return { ...body, content: { ...(body.content as Part), ...Object.fromEntries(described) } };
}
