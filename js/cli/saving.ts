// `--save`: persists an in-memory store to an N-Quads file.

import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { Option } from 'commander';
import { type MemoryStore, memoryStore, RecensionError } from 'recension';
import { failedTo, read, type ReadFlags, removeTemporaryFiles, replaceAtomically, resolveSymlinks } from './files.js';
import type { Fetch } from './listen.js';
import { lock } from './lock.js';
import { describeFailure, printable, withSources } from './report.js';
import { loadFiles } from './store.js';
import { fileName } from './values.js';

/** The largest document that can be read. A saved file holds all history too, so the default limit is too low. */
const MAX_SAVED_BYTES = 512 * 2 ** 20;

/** The paths that take a body and write nothing. Anyone may use them, so they must not cost a save. */
const READS_BY_POST = /^\/v2\/|^\/datasets\/[^/]+\/records-in$/;

export interface SavedStore {
  store: MemoryStore;
  save: () => Promise<void>;
}

export function saveOption(description: string): Option {
  return new Option('--save <file>', description).argParser(fileName).conflicts('endpoint');
}

/** The store in the file `path`. If there is none yet, it is made of the files `seeds`. */
export async function openSaved(
  path: string,
  seeds: string[],
  flags: ReadFlags & { editor?: string },
  graph?: string,
): Promise<SavedStore> {
  // Without an editor, a file that exists is only read.
  const writes = flags.editor !== undefined || !existsSync(path);
  const replace = writes ? await exclusiveWriter(path) : undefined;
  const exists = existsSync(path);
  if (exists && seeds.length > 0) console.error(printable(`${path} exists, so it is read in place of the other files`));
  const store = await (exists ? loadSaved(path) : loadFiles(seeds, flags, graph));
  const save = coalesced(async () => replace?.(await store.dump()));
  if (!exists) await save();
  return { store, save };
}

export async function loadSaved(path: string): Promise<MemoryStore> {
  const [store, file] = [memoryStore(), await read(path, path, MAX_SAVED_BYTES)];
  // The file has any imperfect terms of the files that it began with, which were warned of then.
  const options = { format: 'nquads', limits: { documentBytes: MAX_SAVED_BYTES }, onWarning() {} } as const;
  await withSources({ file }, () => store.load(file.data, options));
  return store;
}

/** Locks `path`, and returns a function that writes to it. That refuses if another program has changed the file. */
export async function exclusiveWriter(path: string): Promise<(text: string) => Promise<void>> {
  const failed = failedTo('write', path);
  const target = await resolveSymlinks(path).catch(failed);
  const checkLock = await lock(target).catch(failed);
  await removeTemporaryFiles(target).catch(failed);
  let known = await fingerprint(target).catch(failed);
  return async (text) => {
    if (Buffer.byteLength(text) > MAX_SAVED_BYTES) {
      throw new RecensionError('limit', `${path} would be too large to read again; keep this much data on a server`);
    }
    checkLock();
    const found = await fingerprint(target);
    if (found !== undefined && found !== known) {
      throw new RecensionError('conflict', `${path} was changed by another program; move it away to go on saving`);
    }
    const written = await replaceAtomically(target, text).catch(failed);
    known = createHash('sha256').update(written).digest('hex');
  };
}

/** The hash of the file at `path`, if it exists. Its mtime would not do, since a backup or `touch` changes that. */
async function fingerprint(path: string): Promise<string | undefined> {
  if (!existsSync(path)) return undefined;
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

/** Wraps `handle` so that a write is saved to the file before it is acknowledged. */
export function saving(save: () => Promise<void>, handle: Fetch): Fetch {
  return async (request) => {
    const response = await handle(request);
    const isWrite =
      !['GET', 'HEAD', 'OPTIONS'].includes(request.method) && !READS_BY_POST.test(new URL(request.url).pathname);
    if (!isWrite || !response.ok) return response;
    try {
      await save();
      return response;
    } catch (error) {
      console.error(describeFailure(error));
      const body = { code: 'internal', message: 'The write was made, but could not be saved to disk' };
      return Response.json(body, { status: 500, headers: response.headers });
    }
  };
}

/** Runs `work` once at a time. All calls that come during one run share the next. */
function coalesced(work: () => Promise<void>): () => Promise<void> {
  let running: Promise<unknown> = Promise.resolve();
  let waiting: Promise<void> | undefined;
  return () => {
    waiting ??= running.then(() => {
      waiting = undefined;
      return work();
    });
    running = waiting.catch(() => undefined);
    return waiting;
  };
}
