// The OpenAPI document against the handler. The client in support.js also checks every response of the other tests.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Validator } from '@seriousme/openapi-schema-validator';
import { createHandler } from 'recension/http';
import { client, documentedPath, everyRequest, forEachChangeRequest, library, openApi, TITLES } from './support.js';

const operations = Object.entries(openApi.paths).flatMap(([path, { parameters, ...methods }]) =>
  Object.entries(methods).map(([method, operation]) => ({ method: method.toUpperCase(), path, parameters, operation })),
);
const names = (routes) => [...new Set(routes.map(({ method, path }) => `${method} ${path}`))].sort();

test('the document is valid OpenAPI, and names each operation once', async () => {
  assert.deepEqual(await new Validator().validate(structuredClone(openApi)), { valid: true });
  assert.equal(new Set(operations.map(({ operation }) => operation.operationId)).size, operations.length);
});

test("the document has the handler's routes, and no others", async () => {
  assert.deepEqual(names(operations), names((await library()).handle.routes));
});

test('each documented route of a dataset succeeds as it is described', async () => {
  const { send, flora } = await library();
  const reached = [];
  const check = async ([method, path, options], { send }) => {
    const { status, text } = await send(method, path, options);
    assert.ok(status < 300, `${method} ${path}: ${text}`);
    reached.push({ method, path: documentedPath(method, path) });
  };
  for (const request of everyRequest(flora)) await check(request, { send });
  await forEachChangeRequest({}, check);
  assert.deepEqual(names(reached), names(operations.filter(({ path }) => path.startsWith('/datasets/'))));
});

test('each documented media type is given, and each documented choice is checked', async () => {
  const { send, flora } = await library();
  const search = ['GET', `/v2/searchextended/${encodeURIComponent(TITLES)}`, {}];
  const check = async ([method, path, options], { send }) => {
    const { parameters, responses } = openApi.paths[documentedPath(method, path)][method.toLowerCase()];
    for (const { name, in: place, schema } of parameters.filter(
      ({ schema }) => schema.type !== 'string' || schema.enum,
    )) {
      if (options['if-none-match']) continue;
      const url = new URL(path, 'http://localhost');
      if (place === 'query') url.searchParams.set(name, 'nonsense');
      const { status } = await send(method, url, { ...options, ...(place === 'header' && { [name]: 'nonsense' }) });
      assert.equal(status, 400, `${name} (${JSON.stringify(schema)}) of ${method} ${path}`);
    }
    for (const accept of method === 'GET' ? Object.keys(responses[200].content) : []) {
      assert.equal((await send(method, path, { accept })).status, 200, `${accept} of ${path}`);
    }
  };
  for (const request of [search, ...everyRequest(flora)]) await check(request, { send });
  await forEachChangeRequest({}, check);
});

test('a handler serves the document for the routes that it has', async () => {
  assert.deepEqual((await (await library()).anonymous('GET', '/openapi.json')).json, {
    ...openApi,
    servers: [{ url: '/' }],
  });
  const { json } = await client(createHandler({ basePath: '/api' }))('GET', '/api/openapi.json');
  assert.deepEqual([json.servers, Object.keys(json.paths)], [[{ url: '/api' }], ['/openapi.json']]);
});
