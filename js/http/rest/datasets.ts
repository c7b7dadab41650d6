// A dataset as a whole: its IRI, its content at a point, and the difference between two points.

import { diff, type Exported, type Point, serialize } from 'recension';
import { listIn, readArguments } from './arguments.js';
import { concealRecords } from './concealment.js';
import { DIFF_TYPES, diffResponse } from './diffs.js';
import { rdfResponse, readUpload, RECORD_TYPES } from './documents.js';
import { required } from './parameters.js';
import { allowRecord, type Sight } from './plans.js';
import { optionalPoint, point } from './points.js';
import type { Scope } from './scope.js';

/** The limits are for what clients send. The dataset's own content may be larger. */
const OWN_CONTENT = { limits: { documentBytes: 2 ** 29 } };

export async function describeDataset(scope: Scope): Promise<Response> {
  await scope.allow(['read']);
  scope.context.negotiate(['application/json']);
  return Response.json({ iri: scope.dataset.iri });
}

export async function exportDataset(scope: Scope): Promise<Response> {
  const { context } = scope;
  const action = context.query('at') === undefined ? 'read' : 'history';
  await scope.allow([action]);
  const type = context.negotiate(RECORD_TYPES);
  const { quads, prefixes } = await visibleContent(scope, action, await optionalPoint(scope, 'at'));
  return rdfResponse(type, (format) => serialize(quads, { ...OWN_CONTENT, format, prefixes }));
}

export async function diffPoints(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  await scope.allow(['history']);
  const type = context.negotiate(DIFF_TYPES);
  const [older, newer] = [await point(scope, required(context, 'older'), 'older'), await optionalPoint(scope, 'newer')];
  const comparing = () => concealRecords(scope, dataset.diff(older, newer, scope.reading));
  const whole = await ifAllVisible(scope, 'history', comparing);
  if (whole) return diffResponse(type, whole);
  const [before, after] = [
    await visibleContent(scope, 'history', older),
    await visibleContent(scope, 'history', newer),
  ];
  return diffResponse(type, diff(before.quads, after.quads, OWN_CONTENT));
}

export async function recordsIn(scope: Scope): Promise<Response> {
  await scope.allow(['read']);
  scope.context.negotiate(['application/json']);
  return Response.json((await readUpload(scope)).records);
}

/** It needs the action that a create in `searchindex` mode does. */
export async function reindex(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  context.performer();
  const records = listIn(await readArguments(context, ['records']), 'records');
  for (const iri of records) await allowRecord(scope, ['create'], iri);
  await dataset.reindex(records);
  return new Response(null, { status: 204 });
}

/** The content at a point. Like a list, it leaves out the records for which `action` is refused. */
async function visibleContent(scope: Scope, action: Sight, at: Point | undefined): Promise<Exported> {
  const exporting = (only?: string[]) => concealRecords(scope, scope.dataset.export({ ...scope.reading, at, only }));
  const whole = await exporting();
  const shown = [];
  for (const record of whole.records) if (await scope.may(action, record)) shown.push(record);
  return shown.length === whole.records.length ? whole : exporting(shown);
}

/** What `read` gives, unless a record is hidden from the user. The second look is for one that came meanwhile. */
async function ifAllVisible<T>(scope: Scope, action: Sight, read: () => Promise<T>): Promise<T | undefined> {
  const seesAll = async () => {
    for (const { iri } of await scope.dataset.records({ ...scope.reading, includeDeleted: action === 'history' })) {
      if (!(await scope.may(action, iri))) return false;
    }
    return true;
  };
  if (!(await seesAll())) return undefined;
  const result = await read();
  return (await seesAll()) ? result : undefined;
}
