// Prefixes as they come from wasm.

/** Namespaces by their prefixes, from one array: a prefix, its namespace, the next prefix, and so on. */
export function unpackPrefixes(packed: string[]): Record<string, string> {
  const prefixes: Record<string, string> = {};
  for (let at = 0; at < packed.length; at += 2) prefixes[packed[at]!] = packed[at + 1]!;
  return prefixes;
}
