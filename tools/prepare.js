// @ts-check
// npm's `prepare` script, which is all that npm runs of a package that is installed from git or from a folder.
//
// npm also runs it for `npm ci` and `npm pack` in the project itself. The first needs no build, and the second has one.

import { realpathSync } from 'node:fs';
import { root, run } from './run.js';

const installingProject = process.env.npm_config_local_prefix;
if (installingProject && realpathSync(installingProject) !== realpathSync(root)) {
  run(process.execPath, ['tools/build.js', '--no-pack']);
}
