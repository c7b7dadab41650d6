// OpenLink Virtuoso, from Debian's package. Its option is `maxRows`, the cap on the rows of an answer, which is by
// default the one that Virtuoso's own configuration comes with.

import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { aptInstallUnless } from './apt.js';
import { defineServer } from './server.js';
import { sparqlServer } from './sparql.js';

const ALLOW_UPDATES = `GRANT SPARQL_UPDATE TO "SPARQL"; DB.DBA.RDF_DEFAULT_USER_PERMS_SET('nobody', 7);`;

export const virtuoso = defineServer({
  name: 'virtuoso',
  version: '7',
  install: () => aptInstallUnless(['which', 'virtuoso-t', 'isql-vt'], 'virtuoso-opensource-7-bin'),
  command({ data, ...settings }) {
    writeFileSync(join(data, 'virtuoso.ini'), configuration(settings));
    return ['virtuoso-t', '-f', '-c', 'virtuoso.ini'];
  },
  readyPath: '/sparql?query=ASK%7B%7D',
  // A new database has the login `dba`, with the same password.
  prepare: ({ adminPort }) =>
    promisify(execFile)('isql-vt', [`127.0.0.1:${adminPort}`, 'dba', 'dba', `exec=${ALLOW_UPDATES}`]),
  describe: (origin) =>
    sparqlServer({
      queryUrl: `${origin}/sparql`,
      updateUrl: `${origin}/sparql`,
      dataUrl: `${origin}/sparql-graph-crud`,
      dialect: 'virtuoso',
    }),
});

const configuration = ({ port, adminPort, options: { maxRows = 10_000 } }) => `
[Database]
DatabaseFile = virtuoso.db
TransactionFile = virtuoso.trx
ErrorLogFile = virtuoso.log

[Parameters]
ServerPort = 127.0.0.1:${adminPort}
DisableUnixSocket = 1
NumberOfBuffers = 20000
MaxDirtyBuffers = 15000
CaseMode = 2

[HTTPServer]
ServerPort = 127.0.0.1:${port}
ServerThreads = 40
MaxKeepAlives = 40
KeepAliveTimeout = 10

[SPARQL]
ResultSetMaxRows = ${maxRows}
`;
