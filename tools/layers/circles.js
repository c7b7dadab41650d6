// @ts-check
// Finds the files that import each other in a circle.

/**
 * Each group of files that all reach one another.
 * @param {Map<string, string[]>} imports
 * @returns {string[][]}
 */
export function circles(imports) {
  const reach = new Map([...imports.keys()].map((file) => [file, reachable(file, imports)]));
  const groups = [...reach].map(([file, reached]) => [...reached].filter((it) => reach.get(it)?.has(file)).sort());
  return [...new Map(groups.filter((group) => group.length > 0).map((group) => [group[0], group])).values()];
}

/** @type {(start: string, imports: Map<string, string[]>) => Set<string>} */
function reachable(start, imports) {
  const reached = new Set(imports.get(start));
  for (const file of reached) imports.get(file)?.forEach((next) => reached.add(next));
  return reached;
}
