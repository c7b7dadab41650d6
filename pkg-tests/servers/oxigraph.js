// Oxigraph's server, from its Python package. Its options are `onDisk` and `unionDefaultGraph`.

import { join } from 'node:path';
import { aptInstallUnless } from './apt.js';
import { defineServer, run } from './server.js';
import { sparqlServer } from './sparql.js';

const version = '0.5.13';

export const oxigraph = defineServer({
  name: 'oxigraph',
  version,
  install(home) {
    aptInstallUnless(['python3', '-m', 'pip', '--version'], 'python3-pip');
    run('python3', '-m', 'pip', 'install', '--quiet', '--target', home, `oxigraph==${version}`);
  },
  command: ({ home, data, port, options }) => [
    join(home, 'bin', 'oxigraph'),
    ...['serve', '--cors', '--bind', `127.0.0.1:${port}`],
    ...(options.onDisk ? ['--location', data] : []),
    ...(options.unionDefaultGraph ? ['--union-default-graph'] : []),
  ],
  readyPath: '/query?query=ASK%7B%7D',
  describe: (origin) =>
    sparqlServer({
      queryUrl: `${origin}/query`,
      updateUrl: `${origin}/update`,
      dataUrl: `${origin}/store`,
      dialect: 'oxigraph',
    }),
});
