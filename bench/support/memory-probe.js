// @ts-check
// Loaded into a forked process with `--expose-gc --import`. It answers each message with the memory in use.

process.on('message', () => {
  globalThis.gc?.();
  process.send?.(process.memoryUsage());
});
process.on('disconnect', () => process.exit());
