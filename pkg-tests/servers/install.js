// Installs the servers that are named on the command line, or all of them.

import * as servers from './index.js';

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(servers);
for (const name of names) {
  if (!(name in servers)) throw new Error(`no server is called ${name}; there are: ${Object.keys(servers).join(', ')}`);
  servers[name].install();
  console.log(`${name} is installed`);
}
