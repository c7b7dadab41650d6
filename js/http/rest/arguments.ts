// The arguments of a change, from a JSON body and the query string.

import type { ChangeOptions, RdfSource } from 'recension';
import type { Context } from '../context.js';
import { HttpError } from '../errors.js';
import { essence, RDF_TYPES } from '../media.js';
import { contentType, RECORD_TYPES } from './documents.js';
import { flag, writeOptions } from './parameters.js';

/** A JSON object whose values are yet to be checked. */
export type Arguments = Record<string, unknown>;

const JSON_TYPE = 'application/json';
const SOURCE_FIELDS = ['data', 'format', 'baseIri', 'contexts'];

/** The body, a JSON object with no fields but `names`. An empty body has none, but must still name its type. */
export async function readArguments(context: Context, names: string[]): Promise<Arguments> {
  contentType(context, [JSON_TYPE]);
  const text = await context.text();
  return expectFields(text === '' ? {} : parseJson(text), names, 'The body');
}

/** A body that is either RDF, or JSON arguments among which `field` has the RDF. */
export async function readDocument(
  context: Context,
  field: string,
  others: string[],
): Promise<{ args: Arguments; doc: RdfSource | undefined }> {
  const isJson = essence(context.header('content-type') ?? '') === JSON_TYPE;
  const args = isJson ? await readArguments(context, [field, ...others]) : {};
  const doc = isJson ? sourceIn(args, field) : await readSource(context);
  return { args, doc };
}

/** The options of a write, with the reason from the query or the body. */
export function reasonedOptions(context: Context, args: Arguments): ChangeOptions {
  const options = writeOptions(context);
  return { ...options, reason: agreed('reason', options.reason || undefined, stringIn(args, 'reason')) };
}

/** The options of a write that can be proposed. */
export function changeOptions(context: Context, args: Arguments): ChangeOptions {
  return { ...reasonedOptions(context, args), draft: flagIn(context, args, 'draft') };
}

/** A boolean from the query or the body. */
export function flagIn(context: Context, args: Arguments, name: string): boolean | undefined {
  const value = args[name] ?? undefined;
  if (value !== undefined && typeof value !== 'boolean') throw new HttpError(400, `${name} must be true or false`);
  return agreed(name, flag(context, name), value);
}

export function stringIn(args: Arguments, name: string): string | undefined {
  const value = args[name] ?? undefined;
  if (value === undefined || typeof value === 'string') return value;
  throw new HttpError(400, `${name} must be a string`);
}

export function requiredIn(args: Arguments, name: string): string {
  const value = stringIn(args, name);
  if (value === undefined) throw new HttpError(400, `The body must have ${name}`);
  return value;
}

export function listIn(args: Arguments, name: string): string[] {
  const value = args[name] ?? [];
  if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return value;
  throw new HttpError(400, `${name} must be an array of IRIs`);
}

export function isObject(value: unknown): value is Arguments {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** What `text` says, or `undefined` if it is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** An empty body is more often a mistake than a wish to delete every record. */
async function readSource(context: Context): Promise<RdfSource> {
  const format = RDF_TYPES[contentType(context, RECORD_TYPES)];
  const data = await context.bytes();
  if (data.length === 0) throw new HttpError(400, 'The body is empty');
  return { format, data };
}

/** A client may not set `limits`. The dataset checks the values of the other fields. */
function sourceIn(args: Arguments, name: string): RdfSource | undefined {
  const value = args[name] ?? undefined;
  if (value === undefined) return undefined;
  if (typeof value === 'string') return { data: value };
  const source = expectFields(value, SOURCE_FIELDS, name);
  if (typeof source.data !== 'string') throw new HttpError(400, `${name} must be RDF as text, or have it as data`);
  return { ...source, data: source.data };
}

function expectFields(value: unknown, names: string[], what: string): Arguments {
  if (!isObject(value)) throw new HttpError(400, `${what} must be a JSON object, which can have ${names.join(', ')}`);
  const other = Object.keys(value).find((key) => !names.includes(key));
  if (other === undefined) return value;
  const advice = other.startsWith('@') ? '. Send JSON-LD as application/ld+json' : '';
  throw new HttpError(400, `${what} can have ${names.join(', ')}, but not ${other}${advice}`);
}

function agreed<T>(name: string, inQuery: T | undefined, inBody: T | undefined): T | undefined {
  if (inQuery === undefined || inBody === undefined || inQuery === inBody) return inQuery ?? inBody;
  throw new HttpError(400, `The parameter ${name} differs from ${name} in the body`);
}
