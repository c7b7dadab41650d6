// @ts-check
// Runs the benchmarks on the package in dist/. Each file in topics/ is one topic, and exports `run(settings)`.
//
//   npm run bench                  builds, then runs every topic
//   npm run bench -- diff size     only these topics
//   --scale 0.1                    generated data at this multiple of its usual size
//   --cpu                          CPU time in place of elapsed time, for a machine that is busy with other work
//
// The topic `changes` also takes:
//
//   --rows create,pages            only these rows
//   --stores memory,virtuoso       on these stores, in place of each row's usual ones
//   --before FOLDER                a built copy of the release before, in place of building one

import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';

/** @typedef {{ scale: number, cpu: boolean, rounds?: number, rows?: string[], stores?: string[], before?: string }} Settings */

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    scale: { type: 'string', default: '1' },
    cpu: { type: 'boolean', default: false },
    rows: { type: 'string' },
    stores: { type: 'string' },
    before: { type: 'string' },
  },
});
/** @type {Settings} */
const settings = {
  scale: Number(values.scale),
  cpu: values.cpu,
  rows: values.rows?.split(','),
  stores: values.stores?.split(','),
  before: values.before,
};
// The peers take many seconds for each sample of a large job.
if (settings.scale >= 10) settings.rounds = 3;
const topics = readdirSync(new URL('topics', import.meta.url)).map((file) => file.replace(/\.js$/, ''));

const unknown = positionals.find((name) => !topics.includes(name));
if (unknown !== undefined) refuse(`there is no topic "${unknown}"; choose from ${topics.join(', ')}`);
if (!(settings.scale > 0 && Number.isFinite(settings.scale))) refuse('--scale must be a positive number');

console.log(
  `Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}, ${settings.cpu ? 'CPU' : 'elapsed'} time`,
);
for (const name of positionals.length > 0 ? positionals : topics) {
  console.log(`\n## ${name}\n`);
  await (await import(`./topics/${name}.js`)).run(settings);
}

/**
 * @param {string} message
 * @returns {never}
 */
function refuse(message) {
  console.error(message);
  process.exit(2);
}
