const full = require('recension');
const small = require('recension/diff');
const http = require('recension/http');

import('./scenario.js').then(async ({ scenario }) => console.log(JSON.stringify(await scenario(full, small, http))));
