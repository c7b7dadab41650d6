// @ts-check
// Which files of the crate each file takes names from. A name that is re-exported counts for the file that defines it.

/** @typedef {{ name: string, path: string[] }} Binding What a `use` brings in. */
/** @typedef {{ file: string, bindings: Binding[], paths: string[][] }} Module */

const USE = /(?<![\w:])(pub(?:\([^)]*\))?\s+)?use\s+([^;]+);/g;

/**
 * @param {Map<string, string>} files The text of each file, by its path from `src`.
 * @returns {Map<string, string[]>}
 */
export function rustFileImports(files) {
  const modules = new Map([...files].map(([file, text]) => [modulePath(file).join('::'), readModule(file, text)]));

  /**
   * The file that defines what `path` names in the module `from`, if that is in the crate.
   * @type {(from: string[], path: string[], isFirst: boolean) => string | undefined}
   */
  const resolve = (from, [name, ...rest], isFirst) => {
    const module = modules.get(from.join('::'));
    if (name === undefined || name === '*') return module?.file;
    if (name === 'crate') return resolve([], rest, false);
    if (name === 'super') return resolve(from.slice(0, -1), rest, false);
    if (name === 'self') return resolve(from, rest, false);
    const binding = module?.bindings.find((it) => it.name === name && !(it.path[0] === name && rest.length > 0));
    if (modules.has([...from, name].join('::')) && (rest.length > 0 || !binding)) {
      return resolve([...from, name], rest, false);
    }
    if (binding && binding.path.length > 1) return resolve(from, [...binding.path, ...rest], true);
    return isFirst ? undefined : module?.file;
  };

  return new Map(
    [...modules.values()].map(({ file, paths }) => {
      const targets = new Set(paths.flatMap((path) => resolve(modulePath(file), path, true) ?? []));
      return [file, [...targets].filter((target) => target !== file)];
    }),
  );
}

/** @type {(file: string) => string[]} */
const modulePath = (file) => (file === 'lib.rs' ? [] : file.replace(/(\/mod)?\.rs$/, '').split('/'));

/** @type {(file: string, text: string) => Module} */
function readModule(file, text) {
  const code = text.replace(/^\s*\/\/.*/gm, '').replace(/#\[cfg\(test\)\]\s*mod tests \{[^]*/, '');
  const body = code.replace(USE, '');
  const words = new Set(body.replace(/^.*\bmod \w+;/gm, '').match(/\w+/g));
  const uses = [...code.matchAll(USE)].flatMap(([, isPublic, tree]) =>
    flatten(tree).map((binding) => ({ ...binding, isUsed: !isPublic || words.has(binding.name) })),
  );
  const inline = body.match(/(?<![\w:])[a-z_]\w*(::\w+)+/g) ?? [];
  const paths = [...uses.filter((use) => use.isUsed).map((use) => use.path), ...inline.map((it) => it.split('::'))];
  return { file, bindings: uses, paths };
}

/** The leaves of a tree such as `a::{b, c::{self, d as e}}`. @type {(tree: string) => Binding[]} */
function flatten(tree) {
  /** @type {Binding[]} */
  const bindings = [];
  /** @type {string[][]} */
  const prefixes = [[]];
  for (const [, written, alias, mark] of `${tree},`.matchAll(/([\w:*]*)(?:\s+as\s+(\w+))?\s*([{},])\s*/g)) {
    const path = [...(prefixes.at(-1) ?? []), ...written.split('::').filter((part) => part && part !== 'self')];
    if (mark === '{') prefixes.push(path);
    else if (written) bindings.push({ name: alias ?? path.at(-1) ?? '', path });
    if (mark === '}') prefixes.pop();
  }
  return bindings;
}
