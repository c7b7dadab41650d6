// `serve --save`: persists an in-memory store to an N-Quads file.

import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { type MemoryStore, RecensionError } from 'recension';
import { failedTo, type ReadFlags, removeTemporaryFiles, resolveSymlinks, write } from './files.js';
import type { Fetch } from './listen.js';
import { lock } from './lock.js';
import { describeFailure, printable } from './report.js';
import { loadFiles } from './store.js';

/** The paths that take a body and write nothing. Anyone may use them, so they must not cost a save. */
const READS_BY_POST = /^\/v2\/|^\/datasets\/[^/]+\/records-in$/;

export interface SavedStore {
  store: MemoryStore;
  save: () => Promise<void>;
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
  const replace = writes ? await exclusiveWriter(path).catch(failedTo('write', path)) : undefined;
  const exists = existsSync(path);
  if (exists && seeds.length > 0) console.error(printable(`${path} exists, so it is read in place of the other files`));
  const store = await (exists ? loadFiles([path], { format: 'nquads' }) : loadFiles(seeds, flags, graph));
  const save = coalesced(async () => replace?.(await store.dump()));
  if (!exists) await save();
  return { store, save };
}

/** Locks `path`, and returns a function that writes to it. That refuses if another program has changed the file. */
async function exclusiveWriter(path: string): Promise<(text: string) => Promise<void>> {
  const target = await resolveSymlinks(path);
  const checkLock = await lock(target);
  await removeTemporaryFiles(target);
  let known = await fingerprint(target);
  return async (text) => {
    checkLock();
    const found = await fingerprint(target);
    if (found !== undefined && found !== known) {
      throw new RecensionError('conflict', `${path} was changed by another program; move it away to go on saving`);
    }
    await write(text, target);
    known = createHash('sha256').update(text).digest('hex');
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
