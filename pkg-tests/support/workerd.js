// Bundles a project's Worker with Wrangler, and runs what it would upload in workerd.

import { readdirSync, readFileSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { importTool, toolPath } from '../toolbox/index.js';

const MODULE_TYPES = { '.wasm': 'CompiledWasm', '.ttl': 'Text' };

/** Gives the function that starts one more workerd process, with Miniflare's `options`. The caller must `dispose()` it. */
export async function bundleWorker(project) {
  await project.run(toolPath('.bin/wrangler'), 'deploy', '--dry-run', '--outdir=upload');
  const config = JSON.parse(readFileSync(project.path('wrangler.json'), 'utf8'));
  const modulesRoot = project.path('upload');
  const assets = readdirSync(modulesRoot).filter((file) => extname(file) in MODULE_TYPES);
  const { Miniflare } = await importTool('miniflare');

  return async ({ bindings, ...options } = {}) => {
    const worker = new Miniflare({
      modulesRoot,
      modules: [
        { type: 'ESModule', path: `${modulesRoot}/${basename(config.main)}` },
        ...assets.map((file) => ({ type: MODULE_TYPES[extname(file)], path: `${modulesRoot}/${file}` })),
      ],
      compatibilityDate: config.compatibility_date,
      compatibilityFlags: config.compatibility_flags,
      bindings: { ...config.vars, ...bindings },
      host: '127.0.0.1',
      // Miniflare would otherwise download sample values for `request.cf`.
      cf: false,
      ...options,
    });
    await worker.ready.catch((error) => worker.dispose().finally(() => Promise.reject(error)));
    return worker;
  };
}
