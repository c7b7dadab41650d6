// @ts-check
// examples/worker, with one more route that tells how much memory its WebAssembly has. That memory never shrinks.

import example from './src/index.js';

/** @type {WebAssembly.Memory[]} */
const memories = [];

WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(Instance, [module, imports]) {
    const instance = new Instance(module, imports);
    memories.push(/** @type {WebAssembly.Memory} */ (instance.exports.memory));
    return instance;
  },
});

/** @type {typeof example} */
export default {
  async fetch(request, env, context) {
    if (!request.url.endsWith('/wasm-bytes')) return example.fetch(request, env, context);
    return Response.json(memories.reduce((bytes, { buffer }) => bytes + buffer.byteLength, 0));
  },
};
