// @ts-check
// `recension` needs no alias and no plug-in: it is found through the package's `exports`.

import { defineConfig } from 'vite';

const address = { host: '127.0.0.1', port: Number(process.env.PORT || 5173), strictPort: Boolean(process.env.PORT) };

export default defineConfig({
  // Relative addresses, so that the files work under any path.
  base: './',
  build: { chunkSizeWarningLimit: 600 },
  worker: { format: 'es' },
  server: address,
  preview: address,
});
