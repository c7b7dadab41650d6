// Listing, setting and deleting tags. A tag has no record, so `authorize` is asked about the dataset as a whole.

import { writeOptions } from './parameters.js';
import type { Scope } from './scope.js';

export async function listTags(scope: Scope): Promise<Response> {
  await scope.allow(['history']);
  scope.context.negotiate(['application/json']);
  return Response.json(await scope.dataset.tags.list(scope.reading));
}

export async function setTag(scope: Scope): Promise<Response> {
  const options = writeOptions(scope.context);
  await scope.allow(['publish']);
  return Response.json(await scope.dataset.tags.set(scope.context.param('tag'), options), { status: 201 });
}

export async function deleteTag(scope: Scope): Promise<Response> {
  const options = writeOptions(scope.context);
  await scope.allow(['publish', 'delete']);
  await scope.dataset.tags.delete(scope.context.param('tag'), options);
  return new Response(null, { status: 204 });
}
