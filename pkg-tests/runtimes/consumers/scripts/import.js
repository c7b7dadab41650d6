import * as full from 'recension';
import * as small from 'recension/diff';
import * as http from 'recension/http';
import { scenario } from './scenario.js';

console.log(JSON.stringify(await scenario(full, small, http)));
