// @ts-check
// Runs every test: the crate natively, then the packed package from outside.
//
//   --release  test the release build, and not the quick one

import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { root, run } from './run.js';

const { values: flags } = parseArgs({ options: { release: { type: 'boolean' } } });

run(process.execPath, ['--test', '--test-reporter=spec', 'tools/layers.test.js']);
run('cargo', ['test', '--locked', '--features=rdf-12']);
run(process.execPath, ['tools/build.js', ...(flags.release ? [] : ['--quick'])]);
run(process.execPath, ['pkg-tests/toolbox/install.js']);

const suites = readdirSync(join(root, 'pkg-tests'), { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.test.js') && !file.includes('node_modules'))
  .map((file) => join('pkg-tests', file));
// Node's own default leaves one core idle.
const concurrency = `--test-concurrency=${Math.min(availableParallelism(), 4)}`;
run(process.execPath, ['--test', '--test-reporter=spec', concurrency, ...suites.sort()]);
