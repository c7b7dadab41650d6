// A user's project: a folder outside this repository, with the packed package installed by npm.

import { execFile } from 'node:child_process';
import { cp, mkdtemp, realpath, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { OFFLINE } from '../toolbox/index.js';

/** The path of a file of this repository. */
export const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const TARBALL = inRepository('build/recension.tgz');

/**
 * Makes a project of the files in `folders`, which are relative to the repository, and installs `source` into it.
 * `linked` are packages or scopes that it borrows from the repository. The caller must `remove()` it.
 */
export async function createProject(folders, { source = TARBALL, linked = [] } = {}) {
  const root = await realpath(await mkdtemp(join(tmpdir(), 'recension-project-')));
  const project = {
    root,
    path: (file) => join(root, file),
    run: (program, ...args) => runIn(root, program, args),
    remove: () => rm(root, { recursive: true, force: true }),
  };
  const filter = (path) => !/node_modules$|\.wrangler$/.test(path);
  for (const folder of folders) await cp(inRepository(folder), root, { recursive: true, filter });
  await writeFile(project.path('package.json'), JSON.stringify({ private: true, type: 'module' }));
  await project.run('npm', 'install', '--prefer-offline', source);
  for (const name of linked) await symlink(inRepository(`node_modules/${name}`), project.path(`node_modules/${name}`));
  return project;
}

/** What the program prints. If it fails, the error has all its output. */
async function runIn(cwd, program, args) {
  const ownFiles = { DENO_DIR: join(cwd, '.deno'), WRANGLER_LOG_PATH: join(cwd, '.wrangler/logs') };
  const env = { ...process.env, ...OFFLINE, ...ownFiles, NO_COLOR: '1' };
  try {
    return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}
