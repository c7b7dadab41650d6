// The table of the routes for records and revisions.

import type { Dataset } from 'recension';
import { HttpError } from '../errors.js';
import type { Route } from '../router.js';
import { diffRevisions, listDrafts, listLog, listRevisions, readBlame, readRevision, readStatus } from './history.js';
import { deleteRevision, deleteRevisions, setStatus } from './moderation.js';
import { createRecords, deleteRecord, listRecords, putRecord, readRecord, updateRecords } from './records.js';
import { Scope } from './scope.js';

export const RECORDS = '/datasets/{dataset}/records';
export const RECORD = `${RECORDS}/{record}`;
export const REVISION = `${RECORD}/revisions/{revision}`;

const table: [Route['method'], string, (scope: Scope) => Promise<Response>][] = [
  ['GET', RECORDS, listRecords],
  ['POST', RECORDS, createRecords],
  ['PATCH', RECORDS, updateRecords],
  ['GET', RECORD, readRecord],
  ['PUT', RECORD, putRecord],
  ['DELETE', RECORD, deleteRecord],
  ['GET', `${RECORD}/revisions`, listRevisions],
  ['DELETE', `${RECORD}/revisions`, deleteRevisions],
  ['GET', REVISION, readRevision],
  ['DELETE', REVISION, deleteRevision],
  ['GET', `${REVISION}/status`, readStatus],
  ['PUT', `${REVISION}/status`, setStatus],
  ['GET', `${RECORD}/diff`, diffRevisions],
  ['GET', `${RECORD}/log`, listLog],
  ['GET', `${RECORD}/blame`, readBlame],
  ['GET', '/datasets/{dataset}/pending', listDrafts],
];

/** The routes that `datasets` answer. */
export function restRoutes(datasets: Readonly<Record<string, Dataset>>): Route[] {
  const byName = new Map(Object.entries(datasets));
  if (byName.size === 0) return [];
  return table.map(([method, path, answer]) => ({
    method,
    path,
    handle(context) {
      const name = context.param('dataset');
      const dataset = byName.get(name);
      if (!dataset) throw new HttpError(404, `There is no dataset "${name}"`);
      return answer(new Scope(context, name, dataset));
    },
  }));
}
