// A dataset as a whole: its IRI, its content at a point, and the difference between two points.

import { diff, type Exported, type Point, serialize } from 'recension';
import { listIn, readArguments } from './arguments.js';
import { concealRecords } from './concealment.js';
import { DIFF_TYPES, diffResponse } from './diffs.js';
import { rdfResponse, readUpload, RECORD_TYPES } from './documents.js';
import { optionalPoint, point, required } from './parameters.js';
import { allowRecord } from './plans.js';
import type { Scope } from './scope.js';

/** The limits are for what clients send. The dataset's own content may be larger. */
const OWN_CONTENT = { limits: { documentBytes: 2 ** 29, recordsPerWrite: 1_000_000 } };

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
  const { quads, prefixes } = await visibleContent(scope, action, optionalPoint(context, 'at'));
  return rdfResponse(type, (format) => serialize(quads, { ...OWN_CONTENT, format, prefixes }));
}

export async function diffPoints(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  await scope.allow(['history']);
  const type = context.negotiate(DIFF_TYPES);
  const [older, newer] = [point(required(context, 'older'), 'older'), optionalPoint(context, 'newer')];
  // A diff does not say which record a triple is of. The second look is for a record that came meanwhile.
  if (await seesAllHistory(scope)) {
    const whole = await concealRecords(scope, dataset.diff(older, newer, scope.reading));
    if (await seesAllHistory(scope)) return diffResponse(type, whole);
  }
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

/** The records at a point to which the user may do `action`. Like a list, it leaves the others out. */
async function visibleContent(scope: Scope, action: 'read' | 'history', at: Point | undefined): Promise<Exported> {
  const { dataset } = scope;
  const whole = await concealRecords(scope, dataset.export({ ...scope.reading, at }));
  if (whole.quads.length === 0) return whole;
  const records = await concealRecords(scope, dataset.recordsIn(whole.quads, OWN_CONTENT));
  const shown = [];
  for (const record of records) if (await scope.may(action, record.iri)) shown.push(record);
  if (shown.length === records.length) return whole;
  const quads = shown.flatMap((record) => record.quads);
  return { quads, prefixes: whole.prefixes };
}

async function seesAllHistory(scope: Scope): Promise<boolean> {
  for (const { iri } of await scope.dataset.records({ ...scope.reading, includeDeleted: true })) {
    if (!(await scope.may('history', iri))) return false;
  }
  return true;
}
