// @ts-check
// Writes the package's type declarations, for `import` and for `require`.
//
// A class with private members is a different type in each file that declares it. So `declarations.d.cts` declares
// them all once, and every entry refers to that.

import { writeFileSync } from 'node:fs';
import { generateDtsBundle } from 'dts-bundle-generator';
import ts from 'typescript';
import { addOns, entries } from './entries.js';

/** Spares users a `lib` setting for `Symbol.dispose`. */
const PREAMBLE = '/// <reference lib="esnext.disposable" />\n';

/** @returns {void} */
export function declareTypes() {
  const [declarations] = generateDtsBundle([{ filePath: 'js/index.ts', output: { noBanner: true } }], {
    preferredConfigPath: 'tsconfig.json',
  });
  writeFileSync('dist/declarations.d.cts', PREAMBLE + declarations);

  const program = createProgram([
    ...entries.map(({ name }) => `js/${name}.ts`),
    ...addOns.map((name) => `js/${name}/index.ts`),
  ]);
  for (const { name } of entries) declareEntry(program, name);
  for (const name of addOns) declareAddOn(program, name);
}

/**
 * @param {string[]} files
 * @returns {ts.Program}
 */
function createProgram(files) {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  const output = { declaration: true, emitDeclarationOnly: true, rootDir: '.', outDir: 'build/types' };
  return ts.createProgram(files, { ...options, ...output });
}

/**
 * Re-exports the entry's names. A class that it exports only as a type stays so, since no script has it.
 * @param {ts.Program} program
 * @param {string} name
 * @returns {void}
 */
function declareEntry(program, name) {
  const checker = program.getTypeChecker();
  const file = /** @type {ts.SourceFile} */ (program.getSourceFile(`js/${name}.ts`));
  const module = /** @type {ts.Symbol} */ (checker.getSymbolAtLocation(file));
  const names = checker.getExportsOfModule(module).map((symbol) => {
    const isValue = checker.getTypeOfSymbol(module).getProperty(symbol.name) && !isTypeOnly(symbol);
    return `  ${isValue ? '' : 'type '}${symbol.name},\n`;
  });
  writeForBoth(`dist/${name}.d.ts`, `export {\n${names.join('')}} from './declarations.cjs';\n`);
}

/** @type {(symbol: ts.Symbol) => boolean} */
const isTypeOnly = (symbol) => symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration) ?? false;

/**
 * Writes one declaration file for each module. Bundling them would copy the classes of `recension`.
 * @param {ts.Program} program
 * @param {string} name
 * @returns {void}
 */
function declareAddOn(program, name) {
  for (const file of program.getSourceFiles().filter(({ fileName }) => fileName.includes(`js/${name}/`))) {
    program.emit(file, (path, text) => writeForBoth(path.replace(/.*build\/types\/js/, 'dist'), text));
  }
}

/**
 * Writes the declarations of an ES module, and beside them those of its CommonJS twin.
 * @param {string} path
 * @param {string} text
 * @returns {void}
 */
function writeForBoth(path, text) {
  ts.sys.writeFile(path, text);
  ts.sys.writeFile(path.replace(/\.ts$/, '.cts'), text.replace(/(?<=(?:from |import\()['"]\.[^'"]*)\.js/g, '.cjs'));
}
