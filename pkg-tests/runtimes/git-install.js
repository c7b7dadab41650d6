// Installs the last commit by its git URL. That compiles everything anew, so only `npm run test:full` runs this.

import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { createProject, inRepository } from '../support/project.js';
import { consumer, EXPECTED } from './expected.js';

it('builds itself when it is installed from git', async (t) => {
  const project = await createProject(consumer('scripts'), { source: `git+${pathToFileURL(inRepository(''))}` });
  t.after(() => project.remove());
  assert.deepEqual(JSON.parse(await project.run(process.execPath, 'import.js')), EXPECTED);
  assert.ok(existsSync(project.path('node_modules/recension/dist/index.d.ts')));
});
