// No import map applies in a Web Worker, so `recension/http`, which imports `recension` by name, needs a bundler there.

import * as small from './node_modules/recension/dist/browser/diff.js';
import * as full from './node_modules/recension/dist/browser/index.js';
import { scenario } from './scenario.js';

await Promise.all([full.init(), small.init()]);
postMessage(await scenario(full, small));
