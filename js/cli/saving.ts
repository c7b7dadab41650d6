// Keeps a store that is in memory in a file as well.

import { existsSync } from 'node:fs';
import type { MemoryStore } from 'recension';
import { type ReadFlags, write } from './files.js';
import type { Fetch } from './listen.js';
import { describeFailure, printable } from './report.js';
import { loadFiles } from './store.js';

/** A store, and the way to write it to its file. */
export interface SavedStore {
  store: MemoryStore;
  save: () => Promise<void>;
}

/** The store in the file `path`. If there is none yet, it is made of the files `seeds`. */
export async function openSaved(path: string, seeds: string[], flags: ReadFlags, graph?: string): Promise<SavedStore> {
  const exists = existsSync(path);
  if (exists && seeds.length > 0) console.error(printable(`${path} exists, so it is read in place of the other files`));
  const store = await (exists ? loadFiles([path], { format: 'nquads' }) : loadFiles(seeds, flags, graph));
  const save = inTurns(async () => write(await store.dump(), path));
  if (!exists) await save();
  return { store, save };
}

/** Answers a write only once it is in the file. */
export function saving(save: () => Promise<void>, handle: Fetch): Fetch {
  return async (request) => {
    const response = await handle(request);
    const isWrite =
      !['GET', 'HEAD', 'OPTIONS'].includes(request.method) && !/^\/v2\//.test(new URL(request.url).pathname);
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
function inTurns(work: () => Promise<void>): () => Promise<void> {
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
