// Checks the arguments of an operation on a dataset, and hands it to wasm.

import type { NamedNode } from '@rdfjs/types';
import { expectString, wrongType } from '../engine/arguments.js';
import type { Effects } from '../engine/task.js';
import { RecensionError } from '../error.js';
import { limitOf, type Limits, overriding } from '../limits.js';
import { packRdf, type Rdf } from '../rdf/input.js';
import { type PackedQuads, unpackQuads } from '../rdf/packed.js';
import type { WarningOptions } from '../rdf/warnings.js';
import { expectSignal, runOnStore, type Store } from '../store/store.js';
import { HookEffects, type Hooks } from './hooks.js';
import type {
  CallOptions,
  DatasetOptions,
  Description,
  DocumentOptions,
  GuardedOptions,
  IfVersion,
  Iri,
  ListOptions,
  WriteOptions,
} from './types.js';

/** The greatest time that a `Date` can hold. */
const MAX_TIME = 8.64e15;

/** A description as wasm gives it. */
export type Packed<T extends Description> = Omit<T, 'quads'> & { quads: PackedQuads };

/** The fields of `Call` in src/wasm/revision/mod.rs. */
export type Fields = Record<string, unknown>;

/** What an operation is given besides its fields. */
export interface Extras extends Hooks {
  isWrite?: boolean;
  doc?: { rdf: Rdf } & WarningOptions;
  limits?: Limits;
}

/** Runs one operation. */
export type Caller = <T>(operation: string, fields: Fields, extras?: Extras) => Promise<T>;

/** A function that runs operations on the dataset `iri` in `store`. */
export function caller(store: Store, iri: string, { clock, limits, validate }: DatasetOptions): Caller {
  limitOf(limits, 'recordsPerWrite');
  return <T>(operation: string, fields: Fields, { doc, limits: given, isWrite, ...functions }: Extras = {}) => {
    const own = overriding(limits, given);
    const maxRecords = limitOf(own, 'recordsPerWrite');
    const packed = doc && packRdf(doc.rdf, { baseIri: iri, limits: own, onWarning: doc.onWarning });
    const now = clock && timeFor(fields, clock);
    const hooks = new HookEffects({ ...functions, validate });
    const call = { ...fields, ...hooks.fields, operation, dataset: iri, maxRecords, now };
    const start = (effects: Effects, signal?: AbortSignal) =>
      runOnStore<T>(store, (handle, wasm) => wasm.callDataset(handle, call, packed), { effects, signal });
    return isWrite ? hooks.write(start) : hooks.read(start);
  };
}

/** The extras of a read. Its signal can be `null`, as in the options of `fetch`. */
export function reading(options: CallOptions | undefined): Extras {
  const onProgress = optional(options?.onProgress, 'function', 'onProgress');
  return { signal: expectSignal(options?.signal ?? undefined), onProgress };
}

/** The extras of a write, which may bring a document. */
export function writing(options: (Partial<WriteOptions> & DocumentOptions) | undefined, rdf?: Rdf): Extras {
  const beforeWrite = optional(options?.beforeWrite, 'function', 'beforeWrite');
  const doc = rdf === undefined ? undefined : { rdf, onWarning: options?.onWarning };
  return { ...reading(options), beforeWrite, doc, limits: options?.limits, isWrite: true };
}

/** The extras of a write that must bring a document. */
export function writingDocument(options: WriteOptions & DocumentOptions, rdf: Rdf): Extras {
  return { ...writing(options), doc: { rdf, onWarning: options?.onWarning } };
}

/** The time by `clock`, if the call needs it. An invalid time fails a write, but a read with `asOf` ignores it. */
function timeFor(fields: Fields, clock: () => number): number | undefined {
  if ('performer' in fields) return expectTime(clock(), "the clock's time");
  return (fields.asOf ?? fields.from ?? fields.until) === undefined ? undefined : [clock()].find(Number.isFinite);
}

/** `description` with RDF/JS quads. */
export function unpack<T extends Description>(description: Packed<T>): T {
  return { ...description, quads: unpackQuads(description.quads) } as T;
}

/** The text of an IRI argument. */
export function expectIri(iri: Iri | undefined, name: string): string {
  const term = iri as Partial<NamedNode> | null | undefined;
  return expectString(term?.termType === 'NamedNode' ? term.value : iri, name);
}

/** An option that must be of `type` if it is given. */
export function optional<T>(value: T, type: 'string' | 'boolean' | 'function', name: string): T {
  if (value !== undefined && typeof value !== type) throw wrongType(name, `a ${type}`, value);
  return value;
}

/** The fields that every write has. */
export function writeFields(options: WriteOptions | undefined): Fields {
  return { ...pruneFields(options), performer: expectIri(options?.performer, 'performer') };
}

/** The fields of a write to a record that exists. */
export function guardedFields(options: GuardedOptions | undefined): Fields {
  return { ...writeFields(options), ...versionFields(options?.ifVersion), mode: options?.mode };
}

/** The fields of a write that need not say who makes it. */
export function pruneFields(options: Partial<WriteOptions> | undefined): Fields {
  const performer = options?.performer;
  return {
    performer: performer === undefined ? undefined : expectIri(performer, 'performer'),
    // `null` counts as none, since programs that forward an empty field pass it.
    reason: optional(options?.reason ?? undefined, 'string', 'reason'),
  };
}

/** The field that says how many items to list. */
export function limitField(limit = Infinity): Fields {
  if (limit !== Infinity && !(Number.isInteger(limit) && limit >= 0)) {
    throw new RecensionError('invalid', 'limit must be a whole number that is not negative');
  }
  return { limit: Math.min(limit, 2 ** 32 - 1) };
}

/** The fields that say which page of a history or a log to list. */
export function pageFields(options: ListOptions | undefined): Fields {
  const { limit, before } = options ?? {};
  if (before === undefined) return limitField(limit);
  if (before instanceof Date) return { ...limitField(limit), beforeTime: expectDate(before, 'before') };
  return { ...limitField(limit), beforeItem: expectItem(before, 'before') };
}

/** The IRI of an item of a list, which may be given as the item itself. */
export function expectItem(item: Iri | { iri: string }, name: string): string {
  return expectIri((item as { iri?: string } | null)?.iri ?? (item as Iri), name);
}

/** The milliseconds of a date. */
export function expectDate(date: unknown, name: string): number {
  if (!(date instanceof Date)) throw wrongType(name, 'a Date', date);
  return expectTime(date.getTime(), name);
}

function versionFields(ifVersion: IfVersion | null | undefined): Fields {
  if (ifVersion === undefined || typeof ifVersion === 'string') return { version: ifVersion };
  if (typeof ifVersion !== 'object' || ifVersion === null || Array.isArray(ifVersion)) {
    throw wrongType('ifVersion', 'a version, or a map from record IRI to version', ifVersion);
  }
  const entries: [Iri, unknown][] =
    ifVersion instanceof Map ? [...(ifVersion as Map<Iri, unknown>)] : Object.entries(ifVersion);
  return {
    versions: entries.map(([iri, version]) => [
      expectIri(iri, 'each key of ifVersion'),
      expectString(version, 'each version in ifVersion'),
    ]),
  };
}

function expectTime(time: unknown, name: string): number {
  if (typeof time === 'number' && Math.abs(time) <= MAX_TIME) return time;
  throw new RecensionError('invalid', `${name} must be a valid time in milliseconds, not ${String(time)}`);
}
