// Reaches the packages of this folder, which only tests need, and so neither `npm start` nor an install from git fetches.

import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { skipBecause } from '../support/shared.js';

/** The path of a file among the installed tools, such as `.bin/deno`. */
export const toolPath = (path) => fileURLToPath(new URL(`node_modules/${path}`, import.meta.url));

/** Imports one of the tools. */
export const importTool = (name) => import(name);

/** The `skip` option of a suite that needs the tools. */
export const skipWithoutTools = () =>
  !existsSync(toolPath('.bin')) && skipBecause('the tools are not installed: run `node pkg-tests/toolbox/install.js`');

/** The environment in which no tool reports on its use or looks for updates. */
export const OFFLINE = {
  DENO_NO_UPDATE_CHECK: '1',
  DO_NOT_TRACK: '1',
  WRANGLER_HIDE_BANNER: 'true',
  WRANGLER_SEND_ERROR_REPORTS: 'false',
  WRANGLER_SEND_METRICS: 'false',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
};
