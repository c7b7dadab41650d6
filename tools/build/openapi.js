// @ts-check
// Writes the OpenAPI document of `recension/http` as a file of the package.

import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

/**
 * The bundles must be there already, since the document's modules import `recension`.
 * @returns {Promise<void>}
 */
export async function writeOpenApi() {
  const outfile = 'build/openapi.mjs';
  const entryPoints = ['js/http/openapi/document.ts'];
  await build({ entryPoints, outfile, bundle: true, format: 'esm', packages: 'external', tsconfigRaw: {} });
  const { openApiDocument } = await import(pathToFileURL(outfile).href);
  writeFileSync('dist/openapi.json', `${JSON.stringify(openApiDocument(), null, 2)}\n`);
}
