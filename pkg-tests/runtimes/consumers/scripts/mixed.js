// An application that imports the package, while one of its dependencies requires it.

import { createRequire } from 'node:module';
import * as full from 'recension';
import { scenario } from './scenario.js';

const require = createRequire(import.meta.url);
const outcome = await scenario(full, require('recension/diff'), require('recension/http'));
console.log(JSON.stringify({ ...outcome, isShared: require('recension').memoryStore === full.memoryStore }));
