// The package in the runtimes that run scripts from disk: Node, Deno and Bun.

import assert from 'node:assert/strict';
import { rename } from 'node:fs/promises';
import { after, before, describe, it } from 'node:test';
import { createProject } from '../support/project.js';
import { skipWithoutTools, toolPath } from '../toolbox/index.js';
import { consumer, EXPECTED } from './expected.js';

let project;
const outputOf = async (...command) => JSON.parse(await project.run(...command));
const node = (...args) => outputOf(process.execPath, ...args);

before(async () => (project = await createProject(consumer('scripts'))));
after(() => project?.remove());

describe('Node', () => {
  const canRequireModules = process.features.require_module ?? false;
  const asBefore = canRequireModules ? ['--no-experimental-require-module'] : [];

  it('imports the package', async () => assert.deepEqual(await node('import.js'), EXPECTED));

  it('requires it', async () => assert.deepEqual(await node('require.cjs'), EXPECTED));

  it('requires it where require() cannot load an ES module', async () => {
    assert.deepEqual(await node(...asBefore, 'require.cjs'), EXPECTED);
  });

  it('has one instance for import and require, where require() can load an ES module', async () => {
    assert.deepEqual(await node('mixed.js'), { ...EXPECTED, isShared: canRequireModules });
  });

  it('passes errors, diffs and searches between two instances where it cannot', async () => {
    assert.deepEqual(await node(...asBefore, 'mixed.js'), { ...EXPECTED, isShared: false });
  });

  it('names the wasm file if a deployment has left it out', async (t) => {
    const [file, aside] = [project.path('node_modules/recension/dist/recension-diff.wasm'), project.path('aside')];
    await rename(file, aside);
    t.after(() => rename(aside, file));
    await assert.rejects(node('import.js'), /RecensionError: cannot load .*"recension\/diff".*recension-diff\.wasm/);
  });
});

describe('after a trap', () => {
  let outcomes;
  before(async () => (outcomes = await node('--wasm-max-mem-pages=512', 'trap.js')));

  it('that call has failed with `internal`', () => {
    for (const { code, cause } of [outcomes.trap, outcomes.again]) {
      assert.deepEqual([code, cause], ['internal', 'RuntimeError']);
    }
  });

  it('the next call works, and so do earlier results and the other entry', () => {
    const { next, newStore, otherEntry, earlier } = outcomes;
    assert.deepEqual({ next, newStore, otherEntry }, { next: 1, newStore: '', otherEntry: 1 });
    assert.match(earlier, /^A <urn:a> <urn:b> <urn:c> \.$/m);
  });

  it('each handle says that it was lost, and can be disposed', () => {
    for (const [key, name] of Object.entries({
      store: 'in-memory store',
      live: 'live diff',
      search: 'in-memory store',
    })) {
      assert.equal(outcomes[key].code, 'internal');
      assert.match(outcomes[key].message, new RegExp(`^the ${name} was lost`));
    }
    assert.equal(outcomes.disposed, 3);
  });
});

describe('Deno', { skip: skipWithoutTools() }, () => {
  it('imports the package, with leave only to read it', async () => {
    const permissions = ['--no-prompt', '--allow-read=node_modules/recension'];
    assert.deepEqual(await outputOf(toolPath('.bin/deno'), 'run', ...permissions, 'import.js'), EXPECTED);
  });
});

describe('Bun', { skip: skipWithoutTools() }, () => {
  const bun = (script) => outputOf(toolPath('.bin/bun'), '--no-install', script);

  it('imports the package', async () => assert.deepEqual(await bun('import.js'), EXPECTED));

  it('has one instance for import and require', async () => {
    assert.deepEqual(await bun('mixed.js'), { ...EXPECTED, isShared: true });
  });
});
