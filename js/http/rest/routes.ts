// The table of the routes for datasets.

import type { Dataset } from 'recension';
import { HttpError } from '../errors.js';
import type { Operation } from '../options.js';
import type { Route } from '../router.js';
import { diffChange, listChanges, readChange, reviewChange } from './changes.js';
import { commit, rename, restore, revert, sync } from './commits.js';
import { concealProblems } from './concealment.js';
import { describeDataset, diffPoints, exportDataset, recordsIn, reindex } from './datasets.js';
import {
  diffRevisions,
  findRevision,
  listDrafts,
  listLog,
  listRevisions,
  readBlame,
  readRevision,
  readStatus,
} from './history.js';
import { deleteRevision, deleteRevisions, setStatus } from './moderation.js';
import { amend, approve, comment, reject } from './proposals.js';
import { createRecords, deleteRecord, listRecords, putRecord, readRecord, updateRecords } from './records.js';
import { Scope } from './scope.js';
import { deleteTag, listTags, setTag } from './tags.js';

export const DATASET = '/datasets/{dataset}';
export const CHANGE = `${DATASET}/changes/{change}`;
export const RECORDS = `${DATASET}/records`;
export const RECORD = `${RECORDS}/{record}`;
export const REVISION = `${RECORD}/revisions/{revision}`;

const table: [Route['method'], string, (scope: Scope) => Promise<Response>, Operation?][] = [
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
  ['GET', `${DATASET}/pending`, listDrafts],
  ['GET', `${DATASET}/revisions/{revision}`, findRevision],

  ['GET', DATASET, describeDataset],
  ['GET', `${DATASET}/export`, exportDataset, 'export'],
  ['GET', `${DATASET}/diff`, diffPoints, 'diff'],
  ['POST', `${DATASET}/sync`, sync, 'sync'],
  ['POST', `${DATASET}/rename`, rename, 'rename'],
  ['POST', `${DATASET}/restore`, restore, 'restore'],
  ['POST', `${DATASET}/records-in`, recordsIn, 'recordsIn'],
  ['POST', `${DATASET}/reindex`, reindex, 'reindex'],

  ['GET', `${DATASET}/changes`, listChanges, 'changes.list'],
  ['POST', `${DATASET}/changes`, commit, 'commit'],
  ['GET', CHANGE, readChange, 'changes.get'],
  ['PATCH', CHANGE, amend, 'changes.amend'],
  ['GET', `${CHANGE}/diff`, diffChange, 'changes.diff'],
  ['GET', `${CHANGE}/review`, reviewChange, 'changes.review'],
  ['POST', `${CHANGE}/approve`, approve, 'changes.approve'],
  ['POST', `${CHANGE}/reject`, reject, 'changes.reject'],
  ['POST', `${CHANGE}/comments`, comment, 'changes.comment'],
  ['POST', `${CHANGE}/revert`, revert, 'changes.revert'],

  ['GET', `${DATASET}/tags`, listTags, 'tags.list'],
  ['PUT', `${DATASET}/tags/{tag}`, setTag, 'tags.set'],
  ['DELETE', `${DATASET}/tags/{tag}`, deleteTag, 'tags.delete'],
];

/** The routes that `datasets` answer. */
export function restRoutes(datasets: Readonly<Record<string, Dataset>>): Route[] {
  const byName = new Map(Object.entries(datasets));
  if (byName.size === 0) return [];
  return table.map(([method, path, answer, operation]) => ({
    method,
    path,
    handle(context) {
      const name = context.param('dataset');
      const dataset = byName.get(name);
      if (!dataset) throw new HttpError(404, `There is no dataset "${name}"`);
      const scope = new Scope(context, name, dataset, operation);
      return concealProblems(scope, answer(scope));
    },
  }));
}
