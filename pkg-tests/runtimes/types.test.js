// The package's manifest and type declarations, as TypeScript and the linters of packages see them.

import assert from 'node:assert/strict';
import { copyFile } from 'node:fs/promises';
import { after, before, describe, it } from 'node:test';
import { createProject, inRepository, TARBALL } from '../support/project.js';
import { skipWithoutTools, toolPath } from '../toolbox/index.js';
import { consumer } from './expected.js';

let project;

before(async () => {
  project = await createProject(consumer('typescript'), { linked: ['@codemirror'] });
  await copyFile(project.path('server.ts'), project.path('server.cts'));
});
after(() => project?.remove());

describe('strict TypeScript', () => {
  for (const resolution of ['node16', 'bundler']) {
    it(`checks a consumer and the declarations under ${resolution} resolution`, async () => {
      const tsc = inRepository('node_modules/typescript/bin/tsc');
      assert.equal(await project.run(process.execPath, tsc, '--project', `tsconfig.${resolution}.json`), '');
    });
  }
});

describe('the tarball', { skip: skipWithoutTools() }, () => {
  it('is clean for publint', async () => {
    assert.match(await project.run(toolPath('.bin/publint'), 'run', TARBALL, '--strict'), /All good/);
  });

  it('is clean for Are the Types Wrong', async () => {
    assert.match(await project.run(toolPath('.bin/attw'), TARBALL, '--no-definitely-typed'), /No problems found/);
  });
});
