// Data in this browser: an in-memory store whose dump is kept in IndexedDB.
//
// Writes are optimistic: each changes a copy of the newest dump, and is retried if another tab stored one meanwhile. So
// tabs never overwrite one another, and the screen never shows what has not been stored.

import { type DBSchema, openDB } from 'idb';
import { type MemoryStore, type Rdf, gravsearch, init, memoryStore, openDataset } from 'recension';
import { COLLECTION, fillWithCollection } from '../examples/collection.js';
import { collectImperfections, type Imperfections, KEEP_IMPERFECT } from './imperfect.js';
import { prefixesFor } from './names.js';
import { type Backend, PAGE_SIZE } from './workspace.js';

const FORMAT = 1;

interface Dump {
  format: number;
  /** Counts the writes. */
  serial: number;
  nquads: string;
}

interface Schema extends DBSchema {
  dumps: { key: 'current'; value: Dump };
}

export const inBrowser: Backend = {
  async open() {
    const store = await storeOf(await newestDump());
    const search = await gravsearch(store, { model: 'rdf', graphs: [COLLECTION], pageSize: PAGE_SIZE });
    const dataset = openDataset(store, COLLECTION);
    return { id: 'browser', model: 'rdf', store, search, dataset, prefixes: prefixesFor(COLLECTION) };
  },

  async write(change) {
    for (;;) {
      const dump = await newestDump();
      const store = await storeOf(dump);
      try {
        const outcome = await change(openDataset(store, COLLECTION));
        if (await storeDumpIf(await store.dump(), (newest) => newest?.serial === dump.serial)) return outcome;
      } finally {
        store.dispose();
      }
    }
  },
};

/** All records with their history, as N-Quads. */
export async function exportAll(): Promise<string> {
  return ((await storedDump()) ?? (await newestDump())).nquads;
}

/** Replaces everything with an export, or with the records of any other RDF document. */
export async function importAll(document: Rdf): Promise<Imperfections> {
  const [imperfections, onWarning] = collectImperfections();
  const nquads = await dumpOf(async (store) => {
    await store.load(document, { graph: COLLECTION, baseIri: COLLECTION, onWarning });
    const records = await openDataset(store, COLLECTION).records({ limit: 1, includeDeleted: true });
    if (!records.length) throw new Error(`The file has no records, in its default graph or in <${COLLECTION}>.`);
  });
  await storeDumpIf(nquads, () => true);
  return imperfections;
}

/** Replaces everything with the example collection. */
export async function reset(): Promise<void> {
  await storeDumpIf(await dumpOf(fillWithCollection), () => true);
}

async function newestDump(): Promise<Dump> {
  const dump = await storedDump();
  if (!dump) {
    await storeDumpIf(await dumpOf(fillWithCollection), (newest) => !newest);
    return newestDump();
  }
  if (dump.format === FORMAT) return dump;
  throw new Error('The data in this browser is from a newer version of the editor. It is left as it is.');
}

async function storeOf({ nquads }: Dump): Promise<MemoryStore> {
  await init();
  const store = memoryStore();
  await store.load(nquads, { format: 'nquads', ...KEEP_IMPERFECT });
  return store;
}

async function dumpOf(fill: (store: MemoryStore) => Promise<void>): Promise<string> {
  await init();
  const store = memoryStore();
  try {
    await fill(store);
    return await store.dump();
  } finally {
    store.dispose();
  }
}

const connect = () => openDB<Schema>('recension', 1, { upgrade: (db) => db.createObjectStore('dumps') });

async function storedDump(): Promise<Dump | undefined> {
  const db = await connect();
  return db.get('dumps', 'current').finally(() => db.close());
}

/** Stores a dump if the newest one is as expected, in one transaction. Tells whether it did. */
async function storeDumpIf(nquads: string, isExpected: (newest?: Dump) => boolean): Promise<boolean> {
  const db = await connect();
  try {
    const { store, done } = db.transaction('dumps', 'readwrite', { durability: 'strict' });
    const newest = await store.get('current');
    if (!isExpected(newest)) return false;
    await Promise.all([store.put({ format: FORMAT, serial: (newest?.serial ?? 0) + 1, nquads }, 'current'), done]);
    return true;
  } finally {
    db.close();
  }
}
