// The files that commands read and write, and the options that say how.

import { randomUUID } from 'node:crypto';
import { chmod, readdir, readFile, readlink, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { getSystemErrorMap } from 'node:util';
import { gzipSync } from 'node:zlib';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Format, type ReadOptions, RecensionError } from 'recension';
import { decompressed, MAX_DOCUMENT_BYTES, wantsGzip } from './gzip.js';
import { printable, type Source } from './report.js';
import { warningPrinter } from './warnings.js';

export const formats: Format[] = ['turtle', 'ntriples', 'trig', 'nquads', 'rdfxml', 'jsonld'];

/** The suffix of the temporary file that {@link write} fills and then renames. */
const TEMP_SUFFIX = /^\.[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** A file's bytes, decompressed. The library detects the encoding and the syntax. */
export interface File extends Source {
  data: Uint8Array;
}

/** The flags that {@link withReadFlags} adds. */
export interface ReadFlags {
  format?: Format;
  base?: string;
  context?: [url: string, path: string][];
  strict?: boolean;
  allWarnings?: boolean;
}

export function withReadFlags(command: Command): Command {
  return command
    .addOption(new Option('--format <syntax>', 'the syntax of the files (default: detected)').choices(formats))
    .option('--base <iri>', 'what relative IRIs are resolved against')
    .option('--context <url=file>', 'a local copy of a remote JSON-LD context; may be repeated', addContext)
    .option('--strict', 'refuse a file with an imperfect IRI, language tag or rdf:ID (default: warn)')
    .addOption(
      new Option('--all-warnings', 'list every warning, and not the first ten of each file').conflicts('strict'),
    );
}

export async function readOptions({
  format,
  base,
  context = [],
  strict,
  allWarnings,
}: ReadFlags): Promise<ReadOptions> {
  const contexts: Record<string, string> = {};
  for (const [url, path] of context) contexts[url] = new TextDecoder().decode((await read(path)).data);
  return { format, baseIri: base, contexts, onWarning: strict ? undefined : warningPrinter(allWarnings) };
}

let stdin: Promise<Uint8Array> | undefined;

/** Reads the file at `path`, or the standard input for `-`. `name` is what messages call it. */
export async function read(path: string, name = path, limit = MAX_DOCUMENT_BYTES): Promise<File> {
  if (path === '-') name = 'standard input';
  const bytes = await (path === '-' ? (stdin ??= buffer(process.stdin)) : readFile(path).catch(failedTo('read', path)));
  return { name, data: decompressed(bytes, name, limit) };
}

/**
 * Writes `text` to the standard output, or to the file at `path`, which is replaced whole or not at all. Only a
 * terminal does not get it exactly, since it would obey the control characters. A file that is gzip stays so, and
 * a new one is if its name ends with `.gz`.
 */
export async function write(text: string | Uint8Array, path = '-'): Promise<void> {
  if (path === '-') process.stdout.write(process.stdout.isTTY ? printable(Buffer.from(text).toString()) : text);
  else await replaceAtomically(path, text).catch(failedTo('write', path));
}

/** Like `realpath`, but the file itself need not exist yet. */
export async function resolveSymlinks(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  }
  const folder = await realpath(dirname(path));
  const link = await readlink(path).catch(() => undefined);
  return link === undefined ? join(folder, basename(path)) : resolveSymlinks(resolve(folder, link));
}

/** Removes the temporary files that killed processes left beside `path`, whose symbolic links must be resolved. */
export async function removeTemporaryFiles(path: string): Promise<void> {
  const [folder, name] = [dirname(path), basename(path)];
  const stale = (await readdir(folder)).filter((it) => it.startsWith(name) && TEMP_SUFFIX.test(it.slice(name.length)));
  await Promise.all(stale.map((temporary) => rm(join(folder, temporary), { force: true })));
}

/** Replaces the file at `path` as {@link write} does, and gives what is now in it. */
export async function replaceAtomically(path: string, text: string | Uint8Array): Promise<string | Uint8Array> {
  const old = await stat(path).catch(() => undefined);
  if (old && !old.isFile()) return writeFile(path, text).then(() => text);
  const content = (await wantsGzip(path, old?.size)) ? gzipSync(text) : text;
  const target = await resolveSymlinks(path);
  const temporary = `${target}.${randomUUID()}`;
  try {
    await writeFile(temporary, content, { mode: old?.mode });
    if (old) await chmod(temporary, old.mode);
    await rename(temporary, target);
    return content;
  } finally {
    await rm(temporary, { force: true });
  }
}

/** Turns the system's error into one that says what could not be done. */
export function failedTo(verb: string, path: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    if (error instanceof RecensionError) throw error;
    const reason = getSystemErrorMap().get(error.errno ?? 0)?.[1] ?? error.message;
    throw new RecensionError(error.code === 'ENOENT' ? 'not-found' : 'invalid', `cannot ${verb} ${path}: ${reason}`);
  };
}

function addContext(value: string, earlier: ReadFlags['context'] = []): ReadFlags['context'] {
  const at = value.lastIndexOf('=');
  if (at < 1) throw new InvalidArgumentError('Give it as URL=FILE.');
  return [...earlier, [value.slice(0, at), value.slice(at + 1)]];
}
