// The package in workerd, bundled by Wrangler with no rules, no flags and an old compatibility date.

import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { createProject } from '../support/project.js';
import { bundleWorker } from '../support/workerd.js';
import { skipWithoutTools } from '../toolbox/index.js';
import { consumer, EXPECTED } from './expected.js';

describe('workerd', { skip: skipWithoutTools() }, () => {
  let project, worker;
  const get = async (path) => (await worker.dispatchFetch(`http://localhost${path}`)).json();

  before(async () => {
    project = await createProject(consumer('workerd'));
    const start = await bundleWorker(project);
    worker = await start();
  });

  after(async () => {
    await worker?.dispose();
    await project?.remove();
  });

  it('diffs, revisions and searches, in several requests at once', async () => {
    assert.deepEqual(await Promise.all([get('/'), get('/'), get('/')]), [EXPECTED, EXPECTED, EXPECTED]);
  });

  it('loads a store, opens a search and diffs at module scope', async () => {
    assert.equal(await get('/module-scope'), 2);
  });
});
